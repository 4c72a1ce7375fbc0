//! Gathers [evidence](crate::flow::evidence) that a place is empty, from what is done to it. `conditions.rs` has what
//! conditions and patterns show.
//!
//! A variable that may be linear keeps its evidence in its own facts. Any other name, such as `self` behind a reference,
//! gets a *shadow* for the purpose once something is known of it: a variable that has no value to lose.

use super::places::Place;
use super::{Lower, Own, Role, Value};
use crate::base::protocol::Emptier;
use crate::base::syntax::{bare_name, is_capitalised, is_parts, list, peel, segment};
use crate::flow::coverage::key;
use crate::flow::evidence::{BindingId, Evidence, Sign};
use crate::flow::steps::{Lesson, MovePathId, ObservationId, Observed, Step, VariableId};
use crate::flow::{Anchor, Key, SubjectId};
use crate::known::emptiness;
use proc_macro2::Span;
use syn::{Expr, ExprCall, ExprMethodCall, Lit, UnOp};

/// Whether the name can be a variant's. One in capitals is a constant's.
pub fn is_variant(name: &str) -> bool {
    is_capitalised(name) && (name.len() == 1 || name.chars().any(char::is_lowercase))
}

pub fn is_number(expr: &Expr, number: &str) -> bool {
    matches!(peel(expr), Expr::Lit(syn::ExprLit { lit: Lit::Int(found), .. }) if found.base10_digits() == number)
}

/// Whether the argument is `..`, `0..` or `0`.
fn is_from_the_start(argument: &Expr) -> bool {
    match peel(argument) {
        Expr::Range(range) => range.end.is_none() && range.start.as_ref().is_none_or(|start| is_number(start, "0")),
        other => is_number(other, "0"),
    }
}

/// What is known of the value of an expression.
pub fn made(value: &Expr) -> Evidence {
    let (path, is_called) = match peel(value) {
        Expr::Path(found) => (&found.path, false),
        Expr::Struct(found) => (&found.path, true),
        Expr::Call(ExprCall { func, .. }) => match &**func {
            Expr::Path(found) => (&found.path, true),
            _ => return Evidence::default(),
        },
        Expr::Macro(call) if call.mac.tokens.is_empty() && segment(&call.mac.path, 0) == "vec" => {
            return Emptier::IsEmpty.into();
        }
        _ => return Evidence::default(),
    };
    let (parent, name) = (segment(path, 1), segment(path, 0));
    match name.as_str() {
        "default" if is_called && !parent.is_empty() => Sign::Default.into(),
        _ if emptiness::is_new(&parent, &name) => Emptier::IsEmpty.into(),
        // Any other call of a lone name is far more often that of a struct.
        "Ok" | "Err" => Sign::Variant(name).into(),
        _ if is_variant(&name) && (!is_called || is_capitalised(&parent)) => Sign::Variant(name).into(),
        _ => Evidence::default(),
    }
}

/// The `value` in `{ value.dismantle() }` or `choice.apply(value, ..)`.
fn dismantled(expr: &Expr) -> Option<&Expr> {
    match peel(expr) {
        Expr::Block(found) => match found.block.stmts.last()? {
            syn::Stmt::Expr(last, None) => dismantled(last),
            _ => None,
        },
        Expr::MethodCall(call) if call.method == "dismantle" => Some(&call.receiver),
        Expr::MethodCall(call) if call.method == "apply" => call.args.first(),
        _ => None,
    }
}

impl Lower {
    /// The place that the expression names or borrows, if it is one whose changes can all be seen. This makes no step.
    pub(super) fn watched(&mut self, expr: &Expr) -> Option<Place> {
        match peel(expr) {
            Expr::Reference(reference) => self.watched(&reference.expr),
            other => self.is_watchable(other).then(|| self.place(other))?,
        }
    }

