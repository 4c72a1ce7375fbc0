//! Lets a consuming method take `self` apart, which its `Drop` would forbid.

mod patterns;
mod uses;

use crate::base::syntax::{DISMANTLED, expression, insert_first, takes_boxed_self};
use crate::base::walk::{Node, Visitor};
use crate::parse::options::Crate;
use crate::parse::signature::Signature;
use patterns::Patterns;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::token::Brace;
use syn::{Block, Expr, Pat, Stmt};
use uses::Uses;

/// A method's `self`, under the name that its body uses.
struct Receiver {
    name: Ident,
    is_boxed: bool,
    /// `mut`, or nothing.
    mutability: TokenStream,
}

/// Rewrites the body, and says whether anything changed.
pub fn take_self_apart(signature: &mut Signature, body: &mut Block, type_name: &Ident, krate: &Crate) -> bool {
    let (is_plain, private) = (!signature.is_const && !signature.is_async, krate.private());
    let Some(receiver) = signature.receiver() else { return false };
    let Some(is_boxed) = takes_boxed_self(receiver) else { return false };
    if let Some(statements) = async_trait_body(body) {
        for index in 0..statements.len() {
            match &statements[index] {
                Stmt::Local(syn::Local { pat: Pat::Ident(alias), .. }) if alias.ident == "__self" => {
                    let this = Receiver {
                        name: alias.ident.clone(),
                        is_boxed,
                        mutability: alias.mutability.to_token_stream(),
                    };
                    let mut rest = Block { brace_token: Brace::default(), stmts: statements.split_off(index + 1) };
                    rewrite(&mut rest, &this, type_name, &private);
                    statements.append(&mut rest.stmts);
                    return true;
                }
                _ => {}
            }
        }
    }
    let name = Ident::new("self", receiver.self_token.span);
    let this = Receiver { name, is_boxed, mutability: receiver.mutability.to_token_stream() };
    let uses = rewrite(body, &this, type_name, &private);
    if uses.whole == 0 {
        receiver.mutability = None;
    } else if is_plain {
        // Tells a running fallback when the next drop of this type is that of its own value.
        let method = if uses.whole == uses.lent { quote!(__linear_shield) } else { quote!(__linear_unshield) };
        let statement = quote!(let __shield = { use #private::NoParts as _; Self::#method() };);
        insert_first(body, Stmt::Item(syn::Item::Verbatim(statement)));
    }
    true
}

/// The statements of the future, if the body has the form that `#[async_trait]` gives it.
fn async_trait_body(body: &mut Block) -> Option<&mut Vec<Stmt>> {
    let [Stmt::Expr(Expr::Call(pin), None)] = &mut body.stmts[..] else { return None };
    let Some(Expr::Async(future)) = pin.args.get_mut(0) else { return None };
    Some(&mut future.block.stmts)
}

/// `value.dismantle()`. The import stands in where that method is missing or private.
pub fn dismantled(value: &TokenStream, at: Span, private: &TokenStream) -> TokenStream {
    let method = Ident::new("dismantle", at);
    quote!({ #[allow(unused_imports)] use #private::NoParts as _; #value.#method() })
}

/// Dismantles `this` on entry if the body never uses it whole, and else where a pattern opens it.
fn rewrite<'a>(body: &mut Block, this: &'a Receiver, type_name: &Ident, private: &TokenStream) -> Uses<'a> {
    let Receiver { name, is_boxed, mutability } = this;
    let uses = Uses::of(name, Node::Block(body));
    if uses.whole > 0 {
        Patterns { this: name, type_name, private, used_later: false }.visit(Node::Block(body));
        return uses;
    }
    let parts = Ident::new(DISMANTLED, name.span());
    Uses::rename(name, &parts, Node::Block(body));
    let value = dismantled(&if *is_boxed { quote!((*#name)) } else { quote!(#name) }, name.span(), private);
    // An arm drops the temporaries of its last expression before its bindings, as a function does.
    let mut entry = expression(quote!(match #value { #[allow(unused_braces)] #mutability #parts => {} }));
    if let Expr::Match(entry) = &mut entry {
        let block =
            Block { brace_token: Brace { span: body.brace_token.span }, stmts: std::mem::take(&mut body.stmts) };
        *entry.arms[0].body = Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block });
    }
    body.stmts.push(Stmt::Expr(entry, None));
    uses
}
