//! Finds the paths of a function that fail with no `?` and no `return Err(..)`.
//!
//! The checker tells a failure by what is returned. A `main` that prints the error and returns has failed too, and
//! a type that allows an error exit is not lost there.

use std::ops::Range;

use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat};

use super::source::Function;

/// Whether only a failure leads to this byte of the function.
pub fn lead_to(function: &Function, offset: usize) -> bool {
    let mut search = Search { offset, is_failure: false };
    function.parse().inspect(|body| search.visit_block(body));
    search.is_failure
}

/// The walk goes inwards, so the innermost branch or `return` has the last word.
struct Search {
    offset: usize,
    is_failure: bool,
}

impl Search {
    fn mark(&mut self, Range { start, end }: Range<usize>, is_failure: bool) {
        if (start..end).contains(&self.offset) {
            self.is_failure = is_failure;
        }
    }
}

fn last_name(path: &syn::Path) -> Option<String> {
    path.segments.last().map(|segment| segment.ident.to_string())
}

/// `true` for the name of a failure, and `false` for that of a success.
fn fails(name: Option<String>) -> Option<bool> {
    match name?.as_str() {
        "Err" | "is_err" | "FAILURE" => Some(true),
        "Ok" | "is_ok" | "SUCCESS" => Some(false),
        _ => None,
    }
}

fn pattern_fails(pattern: &Pat) -> Option<bool> {
    match pattern {
        Pat::TupleStruct(variant) => fails(last_name(&variant.path)),
        Pat::Guard(guarded) => pattern_fails(&guarded.pat),
        _ => None,
    }
}

fn condition_fails(condition: &Expr) -> Option<bool> {
    match condition {
        Expr::Let(test) => pattern_fails(&test.pat),
        Expr::MethodCall(call) => fails(Some(call.method.to_string())),
        _ => None,
    }
}

fn value_fails(value: &Expr) -> Option<bool> {
    match value {
        Expr::Path(path) => fails(last_name(&path.path)),
        Expr::Call(call) => value_fails(&call.func),
        // As in `Err(error).context("..")`.
        Expr::MethodCall(call) => value_fails(&call.receiver),
        _ => None,
    }
}

impl Visit<'_> for Search {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        match (condition_fails(&choice.cond), &choice.else_branch) {
            (Some(true), _) => self.mark(choice.then_branch.span().byte_range(), true),
            (Some(false), Some((keyword, branch))) => {
                self.mark(keyword.span.byte_range().start..branch.span().byte_range().end, true);
            }
            // The checker blames the `if` for the branch that is not there.
            (Some(false), None) => self.mark(choice.if_token.span.byte_range(), true),
            (None, _) => {}
        }
        visit::visit_expr_if(self, choice);
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        if pattern_fails(&arm.pat) == Some(true) {
            self.mark(arm.span().byte_range(), true);
        }
        visit::visit_arm(self, arm);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some((_, otherwise)) = local.init.as_ref().and_then(|init| init.diverge.as_ref())
            && pattern_fails(&local.pat) == Some(false)
        {
            self.mark(otherwise.span().byte_range(), true);
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_return(&mut self, exit: &syn::ExprReturn) {
        if let Some(is_failure) = exit.expr.as_deref().and_then(value_fails) {
            self.mark(exit.return_token.span.byte_range(), is_failure);
        }
        visit::visit_expr_return(self, exit);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        // Only on a failure do these drop the rest of an iterator, or a closure that has not run.
        if ["try_for_each", "try_fold", "and_then", "map"].iter().any(|name| call.method == name) {
            self.mark(call.method.span().byte_range(), true);
        }
        visit::visit_expr_method_call(self, call);
    }
}
