//! `fallback = method`. `linear-core`'s module of the same name explains the two ways to run one.

use super::layout::Layout;
use crate::base::syntax::unraw;
use crate::base::template::template;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

/// The copy of a by-value method that runs on `&mut self`.
pub fn in_place_name(method: &Ident) -> Ident {
    format_ident!("__linear_in_place_{}", unraw(method))
}

/// The method that exists only on a type whose fallback is `method`.
pub fn gate_name(method: &Ident) -> Ident {
    format_ident!("__linear_falls_back_to_{}", unraw(method))
}

/// Lets a value of the type be taken from a field, or from its own `Drop`, if its fields can be.
pub fn vacate(layout: &Layout) -> TokenStream {
    if layout.is_packed || layout.variants.is_empty() {
        return TokenStream::new();
    }
    let (name, ty) = (&layout.input.ident, &layout.ty);
    let types = layout.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty);
    let (generics, bounds) =
        layout.extended(quote!(__X), quote!((): __linear::HasThreads<__X>, #(#types: __linear::Vacate<__X>,)*));
    let arms = layout.variants.iter().map(|variant| {
        // SAFETY: the caller only drops `self`, which only drops its fields.
        let taken = variant.with(&quote!(#name), &|field| {
            let binding = &field.binding;
            quote!(unsafe { __linear::Vacate::<__X>::vacate(#binding) })
        });
        let pattern = variant.pattern(&quote!(#name));
        quote!(#pattern => #taken)
    });
    let arms = quote!(#(#arms,)*);
    template! {
        [generics, ty, bounds, arms]
        impl #generics __linear::Vacate<__X> for #ty #bounds {
            unsafe fn vacate(&mut self) -> Self {
                __linear::mark_vacated(self);
                match self { #arms }
            }
        }
    }
}

/// The body of `Drop`.
pub fn run(method: &Ident) -> TokenStream {
    let in_place = in_place_name(method);
    let span = Span::call_site().located_at(method.span());
    let run = quote_spanned!(span=>
        __linear::Way::<Self>::NEW.run(self, Self::#method, |__this, __call| __this.#in_place(__call))
    );
    let result =
        quote_spanned!(span=> __linear::fallback_result(&(Self::#method as fn(Self) -> _), __linear::HERE as _););
    template! {
        [result, in_place, run]
        #[allow(unreachable_code)]
        if false { loop {} #result }
        use __linear::InPlace as _;
        // Stands in if `#[linear] impl` made no copy, and is an error only if the copy is needed.
        #[allow(dead_code, non_snake_case)]
        trait NoCopy { fn #in_place(&mut self, (): ()) {} }
        impl<T> NoCopy for T {}
        if !__linear::is_vacated(self) {
            // SAFETY: this is the type's `Drop`.
            unsafe { #run }
        }
    }
}

pub fn gate(layout: &Layout, method: &Ident) -> TokenStream {
    let (ty, gate, (generics, _, bounds)) = (&layout.ty, gate_name(method), layout.generics.split_for_impl());
    template! {
        [generics, ty, bounds, gate]
        impl #generics #ty #bounds {
            #[doc(hidden)]
            #[allow(dead_code)]
            pub(crate) fn __linear_shield() -> __linear::Shield<Self> { __linear::shield() }

            #[doc(hidden)]
            #[allow(dead_code)]
            pub(crate) fn __linear_unshield() { __linear::unshield::<Self>() }

            #[doc(hidden)]
            #[allow(dead_code, non_snake_case)]
            pub(crate) fn #gate() -> __linear::Way<Self> { __linear::Way::NEW }
        }
    }
}
