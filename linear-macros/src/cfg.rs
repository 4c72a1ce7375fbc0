//! `cfg` inside a function. A macro cannot evaluate one, so rustc does, between two expansions.
//!
//! The first puts `#[cfg_attr(P, __linear_true(P))]` on the function for each predicate. The second
//! sees which of those became attributes, and removes the code that is configured out.

use crate::item::{Attribute, Item};
use crate::syntax;
use crate::table::Set;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Meta, Pat, Token};

/// Splits the arguments of `cfg` or `cfg_attr` into the predicate and the rest.
pub fn split(arguments: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = arguments.into_iter();
    let predicate = tokens.by_ref().take_while(|token| !matches!(token, TokenTree::Punct(p) if p.as_char() == ','));
    (predicate.collect(), tokens.collect())
}

/// The predicate as text, whatever its spacing and invisible brackets.
fn key(predicate: &TokenStream) -> String {
    let text = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => key(&group.stream()),
        TokenTree::Group(group) => format!("({})", key(&group.stream())),
        leaf => format!("{leaf} "),
    };
    predicate.clone().into_iter().map(text).collect()
}

/// The attributes that make rustc evaluate `predicates`.
pub fn questions(predicates: &[TokenStream]) -> Vec<Attribute> {
    let mut seen = Set::default();
    let new = predicates.iter().filter(|predicate| seen.insert(key(predicate)));
    new.map(|predicate| Attribute::new(quote!(cfg_attr(#predicate, __linear_true(#predicate))))).collect()
}

/// The predicates that hold. As a visitor, it removes what is configured out.
#[derive(Clone)]
pub struct Answers(Set<String>);

impl Answers {
    pub fn take(item: &mut Item) -> Self {
        let mut holding = Set::default();
        for predicate in item.take_attributes("__linear_true") {
            holding.insert(key(&predicate));
        }
        Self(holding)
    }

    /// Resolves an argument of a macro, and says whether it stays.
    pub fn keeps_argument(&mut self, argument: &mut Expr) -> bool {
        self.visit_expr_mut(argument);
        self.keeps(syntax::attributes_mut(argument))
    }

    /// Resolves the attributes of one node, and says whether the node stays.
    fn keeps(&self, attributes: Option<&mut Vec<syn::Attribute>>) -> bool {
        let Some(attributes) = attributes else { return true };
        let mut keeps = true;
        for attribute in std::mem::take(attributes) {
            let list = attribute.meta.require_list().ok();
            let Some(list) = list.filter(|list| list.path.is_ident("cfg") || list.path.is_ident("cfg_attr")) else {
                attributes.push(attribute);
                continue;
            };
            let (predicate, rest) = split(list.tokens.clone());
            let holds = self.0.has(&key(&predicate));
            if list.path.is_ident("cfg") {
                keeps &= holds;
            } else if holds {
                match Punctuated::<Meta, Token![,]>::parse_terminated.parse2(rest) {
                    Ok(metas) => {
                        attributes.extend(metas.into_iter().map(|meta| syn::Attribute { meta, ..attribute.clone() }))
                    }
                    Err(_) => attributes.push(attribute),
                }
            }
        }
        keeps
    }

    fn retain<T>(
        &self,
        list: &mut Punctuated<T, Token![,]>,
        attributes: fn(&mut T) -> Option<&mut Vec<syn::Attribute>>,
    ) {
        let pairs = std::mem::take(list).into_pairs();
        *list = pairs.filter_map(|mut pair| self.keeps(attributes(pair.value_mut())).then_some(pair)).collect();
    }
}

impl VisitMut for Answers {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        self.retain(&mut signature.inputs, |input| match input {
            FnArg::Receiver(receiver) => Some(&mut receiver.attrs),
            FnArg::Typed(typed) => Some(&mut typed.attrs),
        });
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.retain_mut(|statement| self.keeps(syntax::statement_attributes(statement)));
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
}
