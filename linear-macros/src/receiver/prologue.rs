//! What a by-value method does before its body. The checker need not see it, so it is added last.

use super::choices::Choices;
use super::owner::{hidden, scoped};
use crate::base::syntax::{peel_type, unraw};
use crate::parse::signature::Signature;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, FnArg, Pat, Stmt, Type};

/// The copy of a by-value method whose `self` does not fall back when it is dropped.
pub fn defused_name(method: &Ident) -> Ident {
    format_ident!("__linear_defused_{}", unraw(method))
}

#[derive(Default)]
pub struct Prologue {
    /// The variables that the body declares for the parts of `self`.
    pub(super) parts: Vec<Ident>,
    diversion: TokenStream,
    guards: TokenStream,
}

impl Prologue {
    /// Has the method call its defused copy, if it is the fallback.
    pub(super) fn divert(&mut self, this: &Ident, method: &Ident, choices: &Choices) {
        let (is_fallback, copy) = (choices.is_fallback(method), defused_name(method));
        self.diversion = quote! {
            let __is_fallback = #is_fallback;
            #[allow(unreachable_code)]
            if __is_fallback.holds() {
                __is_fallback.gate();
                return Self::#copy(#this);
            }
        };
    }

    /// Moves `this` to `alias`, between the two locals that excuse its drop.
    pub(super) fn defuse(&mut self, this: &Ident, alias: &Ident, choices: &Choices) {
        let private = &choices.private;
        self.guards = quote! {
            let __frame = #private::Frame::enter();
            let mut #alias = #this;
            let __before_self = #private::BeforeSelf;
        };
    }

    pub fn write(self, signature: &mut Signature, body: &mut Block) {
        let Self { parts, diversion, guards } = self;
        let is_declaration = |statement: &mut Stmt| matches!(statement, Stmt::Local(syn::Local { pat: Pat::Ident(name), .. }) if parts.contains(&name.ident));
        let mut start = vec![hidden(diversion)];
        start.extend(body.stmts.extract_if(.., is_declaration));
        if !guards.is_empty() {
            let (imports, scope) = (body.stmts.remove(0), scoped(body));
            body.stmts = vec![imports, Stmt::Expr(scope, None)];
        }
        if !parts.is_empty() || !guards.is_empty() {
            let parameters = signature.inputs.iter_mut().enumerate().map(|(index, input)| bind_again(index, input));
            start.push(hidden(quote!(#guards #(#parameters)*)));
        }
        // The checker's imports stay first, and items next, where lints want them.
        let items = body.stmts.iter().skip(1).take_while(|statement| matches!(statement, Stmt::Item(_))).count();
        body.stmts.splice(items + 1..items + 1, start);
    }
}

/// Makes a parameter a local, which is dropped before those declared so far.
fn bind_again(index: usize, input: &mut FnArg) -> TokenStream {
    let FnArg::Typed(typed) = input else { return TokenStream::new() };
    if matches!(peel_type(&typed.ty), Type::Reference(_) | Type::Ptr(_)) {
        return TokenStream::new();
    }
    let (attributes, pattern) = (std::mem::take(&mut typed.attrs), typed.pat.to_token_stream());
    if let Pat::Ident(name @ syn::PatIdent { by_ref: None, subpat: None, .. }) = &mut *typed.pat {
        name.mutability = None;
        let (name, case) = (&name.ident, quote!(#[allow(non_snake_case, clippy::used_underscore_binding)]));
        typed.attrs.clone_from(&attributes);
        typed.attrs.retain(|attribute| !attribute.path().is_ident("expect"));
        return quote!(#(#attributes)* #case let #pattern = #name;);
    }
    // What the pattern leaves behind is dropped after what it binds.
    let name = format_ident!("_parameter{index}");
    *typed.pat = syn::parse_quote!(#name);
    quote!(#[allow(unused_mut)] let mut #name = #name; #(#attributes)* let #pattern = #name;)
}
