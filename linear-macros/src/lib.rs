//! The macros behind `linear-core`, which re-exports and documents them. Depend on that crate.

mod base;
mod emit;
mod expand;
mod flow;
mod function;
mod impls;
mod known;
#[cfg(test)]
mod layers;
#[cfg(test)]
mod mutation;
mod parse;
mod receiver;
mod types;
#[cfg(test)]
mod walkthrough;

use proc_macro::TokenStream;

#[proc_macro_attribute]
pub fn linear(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::linear(options.into(), item.into()).into()
}

#[proc_macro]
pub fn linear_fn(items: TokenStream) -> TokenStream {
    expand::linear_fn(items.into()).into()
}

#[proc_macro_attribute]
pub fn affine(options: TokenStream, item: TokenStream) -> TokenStream {
    expand::affine(options.into(), item.into()).into()
}

/// The second half of `#[linear]` on a type, once rustc has resolved the `cfg`s on its fields.
#[doc(hidden)]
#[proc_macro_derive(__Declare, attributes(__linear))]
pub fn declare(item: TokenStream) -> TokenStream {
    types::declare(item.into()).into()
}

/// Shows clippy which of the user's code a generated expression stands for.
#[doc(hidden)]
#[proc_macro]
pub fn __extent(generated: TokenStream) -> TokenStream {
    emit::extent::expand(generated.into()).into()
}

/// The second half of `#[linear]` on a function, once rustc has resolved the `cfg`s in its body.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn __resume(context: TokenStream, item: TokenStream) -> TokenStream {
    expand::resume(context.into(), item.into()).into()
}
