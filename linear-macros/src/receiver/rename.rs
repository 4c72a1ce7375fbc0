//! Sends the uses of a variable to the one that now holds its value.

use super::uses::{Node, captures_of};
use crate::base::syntax::{is_punct, regroup, trees};
use crate::known::macros::{self, Macro, Piece};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;
use syn::visit_mut::{self, VisitMut};

pub fn rename(old: &Ident, new: &Ident, node: &mut (impl Node + ?Sized)) {
    node.accept(&mut Rename { old, new, is_found: false });
}

struct Rename<'a> {
    old: &'a Ident,
    new: &'a Ident,
    is_found: bool,
}

impl Rename<'_> {
    fn renamed(&mut self, old: &Ident) -> Ident {
        self.is_found = true;
        Ident::new(&self.new.to_string(), self.new.span().located_at(old.span()))
    }

    fn tokens(&mut self, tokens: TokenStream) -> TokenStream {
        let mut trees = trees(tokens);
        for index in 0..trees.len() {
            let is_path = matches!(&trees[index + 1..], [a, b, ..] if is_punct(a, ':') && is_punct(b, ':'));
            let was_found = std::mem::take(&mut self.is_found);
            let new: Option<TokenTree> = match &trees[index] {
                TokenTree::Ident(name) if name == self.old && !is_path => Some(self.renamed(name).into()),
                TokenTree::Literal(text) => self.format_string(text).map(TokenTree::from),
                TokenTree::Group(group) => Some(regroup(group, self.tokens(group.stream())).into()),
                _ => None,
            };
            // Brackets that are built anew lose some of their span, so they stay unless their content has changed.
            if let Some(new) = new.filter(|_| self.is_found) {
                trees[index] = new;
            }
            self.is_found |= was_found;
        }
        trees.into_iter().collect()
    }

    fn format_string(&mut self, literal: &Literal) -> Option<Literal> {
        let mut text = literal.to_string();
        for (old, new) in captures_of(self.old).iter().zip(captures_of(self.new)) {
            self.is_found |= text.contains(old);
            text = text.replace(old, &new);
        }
        let mut renamed: Literal = self.is_found.then(|| text.parse().ok())??;
        renamed.set_span(literal.span());
        Some(renamed)
    }
}

impl VisitMut for Rename<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        if path.qself.is_none() && path.path.is_ident(self.old) {
            path.path.segments[0].ident = self.renamed(&path.path.segments[0].ident);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let kind = macros::lookup(&call.path);
        self.is_found = false;
        let renamed = self.tokens(call.tokens.clone());
        if !self.is_found || kind == Some(Macro::Inert) {
            return;
        }
        // An assertion with no message prints its condition, which must read as the user wrote it.
        let condition = |tokens| match &macros::arguments(kind?, tokens)?[..] {
            [Piece::Expr(condition)] | [Piece::Expr(condition), Piece::Tokens(_)] => Some(quote!(#condition)),
            _ => None,
        };
        let quotes = matches!(kind, Some(Macro::Assert { operands: 1, .. }));
        call.tokens = match quotes.then(|| condition(call.tokens.clone()).zip(condition(renamed.clone()))).flatten() {
            Some((old, new)) => quote!(#new, "{}", ::core::concat!("assertion failed: ", ::core::stringify!(#old))),
            None => renamed,
        };
    }

    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        if let syn::Item::Macro(definition) = item {
            visit_mut::visit_item_macro_mut(self, definition);
        }
    }
}
