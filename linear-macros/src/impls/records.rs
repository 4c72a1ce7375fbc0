//! Tells the checker, in any crate, which methods take `self`.

use crate::base::syntax::{idents, is_punct, segment, split_at, stream, takes_boxed_self, unraw};
use crate::emit::term;
use crate::known::methods::takes_self;
use crate::parse::item::{Item, Kind};
use crate::parse::options::Crate;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use syn::punctuated::Punctuated;
use syn::{GenericParam, ItemImpl, Signature, Type, TypeParamBound, WherePredicate};

/// A method that takes `self` or `self: Box<Self>`.
pub struct Consumer<'a> {
    pub item: &'a Item,
    pub signature: Signature,
}

impl<'a> Consumer<'a> {
    pub fn of(item: &'a Item) -> Option<Self> {
        let length = item.head.len() - usize::from(item.head.last().is_some_and(|last| is_punct(last, ';')));
        let head = stream(item.head.get(item.start..length)?);
        let is_readable = item.kind == Kind::Function && crate::parse::survey::limit_depth(&head).is_ok();
        let signature: Signature = is_readable.then(|| syn::parse2(head).ok())??;
        takes_boxed_self(signature.receiver()?).map(|_| Self { item, signature })
    }

    /// Whether the result is discarded, for each sort of call that consumes. That of an async method must not be.
    pub fn uses(&self) -> &'static [bool] {
        if self.signature.asyncness.is_some() { &[false] } else { &[false, true] }
    }
}

/// `facts` are those of `linear-core`'s `choice`, each with its `cfg`s.
pub fn expand(
    header: &ItemImpl,
    consumers: &[Consumer],
    facts: &[(TokenStream, TokenStream)],
    krate: &Crate,
) -> TokenStream {
    let ty = &header.self_ty;
    // In a blanket impl the type is not ours to implement anything for.
    if header
        .generics
        .type_params()
        .any(|parameter| matches!(&**ty, Type::Path(path) if path.path.is_ident(&parameter.ident)))
    {
        return quote!(
            const _: () = ();
        );
    }
    let (generics, bounds) = generics_of_the_type(header);
    // Inherent methods cannot share a name, but two traits' can, so each trait impl has its own site.
    let site = if header.trait_.is_some() { quote!(__Site) } else { quote!(__linear::Own) };
    let is_iterator = header
        .trait_
        .as_ref()
        .is_some_and(|(path, _)| segment(path, 0).ends_with("Iterator") && segment(path, 0) != "IntoIterator");
    let (mut seen, mut records) = (BTreeSet::new(), TokenStream::new());
    for consumer in consumers {
        let (name, cfgs) = (unraw(&consumer.signature.ident), consumer.item.cfgs());
        if (is_iterator && takes_self(&name).iterator) || !seen.insert(format!("{name} {cfgs}")) {
            continue;
        }
        for is_discarded in consumer.uses() {
            let method = term::method(&name, *is_discarded);
            quote!(#cfgs impl #generics __linear::ConsumedBy<#method, #site> for #ty #bounds {})
                .to_tokens(&mut records);
        }
    }
    for (cfgs, fact) in facts.iter().filter(|(cfgs, fact)| seen.insert(format!("{fact} {cfgs}"))) {
        quote!(#cfgs impl #generics __linear::Has<__linear::#fact> for #ty #bounds {}).to_tokens(&mut records);
    }
    let private = krate.private();
    let is_linear = quote!(impl #generics __linear::ImplOfLinear<__Site> for #ty #bounds {
        fn check() { <#ty as __linear::IsDeclaredLinear>::ASK }
    });
    let impls = crate::types::hide_impls(quote!(#is_linear #records));
    quote! {
        #[allow(deprecated, single_use_lifetimes, reason = "the impl itself gets these lints")]
        const _: () = {
            use #private as __linear;
            pub struct __Site;
            #impls
        };
    }
}

fn mentions(tokens: &dyn ToTokens, name: &Ident) -> bool {
    idents(tokens.to_token_stream()).contains(name)
}

/// The impl's parameters and `where` clause, without what only its trait uses, which a record could not constrain.
fn generics_of_the_type(header: &ItemImpl) -> (TokenStream, TokenStream) {
    let mut unused = Vec::new();
    for parameter in &header.generics.params {
        if let GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) =
            parameter
        {
            if header.trait_.is_some() && !mentions(&header.self_ty, ident) {
                unused.push(ident.clone());
            }
        }
    }
    let (mut parameters, mut predicates) = (TokenStream::new(), TokenStream::new());
    for parameter in &header.generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { attrs, ident, bounds, .. }) if !unused.contains(ident) => {
                let bounds = bounds_without(bounds, &unused);
                quote!(#(#attrs)* #ident: #bounds,).to_tokens(&mut parameters);
            }
            other if is_free_of(other, &unused) => quote!(#other,).to_tokens(&mut parameters),
            _ => {}
        }
    }
    let Some(clause) = &header.generics.where_clause else { return (quote!(<#parameters>), predicates) };
    for predicate in clause.predicates.iter() {
        match predicate {
            WherePredicate::Type(syn::PredicateType { lifetimes, bounded_ty, bounds, .. })
                if is_free_of(bounded_ty, &unused) =>
            {
                let bounds = bounds_without(bounds, &unused);
                quote!(#lifetimes #bounded_ty: #bounds,).to_tokens(&mut predicates);
            }
            other if is_free_of(other, &unused) => quote!(#other,).to_tokens(&mut predicates),
            _ => {}
        }
    }
    (quote!(<#parameters>), quote!(where #predicates))
}

fn is_free_of(tokens: &dyn ToTokens, names: &[Ident]) -> bool {
    !names.iter().any(|name| mentions(tokens, name))
}

fn bounds_without(bounds: &Punctuated<TypeParamBound, syn::Token![+]>, names: &[Ident]) -> TokenStream {
    let mut kept = TokenStream::new();
    for bound in bounds {
        let bound =
            if is_free_of(bound, names) { Some(bound.to_token_stream()) } else { without_bindings(bound, names) };
        if bound.is_some() && is_free_of(&bound, names) {
            quote!(#bound +).to_tokens(&mut kept);
        }
    }
    kept
}

/// `Iterator<Item = U>` still says `Iterator`, which the type itself may require.
fn without_bindings(bound: &TypeParamBound, names: &[Ident]) -> Option<TokenStream> {
    let TypeParamBound::Trait(syn::TraitBound { lifetimes, path, .. }) = bound else { return None };
    let syn::PathArguments::AngleBracketed(list) = &path.segments.last()?.arguments else { return None };
    let mut arguments = TokenStream::new();
    for argument in list.args.iter() {
        if !matches!(argument, syn::GenericArgument::AssocType(_)) || is_free_of(argument, names) {
            quote!(#argument,).to_tokens(&mut arguments);
        }
    }
    let (name, _) = split_at(path.to_token_stream(), '<');
    Some(quote!(#lifetimes #name<#arguments>))
}
