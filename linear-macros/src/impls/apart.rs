//! Lets a consuming method take `self` apart, which its `Drop` would forbid.

use super::patterns::Patterns;
use super::records::takes_boxed_self;
use super::uses::Uses;
use crate::options::Crate;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, FnArg, Pat, Signature, Stmt, parse_quote};

/// What `self` is called once it has been dismantled on entry.
pub const DISMANTLED: &str = "__self_parts";

/// Rewrites the body, and says whether anything changed.
pub fn take_self_apart(signature: &mut Signature, body: &mut Block, type_name: &Ident, krate: &Crate) -> bool {
    let signature_is_plain = signature.constness.is_none() && signature.asyncness.is_none();
    let (Some(is_boxed), Some(FnArg::Receiver(receiver))) = (takes_boxed_self(signature), signature.inputs.first_mut())
    else {
        return false;
    };
    let (this, private) = (Ident::new("self", receiver.self_token.span), krate.private());
    if let Some((alias, mutability, mut rest)) = async_trait_body(body) {
        let mut body = Block { brace_token: syn::token::Brace::default(), stmts: rest.split_off(1) };
        rewrite(&mut body, &alias, is_boxed, mutability, type_name, &private);
        rest.extend(body.stmts.into_iter());
        return true;
    }
    let mut uses = Uses::new(&this, None);
    uses.visit_block_mut(body);
    let only_lends = uses.whole == uses.lent;
    if rewrite(body, &this, is_boxed, receiver.mutability, type_name, &private) {
        receiver.mutability = None;
    } else if signature_is_plain {
        // Tells a running fallback when the next drop of this type is that of its own value.
        let method = if only_lends { quote!(__linear_shield) } else { quote!(__linear_unshield) };
        let statement = quote!(let __shield = { use #private::NoParts as _; Self::#method() };);
        body.stmts.insert(0, Stmt::Item(syn::Item::Verbatim(statement)));
    }
    true
}

/// If `#[async_trait]` has been here: its name for `self`, and its statements from that binding on.
fn async_trait_body(body: &mut Block) -> Option<(Ident, Option<syn::Token![mut]>, Tail<'_>)> {
    let [Stmt::Expr(Expr::Call(pin), None)] = &mut body.stmts[..] else { return None };
    let Some(Expr::Async(future)) = pin.args.first_mut() else { return None };
    let statements = &mut future.block.stmts;
    let (index, name) = statements.iter().enumerate().find_map(|(index, statement)| match statement {
        Stmt::Local(syn::Local { pat: Pat::Ident(name), .. }) if name.ident == "__self" => Some((index, name.clone())),
        _ => None,
    })?;
    Some((name.ident, name.mutability, Tail { statements, index }))
}

/// The statements of a block, from one of them on.
struct Tail<'a> {
    statements: &'a mut Vec<Stmt>,
    index: usize,
}

impl Tail<'_> {
    fn split_off(&mut self, kept: usize) -> Vec<Stmt> {
        self.statements.split_off(self.index + kept)
    }

    fn extend(&mut self, more: impl Iterator<Item = Stmt>) {
        self.statements.extend(more);
    }
}

/// `value.dismantle()`. The import stands in where that method is missing or private.
pub fn dismantled(value: &TokenStream, at: Span, private: &TokenStream) -> TokenStream {
    let method = Ident::new("dismantle", at);
    quote!({ #[allow(unused_imports)] use #private::NoParts as _; #value.#method() })
}

/// Returns whether `this` was dismantled on entry.
fn rewrite(
    body: &mut Block,
    this: &Ident,
    is_boxed: bool,
    mutability: Option<syn::Token![mut]>,
    type_name: &Ident,
    private: &TokenStream,
) -> bool {
    let mut uses = Uses::new(this, None);
    uses.visit_block_mut(body);
    if uses.whole > 0 {
        Patterns { this, type_name, private, used_later: false }.visit_block_mut(body);
        return false;
    }
    let parts = Ident::new(DISMANTLED, this.span());
    Uses::new(this, Some(&parts)).visit_block_mut(body);
    let inner = Block { brace_token: syn::token::Brace::default(), stmts: std::mem::take(&mut body.stmts) };
    let inner = Expr::Block(syn::ExprBlock {
        attrs: Vec::new(),
        label: None,
        block: Block { brace_token: body.brace_token, ..inner },
    });
    let value = dismantled(&if is_boxed { quote!((*#this)) } else { quote!(#this) }, this.span(), private);
    // An arm drops the temporaries of its last expression before its bindings, as a function does.
    let mut entry: syn::ExprMatch = parse_quote!(match #value { #[allow(unused_braces)] #mutability #parts => {} });
    *entry.arms[0].body = inner;
    body.stmts.push(Stmt::Expr(Expr::Match(entry), None));
    true
}
