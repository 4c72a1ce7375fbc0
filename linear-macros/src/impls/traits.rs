//! What the checker learns from a checked trait, and from a checked `impl Drop`.

use super::header;
use super::records::Consumer;
use crate::base::syntax::{idents, is_punct, replace_idents, segment, stream, unraw};
use crate::emit::term;
use crate::parse::item::{Item, Kind};
use crate::parse::options::Crate;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use syn::{GenericParam, ItemTrait};

/// What must stand beside an item whose functions are checked.
pub fn beside(item: &Item, krate: &Crate) -> Option<TokenStream> {
    if !matches!(item.kind, Kind::Trait | Kind::Impl) {
        return None;
    }
    // An item that may be configured out in a way that cannot be copied gets nothing.
    let is_conditional = |tokens: TokenStream| idents(tokens).iter().any(|word| word == "cfg");
    let inner = item.body.iter().flat_map(|body| body.stream()).take(3).collect::<Vec<_>>();
    let mut hidden = item.attributes.iter().filter_map(|attribute| attribute.arguments("cfg_attr"));
    let has_inner = inner.get(1).is_some_and(|bang| is_punct(bang, '!')) && is_conditional(stream(&inner));
    if has_inner || hidden.any(is_conditional) || is_conditional(stream(&item.head)) {
        return None;
    }
    let declarations = if item.kind == Kind::Trait { consumers(item)? } else { guard(item)? };
    let (cfgs, private, declarations) = (item.cfgs(), krate.private(), crate::types::hide_impls(declarations));
    let allows = item.attributes.iter().filter(|attribute| attribute.arguments("allow").is_some());
    Some(quote! {
        #cfgs
        #(#allows)*
        #[allow(deprecated, single_use_lifetimes, reason = "the item itself gets these lints")]
        const _: () = {
            use #private as __linear;
            #declarations
        };
    })
}

/// A type with a checked `Drop` finishes what it holds.
fn guard(item: &Item) -> Option<TokenStream> {
    let header =
        header(item).filter(|header| header.trait_.as_ref().is_some_and(|(path, _)| segment(path, 0) == "Drop"))?;
    let (ty, (generics, _, bounds)) = (&header.self_ty, header.generics.split_for_impl());
    Some(quote!(#[doc(hidden)] impl #generics __linear::Guards for #ty #bounds {}))
}

/// Records each method that takes `self`, for every linear type that has the trait.
fn consumers(item: &Item) -> Option<TokenStream> {
    let members = Item::list(item.body.as_ref()?.stream());
    let consumers: Vec<_> = members.iter().filter_map(Consumer::of).collect();
    let head = replace_idents(stream(&item.head), &mut |word, _| (word == "Self").then(|| quote!(__Self)));
    let head = Some(quote!(#head {}))
        .filter(|head| !consumers.is_empty() && crate::parse::survey::limit_depth(head).is_ok())?;
    let ItemTrait { ident: name, mut generics, .. } = syn::parse2(head).ok()?;
    let (mut plain, mut used) = (Vec::new(), Vec::new());
    for parameter in &generics.params {
        let (declared, mention) = match parameter {
            GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => (quote!(#lifetime), quote!(&#lifetime ())),
            GenericParam::Type(syn::TypeParam { ident, .. }) => {
                (quote!(#ident: ?__linear::Sized), quote!(*const #ident))
            }
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => (quote!(const #ident: #ty), quote!(())),
        };
        plain.push(declared);
        used.push(mention);
    }
    let arguments = generics.split_for_impl().1.to_token_stream();
    generics.params.push(syn::parse_quote!(__Self: ?__linear::Sized + __linear::Linear + #name #arguments));
    let (generics, _, bounds) = generics.split_for_impl();
    let (mut seen, mut records) =
        (BTreeSet::new(), quote!(#[allow(dead_code)] pub struct __Site<#(#plain),*>(#(#used),*);));
    for consumer in consumers {
        let (method, cfgs) = (unraw(&consumer.signature.ident), consumer.item.cfgs());
        for is_discarded in
            consumer.uses().iter().filter(|is_discarded| seen.insert(format!("{method} {is_discarded} {cfgs}")))
        {
            let key = term::method(&method, *is_discarded);
            quote!(#cfgs impl #generics __linear::Offers<__Site #arguments, __Self> for #key #bounds {})
                .to_tokens(&mut records);
        }
    }
    Some(records)
}
