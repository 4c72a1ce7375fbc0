//! Keeps the precedence and the edition of the user's code, once generated code stands inside it.

use super::forms::{start, tail};
use super::located;
use crate::syntax;
use quote::quote_spanned;
use syn::Expr;

fn is_generated(expr: &Expr) -> bool {
    matches!(expr, Expr::Group(group) if matches!(*group.expr, Expr::Verbatim(_)))
}

/// Makes generated code end in a token of the user's, where parentheses would be linted.
fn in_a_tuple(value: &mut Expr) {
    *value = Expr::Verbatim(quote_spanned!(start(value)=> (#value,).0));
}

/// A `let` in a chain must be of the user's edition to its end.
pub fn keep_let_edition(link: &mut Expr) {
    match link {
        Expr::Let(link) if is_generated(&link.expr) => in_a_tuple(&mut link.expr),
        _ => {}
    }
}

/// Makes a closure end in a token of the user's, whose edition decides how it captures.
pub fn keep_edition(closure: &mut syn::ExprClosure) {
    if is_generated(&closure.body) || matches!(*closure.body, Expr::Verbatim(_) | Expr::Assign(_) | Expr::Return(_)) {
        let body = tail(&mut closure.body);
        *closure.body = Expr::Verbatim(quote_spanned!(closure.inputs_end.span=> { #body }));
    }
}

/// Turns the invisible brackets around generated code into real ones.
pub fn parenthesise(expr: &mut Expr) {
    if is_generated(expr) {
        reveal(expr, false);
    }
}

fn reveal(expr: &mut Expr, is_hidden_from_lints: bool) {
    if let Expr::Group(group) = expr {
        let span = if is_hidden_from_lints { located(group.group_token.span) } else { group.group_token.span };
        let (attrs, inner) =
            (std::mem::take(&mut group.attrs), std::mem::replace(&mut group.expr, Box::new(Expr::PLACEHOLDER)));
        *expr = Expr::Paren(syn::ExprParen { attrs, paren_token: syn::token::Paren(span), expr: inner });
    }
}

/// rustc ignores invisible brackets from a macro, both ours and those of a `$fragment` printed anew.
pub fn keep_precedence(expr: &mut Expr) {
    match expr {
        Expr::MethodCall(syn::ExprMethodCall { receiver: operand, .. })
        | Expr::Call(syn::ExprCall { func: operand, .. })
        | Expr::Field(syn::ExprField { base: operand, .. })
        | Expr::Await(syn::ExprAwait { base: operand, .. })
        | Expr::Index(syn::ExprIndex { expr: operand, .. })
        | Expr::Try(syn::ExprTry { expr: operand, .. })
        | Expr::Cast(syn::ExprCast { expr: operand, .. })
        | Expr::Unary(syn::ExprUnary { expr: operand, .. })
        | Expr::Reference(syn::ExprReference { expr: operand, .. })
        | Expr::Range(syn::ExprRange { start: Some(operand), .. })
        | Expr::Break(syn::ExprBreak { expr: Some(operand), label: None, .. }) => parenthesise(operand),
        Expr::Binary(binary) => {
            // Parentheses after `+=` would be linted as needless.
            if is_generated(&binary.right) && syntax::is_compound_assignment(&binary.op) {
                in_a_tuple(&mut binary.right);
            }
            for operand in [&mut *binary.left, &mut binary.right] {
                parenthesise(operand);
                keep_let_edition(operand);
            }
        }
        Expr::Group(group) => {
            let is_loose = matches!(
                *group.expr,
                Expr::Assign(_)
                    | Expr::Binary(_)
                    | Expr::Break(_)
                    | Expr::Cast(_)
                    | Expr::Closure(_)
                    | Expr::Field(_)
                    | Expr::Range(_)
                    | Expr::RawAddr(_)
                    | Expr::Reference(_)
                    | Expr::Return(_)
                    | Expr::Struct(_)
                    | Expr::Unary(_)
                    | Expr::Group(_)
            );
            if is_loose {
                reveal(expr, true);
            }
        }
        _ => {}
    }
}
