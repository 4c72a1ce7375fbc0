//! How the code after a pattern ends, which decides whether a value may be left to its fallback.

use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::base::syntax::{is_error, peel};
use crate::known::macros::{self, Macro};
use syn::{Expr, Stmt};

/// The worst kind of drop that the statements may end in, or none if they panic.
pub fn ending(statements: &[Stmt]) -> Option<u8> {
    match statements.last() {
        Some(Stmt::Expr(last, None) | Stmt::Expr(last @ (Expr::Return(_) | Expr::Macro(_)), _)) => result(last),
        Some(Stmt::Macro(last)) => macro_ending(&last.mac),
        _ => Some(SCOPE_END),
    }
}

fn result(expr: &Expr) -> Option<u8> {
    match peel(expr) {
        Expr::Return(syn::ExprReturn { expr: Some(value), .. }) => result(value),
        Expr::Block(found) => ending(&found.block.stmts),
        Expr::If(syn::ExprIf { then_branch, else_branch: Some((_, other)), .. }) => {
            ending(&then_branch.stmts).max(result(other))
        }
        Expr::Match(found) => found.arms.iter().filter_map(|arm| result(&arm.body)).max(),
        Expr::Macro(call) => macro_ending(&call.mac),
        other => Some(if is_error(other) { ERROR } else { SCOPE_END }),
    }
}

fn macro_ending(call: &syn::Macro) -> Option<u8> {
    match macros::lookup(&call.path) {
        Some(Macro::Panic) => None,
        Some(Macro::Bail) => Some(ERROR),
        _ => Some(SCOPE_END),
    }
}
