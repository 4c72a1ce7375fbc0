//! Names, the variables behind them, and places within those.

use super::{Binding, Lower, Own, Value, captures_in};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::syntax::{bare_name, peel, unraw};
use crate::flow::coverage::key;
use crate::flow::evidence::BindingId;
use crate::flow::steps::{
    Divergence, MovePath, MovePathId, Step, Tracked, Use, UseSite, UseSiteId, Variable, VariableId,
};
use crate::flow::{Cause, Consumer, ConsumerKind, Idx, Key, SpanRange};
use proc_macro2::{Ident, Span};
use std::collections::BTreeMap;
use syn::{Expr, UnOp};

/// Fields deeper than this count as their parent.
const MAX_FIELD_DEPTH: usize = 16;

/// What a place expression names.
#[derive(Default)]
pub struct Place {
    /// None if the place is behind a reference or an index, or in no variable.
    pub variable: Option<VariableId>,
    /// The name that it starts from, whether or not that has a variable.
    pub binding: Option<BindingId>,
    pub path: Vec<Key>,
    /// It ends in `*`.
    pub deref: bool,
    /// What is moved out of it may be linear, though no variable tracks it.
    pub is_opaque: bool,
    /// The variable is a temporary, which [`Lower::finish`] drops.
    pub is_temporary: bool,
}

impl Lower {
    pub(super) fn variable(
        &mut self,
        own: Option<Tracked>,
        captures: Vec<Tracked>,
        name: Option<String>,
        at: SpanRange,
    ) -> VariableId {
        let id = self.program.variables.next_id();
        let root = self.program.move_paths.push(MovePath {
            variable: id,
            parent: None,
            path: Vec::new(),
            children: BTreeMap::new(),
            apart: true,
            is_matched: false,
        });
        let (frame, depth) = (self.frame.id, self.depth());
        self.program.variables.push(Variable {
            root,
            own,
            captures,
            name,
            at,
            frame,
            depth,
            assignments: 0,
            has_history: false,
            has_evidence: false,
            uses: 0,
            is_boxed: false,
            is_inspected: false,
            looks_ordinary: false,
            capture_of: None,
            borrowed: Vec::new(),
        })
    }

    pub(super) fn bind(&mut self, ident: &Ident, variable: Option<VariableId>) {
        let name = unraw(ident);
        self.scope.entry(name.clone()).or_default().push(self.bindings.len());
        self.binding_count += 1;
        let id = BindingId::new(self.binding_count);
        self.bindings.push(Binding { id, is_fixed: false, ident: ident.clone(), name, variable, frame: self.frame.id });
    }

    /// Takes the names from the `count`th on out of scope, and returns their variables.
    pub(super) fn unbind(&mut self, count: usize) -> Vec<VariableId> {
        for binding in &self.bindings[count..] {
            self.scope.get_mut(&binding.name).and_then(Vec::pop);
        }
        self.bindings.drain(count..).filter_map(|binding| binding.variable).collect()
    }

    /// Ends the scope of the names from the `count`th on.
    pub(super) fn close_scope(&mut self, count: usize, divergence: &Divergence, at: Span) {
        let variables = self.unbind(count);
        if !variables.is_empty() {
            let exit = self.exit(SCOPE_END, Cause::ScopeEnd, at.into(), divergence.clone());
            for variable in variables {
                self.step(Step::Drop(self.program.variables[variable].root, exit));
            }
        }
    }

    /// The binding that a name means. `macro_rules!` can give two of one name, apart only by hygiene.
    pub(super) fn lookup(&self, ident: &Ident) -> Option<&Binding> {
        // Stable Rust shows a span's hygiene only in its debug form, `#context bytes(..)`.
        let context = |ident: &Ident| {
            let mut text = format!("{:?}", ident.span());
            text.truncate(text.bytes().position(|byte| matches!(byte, b'b' | b' ')).unwrap_or(0));
            text
        };
        let all = self.scope.get(&unraw(ident))?;
        if all.len() > 1 {
            let wanted = context(ident);
            if let Some(position) = all.iter().rposition(|index| context(&self.bindings[*index].ident) == wanted) {
                return Some(&self.bindings[all[position]]);
            }
        }
        Some(&self.bindings[*all.last()?])
    }

