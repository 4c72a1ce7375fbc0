//! `#[linear]` and `#[affine]` on structs, enums and aliases.
//!
//! The attribute validates and hands over to a hidden derive, which sees the fields after `cfg`.

mod adopted;
mod alias;
mod docs;
mod fallback;
mod layout;
mod linear;

pub use alias::alias;
pub use docs::hide_impls;
pub use fallback::in_place_name;

use crate::base::host::Host;
use crate::base::syntax::{compile_error, idents, is_punct, split_commas, stream, trees};
use crate::parse::item::{Attribute, Item, Kind};
use crate::parse::options::{Options, Target};
use adopted::Adoption;
use layout::Layout;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{DeriveInput, Error, Generics, Ident};

/// Twice on one item is once, with the options of both.
fn all_arguments(mut arguments: TokenStream, item: &mut Item) -> TokenStream {
    for more in item.take_attributes("linear").into_iter().filter(|more| !more.is_empty()) {
        if more.to_string() != arguments.to_string() {
            let is_open = trees(arguments.clone()).last().is_none_or(|last| is_punct(last, ','));
            arguments = if is_open { quote!(#arguments #more) } else { quote!(#arguments, #more) };
        }
    }
    arguments
}

pub fn linear(arguments: TokenStream, mut item: Item) -> TokenStream {
    let arguments = all_arguments(arguments, &mut item);
    let (options, mut error) = Options::parse(arguments.clone(), Target::Type);
    if options.inherit.is_none() && !options.is_adopted() {
        error = error.or(refuse_copies(&mut item, "a linear"));
        add_must_use(&mut item, "a linear value must be consumed");
    }
    if Host::get() != Host::Editor {
        docs::add_rules(&mut item, &options);
    }
    hand_over(item, &options, quote!(linear #arguments), error)
}

pub fn affine(arguments: TokenStream, mut item: Item) -> TokenStream {
    item.take_attributes("affine");
    let (options, error) = Options::parse(arguments.clone(), Target::AffineType);
    let error = error.or(refuse_copies(&mut item, "an affine"));
    add_must_use(&mut item, "an affine value is there to be used");
    hand_over(item, &options, quote!(affine #arguments), error)
}

fn hand_over(mut item: Item, options: &Options, arguments: TokenStream, error: Option<Error>) -> TokenStream {
    let private = options.krate.private();
    item.attributes.push(Attribute::new(quote!(derive(#private::Declare))));
    item.attributes.push(Attribute::new(quote!(__linear(#arguments))));
    let error = error.map(compile_error);
    quote!(#item #error)
}

fn add_must_use(item: &mut Item, reason: &str) {
    let has_one =
        |attribute: &Attribute| idents(attribute.to_token_stream()).first().is_some_and(|name| name == "must_use");
    if !item.attributes.iter().any(has_one) {
        item.attributes.push(Attribute::new(quote!(must_use = #reason)));
    }
}

/// Removes `Clone` and `Copy` from the derives, so that the one error is ours.
fn refuse_copies(item: &mut Item, kind: &str) -> Option<Error> {
    let mut first = None;
    for attribute in &mut item.attributes {
        let Some(derives) = attribute.arguments("derive") else { continue };
        let (mut kept, mut is_changed) = (TokenStream::new(), false);
        for path in split_commas(derives) {
            match trees(path.clone()).pop() {
                Some(TokenTree::Ident(name)) if name == "Clone" || name == "Copy" => {
                    let or = if kind == "a linear" { ", or implement `Handle` to duplicate it explicitly" } else { "" };
                    first.get_or_insert(Error::new(
                        name.span(),
                        format!("{kind} type cannot be `{name}`; remove the derive{or}"),
                    ));
                    is_changed = true;
                }
                _ => quote!(#path,).to_tokens(&mut kept),
            }
        }
        if is_changed {
            *attribute = attribute.with_arguments(kept);
        }
    }
    first
}

pub fn declare(tokens: TokenStream) -> TokenStream {
    if let Err(error) = crate::parse::survey::limit_depth(&tokens) {
        return compile_error(error);
    }
    // A type that does not parse has rustc's own error.
    let Ok(input) = syn::parse2::<DeriveInput>(tokens) else { return TokenStream::new() };
    let mut helpers = input.attrs.iter().filter(|attribute| attribute.path().is_ident("__linear"));
    let Some(list) = helpers.next_back().and_then(|helper| helper.meta.require_list().ok()) else {
        return TokenStream::new();
    };
    let arguments = trees(list.tokens.clone());
    let [TokenTree::Ident(kind), arguments @ ..] = &arguments[..] else { return TokenStream::new() };
    // The attribute has reported any mistake in these.
    let (options, _) = Options::parse(stream(arguments), Target::Type);
    let layout = Layout::new(&input);
    let (beside, hidden) = match &options.inherit {
        _ if kind == "affine" => (TokenStream::new(), affine_impls(&layout)),
        Some(parameters) => (TokenStream::new(), inherit_impls(&layout, parameters, &options)),
        None if options.is_adopted() => (TokenStream::new(), adopted_impls(&layout, &options)),
        None => match layout.unsized_field() {
            Some(field) => {
                let message = "a linear type is consumed by value, so it needs a known size; put this field in a `Box`";
                // Its impls are spared errors of their own.
                (compile_error(Error::new_spanned(field, message)), inherit_impls(&layout, &[], &options))
            }
            None => {
                let (beside, hidden) = linear::expand(&layout, &options);
                let records = Adoption::of(&layout, &options).records();
                (beside, quote!(#hidden #records))
            }
        },
    };
    let (private, hidden) = (options.krate.private(), hide_impls(hidden));
    quote! {
        #beside
        #[allow(deprecated, single_use_lifetimes, reason = "the type itself gets these lints")]
        const _: () = {
            use #private as __linear;
            #hidden
        };
    }
}

fn affine_impls(layout: &Layout) -> TokenStream {
    let (affine, not_clone) = (
        layout.quoted_impl(quote!(__linear::Affine), TokenStream::new()),
        layout.not_clone("AffineTypesCannotBeCloneOrCopy"),
    );
    quote!(#[doc = "It is used at most once."] #affine #not_clone)
}

/// Those of `parameters` that the generics declare, and an error for the first that they do not.
fn inherited(generics: &Generics, parameters: &[Ident], otherwise: &str) -> (Vec<Ident>, Option<TokenStream>) {
    let (known, unknown): (Vec<_>, Vec<_>) =
        parameters.iter().cloned().partition(|name| generics.type_params().any(|parameter| parameter.ident == *name));
    let error = unknown.first().map(|name| {
        let message = format!("`{name}` is not a type parameter of this linear container; name one{otherwise}");
        compile_error(Error::new(name.span(), message))
    });
    (known, error)
}

fn inherit_impls(layout: &Layout, parameters: &[Ident], options: &Options) -> TokenStream {
    let (known, error) = inherited(&layout.input.generics, parameters, ", or write plain `inherit`");
    let holds = if options.also_consumed_by.is_empty() && options.also_finished_by.is_empty() {
        layout.holds(&layout.ty, &known)
    } else {
        Adoption::of(layout, options).like_its_fields(layout, &known)
    };
    let twin = its_own_twin(layout);
    quote!(#error #holds #twin)
}

fn adopted_impls(layout: &Layout, options: &Options) -> TokenStream {
    let (adoption, twin) = (Adoption::of(layout, options).itself(), its_own_twin(layout));
    let markers = [layout.linear(), layout.marker(quote!(__linear::Declared))];
    let (ty, (rule, rule_if)) = (&layout.ty, layout.extended(quote!(__X), TokenStream::new()));
    quote! {
        #adoption #twin #(#markers)*
        impl #rule __linear::Rule<__X> for #ty #rule_if { type Kind = (); }
    }
}

/// For a type with no `Drop` of ours. `NoParts` gives it a `dismantle` that does nothing.
fn its_own_twin(layout: &Layout) -> TokenStream {
    let (generics, bounds) = layout.extended(TokenStream::new(), quote!(for<'__any> Self: __linear::Sized));
    let (ty, dismantle) = (&layout.ty, layout.consumed_by_dismantle(&layout.ty));
    quote! {
        #dismantle
        impl #generics __linear::HasParts<()> for #ty #bounds {
            type Parts = Self;
            fn assemble(__parts: Self) -> Self { __parts }
        }
    }
}

/// The type that the item declares, with `_` for its arguments, if it is one that has a twin.
pub fn with_a_twin(item: &Item) -> Option<syn::Path> {
    let all = item.attributes.iter().filter_map(|attribute| attribute.arguments("linear"));
    let options: Vec<_> = all.map(|arguments| Options::parse(arguments, Target::Type).0).collect();
    let has_none =
        options.is_empty() || options.iter().any(|options| options.inherit.is_some() || options.is_adopted());
    let name = item.name().filter(|_| item.kind == Kind::Type && !has_none)?;
    let rest = stream(item.head.get(item.keyword + 2..)?);
    crate::parse::survey::limit_depth(&rest).ok()?;
    let read = |input: ParseStream| Ok((input.parse::<syn::Generics>()?, input.parse::<TokenStream>()?));
    let (generics, _) = read.parse2(rest).ok()?;
    let holes = generics
        .params
        .iter()
        .filter(|parameter| !matches!(parameter, syn::GenericParam::Lifetime(_)))
        .map(|_| quote!(_));
    let lifetimes = generics.lifetimes().map(|_| quote!('_));
    syn::parse2(quote!(#name<#(#lifetimes,)* #(#holes),*>)).ok()
}
