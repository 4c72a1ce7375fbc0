//! The copies of consuming methods that a by-value fallback needs.
//!
//! The impl cannot know which method is the fallback, so each that could be gets copies, as do the consuming methods
//! that it calls on `self`. A copy starts with a gate that returns `!` unless it is needed, so that only then is it
//! borrow-checked and compiled. There are two kinds: [`in_place`](super::in_place) and [`defused`](super::defused).

use super::records::Consumer;
use crate::base::syntax::{each_leaf, regroup, takes_boxed_self};
use crate::parse::survey::limit_depth;
use crate::receiver::{Choices, Uses};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Block, Expr};

/// A consuming method that can be copied.
pub struct Method<'a> {
    pub consumer: &'a Consumer<'a>,
    pub this: Ident,
    pub body: Block,
    pub uses: Uses,
    /// The methods that could be the fallback, and lead to this one.
    pub roots: Vec<Ident>,
}

impl Method<'_> {
    pub fn name(&self) -> &Ident {
        &self.consumer.signature.ident
    }

    /// Whether it takes nothing but `self`, as a fallback does.
    pub fn could_be_the_fallback(&self) -> bool {
        self.consumer.signature.inputs.len() == 1
    }

    /// The choice of whether one of its roots is the fallback.
    pub fn is_reached(&self, choices: &Choices) -> TokenStream {
        choices.any(self.roots.iter().map(|root| choices.is_fallback(root)))
    }

    /// A copy, which has `leading` in place of the receiver.
    pub fn copy(&self, name: &Ident, leading: &TokenStream, body: &TokenStream) -> TokenStream {
        let (signature, cfgs) = (&self.consumer.signature, self.consumer.item.cfgs());
        let (inputs, output, bounds) =
            (signature.inputs.iter().skip(1), &signature.output, &signature.generics.where_clause);
        // The edition of the braces decides when the temporaries of the last expression are dropped.
        let body = self.consumer.item.body.as_ref().map(|braces| regroup(braces, body.clone()));
        quote! {
            #cfgs
            #[doc(hidden)]
            #[allow(dead_code, non_snake_case, unreachable_code, unused_assignments, unused_braces, unused_imports, unused_mut,
                unused_variables, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction,
                reason = "the method itself gets these lints")]
            fn #name(#leading #(, #inputs)*) #output #bounds #body
        }
    }
}

/// The methods that a fallback in this impl could lead to.
pub fn reachable<'a>(consumers: &'a [Consumer]) -> Vec<Method<'a>> {
    let mut methods: Vec<_> = consumers.iter().filter_map(copyable).collect();
    for root in 0..methods.len() {
        let name = methods[root].name().clone();
        let mut next = if methods[root].could_be_the_fallback() { vec![name.clone()] } else { Vec::new() };
        while let Some(called) = next.pop() {
            for method in methods.iter_mut().filter(|method| *method.name() == called && !method.roots.contains(&name))
            {
                method.roots.push(name.clone());
                next.extend_from_slice(&method.uses.calls);
            }
        }
    }
    methods.retain(|method| !method.roots.is_empty());
    methods
}

/// The method, unless a copy could behave differently or could not be written.
fn copyable<'a>(consumer: &'a Consumer) -> Option<Method<'a>> {
    let (signature, tokens) = (&consumer.signature, consumer.item.body.as_ref()?.to_token_stream());
    let mentions = |tokens: TokenStream, words: &[&str]| {
        let mut is_found = false;
        each_leaf(tokens, &mut |token| {
            is_found |= matches!(token, TokenTree::Ident(word) if words.iter().any(|found| word == found));
        });
        is_found
    };
    let receiver = signature.receiver()?;
    let is_plain = signature.asyncness.is_none()
        && signature.generics.params.is_empty()
        && takes_boxed_self(receiver) == Some(false)
        && !mentions(tokens.clone(), &["static", "impl", "thread_local", "linear"])
        && !mentions(signature.to_token_stream(), &["impl", "unsafe", "linear", "Self"]);
    let mut body: Block = is_plain.then(|| limit_depth(&tokens).and_then(|()| syn::parse2(tokens)).ok())??;
    let this = Ident::new("self", receiver.self_token.span);
    Some(Method { consumer, uses: Uses::of(&this, &mut body), this, body, roots: Vec::new() })
}

/// The name of the method, if the expression calls one on `self`, by either syntax.
pub fn called_on_self(expr: &mut Expr) -> Option<&mut Ident> {
    match expr {
        Expr::MethodCall(call) if is_self(&call.receiver) => Some(&mut call.method),
        Expr::Call(syn::ExprCall { func, args, .. }) if args.first().is_some_and(is_self) => match &mut **func {
            Expr::Path(syn::ExprPath { path, .. }) if path.segments.len() == 2 && path.segments[0].ident == "Self" => {
                Some(&mut path.segments[1].ident)
            }
            _ => None,
        },
        _ => None,
    }
}

pub fn is_self(expr: &Expr) -> bool {
    crate::base::syntax::bare_name(expr).is_some_and(|name| name == "self")
}

/// Whether the expression is `drop(self)`.
pub fn drops_self(expr: &Expr) -> bool {
    let Expr::Call(call) = expr else { return false };
    let is_drop = matches!(&*call.func, Expr::Path(path) if crate::base::syntax::segment(&path.path, 0) == "drop");
    is_drop && call.args.len() == 1 && is_self(&call.args[0])
}