    /// The place that a name is, if it is a local one.
    pub(super) fn named(&mut self, ident: &Ident) -> Option<Place> {
        let &Binding { id, variable, .. } = self.lookup(ident)?;
        Some(Place {
            variable: variable.map(|variable| self.captured(variable)),
            binding: Some(id),
            ..Place::default()
        })
    }

    /// Lowers `expr` if it is a place expression, without using the place.
    pub(super) fn place(&mut self, expr: &Expr) -> Option<Place> {
        match peel(expr) {
            Expr::Field(field) => {
                let mut place = self.place_or_temporary(&field.base);
                if place.path.len() < MAX_FIELD_DEPTH {
                    place.path.push(key(&field.member));
                }
                Some(Place { deref: false, ..place })
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                Some(Place { deref: true, ..self.place_or_temporary(&unary.expr) })
            }
            Expr::Index(index) => {
                let base = self.place_or_temporary(&index.expr);
                self.expr(&index.index);
                self.touch(&base, Use::Write);
                self.finish(&base);
                Some(Place::default())
            }
            other => self.named(bare_name(other)?),
        }
    }

    pub(super) fn place_or_temporary(&mut self, expr: &Expr) -> Place {
        if let Some(place) = self.place(expr) {
            return place;
        }
        let value = self.operand(expr).without_futures();
        self.temporary(value, crate::base::spans::at(expr))
    }

    /// The same for a pattern that may be `_`, which would drop a future unpolled.
    pub(super) fn matched(&mut self, expr: &Expr) -> Place {
        self.place(expr).unwrap_or_else(|| {
            let value = self.operand(expr);
            self.temporary(value, crate::base::spans::at(expr))
        })
    }

    pub(super) fn temporary(&mut self, value: Value, at: SpanRange) -> Place {
        if value.is_empty() {
            return Place { is_opaque: !value.is_ordinary(), ..Place::default() };
        }
        let variable = self.variable(value.tracked().cloned(), value.captures.clone(), None, at);
        self.fill(self.program.variables[variable].root, &value, at);
        Place { variable: Some(variable), is_temporary: true, ..Place::default() }
    }

    /// Drops what is left of a temporary.
    pub(super) fn finish(&mut self, place: &Place) {
        if let Some(variable) = place.variable.filter(|_| place.is_temporary) {
            let Variable { root, at, .. } = self.program.variables[variable];
            let exit = self.exit(SCOPE_END, Cause::ScopeEnd, at, Divergence::Returns);
            self.step(Step::Drop(root, exit));
        }
    }

    /// Whether the variable is followed only as a whole, as one is that has only captures, or an annotation.
    pub(super) fn is_indivisible(&self, variable: VariableId) -> bool {
        self.program.variables[variable].own.as_ref().is_none_or(|own| own.annotation.is_some())
    }

    /// The move path of a field, made if it is new.
    pub(super) fn move_path(&mut self, variable: VariableId, path: &[Key], apart: bool) -> MovePathId {
        let move_paths = &mut self.program.move_paths;
        let mut move_path = self.program.variables[variable].root;
        for (index, key) in path.iter().enumerate() {
            let (parent, next) = (move_path, move_paths.next_id());
            move_path = *move_paths[parent].children.entry(key.clone()).or_insert(next);
            if move_path == next {
                move_paths.push(MovePath {
                    variable,
                    parent: Some(parent),
                    path: path[..=index].to_vec(),
                    children: BTreeMap::new(),
                    apart,
                    is_matched: false,
                });
            }
            move_paths[move_path].apart |= apart;
        }
        move_path
    }

    /// Adds a use of the place.
    pub(super) fn touch(&mut self, place: &Place, how: Use) {
        let Some(variable) = place.variable else {
            return if matches!(how, Use::Write | Use::Move) {
                self.forget(place)
            };
        };
        self.program.variables[variable].uses += 1;
        let (path, how) = match &self.program.variables[variable].own {
            _ if place.path.is_empty() || !self.is_indivisible(variable) => (&place.path[..], how),
            None if matches!(how, Use::Move) => (&[][..], how),
            _ => (&[][..], Use::Read),
        };
        let move_path = self.move_path(variable, path, !matches!(how, Use::Read | Use::Write));
        let is_wrapper = matches!(how, Use::Read)
            && self.program.variables[variable].captures.iter().any(|tracked| !tracked.inside.is_empty());
        let is_handed_on = is_wrapper || (matches!(how, Use::Move | Use::Read) && path.is_empty());
        let is_trusted = matches!(how, Use::Site(site) if self.program.sites[site].call.is_none());
        self.program.variables[variable].is_inspected |= !is_handed_on && !is_trusted;
        self.note_capture(variable, path, &how);
        self.step(Step::Use(move_path, how));
    }

