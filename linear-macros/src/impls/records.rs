//! Tells the checker, in any crate, which methods take `self`.

use crate::item::{Item, Kind};
use crate::known::methods::takes_self;
use crate::options::Crate;
use crate::syntax::{idents, method_hash, segment, unraw};
use crate::table::Set;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::{GenericParam, Generics, ItemImpl, ReceiverKind, Signature, Type, TypeParamBound, WherePredicate};

/// A method that takes `self` or `self: Box<Self>`.
pub struct Consumer<'a> {
    pub item: &'a Item,
    pub signature: Signature,
}

/// Whether the function takes `self` by value, and if so whether in a `Box`.
pub fn takes_boxed_self(signature: &Signature) -> Option<bool> {
    match &signature.receiver()?.kind {
        ReceiverKind::Value => Some(false),
        ReceiverKind::Typed(_, ty) => match &**ty {
            Type::Path(path) if segment(&path.path, 0) == "Box" => Some(true),
            Type::Path(path) if !matches!(segment(&path.path, 0).as_str(), "Pin" | "Rc" | "Arc") => Some(false),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Consumer<'a> {
    pub fn of(item: &'a Item) -> Option<Self> {
        let head: TokenStream = item.head[item.start..].iter().cloned().collect();
        let is_readable = item.kind == Kind::Function && crate::survey::limit_depth(&head).is_ok();
        let signature = is_readable.then(|| syn::parse2(head).ok())??;
        takes_boxed_self(&signature).map(|_| Self { item, signature })
    }
}

pub fn expand(header: &ItemImpl, consumers: &[Consumer], krate: &Crate) -> TokenStream {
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
    let generics = if header.trait_.is_some() { of_the_type(&header.generics, ty) } else { header.generics.clone() };
    let (generics, _, bounds) = generics.split_for_impl();
    // Inherent methods cannot share a name, but two traits' can, so each trait impl has its own site.
    let site = if header.trait_.is_some() { quote!(__Site) } else { quote!(__linear::Own) };
    let is_iterator = header
        .trait_
        .as_ref()
        .is_some_and(|(path, _)| segment(path, 0).ends_with("Iterator") && segment(path, 0) != "IntoIterator");
    let mut seen = Set::default();
    let records = consumers.iter().filter_map(|consumer| {
        let (name, cfgs) = (unraw(&consumer.signature.ident), consumer.item.cfgs());
        let is_known = is_iterator && takes_self(&name)[2];
        let uses: &[bool] = if consumer.signature.asyncness.is_some() { &[false] } else { &[false, true] };
        let methods = uses.iter().map(|is_discarded| method_hash(&name, *is_discarded));
        let record = |method| quote!(#cfgs impl #generics __linear::ConsumedBy<#method, #site> for #ty #bounds {});
        (!is_known && seen.insert(format!("{name} {cfgs}"))).then(|| methods.map(record).collect::<TokenStream>())
    });
    let private = krate.private();
    let span = Span::call_site().located_at(syn::spanned::Spanned::span(ty));
    let is_linear = quote_spanned!(span=> impl #generics __linear::ImplOfLinear<__Site> for #ty #bounds {});
    quote! {
        #[allow(deprecated, single_use_lifetimes, reason = "the impl itself gets these lints")]
        const _: () = {
            use #private as __linear;
            pub struct __Site;
            #is_linear
            #(#records)*
        };
    }
}

fn mentions(tokens: &dyn ToTokens, name: &Ident) -> bool {
    idents(tokens.to_token_stream()).contains(name)
}

/// The generics of a trait impl without those that only the trait uses, which a record could not constrain.
fn of_the_type(generics: &Generics, ty: &Type) -> Generics {
    let (mut kept, mut unused) = (Generics { params: Punctuated::new(), ..generics.clone() }, Vec::new());
    for parameter in &generics.params {
        match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. })
                if !mentions(ty, ident) =>
            {
                unused.push(ident);
            }
            _ => kept.params.push(parameter.clone()),
        }
    }
    let is_clean = |tokens: &dyn ToTokens| !unused.iter().any(|name| mentions(tokens, name));
    // `Iterator<Item = U>` still says `Iterator`, which the type itself may require.
    let clean = |bounds: &mut Punctuated<TypeParamBound, _>| {
        for bound in bounds.iter_mut() {
            let TypeParamBound::Trait(bound) = bound else { continue };
            if let Some(syn::PathArguments::AngleBracketed(list)) =
                bound.path.segments.last_mut().map(|last| &mut last.arguments)
            {
                let arguments = std::mem::take(&mut list.args).into_iter();
                list.args = arguments
                    .filter(|argument| !matches!(argument, syn::GenericArgument::AssocType(_)) || is_clean(argument))
                    .collect();
            }
        }
        *bounds = std::mem::take(bounds).into_iter().filter(|bound| is_clean(bound)).collect();
    };
    let mut generics = kept;
    generics.type_params_mut().for_each(|parameter| clean(&mut parameter.bounds));
    if let Some(clause) = &mut generics.where_clause {
        for predicate in &mut clause.predicates {
            if let WherePredicate::Type(predicate) = predicate {
                clean(&mut predicate.bounds);
            }
        }
        clause.predicates =
            std::mem::take(&mut clause.predicates).into_iter().filter(|predicate| is_clean(predicate)).collect();
    }
    generics
}
