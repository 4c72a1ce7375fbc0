//! Finds the parameters that take any writer by value.

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{FnArg, Token, TypeParamBound, WherePredicate};

use super::tokens::{is_word, stream, walk};
use super::ty::Ty;

/// The parameters of type `impl Write`, or of a type `W: Write` that the signature says no more of.
pub fn any_writers(header: &[TokenTree]) -> Vec<usize> {
    let mut words = Vec::new();
    walk(stream(header), &mut |rest| words.extend(matches!(rest[0], TokenTree::Ident(_)).then(|| rest[0].clone())));
    let count = |word: &str| words.iter().filter(|own| is_word(own, word)).count();
    let parsed = (count("Write") > 0).then(|| syn::parse2::<syn::Signature>(stream(header)).ok());
    let Some(signature) = parsed.flatten() else { return Vec::new() };
    let is_write = |bounds: &Punctuated<TypeParamBound, Token![+]>| {
        bounds.len() == 1 && Ty::parse(&bounds.to_token_stream().to_string()).name() == "Write"
    };
    let is_any_writer = |ty: &syn::Type| {
        let name = ty.to_token_stream().to_string();
        let mut predicates = signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        match (ty, signature.generics.type_params().find(|parameter| parameter.ident == name)) {
            (syn::Type::ImplTrait(ty), _) => is_write(&ty.bounds) && count("impl") == 1,
            (_, Some(parameter)) if count(&name) == 2 => is_write(&parameter.bounds),
            (_, Some(parameter)) if count(&name) == 3 && parameter.bounds.is_empty() => predicates.any(|predicate| {
                matches!(predicate, WherePredicate::Type(on) if on.bounded_ty.to_token_stream().to_string() == name && is_write(&on.bounds))
            }),
            _ => false,
        }
    };
    let is_wanted = |input: &FnArg| matches!(input, FnArg::Typed(typed) if is_any_writer(&typed.ty));
    signature.inputs.iter().enumerate().filter(|(_, input)| is_wanted(input)).map(|(index, _)| index).collect()
}