    pub(super) fn prove_ordinary(&mut self, place: &Place) {
        if let Some(variable) =
            place.variable.filter(|variable| place.path.is_empty() || !self.is_indivisible(*variable))
        {
            let move_path = self.move_path(variable, &place.path, true);
            self.program.ordinary.push(move_path);
        }
    }

    /// A use that may consume: a method, `*value`, or with no `call`, something that is trusted to.
    pub(super) fn claim(&mut self, place: &Place, call: Option<Consumer>, at: SpanRange) -> Option<UseSiteId> {
        if place.variable.is_none() {
            self.forget(place);
        }
        let variable = place.variable?;
        if !place.path.is_empty() && self.is_indivisible(variable) && call.is_some() {
            self.touch(place, Use::Read);
            return None;
        }
        let move_path = self.move_path(variable, &place.path, true);
        self.program.variables[variable].has_history |= call.is_some();
        let site = self.program.sites.push(UseSite { move_path, call, is_unseen: false, at });
        self.touch(place, Use::Site(site));
        Some(site)
    }

    /// A call of the method `name` that only borrows the place.
    pub(super) fn lend(&mut self, place: &Place, name: &str) {
        if let Some(variable) = place.variable.filter(|id| place.path.is_empty() || !self.is_indivisible(*id)) {
            let move_path = self.move_path(variable, &place.path, true);
            self.program.variables[variable].has_history = true;
            self.step(Step::Call(move_path, name.to_owned()));
        }
    }

    /// The step that gives a move path, just filled with `value`, the history of that.
    pub(super) fn recall(&mut self, move_path: MovePathId, value: &Value) -> Option<Step> {
        let past = value.tracked()?.past?;
        self.program.variables[self.program.move_paths[move_path].variable].has_history = true;
        Some(Step::Recall(move_path, past))
    }

    /// Fills the move path with `value`.
    pub(super) fn fill(&mut self, move_path: MovePathId, value: &Value, at: SpanRange) {
        let recall = self.recall(move_path, value);
        self.frame.steps.extend([Step::Fill(move_path, at)].into_iter().chain(recall));
    }

    /// What is in the place, for whoever takes it.
    pub(super) fn contents(&mut self, place: &Place) -> Value {
        let Some(id) = place.variable else {
            return if place.is_opaque { Own::Opaque.into() } else { Value::default() };
        };
        let is_field_of_a_whole = !place.path.is_empty() && self.is_indivisible(id);
        let move_path = self.move_path(id, if is_field_of_a_whole { &[] } else { &place.path }, false);
        let past = (self.program.variables[id].has_history && !place.deref && !is_field_of_a_whole).then(|| {
            let past = self.program.pasts.push(move_path);
            self.step(Step::Remember(past));
            past
        });
        let variable = &self.program.variables[id];
        let own = match &variable.own {
            None => Own::Ordinary,
            Some(_) if place.deref || is_field_of_a_whole => Own::Opaque,
            Some(own) => {
                let path = [&own.path[..], &place.path].concat();
                Own::Tracked(Tracked { path, move_path: Some(move_path), past, ..own.clone() })
            }
        };
        let mut captures = variable.captures.clone();
        for key in &place.path {
            captures = captures_in(&captures, None, key);
        }
        Value { own, captures, divergence: Divergence::Returns }
    }

    /// Uses the place by value.
    pub(super) fn take(&mut self, place: &Place, at: SpanRange) -> Value {
        if place.deref {
            self.claim(place, Some(Consumer { path: place.path.clone(), kind: ConsumerKind::Deref }), at);
        } else {
            self.touch(place, Use::Move);
        }
        let value = self.contents(place);
        self.finish(place);
        value
    }

    /// Something that the checker cannot see into mentions this name, and may consume it.
    pub(super) fn trust(&mut self, ident: &Ident) {
        if let Some(place) = self.named(ident) {
            if let Some(site) = self.claim(&place, None, ident.span().into()) {
                self.program.sites[site].is_unseen = true;
            }
        }
    }
}
