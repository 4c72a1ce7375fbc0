//! Boxes that may be coerced to a trait object, which hides what they hold.

use super::patterns::whole_name;
use super::places::Place;
use super::{Lower, Value};
use crate::base::protocol::kinds::SCOPE_END;
use crate::base::spans::at;
use crate::base::syntax::{bare_name, idents, peel, peel_type, segment};
use crate::flow::{Anchor, Cause, Condition, Shape, SpanRange, SubjectId, node};
use quote::ToTokens;
use syn::{Expr, Pat, Type};

impl Lower {
    /// `value` is lost if `coerced`, the box that it is in, is of a trait that cannot consume it.
    pub(super) fn may_erase(&mut self, value: &Value, coerced: SubjectId, at: SpanRange) {
        if let Some(mut tracked) = value.tracked().filter(|tracked| tracked.annotation.is_none()).cloned() {
            tracked.conditions.push(Condition::Erased(coerced));
            self.lose_part(&tracked, Shape::All, SCOPE_END, Cause::Erased, at);
        }
    }

    /// `expr` is a cast of `value`.
    pub(super) fn cast_box(&mut self, expr: &Expr, cast: &syn::ExprCast, value: &Value) {
        if matches!(peel_type(&cast.ty), Type::Path(ty) if segment(&ty.path, 0) == "Box") {
            let coerced = self.subject(Anchor::Value(node(expr)), None);
            self.may_erase(value, coerced, at(&cast.expr));
        }
    }

    /// Notes whether the variable that `pattern` has just declared is written as a box of a sized type.
    pub(super) fn note_box(&mut self, pattern: &Pat, ty: Option<&Type>, init: Option<&Expr>) {
        let is_boxed = match (ty.map(peel_type), init.map(peel)) {
            (Some(Type::Path(ty)), _) => {
                segment(&ty.path, 0) == "Box" && idents(ty.to_token_stream()).iter().all(|word| word != "dyn")
            }
            (None, Some(Expr::Call(call))) => {
                matches!(&*call.func, Expr::Path(callee) if segment(&callee.path, 1) == "Box")
            }
            _ => false,
        };
        let name = whole_name(pattern).filter(|_| is_boxed);
        if let Some(variable) = name.and_then(|name| self.lookup(&name.ident)?.variable) {
            self.program.variables[variable].is_boxed = true;
        }
    }

    /// Uses the place `expr` by value, where a box may be coerced.
    pub(super) fn take_and_coerce(&mut self, place: &Place, expr: &Expr) -> Value {
        let value = self.take(place, at(expr));
        let is_boxed = place.variable.is_some_and(|variable| self.program.variables[variable].is_boxed);
        if is_boxed && bare_name(expr).is_some() && !self.shorthands.contains(&node(expr)) {
            let coerced = self.subject(Anchor::Value(node(expr)), None);
            self.may_erase(&value, coerced, at(expr));
        }
        value
    }
}
