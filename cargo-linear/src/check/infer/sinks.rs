//! Finds the calls that take a writer by value, write to it and drop it.
//!
//! To the checker, a value that is passed on is consumed. These functions take a `&mut` writer just as well, so
//! the call is given one, and the checker then sees the drop.

use quote::ToTokens;
use syn::Expr;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

use super::finishers::Hint;
use crate::check::source::{Function, Items};

/// Each function's crate and name. The writer is its first argument, and is not flushed.
const SINKS: &[(&str, &str)] =
    &[("serde_json", "to_writer"), ("serde_json", "to_writer_pretty"), ("bincode", "serialize_into")];

pub fn find(function: &Function, items: &Items) -> Vec<Hint> {
    let mut finder = Finder { items, hints: Vec::new() };
    if SINKS.iter().any(|(_, name)| function.calls.contains(*name))
        && let Ok(body) = syn::parse2::<syn::Block>(function.body.to_token_stream())
    {
        finder.visit_block(&body);
    }
    finder.hints
}

struct Finder<'a> {
    items: &'a Items,
    hints: Vec<Hint>,
}

impl Finder<'_> {
    fn is_sink(&self, callee: &Expr) -> bool {
        let Expr::Path(callee) = callee else { return false };
        let segments = &callee.path.segments;
        let path = self.items.spell_out(&segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>());
        // A type argument would name the writer's type, which the borrow changes.
        segments.iter().all(|segment| segment.arguments.is_none())
            && SINKS.iter().any(|(home, name)| path[0] == *home && path.last().is_some_and(|last| last == name))
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_item(&mut self, _: &syn::Item) {}

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Some(writer) = call.args.first().filter(|writer| !matches!(writer, Expr::Reference(_)))
            && self.is_sink(&call.func)
        {
            let (range, is_place) = (writer.span().byte_range(), matches!(writer, Expr::Path(_) | Expr::Field(_)));
            self.hints.push(Hint::Dropped { start: range.start, end: range.end, is_place });
        }
        visit::visit_expr_call(self, call);
    }
}
