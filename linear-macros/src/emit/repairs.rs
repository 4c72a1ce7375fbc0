//! Keeps the precedence, the edition and the coverage of the user's code, once generated code stands inside it.

use super::extent;
use crate::base::host::Host;
use crate::base::spans::{end, located, start};
use crate::base::syntax::{self, first_operand};
use crate::parse::survey::limit_depth;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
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
    let (tuple, field) =
        (quote_spanned!(start(value)=> (#value,)), quote_spanned!(start(value).located_at(end(value))=> .0));
    *value = Expr::Verbatim(quote!(#tuple #field));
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
        // Coverage counts only what is within the body's span. A label makes that reach from the `|` to the braces.
        // After a return type none may stand, but there the last token is the user's whole block.
        let (first, has_type) = (closure.inputs_end.span, matches!(closure.output, syn::ReturnType::Type(..)));
        let (name, colon_token) = (syn::Lifetime::new("'__linear_body", first), syn::token::Colon(first));
        let label = (!has_type).then_some(syn::Label { name, colon_token });
        let brace_token = syn::token::Brace(first.located_at(end(&closure.body)));
        let block = syn::Block { brace_token, stmts: vec![tail(&mut closure.body)] };
        *closure.body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label, block });
    }
}

/// Keeps coverage from listing the closures in a dead copy of an expression, as functions that never ran.
pub fn hide_from_coverage(copy: TokenStream) -> TokenStream {
    /// Shrinks the span of each body to one token, which leaves coverage nothing within it.
    struct Shrink;

    impl VisitMut for Shrink {
        fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
            visit_mut::visit_expr_closure_mut(self, closure);
            let stmts = match &mut *closure.body {
                Expr::Block(body) if body.label.is_none() && body.attrs.is_empty() => {
                    std::mem::take(&mut body.block.stmts)
                }
                body => vec![tail(body)],
            };
            let block = syn::Block { brace_token: syn::token::Brace(closure.inputs_end.span), stmts };
            *closure.body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block });
        }
    }

    let mut has_closure = false;
    syntax::each_leaf(copy.clone(), &mut |token| has_closure |= syntax::is_punct(&token, '|'));
    // Clippy needs the true spans, and measures no coverage.
    if !has_closure || Host::get() == Host::Clippy || limit_depth(&copy).is_err() {
        return copy;
    }
    let Ok(mut expr) = syn::parse2::<Expr>(copy.clone()) else { return copy };
    Shrink.visit_expr_mut(&mut expr);
    expr.into_token_stream()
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
        Expr::MethodCall(call) if extent::is_call(&call.receiver) => extent::show_receiver(call),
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
        // rustc would blame the attribute for a head that is no iterator.
        Expr::ForLoop(found) if is_generated(&found.expr) => in_a_tuple(&mut found.expr),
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
