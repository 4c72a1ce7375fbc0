//! Generated code that is text until it is used.
//!
//! `quote!` compiles a call for each token, in every user's first build, and text compiles none. Filling a template
//! visits each token again, so the common obligations are formatted and given to `lex` instead.

use crate::base::syntax::is_punct;
use crate::base::syntax::regroup;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

/// `template!([a, b] ..)` is `quote!(..)`, for tokens that have `#a` and `#b` and no repetition.
macro_rules! template {
    ([$($name:ident),*] $($token:tt)*) => {
        crate::base::template::fill(stringify!($($token)*), &[$((stringify!($name), &$name)),*])
    };
}
pub(crate) use template;

pub fn fill(text: &str, values: &[(&str, &dyn ToTokens)]) -> TokenStream {
    substitute(lex(text), values)
}

/// Reads generated text. Past a few tokens, rustc does that faster than an unoptimised macro makes them.
///
/// The user's words may stand in it only as a raw identifier, or as a string literal written with `{:?}`.
pub fn lex(text: &str) -> TokenStream {
    // proc-macro2 would first check the text with a lexer of its own, which is all that unit tests have.
    #[cfg(not(test))]
    return text.parse::<proc_macro::TokenStream>().unwrap_or_default().into();
    #[cfg(test)]
    text.parse().unwrap()
}

fn substitute(tokens: TokenStream, values: &[(&str, &dyn ToTokens)]) -> TokenStream {
    let (mut filled, mut pound) = (TokenStream::new(), None::<TokenTree>);
    for token in tokens {
        if let Some(pound) = pound.take() {
            let name = if let TokenTree::Ident(name) = &token { name.to_string() } else { String::new() };
            if let Some((_, value)) = values.iter().find(|(found, _)| *found == name) {
                value.to_tokens(&mut filled);
                continue;
            }
            filled.append(pound);
        }
        match token {
            TokenTree::Group(group) => filled.append(regroup(&group, substitute(group.stream(), values))),
            _ if is_punct(&token, '#') => pound = Some(token),
            _ => filled.append(token),
        }
    }
    filled
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn gives_what_quote_does() {
        let (name, bounds, absent) = (quote!(Tx<T>), quote!(where T: Send), None::<u8>);
        let filled = template!([name, bounds, absent] #[inline] impl Drop for #name #bounds { f("#name", [#absent]) });
        let quoted = quote!(#[inline] impl Drop for #name #bounds { f("#name", [#absent]) });
        assert_eq!(filled.to_string(), quoted.to_string());
    }
}
