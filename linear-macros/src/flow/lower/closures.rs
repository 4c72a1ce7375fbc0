//! Closures and async blocks. Each is a frame of its own, which owns what it captures by value.

use super::patterns::Source;
use super::places::Place;
use super::statements::Mark;
use super::{Frame, Lower, Own, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::syntax::each;
use crate::base::table::Map;
use crate::flow::steps::{Held, OnlyIf, Step, Use, VariableId};
use crate::flow::{Anchor, At, Call, Cause, Condition, How, Key, Shape, Subject, node};
use crate::parse::options::Target;
use syn::{Expr, Pat};

/// An outer variable, as a frame uses it.
pub struct Capture {
    inner: VariableId,
    uses: Map<Vec<Key>, Vec<Use>>,
}

/// How a frame's uses of one path take it from the variable outside.
#[derive(Default)]
struct Taking {
    moves: bool,
    is_trusted: bool,
    writes: bool,
    calls: Vec<Call>,
    /// A field that it may move out, which takes the whole along.
    field: Option<Call>,
}

impl Lower {
    /// The variable that stands for `variable` in this frame.
    pub(super) fn captured(&mut self, variable: VariableId) -> VariableId {
        if self.program.variables[variable].frame == self.frame.id {
            return variable;
        }
        let Some(parent) = self.outer_frames.pop() else { return variable };
        let frame = std::mem::replace(&mut self.frame, parent);
        let outer = self.captured(variable);
        let parent = std::mem::replace(&mut self.frame, frame);
        self.outer_frames.push(parent);
        if let Some(capture) = self.frame.captures.get(&outer) {
            return capture.inner;
        }
        let from = &self.program.variables[outer];
        let (mut own, cargo, name, at) = (from.own.clone(), from.cargo.clone(), from.name.clone(), from.at);
        if let Some(own) = &mut own {
            let subject =
                Subject { capture: Some((self.frame.id, own.subject)), ..self.report.subjects[own.subject].clone() };
            self.report.subjects.push(subject);
            own.subject = self.report.subjects.len() - 1;
        }
        let inner = self.variable(own, cargo, name, at);
        self.program.variables[inner].depth = 1;
        self.program.variables[inner].captures = Some(outer);
        self.frame.captures.insert(outer, Capture { inner, uses: Map::default() });
        inner
    }

    pub(super) fn note_capture(&mut self, variable: VariableId, path: &[Key], how: &Use) {
        if let Some(capture) =
            self.program.variables[variable].captures.and_then(|outer| self.frame.captures.get_mut(&outer))
        {
            capture.uses.or(path.to_vec(), Vec::new()).push(how.clone());
        }
    }

    pub(super) fn closure(&mut self, expr: &Expr, closure: &syn::ExprClosure) -> Value {
        let start = Anchor::Before(node(&*closure.body));
        let at = At(closure.inputs_begin.span, closure.inputs_end.span);
        self.frame_of(start, closure.capture.is_some(), closure.asyncness.is_some(), at, &mut |this| {
            for (index, input) in each(&closure.inputs).enumerate() {
                let attributes = match input {
                    Pat::Type(syn::PatType { attrs, .. }) | Pat::Ident(syn::PatIdent { attrs, .. }) => &attrs[..],
                    _ => &[],
                };
                let Mark { duty, skip } = this.mark(attributes, Target::Binding);
                let is_ordinary = skip || matches!(input, Pat::Type(typed) if this.types.is_ordinary(&typed.ty));
                let value = if is_ordinary { Value::default() } else { Own::Opaque.into() };
                this.parameter(
                    input,
                    &Source { duty, ..Source::new(start, value) },
                    Anchor::ClosureParameter(node(expr), index),
                );
            }
            // As in a function, a method call that is all of the body is taken to return.
            if matches!(*closure.body, Expr::MethodCall(_)) {
                this.result(&closure.body, true)
            } else {
                this.ending(&closure.body, true)
            }
        })
    }

    pub(super) fn async_block(&mut self, block: &syn::ExprAsync) -> Value {
        let start = Anchor::BlockStart(node(&block.block));
        self.frame_of(start, block.capture.is_some(), true, block.async_token.span.into(), &mut |this| {
            this.block(&block.block, true)
        })
    }

    fn frame_of(
        &mut self,
        start: Anchor,
        is_move: bool,
        is_async: bool,
        at: At,
        body: &mut dyn FnMut(&mut Self) -> Value,
    ) -> Value {
        let (scope, parent) = (self.bindings.len(), self.open_frame(start, at.0, is_move, is_async));
        self.outer_frames.push(parent);
        let value = body(self);
        self.close_scope(scope, &value.ends, at.1);
        let exit = self.exit(SCOPE_END, Cause::ScopeEnd, at, value.ends);
        self.step(Step::Jump(0, exit));
        let parent = self.outer_frames.pop().unwrap_or_default();
        let Frame { id, mut steps, captures, .. } = std::mem::replace(&mut self.frame, parent);
        let (mut entry, mut cargo) = (Vec::new(), Vec::new());
        for &(outer, ref capture) in captures.iter() {
            for (path, taking) in self.takings(capture) {
                let slot = self.slot(capture.inner, &path, true);
                let place = Place { variable: Some(outer), path, ..Place::default() };
                cargo.append(&mut self.take_into_frame(&place, capture.inner, taking, is_move, at));
                entry.push(Step::Fill(slot, at));
            }
        }
        entry.append(&mut steps);
        self.program.frames[id] = entry;
        Value { cargo, ..Value::default() }
    }

    /// Groups a capture's uses under the shortest paths that cover them, as rustc does.
    fn takings(&self, capture: &Capture) -> Vec<(Vec<Key>, Taking)> {
        let mut takings: Vec<(Vec<Key>, Taking)> = Vec::new();
        for (path, uses) in capture.uses.iter() {
            if takings.last().is_none_or(|(prefix, _)| !path.starts_with(prefix)) {
                takings.push((path.clone(), Taking::default()));
            }
            let Some((prefix, taking)) = takings.last_mut() else { continue };
            for how in uses {
                let site = if let Use::Site(site) = how { Some(&self.program.sites[*site]) } else { None };
                match (how, site.and_then(|site| site.call.as_ref())) {
                    (Use::Read, _) => {}
                    (Use::Write, _) => taking.writes = true,
                    _ if site.is_some_and(|site| site.is_unseen) => taking.is_trusted = true,
                    (Use::Open(holes, _), _) if *holes != Shape::Nothing => {}
                    (_, call) if prefix != path => {
                        taking.writes |= call.is_some();
                        taking.field = Some(Call { path: path[..=prefix.len()].to_vec(), how: How::Field });
                    }
                    (_, Some(call)) => taking.calls.push(call.clone()),
                    (_, None) => taking.moves = true,
                }
            }
        }
        takings
    }

    /// Applies a frame's uses to the place outside it, and returns what the frame may now own.
    fn take_into_frame(
        &mut self,
        place: &Place,
        inner: VariableId,
        mut taking: Taking,
        is_move: bool,
        at: At,
    ) -> Vec<Held> {
        let contents = self.contents(place);
        if is_move && !taking.is_trusted {
            self.touch(place, Use::Move);
            return contents.contents();
        }
        match (taking.field, contents.held()) {
            (Some(field), Some(Held { duty: None, .. })) if taking.calls.is_empty() => taking.calls.push(field),
            _ => {}
        }
        let is_certain = is_move || taking.moves || taking.is_trusted;
        let site = match taking.calls.last() {
            _ if is_certain => self.claim(place, None, at),
            // If the frame consumes it, every last call does, so any one of them can speak for all.
            Some(last) => self.claim(place, Some(last.clone()), at),
            None => {
                self.touch(place, if taking.writes { Use::Write } else { Use::Read });
                None
            }
        };
        let is_certain =
            is_certain || contents.held().is_some_and(|held| taking.calls.iter().any(|call| held.is_consumed_by(call)));
        let only_if = OnlyIf { site, condition: (!is_certain).then_some(Condition::Consumes(taking.calls)) };
        let mut cargo = if site.is_some() && !taking.is_trusted { contents.contents() } else { Vec::new() };
        for held in &mut cargo {
            *held = only_if.restrict(held);
        }
        self.program.variables[inner].borrowed.push((place.path.clone(), only_if));
        cargo
    }
}
