//! Lets a consuming method take `self` apart, which its `Drop` would forbid.
//!
//! `self` moves into a variable of its twin's type at some point of each path, and the uses after that point go to
//! the variable. It is declared first, and the other parameters are bound again after it, so the fields are dropped
//! when those of a plain `self` would be:
//!
//! ```text
//! fn write(self, log: Log) {               fn write(self, log: Log) {
//!                                              let parts;
//!                                              let log = log;
//!     self.check();                            self.check();
//!                                              parts = self.dismantle();
//!     let Self { rows, .. } = self;            let BatchParts { rows, .. } = parts;
//! }                                        }
//! ```
//!
//! [`patterns`] finds the points that the user has written, and [`implicit`] and [`moves`] the rest.
//! [`others`] lets a pattern take apart a value that is not `self`.

mod borrows;
mod branches;
mod choices;
mod endings;
mod implicit;
mod moves;
mod others;
mod owner;
mod patterns;
mod prologue;
mod rename;
mod subpatterns;
mod survey;
mod twin;
mod uses;

pub use branches::leaves;
pub use choices::{Choices, warning};
pub use others::take_others_apart;
pub use owner::as_block;
pub use prologue::{Prologue, defused_name};
pub use uses::Uses;

use crate::base::syntax::{idents, is_punct, takes_boxed_self};
use crate::parse::item::Item;
use crate::parse::options::Crate;
use crate::parse::signature::Signature;
use owner::{Owner, declarations, scoped};
use proc_macro2::{Ident, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, Expr, Pat, Stmt};

/// What a method of a `#[linear] impl` has to do with a by-value fallback.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Role {
    Plain,
    /// If it is the fallback, it calls its defused copy.
    Original,
    /// A copy whose `self` does not fall back when it is dropped.
    Defused,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Original, Self::Defused];
}

/// Rewrites the body of a method that takes `self`. The result finishes that, once the checker has read the body.
pub fn take_self_apart(
    item: &Item,
    signature: &mut Signature,
    body: &mut Block,
    (type_name, role): (&Ident, Role),
    krate: &Crate,
) -> Option<Prologue> {
    let (choices, name) = (Choices { private: krate.private() }, item.name()?);
    let is_eager = signature.is_const || role == Role::Defused;
    let falls_back = (!is_eager).then(|| choices.falls_back(&name));
    let method = falls_back.as_ref().map(|falls_back| describe(item, signature, falls_back));
    let receiver = signature.receiver()?;
    let mut owner = Owner::new(Ident::new("self", receiver.self_token.span), quote!(Self), type_name.clone(), &choices);
    owner.is_boxed = takes_boxed_self(receiver)?;
    if let Some((statements, index)) = async_trait_alias(body) {
        let mut rest = Block { brace_token: Default::default(), stmts: statements.split_off(index + 1) };
        let Stmt::Local(syn::Local { pat: Pat::Ident(alias), attrs, .. }) = &mut statements[index] else { return None };
        owner.name = alias.ident.clone();
        rewrite(&mut owner, &mut rest, method.as_ref(), (&mut alias.mutability, attrs));
        statements.append(&mut rest.stmts);
        return Some(Prologue::default());
    }
    let is_used_whole = Uses::of(&owner.name, body).whole > 0;
    let mut prologue = Prologue::default();
    if role == Role::Defused && is_used_whole {
        let alias = format_ident!("__self", span = owner.name.span());
        rename::rename(&owner.name, &alias, body);
        prologue.defuse(&owner.name, &alias, &choices);
        owner.name = alias;
    } else if role == Role::Original {
        prologue.divert(&owner.name, &name, &choices);
    }
    prologue.parts = rewrite(&mut owner, body, method.as_ref(), (&mut receiver.mutability, &mut receiver.attrs));
    Some(prologue)
}

fn describe<'a>(item: &Item, signature: &Signature, falls_back: &'a proc_macro2::TokenStream) -> implicit::Method<'a> {
    let names = |input: &syn::FnArg| match input {
        syn::FnArg::Typed(typed) => idents(typed.pat.to_token_stream()),
        syn::FnArg::Receiver(_) => Vec::new(),
    };
    let arrow = item.head.windows(2).rposition(|pair| is_punct(&pair[0], '-') && is_punct(&pair[1], '>'));
    let mut keeps_borrows = false;
    for (index, token) in item.head.iter().enumerate() {
        let is_output = arrow.is_some_and(|arrow| index > arrow);
        crate::base::syntax::each_leaf(token.clone().into(), &mut |token| {
            let is_open =
                is_punct(&token, '&') || matches!(&token, TokenTree::Ident(word) if word == "impl" || word == "Self");
            keeps_borrows |= is_punct(&token, '\'') || (is_output && is_open);
        });
    }
    let parameters = signature.inputs.iter().flat_map(names).collect();
    implicit::Method { falls_back, parameters, keeps_borrows, returns_nothing: arrow.is_none() }
}

/// The statements of the future, and which of them names `self`, if the body has the form that `#[async_trait]` gives it.
fn async_trait_alias(body: &mut Block) -> Option<(&mut Vec<Stmt>, usize)> {
    let [Stmt::Expr(Expr::Call(pin), None)] = &mut body.stmts[..] else { return None };
    let Some(Expr::Async(future)) = pin.args.get_mut(0) else { return None };
    let is_alias = |statement: &Stmt| matches!(statement, Stmt::Local(syn::Local { pat: Pat::Ident(name), .. }) if name.ident == "__self");
    let index = future.block.stmts.iter().position(is_alias)?;
    Some((&mut future.block.stmts, index))
}

/// Takes the owner apart wherever the body needs it, and returns the variables that it declares for the parts.
/// With no `method`, that is as early as can be, and nothing is asked of rustc.
fn rewrite(
    owner: &mut Owner,
    body: &mut Block,
    method: Option<&implicit::Method>,
    (mutability, attributes): (&mut Option<syn::Token![mut]>, &mut Vec<syn::Attribute>),
) -> Vec<Ident> {
    let (is_mutable, falls_back) = (mutability.is_some(), method.map(|method| method.falls_back));
    match method {
        _ if Uses::of(&owner.name, body).whole > 0 => {
            patterns::open_by_patterns(owner, body, falls_back);
            moves::open_for_moves(owner, body, method);
        }
        Some(method) => implicit::end_by_itself(owner, body, method),
        None => {
            let parts = owner.variable();
            rename::rename(&owner.name, &parts, body);
            body.stmts.insert(0, owner.open(&parts, None));
        }
    }
    let parts = std::mem::take(&mut owner.undeclared);
    if owner.count > 0 && (is_mutable || owner.is_reassembled) {
        mutability.get_or_insert_default();
        attributes.push(syn::parse_quote!(#[allow(unused_mut)]));
    }
    if !parts.is_empty() {
        let scope = scoped(body);
        body.stmts = declarations(parts.clone(), is_mutable);
        body.stmts.push(Stmt::Expr(scope, None));
    }
    parts
}
