//! What a linear type gets: its `Drop`, its twin, and `dismantle`.

use super::fallback;
use super::layout::{Layout, Variant};
use crate::base::protocol::kinds::{CANCEL, ERROR};
use crate::base::syntax::unraw;
use crate::parse::options::Options;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::Fields;

/// Returns what stands beside the type, and what goes in a hidden scope.
pub fn expand(layout: &Layout, options: &Options) -> (TokenStream, TokenStream) {
    let (name, ty) = (&layout.input.ident, &layout.ty);
    let (generics, arguments, bounds) = layout.generics.split_for_impl();
    let twin = options.parts.clone().unwrap_or_else(|| Ident::new(&format!("{}Parts", unraw(name)), name.span()));
    let twin_type = quote!(#twin #arguments);
    let visibility = options.open.then_some(&layout.input.vis).to_token_stream();

    let allow = allowed(options);
    let (rule, rule_if) = layout.extended(quote!(__X), TokenStream::new());
    let (refuses, refuses_if) =
        layout.extended(quote!(const __K: __linear::u8), quote!(__linear::Allows<#allow>: __linear::Forbids<__K>));
    let markers = [
        layout.linear(),
        layout.marker(quote!(__linear::Declared)),
        layout.not_clone("LinearTypesCannotBeCloneOrCopy"),
        layout.consumed_by_dismantle(ty),
        layout.consumed_by_dismantle(&twin_type),
        layout.holds(&twin_type, &[]),
        fallback::vacate(layout, options.fallback.as_ref()),
    ];
    let (drop, dismantle) = (drop(layout, options, allow), dismantle(layout, options, &twin, &visibility));
    let arms = layout.variants.iter().map(|variant| {
        let (from, to) = (variant.pattern(&quote!(#twin)), variant.pattern(&quote!(#name)));
        quote!(#from => #to)
    });
    let (markers, arms, sentence) = (quote!(#(#markers)*), quote!(#(#arms,)*), sentence(name));
    let hidden = quote! {
        #markers #drop #dismantle
        __linear::__declared!(#name, #sentence);
        impl #rule __linear::Rule<__X> for #ty #rule_if { type Kind = (); }
        impl #generics __linear::Shown<#ty, __linear::Here> for #twin_type #bounds {}
        impl #refuses __linear::Refuses<__K, ()> for #ty #refuses_if {}
        impl #generics __linear::HasParts<#twin_type> for #ty #bounds {
            type Parts = #twin_type;
            #[inline(always)]
            fn assemble(__parts: #twin_type) -> Self { match __parts { #arms } }
        }
    };
    (twin_item(layout, &twin, &visibility), hidden)
}

/// The kinds of drop that the checker lets by.
pub fn allowed(options: &Options) -> u8 {
    options.allow.unwrap_or(if options.fallback.is_some() { ERROR | CANCEL } else { 0 })
}

/// The link symbol, and the panic's message. A linker reads `@` as a version, and shows only one line.
fn sentence(name: &Ident) -> String {
    let place = match proc_macro::is_available() {
        true => format!("{}:{}", name.span().unwrap().file(), name.span().unwrap().line()),
        false => "an unknown place".into(),
    };
    let mut shown = String::new();
    for character in place.chars() {
        shown.push(match character {
            '\\' => '/',
            _ if matches!(character, '@' | '"') || character.is_control() => '_',
            other => other,
        });
    }
    format!("linear type {}, declared at {shown}, is dropped without being consumed", unraw(name))
}

fn drop(layout: &Layout, options: &Options, allow: u8) -> TokenStream {
    let sentence = sentence(&layout.input.ident);
    let body = match &options.fallback {
        Some(method) => fallback::run(method),
        // The checker lets some drops by, so the linker must too.
        None if options.runtime || allow != 0 => quote!(__linear::dropped(self, #sentence)),
        None => quote!(__linear::__backstop!(self, #sentence)),
    };
    let facts = options.fallback.as_ref().map(|method| fallback::facts(layout, method));
    // Inlining keeps the link symbol out of every object file that drops none.
    let drop = layout.quoted_impl(quote!(::core::ops::Drop), quote!(#[inline] fn drop(&mut self) { #body }));
    quote!(#[doc = "Runs only if the value has not been consumed."] #drop #facts)
}

fn dismantle(layout: &Layout, options: &Options, twin: &Ident, visibility: &TokenStream) -> TokenStream {
    let (name, ty, (generics, arguments, bounds)) = (&layout.input.ident, &layout.ty, layout.generics.split_for_impl());
    // SAFETY: `__this` is never dropped or used again, and each field is read out of it exactly once.
    // Nothing between the reads can panic.
    let body = match &layout.variants[..] {
        [only] if layout.is_packed => only.with(&quote!(#twin), &|field| {
            let member = &field.member;
            quote!(unsafe { __linear::read_unaligned(&raw const __linear::peek(&__this).#member) })
        }),
        [] => quote!(match *__linear::peek(&__this) {}),
        variants => {
            let arms = variants.iter().map(|variant| {
                let read = variant.with(&quote!(#twin), &|field| {
                    let binding = &field.binding;
                    quote!(unsafe { __linear::read(#binding) })
                });
                let pattern = variant.pattern(&quote!(#name));
                quote!(#pattern => #read)
            });
            quote!(match __linear::peek(&__this) { #(#arms,)* })
        }
    };
    let (constness, ended) = match &options.fallback {
        Some(method) => (None, Some(fallback::on_dismantle(method))),
        None => (Some(quote!(const)), None),
    };
    quote! {
        // Docs keep the impl from being hidden. Empty ones let rustdoc leave it out if the method is private.
        #[doc = ""]
        impl #generics #ty #bounds {
            /// Ends this linear value, and returns its fields.
            #[inline(always)]
            #[allow(dead_code)]
            #visibility #constness fn dismantle(self) -> #twin #arguments {
                let __this = __linear::ManuallyDrop::new(self);
                #ended
                #body
            }
        }
    }
}

/// The same fields, discriminants and `repr`, with none of the other attributes.
fn twin_item(layout: &Layout, twin: &Ident, visibility: &TokenStream) -> TokenStream {
    let fields = |variant: &Variant| {
        let fields = variant.syntax.iter().zip(&variant.fields).map(|(syntax, field)| {
            let (visibility, name, colon, ty) = (&syntax.vis, &syntax.ident, &syntax.colon_token, &field.ty);
            quote!(#visibility #name #colon #ty)
        });
        match variant.syntax {
            Fields::Named(_) => quote!({ #(#fields),* }),
            Fields::Unnamed(_) => quote!((#(#fields),*)),
            Fields::Unit => TokenStream::new(),
        }
    };
    let (generics, bounds) = (&layout.generics, &layout.generics.where_clause);
    let definition = match &layout.variants[..] {
        [only @ Variant { name: None, syntax: Fields::Named(_), .. }] => {
            let fields = fields(only);
            quote!(struct #twin #generics #bounds #fields)
        }
        [only @ Variant { name: None, .. }] => {
            let fields = fields(only);
            quote!(struct #twin #generics #fields #bounds;)
        }
        variants => {
            let (names, fields) = (variants.iter().map(|variant| variant.name), variants.iter().map(fields));
            let discriminants =
                variants.iter().map(|variant| variant.discriminant.as_ref().map(|value| quote!(= #value)));
            quote!(enum #twin #generics #bounds { #(#names #fields #discriminants),* })
        }
    };
    let doc = format!("The fields of a dismantled `{}`.", unraw(&layout.input.ident));
    let is_kept = |path: &syn::Path| path.is_ident("non_exhaustive") || (path.is_ident("repr") && !layout.is_packed);
    // A packed twin would refuse the borrows of its fields that a method may make.
    let kept = layout.input.attrs.iter().filter(|attribute| is_kept(attribute.path()));
    quote! {
        #[doc = #doc]
        #[allow(dead_code, deprecated, missing_docs, missing_debug_implementations, missing_copy_implementations)]
        #[allow(nonstandard_style, private_interfaces, clippy::all, clippy::pedantic,
            reason = "the type itself gets these lints")]
        #(#kept)*
        #visibility #definition
    }
}
