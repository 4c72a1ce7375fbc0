//! What a function, impl or module says about the code in it: which exits are let by, which macros hide one, and
//! which types a pattern takes apart.

use crate::base::protocol::kinds::{ERROR, SCOPE_END};
use crate::base::syntax::{is_punct, trees, unraw};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::BTreeMap;
use syn::parse::ParseStream;

#[derive(Clone, Default)]
pub struct Policy {
    /// The kinds of drop that are let by.
    pub allow: u8,
    /// The kinds of exit in each macro.
    pub exits: BTreeMap<String, u8>,
    /// The linear types that belong to it, each with `_` for its arguments.
    pub declared: Vec<syn::Path>,
}

/// Prints as the hidden option that passes it on to an item with an attribute of its own, unless it says nothing.
impl ToTokens for Policy {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (allow, names, kinds) = (self.allow, self.exits.keys(), self.exits.values());
        if allow != 0 || !self.exits.is_empty() {
            quote!(__policy(#allow #(#names #kinds)*),).to_tokens(tokens);
        }
        let declared = &self.declared;
        if !declared.is_empty() {
            quote!(__declared(#(#declared),*),).to_tokens(tokens);
        }
    }
}

impl Policy {
    /// Reads what [`ToTokens`] has put in the parentheses.
    pub fn read(input: ParseStream) -> syn::Result<Self> {
        let number = || input.parse::<syn::LitInt>()?.base10_parse::<u8>().map(|kinds| kinds & 7);
        let mut policy = Self { allow: number()?, ..Self::default() };
        while !input.is_empty() {
            policy.exits.insert(input.parse::<syn::LitStr>()?.value(), number()?);
        }
        Ok(policy)
    }

    /// What both say.
    pub fn and(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.allow |= other.allow;
        both.declared.extend_from_slice(&other.declared);
        for (name, kinds) in &other.exits {
            *both.exits.entry(name.clone()).or_default() |= kinds;
        }
        both
    }

    /// Learns the exits of a `macro_rules!`: those that each of its rules has, as it is not known which one matches.
    pub fn define(&mut self, name: &Ident, rules: &TokenStream) {
        let (name, rules) = (unraw(name), trees(rules.clone()));
        let bodies = rules.windows(3).filter(|rule| is_punct(&rule[0], '=') && is_punct(&rule[1], '>'));
        // A rule that calls the macro again exits as the others do.
        let mut recursing = self.clone();
        recursing.exits.insert(name.clone(), u8::MAX);
        let each = bodies.map(|rule| recursing.exits_in(&rule[2..], 0));
        match each.reduce(|all, kinds| all & kinds).filter(|kinds| *kinds != 0 && *kinds != u8::MAX) {
            Some(kinds) => self.exits.insert(name, kinds),
            None => None,
        };
    }

    /// The kinds of exit among the tokens, outside the functions, closures and async blocks there.
    fn exits_in(&self, tokens: &[TokenTree], depth: usize) -> u8 {
        let (mut kinds, mut index) = (0, 0);
        while let Some(token) = tokens.get(index) {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            index += 1;
            match token {
                _ if before.last().is_some_and(|last| is_punct(last, '$')) && !matches!(token, TokenTree::Group(_)) => {
                }
                TokenTree::Group(group) if depth < MAX_DEPTH => {
                    kinds |= self.exits_in(&trees(group.stream()), depth + 1)
                }
                TokenTree::Ident(word) => match unraw(word).as_str() {
                    "fn" | "async" | "macro_rules" => index += length_until(after, is_braces),
                    "return" if returns_an_error(after) => kinds |= ERROR,
                    "return" => kinds |= SCOPE_END,
                    _ if !after.first().is_some_and(|next| is_punct(next, '!')) => {}
                    "bail" | "ensure" | "try" => kinds |= ERROR,
                    name => kinds |= self.exits.get(name).copied().unwrap_or(0),
                },
                _ if is_punct(token, '?') && ends_an_operand(before) => kinds |= ERROR,
                _ if is_punct(token, '|')
                    && !ends_an_operand(before)
                    && !before.last().is_some_and(|last| is_punct(last, '|')) =>
                {
                    index += length_until(after, |token| is_punct(token, '|'));
                    index += length_until(&tokens[index..], |token| is_punct(token, ',') || is_punct(token, ';'));
                }
                _ => {}
            }
        }
        kinds
    }
}

/// How many brackets deep an exit is looked for.
const MAX_DEPTH: usize = 64;

fn is_braces(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// How many tokens there are up to and with the first that passes `test`.
fn length_until(tokens: &[TokenTree], test: fn(&TokenTree) -> bool) -> usize {
    tokens.iter().position(test).map_or(tokens.len(), |position| position + 1)
}

/// Whether a `?` or `|` after these tokens is an operator, and not a repetition, a sigil or the start of a closure.
fn ends_an_operand(tokens: &[TokenTree]) -> bool {
    match tokens {
        [.., dollar, TokenTree::Group(_)] => !is_punct(dollar, '$'),
        [.., TokenTree::Ident(word)] => word != "move" && word != "return",
        [.., TokenTree::Group(_) | TokenTree::Literal(_)] => true,
        [earlier @ .., last] => is_punct(last, '?') && ends_an_operand(earlier),
        [] => false,
    }
}

/// Whether what follows a `return` is `Err(..)` by any path, or is an argument of the macro, and so may be.
fn returns_an_error(value: &[TokenTree]) -> bool {
    let path = value.iter().take_while(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'));
    value.first().is_some_and(|first| is_punct(first, '$'))
        || matches!(path.last(), Some(TokenTree::Ident(name)) if name == "Err")
}
