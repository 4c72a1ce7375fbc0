//! Values that rustc lets outlive their statement, which a call put around them would undo.

use super::Lower;
use super::exprs::is_constructor;
use crate::base::syntax::{bare_name, field_values, list, peel, segment};
use syn::{Block, Expr, Stmt};

/// What a tuple, array, struct or variant is built from.
fn parts(expr: &Expr) -> Option<Vec<&Expr>> {
    match expr {
        Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => Some(list(elems)),
        Expr::Call(call) if is_constructor(call) => Some(list(&call.args)),
        Expr::Struct(literal) => Some(field_values(literal)),
        _ => None,
    }
}

impl Lower {
    /// Whether a `let` would keep a temporary in this alive.
    pub(super) fn extends_temporaries(&self, expr: &Expr) -> bool {
        let tail = |block: &Block| match block.stmts.last() {
            Some(Stmt::Expr(tail, None)) => self.extends_temporaries(tail),
            _ => false,
        };
        match peel(expr) {
            Expr::Reference(reference) => !self.is_in_a_variable(&reference.expr),
            Expr::Macro(call) => !matches!(segment(&call.mac.path, 0).as_str(), "format" | "vec"),
            Expr::Cast(cast) => self.extends_temporaries(&cast.expr),
            Expr::Block(syn::ExprBlock { block, .. }) | Expr::Unsafe(syn::ExprUnsafe { block, .. }) => tail(block),
            Expr::If(found) => {
                tail(&found.then_branch)
                    || found.else_branch.as_ref().is_some_and(|(_, other)| self.extends_temporaries(other))
            }
            Expr::Match(found) => found.arms.iter().any(|arm| self.extends_temporaries(&arm.body)),
            other => parts(other).unwrap_or_default().iter().any(|part| self.extends_temporaries(part)),
        }
    }

    fn is_in_a_variable(&self, place: &Expr) -> bool {
        match peel(place) {
            Expr::Field(syn::ExprField { base, .. })
            | Expr::Index(syn::ExprIndex { expr: base, .. })
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr: base, .. }) => self.is_in_a_variable(base),
            other => bare_name(other).is_some_and(|name| self.lookup(name).is_some()),
        }
    }

    /// Whether a borrow of this could be promoted to a constant.
    pub(super) fn may_be_constant(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Path(_) => !self.is_in_a_variable(expr),
            Expr::Call(call) if is_constructor(call) => call.args.iter().all(|part| self.may_be_constant(part)),
            Expr::Call(call) => call.args.is_empty(),
            Expr::MethodCall(_) | Expr::Try(_) | Expr::Await(_) | Expr::If(_) | Expr::Match(_) => false,
            Expr::Field(syn::ExprField { base: inner, .. })
            | Expr::Reference(syn::ExprReference { expr: inner, .. })
            | Expr::Unary(syn::ExprUnary { expr: inner, .. })
            | Expr::Cast(syn::ExprCast { expr: inner, .. }) => self.may_be_constant(inner),
            Expr::Binary(syn::ExprBinary { left, right, .. })
            | Expr::Index(syn::ExprIndex { expr: left, index: right, .. }) => {
                self.may_be_constant(left) && self.may_be_constant(right)
            }
            other => parts(other).unwrap_or_default().iter().all(|part| self.may_be_constant(part)),
        }
    }
}
