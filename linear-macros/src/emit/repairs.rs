//! Keeps the precedence and the edition of the user's code, once generated code stands inside it.

use crate::base::spans::{located, start};
use crate::base::syntax::{self, first_operand};
use quote::quote_spanned;
use syn::{Expr, Stmt};

/// Takes the expression out, as the end of a block: `match x {..} - 1` needs parentheses there.
pub fn tail(expr: &mut Expr) -> Stmt {
    Stmt::Expr(std::mem::replace(expr, Expr::PLACEHOLDER), None)
}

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
        // As a block: after a return type, syn would put braces of its own around anything else.
        let (brace_token, stmts) = (syn::token::Brace(closure.inputs_end.span), vec![tail(&mut closure.body)]);
        let block = syn::Block { brace_token, stmts };
        *closure.body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block });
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

/// The expression that stands before the braces of an `if`, `while`, `match` or `for`.
fn head(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::If(syn::ExprIf { cond: head, .. })
        | Expr::While(syn::ExprWhile { cond: head, .. })
        | Expr::Let(syn::ExprLet { expr: head, .. })
        | Expr::Match(syn::ExprMatch { expr: head, .. })
        | Expr::ForLoop(syn::ExprForLoop { expr: head, .. }) => Some(head),
        _ => None,
    }
}

/// Whether the expression has a struct literal outside all brackets.
fn has_bare_struct(expr: &Expr) -> bool {
    match expr {
        Expr::Binary(binary) => has_bare_struct(&binary.left) || has_bare_struct(&binary.right),
        Expr::Reference(syn::ExprReference { expr, .. })
        | Expr::Unary(syn::ExprUnary { expr, .. })
        | Expr::Cast(syn::ExprCast { expr, .. }) => has_bare_struct(expr),
        _ => first_operand(expr).map_or(matches!(expr, Expr::Struct(_)), has_bare_struct),
    }
}

/// Whether the head is in parentheses that a struct literal needs.
pub fn shields_a_struct(expr: &mut Expr) -> bool {
    matches!(head(expr), Some(Expr::Paren(paren)) if has_bare_struct(&paren.expr))
}

/// Removes those parentheses if the literal is now inside generated code, as they would be linted.
pub fn unshield(expr: &mut Expr) {
    let Some(head) = head(expr) else { return };
    if let Expr::Paren(paren) = head {
        if !has_bare_struct(&paren.expr) {
            *head = std::mem::replace(&mut paren.expr, Expr::PLACEHOLDER);
        }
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
        | Expr::Break(syn::ExprBreak { expr: Some(operand), label: None, .. }) => parenthesise(operand),
        // After `for i in 0..`, a block would be taken for the loop's body.
        Expr::Range(range) => {
            if let Some(start) = &mut range.start {
                parenthesise(start);
            }
            if let Some(end) = &mut range.end {
                parenthesise(end);
            }
        }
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
