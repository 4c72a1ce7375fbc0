//! `cfg` inside a function. A macro cannot evaluate one, so rustc does, between two expansions.
//!
//! The first puts `#[cfg_attr(P, __linear_true(P))]` on the function for each predicate. The second
//! sees which of those became attributes, and removes the code that is configured out.

use crate::base::syntax::{self, split_at, split_commas};
use crate::parse::item::{Attribute, Item};
use crate::parse::signature::Signature;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::collections::BTreeSet;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, FnArg, Meta, Pat, Stmt, Token};

type Attributes = Vec<syn::Attribute>;

/// The predicate as text, whatever its spacing and invisible brackets.
fn key(predicate: &TokenStream) -> String {
    let mut text = String::new();
    for token in predicate.clone() {
        text += &match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => key(&group.stream()),
            TokenTree::Group(group) => format!("({})", key(&group.stream())),
            leaf => format!("{leaf} "),
        };
    }
    text
}

/// The attributes that make rustc evaluate `predicates`.
pub fn questions(predicates: &[TokenStream]) -> Vec<Attribute> {
    let mut seen = BTreeSet::new();
    let distinct = predicates.iter().filter(|predicate| seen.insert(key(predicate)));
    distinct.map(|predicate| Attribute::new(quote!(cfg_attr(#predicate, __linear_true(#predicate))))).collect()
}

/// The predicates that hold. As a visitor, it removes what is configured out.
pub struct Answers(BTreeSet<String>);

impl Answers {
    pub fn take(item: &mut Item) -> Self {
        Self(item.take_attributes("__linear_true").iter().map(key).collect())
    }

    pub fn resolve(&mut self, signature: &mut Signature, body: &mut Block) {
        self.retain(&mut signature.inputs, |input| match input {
            FnArg::Receiver(receiver) => Some(&mut receiver.attrs),
            FnArg::Typed(typed) => Some(&mut typed.attrs),
        });
        self.visit_block_mut(body);
    }

    /// Resolves an argument of a macro, and says whether it stays.
    pub fn keeps_argument(&mut self, argument: &mut Expr) -> bool {
        self.visit_expr_mut(argument);
        self.keeps(syntax::attributes_mut(argument))
    }

    /// Resolves the attributes of one node, and says whether the node stays.
    fn keeps(&self, attributes: Option<&mut Attributes>) -> bool {
        let Some(attributes) = attributes else { return true };
        let mut keeps = true;
        for attribute in std::mem::take(attributes) {
            let list = match &attribute.meta {
                Meta::List(list) if list.path.is_ident("cfg") || list.path.is_ident("cfg_attr") => list,
                _ => {
                    attributes.push(attribute);
                    continue;
                }
            };
            let (predicate, rest) = split_at(list.tokens.clone(), ',');
            let holds = self.0.contains(&key(&predicate));
            keeps &= holds || !list.path.is_ident("cfg");
            for meta in if holds { split_commas(rest) } else { Vec::new() } {
                match syn::Attribute::parse_outer.parse2(quote_spanned!(attribute.pound_token.span=> #[#meta])) {
                    Ok(mut applied) => {
                        keeps &= self.keeps(Some(&mut applied));
                        attributes.append(&mut applied);
                    }
                    Err(_) => {
                        attributes.push(attribute);
                        break;
                    }
                }
            }
        }
        keeps
    }

    fn retain<T>(&self, list: &mut Punctuated<T, Token![,]>, attributes: fn(&mut T) -> Option<&mut Attributes>) {
        let pairs = std::mem::take(list).into_pairs();
        *list = pairs.filter_map(|mut pair| self.keeps(attributes(pair.value_mut())).then_some(pair)).collect();
    }
}

impl VisitMut for Answers {
    fn visit_block_mut(&mut self, block: &mut Block) {
        block.stmts.retain_mut(|statement| match statement {
            // Without its `cfg`, clippy would call the `return` needless, and its fix would break the other builds.
            Stmt::Expr(Expr::Return(exit), _) if exit.attrs.iter().all(|found| found.path().is_ident("cfg")) => {
                self.keeps(Some(&mut exit.attrs.clone()))
            }
            _ => self.keeps(syntax::statement_attributes(statement)),
        });
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_pat_struct_mut(&mut self, pattern: &mut syn::PatStruct) {
        self.retain(&mut pattern.fields, |field| Some(&mut field.attrs));
        visit_mut::visit_pat_struct_mut(self, pattern);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Match(found) => found.arms.retain_mut(|arm| self.keeps(Some(&mut arm.attrs))),
            Expr::Struct(literal) => self.retain(&mut literal.fields, |field| Some(&mut field.attrs)),
            Expr::Closure(closure) => self.retain(&mut closure.inputs, |input| match input {
                Pat::Type(typed) => Some(&mut typed.attrs),
                Pat::Ident(name) => Some(&mut name.attrs),
                Pat::Wild(wild) => Some(&mut wild.attrs),
                _ => None,
            }),
            Expr::Array(syn::ExprArray { elems: list, .. })
            | Expr::Tuple(syn::ExprTuple { elems: list, .. })
            | Expr::Call(syn::ExprCall { args: list, .. })
            | Expr::MethodCall(syn::ExprMethodCall { args: list, .. }) => self.retain(list, syntax::attributes_mut),
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    /// A nested item is expanded by itself, and asks about its own `cfg`s then.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
