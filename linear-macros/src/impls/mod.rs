//! `#[linear] impl`: records the consuming methods, and checks every body.

mod copies;
mod defused;
mod fallbacks;
mod in_place;
mod records;
mod traits;

pub use traits::beside;

use crate::base::syntax::{compile_error, peel_type, segment};
use crate::function::{self, Context};
use crate::parse::item::{Item, Kind};
use crate::parse::options::{Options, Target};
use crate::receiver::Role;
use fallbacks::Fallbacks;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{ItemImpl, Type};

/// The impl's header, with no items.
fn header(item: &Item) -> Option<ItemImpl> {
    let head = &item.head;
    let tokens = quote!(#(#head)* {});
    crate::parse::survey::limit_depth(&tokens).and_then(|()| syn::parse2(tokens)).ok()
}

fn name_of(ty: &Type) -> Option<Ident> {
    match peel_type(ty) {
        Type::Path(path) => Some(path.path.segments.last()?.ident.clone()),
        _ => None,
    }
}

/// The type, with `_` for its arguments.
fn with_holes(ty: &Type) -> Option<syn::Path> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = peel_type(ty) else { return None };
    let mut path = path.clone();
    if let syn::PathArguments::AngleBracketed(list) = &mut path.segments.last_mut()?.arguments {
        for argument in &mut list.args {
            let is_lifetime = matches!(argument, syn::GenericArgument::Lifetime(_));
            *argument = if is_lifetime { syn::parse_quote!('_) } else { syn::parse_quote!(_) };
        }
    }
    Some(path)
}

/// The name of the type that an impl is for.
pub fn self_name(item: &Item) -> Option<Ident> {
    name_of(&header(item)?.self_ty)
}

pub fn linear(mut item: Item, context: &Context) -> TokenStream {
    // A header that does not parse has rustc's own error.
    let (Some(header), Some(body)) = (header(&item), &item.body) else { return item.into_token_stream() };
    if let Some((path, _)) = header.trait_.as_ref().filter(|(path, _)| segment(path, 0) == "Drop") {
        let message = "a linear type cannot have a `Drop` of its own; move this code to a method that takes `&mut self`, \
                       and name that in `#[linear(fallback = method)]`";
        let error = compile_error(syn::Error::new_spanned(path, message));
        // Switched off, as rustc would add a conflict to our error.
        return quote!(#[cfg(any())] #item #error);
    }
    let type_name = name_of(&header.self_ty).unwrap_or_else(|| Ident::new("Self", Span::call_site()));
    let members = Item::list(body.stream());
    let consumers: Vec<_> = members.iter().filter_map(records::Consumer::of).collect();
    let method = |role, skip| Context { skip, method: Some((type_name.clone(), role)), ..context.nested() };
    let mut fallbacks = Fallbacks::default();
    if header.trait_.is_none() {
        fallbacks = Fallbacks::of(&members, &consumers, &method(Role::Defused, true));
    }
    let records = records::expand(&header, &consumers, &fallbacks.facts, &context.krate);
    let (mut checked, mut inherited) = (TokenStream::new(), context.policy.clone());
    inherited.declared.extend(with_holes(&header.self_ty));
    for mut member in members {
        if member.kind == Kind::Function {
            let (options, errors) = Options::take(&mut member, None, Target::Function);
            let is_diverted =
                member.name().is_some_and(|name| fallbacks.diverted.contains(&(name, member.cfgs().to_string())));
            let role = if is_diverted { Role::Original } else { Role::Plain };
            let policy = inherited.and(&options.policy);
            function::check_member(&mut member, &Context { policy, ..method(role, context.skip || options.skip) });
            errors.to_tokens(&mut checked);
        }
        member.to_tokens(&mut checked);
    }
    let copies = fallbacks.copies;
    item.set_body(quote!(#checked #copies));
    let cfgs = item.cfgs();
    quote!(#item #cfgs #records)
}
