//! Assignment, which drops what was there.

use super::places::Place;
use super::{Lower, Own, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::spans::at;
use crate::base::syntax::{bare_name, peel};
use crate::flow::coverage::key;
use crate::flow::steps::{Divergence, Observed, Step, Tracked, Use, VariableId};
use crate::flow::{Anchor, Cause, Fields, Key, Shape, SpanRange, SubjectId, Wrap, node};
use syn::Expr;

/// The parts of the left side of a destructuring assignment, and whether it has `..`.
pub(super) fn assignee_parts(left: &Expr) -> Option<(Vec<(Key, &Expr)>, bool)> {
    let list = match left {
        Expr::Infer(_) => return Some((Vec::new(), false)),
        Expr::Struct(found) => {
            let parts = found.fields.iter().map(|field| (key(&field.member), &field.expr)).collect();
            return Some((parts, found.dot2_token.is_some()));
        }
        Expr::Tuple(syn::ExprTuple { elems: list, .. })
        | Expr::Array(syn::ExprArray { elems: list, .. })
        | Expr::Call(syn::ExprCall { args: list, .. }) => list,
        _ => return None,
    };
    Some(crate::flow::coverage::positional(list, |part| matches!(part, Expr::Range(_))))
}

impl Lower {
    pub(super) fn assign(&mut self, assign: &syn::ExprAssign) -> Value {
        let (left, right) = (peel(&assign.left), peel(&assign.right));
        if let Some(holes) = self.assignee_holes(left) {
            let place = self.matched(right);
            // `_ = place` is no use of the place at all.
            if holes != Shape::All {
                self.touch(&place, Use::Open(holes, at(right)));
            }
            self.finish(&place);
            self.assign_parts(left);
            return Value::default();
        }
        let bare_jumps = self.frame.bare_jumps;
        let fields = self.observe_fields(left, right);
        let value = self.expr(right);
        let has_bare_jump = self.frame.bare_jumps > bare_jumps;
        let place = self.place_or_temporary(left);
        let is_own_variable = place.variable.is_some() && place.path.is_empty() && !place.deref;
        // The new value, once coerced, has the type of the old.
        let typed_by =
            (!is_own_variable && !value.is_ordinary()).then(|| self.subject(Anchor::Value(node(right)), None));
        if let Some(subject) = typed_by.filter(|_| has_bare_jump) {
            self.report.subjects[subject].wrap = Wrap::Function;
        }
        let first = self.program.direct_losses.next_id();
        if is_own_variable || typed_by.is_some() {
            self.store(
                &place,
                value,
                typed_by,
                SpanRange(at(left).0, if is_own_variable { at(left).1 } else { assign.eq_token.span }),
            );
            if self.is_watchable(left) {
                self.learn_value(&place, right);
                self.learn_fields(&place, fields);
            }
        } else {
            self.touch(&place, Use::Write);
        }
        // A method that its type lists may overwrite `*self`.
        if matches!(left, Expr::Unary(unary) if bare_name(&unary.expr).is_some_and(|name| name == "self")) {
            for direct in self.program.direct_losses.tail_mut(first) {
                direct.loss.within = Some(self.program.name.clone());
            }
        }
        self.finish(&place);
        Value::default()
    }

    pub(super) fn store(&mut self, place: &Place, value: Value, typed_by: Option<SubjectId>, at: SpanRange) {
        let is_whole = place.path.is_empty() && !place.deref;
        let is_tracked = |id: &VariableId| {
            is_whole || self.program.variables[*id].own.as_ref().is_some_and(|own| own.annotation.is_none())
        };
        let Some(id) = place.variable.filter(is_tracked) else {
            let observed = typed_by.and_then(|_| self.observe(place)).map(Observed::Value);
            self.touch(place, Use::Write);
            if let Some(subject) = typed_by {
                self.lose_part(
                    &Tracked { observed, ..Tracked::new(subject) },
                    Shape::All,
                    SCOPE_END,
                    Cause::Overwritten,
                    at,
                );
            }
            return;
        };
        let (move_path, exit) =
            (self.move_path(id, &place.path, true), self.exit(SCOPE_END, Cause::Overwritten, at, Divergence::Returns));
        self.note_capture(id, &place.path, &Use::Write);
        self.step(Step::Overwrite { move_path, exit, typed_by, deref: place.deref });
        match value.own {
            Own::Empty => self.step(Step::Empty(move_path)),
            _ => self.fill(move_path, &value, at),
        }
        if is_whole {
            let annotation = value.tracked().filter(|tracked| tracked.annotation.is_some()).cloned();
            let variable = &mut self.program.variables[id];
            variable.assignments += 1;
            if let (Some(own), Some(from)) = (&mut variable.own, annotation) {
                own.annotation = own.annotation.take().or(from.annotation);
            }
            let known = variable.captures.len();
            for new in value.captures {
                if variable.captures[..known].iter().all(|old| old.subject != new.subject) {
                    variable.captures.push(new);
                }
            }
        }
    }

    /// What a destructuring assignment leaves behind, if the left side is one.
    pub(super) fn assignee_holes(&self, left: &Expr) -> Option<Shape> {
        let (parts, rest) = assignee_parts(left)?;
        let is_array = matches!(left, Expr::Array(_));
        if matches!(left, Expr::Infer(_)) || (is_array && rest) {
            return Some(Shape::All);
        }
        let holes = |part| self.assignee_holes(peel(part)).unwrap_or(Shape::Nothing);
        let listed = parts.into_iter().map(|(key, part)| (key, holes(part))).collect();
        Some(Shape::variant("", Fields { listed, rest }, false))
    }

    pub(super) fn assign_parts(&mut self, left: &Expr) {
        if let Some((parts, _)) = assignee_parts(left) {
            return parts.into_iter().for_each(|(_, part)| self.assign_parts(peel(part)));
        }
        let place = self.place_or_temporary(left);
        self.store(&place, Own::Opaque.into(), None, at(left));
        self.finish(&place);
    }
}
