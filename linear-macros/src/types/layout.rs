//! A type's variants and fields, and the impls that tell the checker about them.

use crate::base::spans;
use crate::base::syntax::{is_punct, peel_type, replace_idents, unraw};
use crate::emit::term;
use crate::flow::{Key, Sign};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Data, DeriveInput, Fields, GenericParam, Generics, Member, Type, TypeParamBound};

pub struct Layout<'a> {
    pub input: &'a DeriveInput,
    /// The type, with its parameters.
    pub ty: TokenStream,
    /// With `Self` spelled out, so that they mean the same on the twin.
    pub generics: Generics,
    pub variants: Vec<Variant<'a>>,
    pub is_packed: bool,
}

/// A variant, or with no name, a struct's one body.
pub struct Variant<'a> {
    pub name: Option<&'a Ident>,
    pub syntax: &'a Fields,
    pub fields: Vec<Field>,
    pub discriminant: Option<TokenStream>,
}

pub struct Field {
    pub member: Member,
    /// What a pattern binds it to.
    pub binding: Ident,
    pub ty: TokenStream,
}

impl Variant<'_> {
    /// `Type::Variant { member: value, .. }`, as a literal or a pattern.
    pub fn with(&self, ty: &TokenStream, value: &dyn Fn(&Field) -> TokenStream) -> TokenStream {
        let (name, members) = (self.name.map(|name| quote!(::#name)), self.fields.iter().map(|field| &field.member));
        let values = self.fields.iter().map(value);
        quote!(#ty #name { #(#members: #values),* })
    }

    pub fn pattern(&self, ty: &TokenStream) -> TokenStream {
        self.with(ty, &|field| field.binding.to_token_stream())
    }
}

impl<'a> Layout<'a> {
    pub fn new(input: &'a DeriveInput) -> Self {
        let (name, (_, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
        let ty = quote!(#name #arguments);
        let spell = |tokens: TokenStream| {
            replace_idents(tokens, &mut |ident, rest| {
                let is_qualified = matches!(rest, [first, second, ..] if is_punct(first, ':') && is_punct(second, ':'));
                (ident == "Self").then(|| if is_qualified { quote!(<#ty>) } else { ty.clone() })
            })
        };
        let mut generics: Generics = syn::parse2(spell(input.generics.to_token_stream())).unwrap_or_default();
        generics.where_clause = syn::parse2(spell(bounds.to_token_stream())).unwrap_or_default();
        let mut variants = Vec::new();
        let mut add = |name, syntax: &'a Fields, discriminant: Option<&(_, syn::Expr)>| {
            let mut fields = Vec::new();
            for field in syntax {
                let member = field.ident.clone().map_or(fields.len().into(), Member::Named);
                let binding = Ident::new(&format!("__field{}", fields.len()), Span::call_site());
                fields.push(Field { member, binding, ty: spell(field.ty.to_token_stream()) });
            }
            let discriminant = discriminant.map(|(_, value)| spell(value.to_token_stream()));
            variants.push(Variant { name, syntax, fields, discriminant });
        };
        match &input.data {
            Data::Struct(data) => add(None, &data.fields, None),
            Data::Enum(data) => data
                .variants
                .iter()
                .for_each(|found| add(Some(&found.ident), &found.fields, found.discriminant.as_ref())),
            Data::Union(_) => {}
        }
        let mut is_packed = false;
        for repr in input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr")) {
            crate::base::syntax::each_leaf(repr.to_token_stream(), &mut |token| {
                is_packed |= token.to_string() == "packed"
            });
        }
        Self { input, ty, generics, variants, is_packed }
    }

    /// The type's generics and `more`, and its `where` clause and `bounds`.
    pub fn extended(&self, more: TokenStream, bounds: TokenStream) -> (TokenStream, TokenStream) {
        let mut parameters = TokenStream::new();
        for parameter in &self.generics.params {
            // An impl's parameters have no defaults.
            let parameter = match parameter {
                GenericParam::Type(syn::TypeParam { ident, colon_token, bounds, .. }) => {
                    quote!(#ident #colon_token #bounds)
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
                GenericParam::Lifetime(lifetime) => lifetime.to_token_stream(),
            };
            quote!(#parameter,).to_tokens(&mut parameters);
        }
        let mut all = TokenStream::new();
        if let Some(clause) = &self.generics.where_clause {
            clause.predicates.iter().for_each(|predicate| quote!(#predicate,).to_tokens(&mut all));
        }
        (quote!(<#parameters #more>), quote!(where #all #bounds))
    }

    /// The type of a field that is written as one that may have no size.
    pub fn unsized_field(&self) -> Option<&TokenStream> {
        let variant = self.variants.first()?;
        let is_unsized = match peel_type(&variant.syntax.iter().next_back()?.ty) {
            Type::Slice(_) | Type::TraitObject(_) => true,
            Type::Path(path) => {
                let is_relaxed =
                    |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if bound.maybe.is_some());
                let mut parameters = self.generics.type_params();
                path.path.is_ident("str")
                    || parameters.any(|found| path.path.is_ident(&found.ident) && found.bounds.iter().any(is_relaxed))
            }
            _ => false,
        };
        variant.fields.last().filter(|_| is_unsized).map(|field| &field.ty)
    }

    pub fn marker(&self, name: TokenStream) -> TokenStream {
        let (ty, (generics, _, bounds)) = (&self.ty, self.generics.split_for_impl());
        quote!(impl #generics #name for #ty #bounds {})
    }

    /// An impl that rustc's errors may quote. They show it as the type's name.
    pub fn quoted_impl(&self, name: TokenStream, items: TokenStream) -> TokenStream {
        let (ident, (generics, arguments, bounds)) = (&self.input.ident, self.generics.split_for_impl());
        let span = spans::as_the_users(ident.span());
        quote_spanned!(span=> impl #generics #name for #ident #arguments #bounds { #items })
    }

    pub fn linear(&self) -> TokenStream {
        let linear = self.quoted_impl(quote!(__linear::Linear), TokenStream::new());
        quote!(#[doc = "It must be consumed exactly once."] #linear)
    }

    /// An impl that conflicts with any `Clone`.
    pub fn not_clone(&self, message: &str) -> TokenStream {
        let message = Ident::new(message, Span::call_site());
        self.quoted_impl(quote!(__linear::#message), TokenStream::new())
    }

    /// Records `dismantle` for `ty`. A twin or an `inherit` type has the one of `NoParts`, which changes nothing.
    pub fn consumed_by_dismantle(&self, ty: &TokenStream) -> TokenStream {
        let (generics, _, bounds) = self.generics.split_for_impl();
        let methods = [false, true].map(|is_discarded| term::method("dismantle", is_discarded));
        quote!(#(impl #generics __linear::ConsumedBy<#methods, __linear::Own> for #ty #bounds {})*)
    }

    /// The signs that say which variant an enum is: their names, and being the default if that is derived.
    fn signs(&self) -> Option<TokenStream> {
        let Data::Enum(data) = &self.input.data else { return None };
        let is_empty_default = |variant: &syn::Variant| {
            variant.fields.is_empty() && variant.attrs.iter().any(|attribute| attribute.path().is_ident("default"))
        };
        let names = data.variants.iter().map(|variant| Sign::Variant(unraw(&variant.ident)));
        let signs = names.chain(data.variants.iter().any(is_empty_default).then_some(Sign::Default));
        Some(term::tuples(&signs.map(|sign| term::sign(&sign)).collect::<Vec<_>>()).into_token_stream())
    }

    /// Makes `ty`, which has these fields, hold what they hold, or else what `parameters` do.
    pub fn holds(&self, ty: &TokenStream, parameters: &[Ident]) -> TokenStream {
        let field = |variant: &str, front: &Key, back: &Key, ty: TokenStream| {
            let (variant, front, back) = (term::variant(variant), term::key(front), term::key(back));
            quote!(__linear::Field<#variant, #front, #back, #ty>)
        };
        let mut leaves = Vec::new();
        for variant in &self.variants {
            let name = variant.name.map(unraw).unwrap_or_default();
            for (index, Field { member, ty, .. }) in variant.fields.iter().enumerate() {
                let (front, back) = match member {
                    Member::Named(name) => (Key::Name(unraw(name)), Key::Name(unraw(name))),
                    Member::Unnamed(_) => (Key::Index(index), Key::Back(variant.fields.len() - 1 - index)),
                };
                leaves.push(field(&name, &front, &back, ty.clone()));
            }
        }
        leaves.extend(self.signs().map(|signs| quote!(__linear::Variants<#signs, #ty>)));
        let unnamed = Key::Name("*".into());
        parameters.iter().for_each(|parameter| leaves.push(field("", &unnamed, &unnamed, parameter.to_token_stream())));
        let fields = term::tuples(&leaves);
        let (holds, holds_if) = self.extended(
            quote!(const __K: __linear::u8, __S, __F, __P),
            quote!(#fields: __linear::Search<__K, __S, __F, __P>),
        );
        let (starts, starts_if) = self.extended(
            quote!(const __K: __linear::u8, __S, __P),
            quote!(Self: __linear::Holds<__K, __S, __linear::Fuel, __linear::Inside<__P>>),
        );
        let (ends, ends_if) = self.extended(quote!(__I, __E, __P), quote!(#fields: __linear::Find<__I, __E, __P>));
        let (generics, _, bounds) = self.generics.split_for_impl();
        quote! {
            impl #holds __linear::Holds<__K, __S, __linear::Next<__F>, __linear::Inside<__P>> for #ty #holds_if {}
            impl #starts __linear::Holds<__K, __S, __linear::Fresh, __linear::Inside<__P>> for #ty #starts_if {}
            impl #ends __linear::Ends<__linear::At<__I, __E>, __P> for #ty #ends_if {}
            impl #generics __linear::Declared for #ty #bounds {}
        }
    }
}
