//! Copies of consuming methods whose `self` does not fall back when they drop it, for a fallback and what it calls.
//!
//! A fallback that fails by `?` would otherwise be run again by the drop of its own `self`, without end.

use super::copies::{Method, called_on_self, drops_self, is_self};
use crate::base::syntax::expression;
use crate::receiver::{Choices, Uses, defused_name, leaves};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Stmt};

pub struct Defused {
    pub tokens: TokenStream,
    /// It gives `self` to a method that has no copy, and so has to guess which drop is that of `self`.
    pub guesses: bool,
}

/// `borrowers` are the impl's methods that do not take `self` by value.
pub fn copy(method: &Method, all: &[Method], borrowers: &[Ident], choices: &Choices) -> Defused {
    let (copied, mut body) = (all.iter().map(Method::name).collect(), method.body.clone());
    let mut rewrite =
        Rewrite { method, copied, borrowers, choices, is_used_later: false, loses_sight: false, guesses: false };
    rewrite.visit_block_mut(&mut body);
    let (is_reached, this, statements) = (method.is_reached(choices), &method.this, &body.stmts);
    let body = quote!(#![allow(warnings)] #is_reached.gate(); #(#statements)*);
    Defused { tokens: method.copy(&defused_name(method.name()), &quote!(mut #this), &body), guesses: rewrite.guesses }
}

struct Rewrite<'a> {
    method: &'a Method<'a>,
    copied: Vec<&'a Ident>,
    borrowers: &'a [Ident],
    choices: &'a Choices,
    /// `self` is used after this point, so a call here only borrows it.
    is_used_later: bool,
    /// The current statement may give `self` to a method that has no copy, or to another variable.
    loses_sight: bool,
    guesses: bool,
}

impl VisitMut for Rewrite<'_> {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let outer = (self.is_used_later, self.loses_sight);
        self.is_used_later &= !leaves(&block.stmts);
        for index in (0..block.stmts.len()).rev() {
            let statement = &mut block.stmts[index];
            let is_used = Uses::of(&self.method.this, statement).any();
            self.loses_sight = matches!(statement, Stmt::Local(syn::Local { pat: syn::Pat::Ident(_), init: Some(init), .. })
                if is_self(&init.expr));
            self.visit_stmt_mut(statement);
            if self.loses_sight {
                let private = &self.choices.private;
                block.stmts.insert(index, syn::parse_quote!(#private::guess::<Self>();));
                self.guesses = true;
            }
            self.is_used_later |= is_used;
        }
        (self.is_used_later, self.loses_sight) = outer;
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if drops_self(expr) {
            let (private, this) = (&self.choices.private, &self.method.this);
            return *expr = expression(quote!({ use #private::NoParts as _; #this.dismantle(); }));
        }
        match called_on_self(expr) {
            Some(name) if self.copied.contains(&&*name) => *name = defused_name(name),
            Some(name) => {
                self.loses_sight |= !self.is_used_later && !self.borrowers.contains(name) && name != "dismantle"
            }
            None => {}
        }
        let outer = self.is_used_later;
        self.is_used_later &= !matches!(expr, Expr::Return(_));
        visit_mut::visit_expr_mut(self, expr);
        self.is_used_later = outer;
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
