//! The impls that make a type linear to the checker alone. `linear-core`'s `check/adopted.rs` explains them.

use super::layout::Layout;
use crate::base::syntax::unraw;
use crate::emit::term::{self, Term};
use crate::flow::Key;
use crate::parse::options::{Listed, Options};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use std::collections::BTreeSet;
use syn::{Generics, parse_quote};

pub struct Adoption<'a> {
    /// The type's name, which is where an error about it points.
    pub name: &'a Ident,
    pub generics: &'a Generics,
    pub options: &'a Options,
}

/// Each method's two keys: the macro cannot know which are async.
fn keys<'a>(lists: impl IntoIterator<Item = &'a Vec<Listed>>) -> Vec<Term> {
    let names: BTreeSet<_> = lists.into_iter().flat_map(|list| Listed::names(list)).collect();
    names.iter().flat_map(|name| [false, true].map(|is_discarded| term::method(name, is_discarded))).collect()
}

impl<'a> Adoption<'a> {
    pub fn of(layout: &'a Layout, options: &'a Options) -> Self {
        Self { name: &layout.input.ident, generics: &layout.generics, options }
    }

    fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    fn marker(&self, name: &TokenStream) -> TokenStream {
        let (ty, (generics, _, bounds)) = (self.ty(), self.generics.split_for_impl());
        quote!(impl #generics #name for #ty #bounds {})
    }

    /// The type is linear until a listed method is called.
    pub fn itself(&self) -> TokenStream {
        let Options { consumed_by, finished_by, allow, .. } = self.options;
        let names = [Listed::names(consumed_by), Listed::names(finished_by)].concat();
        let (advice, allow) = (format_ident!("call_{}", names.join("_or_")), allow.unwrap_or(0));
        let terms = self.terms(&quote!(__linear::Itself<__linear::Allows<#allow>, #advice>));
        let lookups = self.lookups();
        quote! {
            #[allow(nonstandard_style)]
            pub struct #advice;
            #terms #lookups
        }
    }

    /// The type is linear if one of its `parameters` is. A pattern for it as a struct has one of these `names`.
    pub fn around(&self, parameters: &[Ident], names: &[String]) -> TokenStream {
        let parts = term::tuples(&parameters.iter().map(|name| quote!(#name)).collect::<Vec<_>>());
        let names = term::tuples(&names.iter().map(|name| term::key(&Key::Name(name.clone()))).collect::<Vec<_>>());
        let terms = self.terms(&quote!(__linear::Around<#parts, #names>));
        let encloses = self.marker(&quote!(__linear::Encloses<__Site>));
        quote!(#terms #encloses)
    }

    /// The type is linear if a field or one of its `parameters` is, until a listed method is called.
    pub fn like_its_fields(&self, layout: &Layout, parameters: &[Ident]) -> TokenStream {
        let ty = self.ty();
        let fields = quote!(__Fields<#ty>);
        let (holds, terms) = (layout.holds(&fields, parameters), self.terms(&quote!(__linear::Like<#fields>)));
        let (ends, ends_if) =
            layout.extended(quote!(__I, __E, __P), quote!(#fields: __linear::Ends<__linear::At<__I, __E>, __P>));
        let declared = self.marker(&quote!(__linear::Declared));
        quote! {
            pub struct __Fields<T: ?__linear::Sized>(__linear::PhantomData<T>);
            #holds #terms #declared
            impl #ends __linear::Ends<__linear::At<__I, __E>, __P> for #ty #ends_if {}
        }
    }

    /// For a type that is linear by other means, if at all: the hidden lists, as a `#[linear] impl` would record them.
    pub fn records(&self) -> Option<TokenStream> {
        let keys = keys([&self.options.also_consumed_by]);
        let records = keys.iter().map(|key| self.marker(&quote!(__linear::ConsumedBy<#key, __Site>)));
        (!keys.is_empty()).then(|| quote!(pub struct __Site; #(#records)*))
    }

    fn terms(&self, reason: &TokenStream) -> TokenStream {
        let Options { consumed_by, finished_by, also_consumed_by, also_finished_by, .. } = self.options;
        let lists = [[consumed_by, also_consumed_by], [finished_by, also_finished_by], [consumed_by, finished_by]];
        let lists = lists.map(|lists| term::tuples(&keys(lists)));
        let mut extended = self.generics.clone();
        extended.params.extend::<[syn::GenericParam; 4]>([
            parse_quote!(const __K: __linear::u8),
            parse_quote!(__S),
            parse_quote!(__F),
            parse_quote!(__P),
        ]);
        let owes = parse_quote!(__linear::Terms<#(#lists,)* #reason>: __linear::Owes<__K, __S, __F, __P>);
        extended.make_where_clause().predicates.push(owes);
        let (ty, (generics, _, bounds)) = (self.ty(), extended.split_for_impl());
        let all = keys([consumed_by, finished_by, also_consumed_by, also_finished_by]);
        let listed = all.iter().map(|key| self.marker(&quote!(__linear::Lists<__Site, #key>)));
        // Where another site does not list the method, and so sees a loss, this one excuses it.
        let disputed = all.iter().map(|key| {
            let mut extended = self.generics.clone();
            extended.params.extend::<[syn::GenericParam; 2]>([parse_quote!(__S), parse_quote!(__P)]);
            extended.make_where_clause().predicates.push(parse_quote! {
                Self: __linear::Adopted<__S, { __linear::FORGET }, __linear::Called<#key>, __linear::Fresh, __P>
            });
            let (generics, _, bounds) = extended.split_for_impl();
            quote!(impl #generics __linear::ConsumedBy<#key, __Disputed<__S, __P>> for #ty #bounds {})
        });
        quote! {
            pub struct __Site;
            pub struct __Disputed<Other, Proof>(Other, Proof);
            #(#disputed)*
            impl #generics __linear::Adopted<__Site, __K, __S, __F, __P> for #ty #bounds {}
            #(#listed)*
        }
    }

    /// Has rustc confirm that the type has each listed method, and is not `Copy`.
    fn lookups(&self) -> TokenStream {
        let (ty, (generics, _, bounds)) = (self.ty(), self.generics.split_for_impl());
        let listed = self.options.consumed_by.iter().chain(&self.options.finished_by);
        let lookups = listed.filter(|listed| !listed.is_generic).map(|listed| lookup(&ty, &listed.name));
        let (root, ask) = (Ident::new("__linear", self.name.span()), Ident::new("ASK", self.name.span()));
        quote! {
            // The parameter lends the function the bounds that the type implies.
            #[allow(dead_code, unused_imports, nonstandard_style, clippy::all, clippy::pedantic, clippy::nursery)]
            fn __look_up #generics(_: &#ty) #bounds {
                use __linear::{Otherwise as _, listed_traits::*};
                #(#lookups)*
                let __is_copy = __linear::Ask::<#ty, __linear::Copied>::NEW.answer();
                __linear::settled(#root::MayCopy::#ask, __is_copy.apply(__linear::Passes, |_| __linear::any::<__linear::CheckedCode>()));
            }
        }
    }
}

/// Names the method. A stand-in that no type can have gives the words of the error, if there is no real one.
fn lookup(ty: &TokenStream, name: &Ident) -> TokenStream {
    let message = format!("this linear type, `{{Self}}`, has no method `{}`", unraw(name));
    let note = format!(
        "if it is a trait's, import the trait; if it comes through `Deref`, write `{name}::<_>`, which is not looked up"
    );
    quote_spanned!(name.span()=> {
        #[diagnostic::on_unimplemented(message = #message, label = "no such method", note = #note)]
        trait HasMethod {}
        trait Listed { fn #name() {} }
        impl<T: HasMethod> Listed for T {}
        let _ = <#ty>::#name;
    })
}
