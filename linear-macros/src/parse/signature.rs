//! As much of a function's signature as the checker needs.
//!
//! `syn::Signature` would also parse the name and the return type, and refuses some that older editions allow, such as
//! `-> Box<Fn()>`. The checker needs neither, so such a function is still checked.

use crate::base::syntax::{is_punct, regroup, unraw};
use crate::parse::item::Item;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{FnArg, Generics, Result, Token};

#[derive(Default)]
pub struct Signature {
    pub name: String,
    pub is_const: bool,
    pub is_async: bool,
    pub is_unsafe: bool,
    pub returns_never: bool,
    /// It returns an `Option`, or the `Result` of `fmt` or `io`, into which `?` can put no linear value.
    pub has_plain_errors: bool,
    /// The `where` clause is there only if the function has generics of its own.
    pub generics: Generics,
    pub inputs: Punctuated<FnArg, Token![,]>,
    /// Where the parameters are in the item's head.
    position: usize,
}

impl Signature {
    /// Reads what single tokens show, and returns the tokens that [`Self::parse`] takes.
    pub fn start(item: &Item) -> (Self, TokenStream) {
        let (mut signature, mut tokens) = (Self::default(), TokenStream::new());
        signature.name = item.name().as_ref().map(unraw).unwrap_or_default();
        for qualifier in item.head.get(item.start..item.keyword).unwrap_or_default() {
            match qualifier.to_string().as_str() {
                "const" => signature.is_const = true,
                "async" => signature.is_async = true,
                "unsafe" => signature.is_unsafe = true,
                _ => {}
            }
        }
        let (generics, mut angles) = (item.keyword + 2, 0_usize);
        signature.position = generics;
        while let Some(token) = item.head.get(signature.position) {
            tokens.append(token.clone());
            match token {
                TokenTree::Group(group) if angles == 0 && group.delimiter() == Delimiter::Parenthesis => break,
                _ if is_punct(token, '<') => angles += 1,
                _ if is_punct(token, '>') && !is_punct(&item.head[signature.position - 1], '-') => {
                    angles = angles.saturating_sub(1);
                }
                _ => {}
            }
            signature.position += 1;
        }
        let rest = item.head.get(signature.position + 1..).unwrap_or_default();
        signature.returns_never = rest.len() > 2 && is_punct(&rest[0], '-') && is_punct(&rest[2], '!');
        let output = rest.iter().skip(2).take_while(|token| !is_punct(token, '<') && token.to_string() != "where");
        let output: String = output.map(ToString::to_string).collect();
        signature.has_plain_errors = matches!(
            output.trim_start_matches("std::").trim_start_matches("core::"),
            "Option" | "fmt::Result" | "io::Result"
        );
        let mut is_bound = false;
        for token in rest.iter().filter(|token| signature.position > generics && !is_punct(token, ';')) {
            is_bound = is_bound || matches!(token, TokenTree::Ident(word) if word == "where");
            if is_bound {
                tokens.append(token.clone());
            }
        }
        (signature, tokens)
    }

    pub fn parse(&mut self, input: ParseStream) -> Result<()> {
        self.generics = input.parse()?;
        let inputs;
        syn::parenthesized!(inputs in input);
        self.inputs = Punctuated::parse_terminated(&inputs)?;
        self.generics.where_clause = input.parse()?;
        Ok(())
    }

    pub fn receiver(&mut self) -> Option<&mut syn::Receiver> {
        match self.inputs.get_mut(0)? {
            FnArg::Receiver(receiver) => Some(receiver),
            FnArg::Typed(_) => None,
        }
    }

    /// Puts the parameters, which may have changed, back in the item.
    pub fn write(&self, item: &mut Item) {
        if let Some(TokenTree::Group(parentheses)) = item.head.get_mut(self.position) {
            *parentheses = regroup(parentheses, self.inputs.to_token_stream());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Item, ParseStream, Signature};
    use syn::parse::Parser;

    #[test]
    fn reads_what_syn_refuses() {
        for text in ["fn f(tx: Tx) -> Box<Fn(u8) -> u8>", "fn try(tx: Tx)"] {
            assert!(syn::parse_str::<syn::Signature>(text).is_err(), "syn can now read `{text}`");
            let (mut signature, tokens) = Signature::start(&Item::new(text.parse().unwrap()));
            (|input: ParseStream| signature.parse(input)).parse2(tokens).unwrap();
            assert_eq!(signature.inputs.len(), 1);
        }
    }
}
