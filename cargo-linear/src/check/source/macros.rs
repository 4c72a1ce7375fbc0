//! Reads a macro's call or its rules.

use std::collections::BTreeSet;

use proc_macro2::Delimiter::Brace;
use proc_macro2::{Group, TokenTree};
use quote::ToTokens;

use super::items::{Exit, Macro};
use super::tokens::{is_punct, is_word, trees, walk};

/// Whether this is `env!(..)` or `concat!(env!(..), ..)`.
pub fn starts_with_env(input: &Group) -> bool {
    let trees = trees(input.stream());
    match trees.iter().position(|tree| is_punct(tree, '!')).map(|bang| &trees[bang.saturating_sub(1)..]) {
        Some([name, _, TokenTree::Group(inner), ..]) if is_word(name, "concat") => starts_with_env(inner),
        Some([name, ..]) => is_word(name, "env") && !matches!(trees[0], TokenTree::Literal(_)),
        _ => false,
    }
}

/// The end of a statement that is only a macro call with this `input`.
pub fn end_of_statement(before: &[TokenTree], input: &Group, next: Option<&TokenTree>) -> Option<usize> {
    before.last().is_none_or(|last| is_punct(last, ';') || matches!(last, TokenTree::Group(_))).then_some(())?;
    match next? {
        next if is_punct(next, ';') => Some(next.span().byte_range().end),
        TokenTree::Ident(_) if input.delimiter() == Brace => Some(input.span().byte_range().end),
        _ => None,
    }
}

/// Whether all that stands in these brackets is an `Err(..)`.
fn is_failure(transcriber: &Group) -> bool {
    match &trees(transcriber.stream())[..] {
        [TokenTree::Group(inner)] => is_failure(inner),
        [path @ .., word, TokenTree::Group(_)] if is_word(word, "Err") => {
            path.last().is_none_or(|last| is_punct(last, ':'))
                && !path.iter().any(|tree| is_word(tree, "return") || is_punct(tree, ';'))
        }
        _ => false,
    }
}

/// How a macro with these rules may exit.
pub fn exits(name: String, transcribers: &[Group]) -> Macro {
    let is_failure = transcribers.iter().all(is_failure);
    let tokens = transcribers.iter().map(ToTokens::to_token_stream).collect();
    let (mut exit, mut macro_calls, mut has_function, mut questions) = (None, BTreeSet::new(), false, 0);
    walk(tokens, &mut |rest| match rest {
        [word, ..] if is_word(word, "fn") => has_function = true,
        [word, value @ ..] if is_word(word, "return") => {
            let path = value.iter().take_while(|tree| !matches!(tree, TokenTree::Group(_)) && !is_punct(tree, ';'));
            let is_error = path.last().is_some_and(|last| is_word(last, "Err"));
            exit = exit.max(Some(if is_error { Exit::Error } else { Exit::Return }));
        }
        // In `$(..)?` it is a repetition, and in `{x:?}` or `?Sized` no operator either.
        [dollar, TokenTree::Group(_), next, ..] if is_punct(dollar, '$') && is_punct(next, '?') => questions -= 1,
        [TokenTree::Ident(_) | TokenTree::Group(_), next, ..] if is_punct(next, '?') => questions += 1,
        [TokenTree::Ident(name), bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => {
            macro_calls.insert(name.to_string());
        }
        _ => {}
    });
    // The exits in a function that it defines are that function's.
    if has_function {
        return Macro { name, exit: None, is_failure, macro_calls: BTreeSet::new() };
    }
    Macro { name, exit: exit.or((questions > 0).then_some(Exit::Error)), is_failure, macro_calls }
}
