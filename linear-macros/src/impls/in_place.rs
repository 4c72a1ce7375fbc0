//! Copies of consuming methods that run on `&mut self`, for a fallback whose fields cannot be moved.
//!
//! The impl cannot know which method is the fallback, so each that could be gets a copy. A copy starts
//! with a gate that returns `!` unless it is needed, so that only then is it borrow-checked.

use super::records::{Consumer, takes_boxed_self};
use crate::options::Crate;
use crate::syntax::{bare_name, replace_idents};
use crate::types::{gate_name, in_place_name};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, Pat, Stmt, parse_quote};

pub fn copies(consumers: &[Consumer], krate: &Crate) -> TokenStream {
    let mut methods: Vec<_> =
        consumers.iter().filter_map(|consumer| Some((consumer, copyable_body(consumer)?))).collect();
    let names: Vec<Ident> = methods.iter().map(|(consumer, _)| consumer.signature.ident.clone()).collect();
    let calls: Vec<Vec<usize>> = methods
        .iter_mut()
        .map(|(_, body)| {
            let mut rewrite = Rewrite { names: &names, calls: Vec::new() };
            rewrite.visit_block_mut(body);
            rewrite.calls
        })
        .collect();
    // For each method, those that could be the fallback and lead to it.
    let mut roots = vec![Vec::new(); methods.len()];
    for root in (0..methods.len()).filter(|&index| methods[index].0.signature.inputs.len() == 1) {
        let mut next = vec![root];
        while let Some(method) = next.pop() {
            if roots[method].last() != Some(&root) {
                roots[method].push(root);
                next.extend(&calls[method]);
            }
        }
    }
    let needed = methods.iter().zip(&roots).filter(|(_, roots)| !roots.is_empty());
    needed
        .map(|((consumer, body), roots)| copy(consumer, body, roots.iter().map(|&root| &names[root]), krate))
        .collect()
}

/// The body, unless a copy could behave differently or could not be written.
fn copyable_body(consumer: &Consumer) -> Option<Block> {
    let signature = &consumer.signature;
    let tokens = consumer.item.body.as_ref()?.to_token_stream();
    let mut is_plain = signature.asyncness.is_none()
        && signature.generics.params.is_empty()
        && takes_boxed_self(signature) == Some(false);
    let mut forbid = |tokens: TokenStream, words: &[&str]| {
        crate::syntax::each_leaf(tokens, &mut |token| {
            is_plain &= !matches!(token, TokenTree::Ident(word) if words.iter().any(|found| word == found))
        });
    };
    forbid(tokens.clone(), &["static", "impl", "thread_local", "linear"]);
    forbid(signature.to_token_stream(), &["impl", "unsafe", "linear", "Self"]);
    is_plain.then(|| crate::survey::limit_depth(&tokens).and_then(|()| syn::parse2(tokens)).ok())?
}

fn copy<'a>(consumer: &Consumer, body: &Block, roots: impl Iterator<Item = &'a Ident>, krate: &Crate) -> TokenStream {
    let (signature, private, cfgs) = (&consumer.signature, krate.private(), consumer.item.cfgs());
    let (name, inputs, bounds) =
        (in_place_name(&signature.ident), signature.inputs.iter().skip(1), &signature.generics.where_clause);
    let this = signature.receiver().map(|receiver| receiver.self_token);
    let output = match &signature.output {
        syn::ReturnType::Type(_, ty) => ty.to_token_stream(),
        syn::ReturnType::Default => quote!(()),
    };
    let gates: Vec<_> = roots.map(gate_name).collect();
    quote! {
        #cfgs
        #[doc(hidden)]
        #[allow(warnings, dead_code, unreachable_code, unused_assignments, unused_mut, unused_variables, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction, reason = "the method itself gets these lints")]
        fn #name(&mut #this, _: #private::InPlaceCall #(, #inputs)*) -> #output #bounds {
            use #private::{InPlace as _, NoParts as _};
            trait __NoGate { #(fn #gates() -> #private::Closed { #private::Closed })* }
            impl<__T: ?::core::marker::Sized> __NoGate for __T {}
            '__open: {
                #(if Self::#gates().is_fallback() { Self::#gates().gate(); break '__open; })*
                loop {}
            }
            #body
        }
    }
}

fn is_self(expr: &Expr) -> bool {
    bare_name(expr).is_some_and(|name| name == "self")
}

/// Turns `self` into `*self`, and a call of another consuming method into a call of its copy.
struct Rewrite<'a> {
    names: &'a [Ident],
    calls: Vec<usize>,
}

impl VisitMut for Rewrite<'_> {
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    /// A value that is dismantled and thrown away moves nothing: the drop that follows does the same.
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let discarded = match &*statement {
            Stmt::Expr(expr, Some(_)) => Some(expr),
            Stmt::Local(syn::Local { pat: Pat::Wild(_), init: Some(init), .. }) => Some(&*init.expr),
            _ => None,
        };
        match discarded {
            Some(Expr::MethodCall(call)) if call.method == "dismantle" && is_self(&call.receiver) => {
                *statement = parse_quote!({})
            }
            _ => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            // Left as written, a mistake here is the very error that the method gets, and is shown once.
            Expr::Field(field) if is_self(&field.base) => return,
            _ if is_self(expr) => return *expr = parse_quote!((*#expr)),
            _ => {}
        }
        if let Expr::MethodCall(call) = expr {
            if let Some(index) =
                self.names.iter().position(|name| *name == call.method).filter(|_| is_self(&call.receiver))
            {
                self.calls.push(index);
                call.method = in_place_name(&call.method);
                call.args.insert(0, parse_quote!(::core::default::Default::default()));
            }
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        call.tokens = replace_idents(call.tokens.clone(), &mut |ident, rest| {
            let is_whole = !matches!(rest.first(), Some(TokenTree::Punct(punct)) if ".:".contains(punct.as_char()));
            (ident == "self" && is_whole).then(|| quote!((*#ident)))
        });
    }
}
