//! `quote!` for long, mostly fixed code that a crate needs only once for each type.
//!
//! `quote!` compiles a call for each token, in every user's first build. A template is text until it is
//! used, and then slower, so obligations do not use one.

use crate::item::regroup;
use crate::syntax::is_punct;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};

/// `template!([a, b] ..)` is `quote!(..)`, for tokens that have `#a` and `#b` and no repetition.
macro_rules! template {
    ([$($name:ident),*] $($token:tt)*) => {
        crate::template::fill(stringify!($($token)*), &[$((stringify!($name), &$name)),*])
    };
}
pub(crate) use template;

pub fn fill(text: &str, values: &[(&str, &dyn ToTokens)]) -> TokenStream {
    // What `stringify!` gives always reads as tokens.
    substitute(text.parse().unwrap_or_default(), values)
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
