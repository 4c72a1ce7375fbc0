//! Expressions of the type `Yes` or `No`, with which rustc decides what depends on a type. See `linear-core`'s `choice`.

use super::uses::{Exit, Move};
use crate::base::protocol::hash;
use crate::base::syntax::unraw;
use crate::emit::term;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// How many uses of fields one choice asks about.
const MAX_MOVES: usize = 16;

pub struct Choices {
    /// The path to `linear-core`'s hidden module.
    pub private: TokenStream,
}

impl Choices {
    fn answer(&self, question: TokenStream) -> TokenStream {
        let private = &self.private;
        quote!(({ use #private::Otherwise as _; #private::#question.answer() }))
    }

    /// Whether `Self` has this fact of `linear-core`'s.
    pub fn has(&self, fact: TokenStream) -> TokenStream {
        let private = &self.private;
        self.answer(quote!(Ask::<Self, #private::#fact>::NEW))
    }

    pub fn any(&self, choices: impl Iterator<Item = TokenStream>) -> TokenStream {
        let private = &self.private;
        quote!(#private::No #(.or(#choices))*)
    }

    pub fn is_fallback(&self, method: &Ident) -> TokenStream {
        let hash = hash(&unraw(method));
        self.has(quote!(FallbackIs<#hash>))
    }

    /// Whether a drop of the `self` of `method` is meant to run a fallback.
    pub fn falls_back(&self, method: &Ident) -> TokenStream {
        let (any, this) = (self.has(quote!(AnyFallback)), self.is_fallback(method));
        quote!(#any.and(#this.not()))
    }

    /// Whether the checker refuses one of these kinds of drop for `Self`.
    pub fn refuses(&self, kinds: u8) -> TokenStream {
        self.has(quote!(Refusing<#kinds>))
    }

    /// The same for the value of a variable, which it does not for a reference.
    pub fn value_refuses(&self, variable: &Ident, kinds: u8) -> TokenStream {
        let private = &self.private;
        self.answer(quote!(Ask::<_, #private::Refusing<#kinds>>::about(&|| &raw const #variable)))
    }

    /// Whether `name` would be moved out of the variable, by this pattern.
    pub fn is_moved(&self, variable: &Ident, pattern: &syn::Pat, name: &Ident) -> TokenStream {
        let private = &self.private;
        let place = quote!(|| match &#variable {
            #[allow(unused_variables)]
            #pattern => &raw const *#name,
            #[allow(unreachable_patterns)]
            _ => ::core::unreachable!(),
        });
        let is_copied = self.answer(quote!(Ask::<_, #private::Copied>::about(&#place)));
        quote!(#is_copied.not())
    }

    /// Whether one of these uses moves a field of `this` for certain, so that rustc would refuse it of a whole value.
    pub fn moves(&self, this: &Ident, moves: &[Move]) -> TokenStream {
        let private = &self.private;
        self.any(moves.iter().filter(|found| !found.path.is_empty()).take(MAX_MOVES).map(|Move { path, method }| {
            let field_has =
                |fact| self.answer(quote!(Ask::<_, #private::#fact>::about(&|| &raw const #this #(.#path)*)));
            let (copied, reborrowed) = (field_has(quote!(Copied)), field_has(quote!(Reborrowed)));
            let is_taken = method.iter().map(unraw).map(|name| {
                let by = term::by(private, &name, false);
                field_has(quote!(TakenBy<#by, _>))
            });
            quote!(#copied.or(#reborrowed).not() #(.and(#is_taken))*)
        }))
    }
}

/// A call that is a warning at `span` if `choice` is `Yes`, whose method `name` is deprecated.
pub fn warning(choice: &TokenStream, name: &str, span: Span) -> TokenStream {
    let name = Ident::new(name, span);
    quote_spanned!(Span::call_site().located_at(span)=> #choice.#name();)
}

/// Warns at each of `exits` that `self` has ended before it.
pub fn warn_at_exits(choice: &TokenStream, exits: &[Exit]) -> TokenStream {
    if exits.is_empty() {
        return TokenStream::new();
    }
    let warnings = exits.iter().map(|exit| warning(&quote!(__ended), "self_has_ended", exit.span));
    quote!({ let __ended = #choice; #(#warnings)* })
}
