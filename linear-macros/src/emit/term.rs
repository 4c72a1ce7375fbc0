//! The types and calls that obligations are made of.
//!
//! They are printed in one go, as joining token streams costs an unoptimised macro more than making tokens.

use super::located;
use crate::flow::{At, Call, How, Key, Parts, Shape};
use crate::known::methods::takes_self;
use crate::syntax::{hash, method_hash};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt};

pub enum Term {
    /// An item of `linear-core`'s, with any type arguments.
    Item(String, Vec<Term>),
    /// A call of one of its functions.
    Call(&'static str, Vec<Term>),
    /// The same, spanning what its error is about. Newer compilers blame the whole call, and not an argument.
    Obligation(At, &'static str, Vec<Term>),
    /// The value that stands for a question's type.
    Ask(Box<Term>),
    /// One of its pointers, cast to whichever type inference finds.
    Cast(&'static str),
    Tuple(Vec<Term>),
    Number(u32),
    Tokens(TokenStream),
}

impl Term {
    pub fn word(name: &str) -> Self {
        Self::of(name, Vec::new())
    }

    pub fn of(name: &str, arguments: Vec<Self>) -> Self {
        Self::Item(name.to_owned(), arguments)
    }

    /// Joins `leaves` two by two, in `pair`s or else tuples. A flat list would nest too deeply for the solver.
    pub fn tree(mut leaves: Vec<Self>, pair: Option<&str>) -> Self {
        if leaves.len() < 2 {
            return leaves.pop().unwrap_or(Self::Tuple(Vec::new()));
        }
        let back = leaves.split_off(leaves.len() / 2);
        let halves = vec![Self::tree(leaves, pair), Self::tree(back, pair)];
        match pair {
            Some(name) => Self::of(name, halves),
            None => Self::Tuple(halves),
        }
    }

    pub fn key(key: &Key) -> Self {
        let mut number = match key {
            Key::Name(name) => hash(name) as usize & 0o7777_7777,
            Key::Index(index) => *index,
            Key::Back(index) => *index | 0o4000_0000,
        };
        let mut pairs = Vec::new();
        while pairs.len() < 4 && (number > 0 || pairs.is_empty()) {
            pairs.push(Self::Item(format!("D{:02o}", number & 0o77), Vec::new()));
            number >>= 6;
        }
        Self::of("Key", pairs)
    }

    pub fn variant(name: &str) -> Self {
        if name.is_empty() { Self::word("Any") } else { Self::key(&Key::Name(name.to_owned())) }
    }

    pub fn call(call: &Call) -> Self {
        let mut term = match &call.how {
            How::Method { name, is_discarded } => {
                let mut by = String::from("By");
                for flag in &takes_self(name) {
                    by.push(if *flag { '1' } else { '0' });
                }
                Self::Item(by, vec![Self::Number(method_hash(name, *is_discarded))])
            }
            How::Deref => Self::word("Unboxed"),
            How::Field => Self::word("Taken"),
        };
        for key in call.path.iter().rev() {
            term = Self::of("At", vec![Self::key(key), term]);
        }
        term
    }

    pub fn shape(shape: &Shape) -> Self {
        let mut terms = Vec::new();
        match shape {
            Shape::Nothing => {}
            Shape::All => return Self::word("All"),
            Shape::Unyielded => return Self::word("Unyielded"),
            Shape::Each(inner) => return Self::of("Each", vec![Self::shape(inner)]),
            Shape::Item(inner) => return Self::of("Item", vec![Self::shape(inner)]),
            Shape::Ready(inner) => return Self::of("Ready", vec![Self::shape(inner)]),
            Shape::Via(classes) => {
                classes.iter().for_each(|class| terms.push(Self::of("Via", vec![Self::word(class)])))
            }
            Shape::Parts(parts) => terms = Self::parts(parts),
        }
        Self::tree(terms, Some("Or"))
    }

    fn parts(parts: &Parts) -> Vec<Self> {
        let (mut terms, mut needs_shell) = (Vec::new(), parts.shell);
        for (name, fields) in parts.cases.iter() {
            let Some(fields) = fields else { continue };
            for (key, part) in fields.listed.iter() {
                if !part.is_nothing() {
                    terms.push(Self::of("In", vec![Self::variant(name), Self::key(key), Self::shape(part)]));
                }
            }
            if fields.rest {
                let mut listed = Vec::new();
                fields.listed.iter().for_each(|(key, _)| listed.push(Self::key(key)));
                terms.push(Self::of("Other", vec![Self::variant(name), Self::tree(listed, None)]));
                needs_shell = false;
            }
        }
        if parts.others {
            let mut listed = Vec::new();
            parts.cases.iter().for_each(|(name, _)| listed.push(Self::variant(name)));
            terms.push(Self::of("Unmatched", vec![Self::tree(listed, None)]));
        } else if needs_shell {
            terms.push(Self::word("Shell"));
        }
        terms
    }
}

fn punctuate(marks: &str, tokens: &mut TokenStream) {
    for (index, mark) in marks.bytes().enumerate() {
        tokens.append(Punct::new(mark.into(), if index + 1 < marks.len() { Spacing::Joint } else { Spacing::Alone }));
    }
}

fn path(name: &str, tokens: &mut TokenStream) {
    tokens.append(Ident::new("__linear", Span::call_site()));
    punctuate("::", tokens);
    tokens.append(Ident::new(name, Span::call_site()));
}

fn list(terms: &[Term], tokens: &mut TokenStream) {
    for (index, term) in terms.iter().enumerate() {
        punctuate(if index > 0 { "," } else { "" }, tokens);
        term.to_tokens(tokens);
    }
}

impl ToTokens for Term {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Item(name, arguments) => {
                path(name, tokens);
                if !arguments.is_empty() {
                    punctuate("<", tokens);
                    list(arguments, tokens);
                    punctuate(">", tokens);
                }
            }
            Self::Call(_, arguments) | Self::Tuple(arguments) => {
                if let Self::Call(name, _) = self {
                    path(name, tokens);
                }
                let mut inside = TokenStream::new();
                list(arguments, &mut inside);
                tokens.append(Group::new(Delimiter::Parenthesis, inside));
            }
            Self::Obligation(At(first, last), name, arguments) => {
                let (last, mut inside) = (located(*last), TokenStream::new());
                tokens.append(Ident::new("__linear", located(*first)));
                punctuate("::", tokens);
                tokens.append(Ident::new(name, last));
                list(arguments, &mut inside);
                let mut parentheses = Group::new(Delimiter::Parenthesis, inside);
                parentheses.set_span(last);
                tokens.append(parentheses);
            }
            Self::Ask(question) => {
                path("PhantomData", tokens);
                punctuate("::<", tokens);
                question.to_tokens(tokens);
                punctuate(">", tokens);
            }
            Self::Cast(pointer) => {
                path(pointer, tokens);
                tokens.append(Ident::new("as", Span::call_site()));
                tokens.append(Ident::new("_", Span::call_site()));
            }
            Self::Number(number) => tokens.append(Literal::u32_unsuffixed(*number)),
            Self::Tokens(kept) => kept.to_tokens(tokens),
        }
    }
}
