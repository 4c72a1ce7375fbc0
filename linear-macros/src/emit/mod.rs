//! Possible drops in, obligations out: each is put into the function's syntax, at its subject's anchor.
//!
//! - [`plan`] says which obligations go where, and [`edit`] walks the syntax to put them there.
//! - [`obligation`] is what is asked, with its types in [`term`] and its error in [`wording`].
//! - [`forms`] is the code that goes around the user's, and [`repairs`] undoes its side effects. No edit may change
//!   what ordinary code means.

mod dropped;
mod edit;
pub mod extent;
mod forms;
mod names;
mod obligation;
mod plan;
mod repairs;
pub mod term;
mod wording;

use crate::base::syntax::compile_error;
use crate::flow::Report;
use crate::parse::options::Crate;
use crate::parse::signature::Signature;
use edit::Editor;
use plan::Plan;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Block, Stmt};

/// Whether the body starts as [`apply`] leaves it, as it does under a second `#[linear]`.
pub fn is_checked(body: &Block) -> bool {
    let Some(Stmt::Item(syn::Item::Use(import))) = body.stmts.first() else { return false };
    import.to_token_stream().to_string().ends_with("as __linear;")
}

/// `expand_item` checks an item that the body declares.
pub fn apply(
    report: Report,
    signature: &mut Signature,
    body: &mut Block,
    krate: &Crate,
    expand_item: &dyn Fn(TokenStream) -> TokenStream,
) {
    let Report { losses, subjects, frames, macros, errors, .. } = report;
    let (has_losses, private) = (!losses.is_empty(), krate.private());
    let plan = Plan::new(losses, subjects, frames);
    let method = plan.needs_method().then(|| quote!(use #private::Pass as _;));
    let import = has_losses.then(|| quote!(use #private as __linear; #method));
    let mut editor = Editor::new(plan, macros, expand_item);
    editor.function(signature, body);
    let errors = errors.into_iter().chain(editor.plan.unplaced()).map(compile_error);
    body.stmts.insert(0, forms::statement(quote!(#import #(#errors)*)));
}