    pub(super) fn is_watchable(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Field(field) => self.is_watchable(&field.base),
            // A raw pointer is not the only way to what it points at.
            Expr::Unary(unary) => {
                matches!(unary.op, UnOp::Deref(_)) && !self.is_unsafe && self.is_watchable(&unary.expr)
            }
            other => bare_name(other).is_some_and(|name| self.lookup(name).is_some()),
        }
    }

    fn is_in_a_loop(&self) -> bool {
        self.frame.labels.iter().any(|label| label.role == Role::Continue)
    }

    /// The variable that has the place's evidence, if any has been gathered.
    fn keeper(&self, place: &Place) -> Option<VariableId> {
        match place.variable {
            Some(variable) => Some(variable).filter(|variable| self.program.variables[*variable].has_evidence),
            None => self.shadows.get(&place.binding?).copied(),
        }
    }

    fn known_path(&mut self, place: &Place) -> Option<MovePathId> {
        self.keeper(place).map(|variable| self.move_path(variable, &place.path, true))
    }

    pub(super) fn learn(&mut self, place: &Place, evidence: Evidence) {
        if evidence.is_known() {
            self.teach(place, Lesson::Shown(evidence));
        }
    }

    fn teach(&mut self, place: &Place, lesson: Lesson) {
        let variable = match (place.variable, place.binding) {
            (Some(variable), _) if self.is_indivisible(variable) => return,
            (Some(variable), _) => variable,
            (None, Some(binding)) => self.shadow(binding),
            (None, None) => return,
        };
        self.program.variables[variable].has_evidence = true;
        let move_path = self.move_path(variable, &place.path, true);
        self.step(Step::Learn(move_path, lesson));
    }

    /// No code before this knows anything of the name, so none has had anything to forget.
    fn shadow(&mut self, binding: BindingId) -> VariableId {
        if !self.shadows.contains_key(&binding) {
            let shadow = self.variable(None, Vec::new(), None, Span::call_site().into());
            self.program.variables[shadow].depth = 0;
            self.program.shadows.push(shadow);
            self.shadows.insert(binding, shadow);
        }
        self.shadows[&binding]
    }

    /// The place may be written to, in a way that its own steps do not show.
    pub(super) fn forget(&mut self, place: &Place) {
        if let Some(variable) = self.keeper(place) {
            // A field that has no state of its own has no evidence either.
            let move_path = self.move_path(variable, &place.path, false);
            self.step(Step::Learn(move_path, Lesson::Forget));
        }
        if let Some(binding) = place.binding.filter(|_| !self.outer_frames.is_empty()) {
            self.frame.written.insert((binding, place.path.clone()));
        }
    }

    /// The same for all that a closure or async block may write to. It borrows that for as long as it can run.
    pub(super) fn forget_all(&mut self, written: impl IntoIterator<Item = (BindingId, Vec<Key>)>) {
        for (binding, path) in written {
            let Some(found) = self.bindings.iter().rfind(|found| found.id == binding) else { continue };
            let variable = found.variable.map(|variable| self.captured(variable));
            self.forget(&Place { variable, binding: Some(binding), path, ..Place::default() });
        }
    }

    /// Notes what is known of the place just now.
    pub(super) fn observe(&mut self, place: &Place) -> Option<ObservationId> {
        let move_path = self.known_path(place)?;
        let observation = self.program.observations.push(move_path);
        self.step(Step::Observe(observation));
        Some(observation)
    }

    /// The place has just been given the value of this expression.
    pub(super) fn learn_value(&mut self, place: &Place, value: &Expr) {
        let fields: Vec<(Key, &Expr)> = match peel(value) {
            Expr::Tuple(tuple) => (0..).map(Key::Index).zip(&tuple.elems).collect(),
            Expr::Struct(literal) if !is_capitalised(&segment(&literal.path, 1)) => {
                literal.fields.iter().map(|field| (key(&field.member), &field.expr)).collect()
            }
            other => return self.learn(place, made(other)),
        };
        for (key, value) in fields {
            self.learn_value(&Place { path: [&place.path[..], &[key]].concat(), deref: false, ..*place }, value);
        }
    }

    /// What is known of the fields of a value, if `left = right` is how `receiver` takes it apart.
    pub(super) fn observe_fields(&mut self, left: &Expr, right: &Expr) -> Vec<(Vec<Key>, ObservationId)> {
        let source = bare_name(left).filter(|name| is_parts(name)).and_then(|_| dismantled(right));
        let Some(place) = source.and_then(|source| self.watched(source)) else { return Vec::new() };
        let (move_paths, keeper) = (self.program.move_paths.iter(), self.keeper(&place));
        let paths =
            move_paths.filter(|field| Some(field.variable) == keeper && field.apart && field.children.is_empty());
        let paths: Vec<_> = paths.map(|field| field.path.clone()).filter(|path| !path.is_empty()).collect();
        paths.into_iter().filter_map(|path| Some((path.clone(), self.observe(&Place { path, ..place })?))).collect()
    }

    /// The place has just been given the fields that were observed.
    pub(super) fn learn_fields(&mut self, place: &Place, fields: Vec<(Vec<Key>, ObservationId)>) {
        for (path, observation) in fields {
            self.teach(&Place { path, ..*place }, Lesson::Same(observation));
        }
    }

    /// The variable that an argument names as a map's key, if it cannot change.
    pub(super) fn key_in(&self, argument: &Expr) -> Option<BindingId> {
        let name = match peel(argument) {
            Expr::Reference(reference) => bare_name(&reference.expr),
            Expr::MethodCall(call) if ["clone", "to_owned", "to_string"].iter().any(|name| call.method == name) => {
                bare_name(&call.receiver)
            }
            other => bare_name(other),
        };
        self.lookup(name?).filter(|binding| binding.is_fixed).map(|binding| binding.id)
    }

    /// What a method has found in its receiver, whose type is that of the subject.
    pub(super) fn found_by(
        &self,
        call: &ExprMethodCall,
        observation: ObservationId,
        receiver: SubjectId,
    ) -> Option<Observed> {
        let key = call.args.first().filter(|_| call.args.len() == 2).and_then(|key| self.key_in(key));
        (self.report.subjects[receiver].anchor != Anchor::Nowhere).then_some(Observed::Receiver {
            observation,
            receiver,
            key,
        })
    }

    /// What is known of a receiver and its arguments after a call. `before` is what was known of the receiver.
    pub(super) fn after_method(
        &mut self,
        call: &ExprMethodCall,
        name: &str,
        receiver: &Place,
        before: Option<ObservationId>,
    ) {
        if !self.is_watchable(&call.receiver) {
            return;
        }
        let is_total = call.args.len() < 2 && call.args.iter().all(is_from_the_start);
        if let Some(emptier) = emptiness::empties(name, call.args.len(), is_total) {
            return self.learn(receiver, emptier.into());
        }
        if let Some(before) = before.filter(|_| !emptiness::may_fill(name)) {
            self.teach(receiver, Lesson::SameIfStd(before));
        }
        if let Some(key) = call.args.first().filter(|_| name == "remove").and_then(|key| self.key_in(key)) {
            self.learn(receiver, Sign::Lacks(key).into());
        }
    }

    /// `receiver.append(&mut other)`.
    pub(super) fn after_append(&mut self, call: &ExprMethodCall, receiver: SubjectId) {
        let can_be_asked = self.report.subjects[receiver].anchor != Anchor::Nowhere && call.args.len() == 1;
        if let Some(other) = call.args.first().filter(|_| can_be_asked).and_then(|other| self.watched(other)) {
            self.learn(&other, Sign::Appended(receiver).into());
        }
    }

    /// Lowers the arguments of `mem::take`, `mem::replace` or `mem::swap`. Returns what was known of the result.
    pub(super) fn exchange(&mut self, call: &ExprCall, name: &str) -> (Vec<Value>, Option<Observed>) {
        let lent = call.args.iter().take(if name == "swap" { 2 } else { 1 });
        let places: Vec<_> = lent.map(|argument| self.watched(argument)).collect();
        let before: Vec<_> = places.iter().map(|place| self.observe(place.as_ref()?)).collect();
        let arguments = self.operands(&list(&call.args));
        match (name, &places[..], call.args.get(1)) {
            ("take", [Some(place)], None) => self.learn(place, Sign::Default.into()),
            ("replace", [Some(place)], Some(value)) => self.learn_value(place, value),
            // A loop gets two passes, and evidence that goes from place to place could need more.
            ("swap", [_, _], _) if !self.is_in_a_loop() => {
                for (place, other) in places.iter().zip(before.iter().rev()) {
                    place.iter().zip(other).for_each(|(place, other)| self.teach(place, Lesson::Same(*other)));
                }
            }
            _ => {}
        }
        (arguments, before.first().copied().flatten().map(Observed::Value))
    }

    /// Lowers the argument of `drop` or `forget`.
    pub(super) fn let_go(&mut self, argument: &Expr) -> Value {
        let place = self.is_watchable(argument).then(|| self.place(argument)).flatten();
        let observed = place.and_then(|place| self.observe(&place)).map(Observed::Value);
        let mut value = self.expr(argument);
        if let Own::Tracked(tracked) = &mut value.own {
            tracked.observed = observed.or(tracked.observed);
        }
        value
    }
}
