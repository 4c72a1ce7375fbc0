//! Turns a pattern for a linear type into the same pattern for its twin.

use super::owner::Owner;
use crate::base::spans::{PARTS_OF, as_the_users, located, pattern_at};
use crate::base::syntax::{self, is_capitalised, segment};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{Pat, Token, parse_quote};

/// Whether the pattern has a constructor at its top, and so is more than a name for the value.
pub fn opens(pattern: &Pat) -> bool {
    match pattern {
        Pat::Struct(_) | Pat::TupleStruct(_) | Pat::Path(_) => true,
        Pat::Ident(name) => is_unit(name),
        Pat::Or(or) => or.cases.iter().any(opens),
        Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => opens(pat),
        _ => false,
    }
}

fn is_unit(name: &syn::PatIdent) -> bool {
    name.subpat.is_none() && is_capitalised(&name.ident.to_string())
}

impl Owner<'_> {
    fn names_the_type(&self, path: &syn::Path, back: usize) -> bool {
        let name = segment(path, back);
        name == "Self" || self.type_name == name
    }

    /// The twin's path for the type's or a variant's.
    pub fn twin(&self, path: &syn::Path) -> syn::Path {
        let is_variant = !self.names_the_type(path, 0) || self.names_the_type(path, 1);
        let variant = path.segments.last().filter(|_| is_variant).map(|last| &last.ident).into_iter();
        let start = syntax::path_start(path);
        let (private, alias, ty) = (&self.choices.private, Ident::new(PARTS_OF, as_the_users(start)), &self.ty);
        let private = private.clone().into_iter().map(|mut token| {
            token.set_span(token.span().located_at(start));
            token
        });
        syn::parse_quote_spanned!(located(start)=> #(#private)*::#alias::<#ty, _> #(::#variant)*)
    }

    pub fn retarget(&self, pattern: &mut Pat) {
        let (twin, fields) = match &mut *pattern {
            Pat::Or(or) => return or.cases.iter_mut().for_each(|case| self.retarget(case)),
            Pat::Paren(syn::PatParen { pat, .. }) | Pat::Guard(syn::PatGuard { pat, .. }) => return self.retarget(pat),
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => return self.retarget(inner),
            Pat::Struct(found) => return found.path = self.twin(&found.path),
            Pat::TupleStruct(found) if !self.names_the_type(&found.path, 0) || self.names_the_type(&found.path, 1) => {
                return found.path = self.twin(&found.path);
            }
            // An alias cannot name a tuple struct's constructor, so its fields go by number.
            Pat::TupleStruct(found) => match numbered(&found.elems) {
                Some(fields) => (self.twin(&found.path), fields),
                None => {
                    let span = syntax::path_start(&found.path);
                    return found.path = format_ident!("{}Parts", self.type_name, span = span).into();
                }
            },
            Pat::Path(found) => (self.twin(&found.path), TokenStream::new()),
            Pat::Ident(name) if is_unit(name) => (self.twin(&name.ident.clone().into()), TokenStream::new()),
            _ => return,
        };
        let mut braces = proc_macro2::Group::new(Delimiter::Brace, fields);
        braces.set_span(as_the_users(pattern_at(pattern).1));
        *pattern = parse_quote!(#twin #braces);
    }
}

/// `0: a, 1: b, ..`, unless fields follow the `..`.
fn numbered(elements: &Punctuated<Pat, Token![,]>) -> Option<TokenStream> {
    let count = elements.iter().position(|element| matches!(element, Pat::Rest(_))).unwrap_or(elements.len());
    let (numbers, fields, rest) = ((0..count).map(syn::Index::from), elements.iter().take(count), elements.get(count));
    (count + 1 >= elements.len()).then(|| quote!(#(#numbers: #fields,)* #rest))
}
