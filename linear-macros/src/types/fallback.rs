//! `fallback = method`. `linear-core`'s module of the same name explains the ways to run one.

use super::layout::Layout;
use crate::base::protocol::hash;
use crate::base::spans;
use crate::base::syntax::unraw;
use crate::emit::term;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The copy of a by-value method that runs on `&mut self`.
pub fn in_place_name(method: &Ident) -> Ident {
    format_ident!("__linear_in_place_{}", unraw(method))
}

/// A path into `linear-core` that an error shows as the option's `method`, with no word of a macro.
fn blamed(method: &Ident, path: TokenStream) -> TokenStream {
    spans::blamed(method.span(), quote!(__linear::#path))
}

/// Whether the fallback takes `self`, as a constant expression.
fn is_by_value(method: &Ident) -> TokenStream {
    let signature = blamed(method, quote!(IsFallback::<Self, _>::SIGNATURE));
    let method = spans::blamed(method.span(), quote!(Self::#method));
    quote!(__linear::is_by_value(#signature, #method))
}

/// Whether `fact`, of the fallback, is recorded by a `#[linear] impl`.
fn is_recorded(fact: TokenStream, method: &Ident) -> TokenStream {
    let hash = hash(&unraw(method));
    quote!({ use __linear::Otherwise as _; __linear::Ask::<Self, __linear::#fact<#hash>>::NEW.answer().holds() })
}

/// Lets a value of the type be taken from its own `Drop`, or from a field, if its fields can be.
pub fn vacate(layout: &Layout, fallback: Option<&Ident>) -> TokenStream {
    if layout.is_packed || layout.variants.is_empty() {
        return TokenStream::new();
    }
    let (name, ty) = (&layout.input.ident, &layout.ty);
    let types: Vec<_> = layout.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty).collect();
    let (generics, bounds) =
        layout.extended(quote!(__X), quote!((): __linear::HasThreads<__X>, #(#types: __linear::Vacate<__X>,)*));
    let patterns: Vec<_> = layout.variants.iter().map(|variant| variant.pattern(&quote!(#name))).collect();
    let taken = layout.variants.iter().map(|variant| {
        variant.with(&quote!(#name), &|field| {
            let binding = &field.binding;
            quote!(unsafe { __linear::Vacate::<__X>::vacate(#binding) })
        })
    });
    let excuses = layout.variants.iter().map(|variant| {
        let bindings = variant.fields.iter().map(|field| &field.binding);
        quote!({ #(__linear::Vacate::<__X>::excuse(#bindings);)* })
    });
    // A fallback that borrows is a plain `Drop`, which would not look for its excuse. So the type is a field that can
    // be vacated only if its fallback is recorded as taking `self`, and the assertion holds the record to that.
    let (takes_self, assertion) = fallback
        .map(|method| {
            let (record, is_by_value) = (term::method(&unraw(method), false), is_by_value(method));
            (
                quote!(for<'__any> Self: __linear::ConsumedBy<#record, __linear::Own>),
                quote!(const { ::core::assert!(#is_by_value) };),
            )
        })
        .unzip();
    let (_, field_bounds) = layout.extended(TokenStream::new(), quote!(Self: __linear::Fields<__X>, #takes_self));
    // SAFETY: each call passes its caller's promise on to the fields, and the type's own `Drop` is excused.
    quote! {
        unsafe impl #generics __linear::Fields<__X> for #ty #bounds {
            const TRAITS: __linear::Traits = __linear::Traits::PLAIN #(.with(<#types as __linear::Vacate<__X>>::TRAITS))*;

            unsafe fn vacate_fields(&mut self) -> Self {
                match self { #(#patterns => #taken,)* }
            }

            fn excuse_fields(&self) {
                match self { #(#patterns => #excuses)* }
            }
        }

        unsafe impl #generics __linear::Vacate<__X> for #ty #field_bounds {
            const TRAITS: __linear::Traits = <Self as __linear::Fields<__X>>::TRAITS.of_linear::<Self>();

            unsafe fn vacate(&mut self) -> Self {
                #assertion
                unsafe { __linear::Fields::<__X>::vacate_fields(self) }
            }

            fn excuse(&self) {
                __linear::excuse(self);
                __linear::Fields::<__X>::excuse_fields(self);
            }
        }
    }
}

/// The body of `Drop`.
pub fn run(method: &Ident) -> TokenStream {
    let (in_place, is_defused) = (in_place_name(method), is_recorded(quote!(Defused), method));
    let runner = blamed(method, quote!(IsFallback::<Self, _>::runner(Self::#method)));
    let (may_run, may_return) =
        (blamed(method, quote!(MayRunFallback::ASK)), blamed(method, quote!(MayReturnFromFallback::ASK)));
    quote! {
        use __linear::InPlace as _;
        // Stands in if `#[linear] impl` made no copy, and is an error only if the copy is needed.
        #[allow(dead_code, non_snake_case)]
        trait NoCopy { fn #in_place(&mut self, (): ()) {} }
        impl<T> NoCopy for T {}
        let __runner = #runner;
        #[allow(unreachable_code)]
        if false { loop {} __linear::fallback_result(#may_return, __linear::HERE as _, __runner.signature()); }
        // SAFETY: this is the last act of the type's `Drop`.
        unsafe { __runner.run(self, #is_defused, |__this, __call| __this.#in_place(__call), #may_run) }
    }
}

/// What `dismantle` does first. It is nothing, unless the fallback gives `self` to code that the macro has not seen.
pub fn on_dismantle(method: &Ident) -> TokenStream {
    let (is_by_value, is_followed) = (is_by_value(method), is_recorded(quote!(Followed), method));
    quote! {
        if #is_by_value && !#is_followed {
            __linear::take_guess::<Self>();
        }
    }
}

/// Tells the type's impls which method is the fallback.
pub fn facts(layout: &Layout, method: &Ident) -> TokenStream {
    let hash = hash(&unraw(method));
    let any = layout.marker(quote!(__linear::Has<__linear::AnyFallback>));
    let which = layout.marker(quote!(__linear::Has<__linear::FallbackIs<#hash>>));
    quote!(#any #which)
}
