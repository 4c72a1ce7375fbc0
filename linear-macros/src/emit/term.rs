//! Shapes, keys and uses, as the types of `linear-core` that stand for them.

use super::names;
use crate::base::protocol::{self, Emptier, method_hash};
use crate::base::syntax::replace_idents;
use crate::flow::{Consumer, ConsumerKind, Key, Parts, Shape, Sign};
use crate::known::methods::takes_self;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

/// A type. It stays a tree until it is printed, as to put one token stream in another is a call into rustc.
#[derive(Clone)]
pub enum Term {
    /// One of `linear-core`'s, with its parameters.
    Named(Ident, Vec<Term>),
    Tuple(Vec<Term>),
    /// Not a type, but the `PhantomData` value of one.
    Phantom(Box<Term>),
    Written(TokenStream),
}

pub fn named<const N: usize>(name: &str, parameters: [Term; N]) -> Term {
    Term::Named(names::local(name), parameters.into())
}

impl From<TokenStream> for Term {
    fn from(tokens: TokenStream) -> Self {
        Self::Written(tokens)
    }
}

impl ToTokens for Term {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let punct = |character, spacing| Punct::new(character, spacing);
        match self {
            Self::Named(name, parameters) => {
                tokens.append(names::local("__linear"));
                tokens.append(punct(':', Spacing::Joint));
                tokens.append(punct(':', Spacing::Alone));
                tokens.append(name.clone());
                if !parameters.is_empty() {
                    tokens.append(punct('<', Spacing::Alone));
                    tokens.append_separated(parameters, punct(',', Spacing::Alone));
                    tokens.append(punct('>', Spacing::Alone));
                }
            }
            Self::Tuple(parts) => tokens.append(Group::new(Delimiter::Parenthesis, quote!(#(#parts),*))),
            Self::Phantom(ty) => {
                named("PhantomData", []).to_tokens(tokens);
                tokens.append_all([punct(':', Spacing::Joint), punct(':', Spacing::Alone), punct('<', Spacing::Alone)]);
                ty.to_tokens(tokens);
                tokens.append(punct('>', Spacing::Alone));
            }
            Self::Written(written) => written.to_tokens(tokens),
        }
    }
}

/// Joins `leaves` two by two. A flat list would nest too deeply for the solver.
pub fn tree<T: Clone>(leaves: &[T], join: &dyn Fn(T, T) -> T) -> Option<T> {
    if leaves.len() < 2 {
        return leaves.first().cloned();
    }
    let (front, back) = leaves.split_at(leaves.len() / 2);
    Some(join(tree(front, join)?, tree(back, join)?))
}

pub fn tuples<T: Clone + Into<Term>>(leaves: &[T]) -> Term {
    let leaves: Vec<_> = leaves.iter().cloned().map(Into::into).collect();
    tree(&leaves, &|front, back| Term::Tuple(vec![front, back])).unwrap_or(UNIT)
}

pub const UNIT: Term = Term::Tuple(Vec::new());

/// The same, in a type of `linear-core`'s that has two parameters.
pub fn pairs(pair: &str, leaves: &[Term]) -> Term {
    tree(leaves, &|front, back| named(pair, [front, back])).unwrap_or(UNIT)
}

/// The type `name`, with the digits of `number` as its parameters.
fn with_digits(name: &str, number: usize) -> Term {
    Term::Named(names::local(name), protocol::key_digits(number).iter().map(|digits| named(digits, [])).collect())
}

pub fn key(key: &Key) -> Term {
    let number = match key {
        Key::Name(name) => protocol::hash(name) as usize,
        Key::Index(index) => *index,
        Key::Back(index) => *index | protocol::FROM_THE_END,
    };
    with_digits("Key", number)
}

/// The key that a method is recorded under.
pub fn method(name: &str, is_discarded: bool) -> Term {
    with_digits("Key", method_hash(name, is_discarded) as usize)
}

/// A call of the method, for code that has not imported `private`, the path to `linear-core`'s names.
pub fn by(private: &TokenStream, name: &str, is_discarded: bool) -> TokenStream {
    let call = usage(&ConsumerKind::Method { name: name.to_owned(), is_discarded });
    replace_idents(call.into_token_stream(), &mut |ident, _| (ident == "__linear").then(|| private.clone()))
}

pub fn variant(name: &str) -> Term {
    if name.is_empty() { named("Any", []) } else { key(&Key::Name(name.to_owned())) }
}

pub fn sign(sign: &Sign) -> Term {
    match sign {
        Sign::Variant(name) => variant(name),
        Sign::NoneOf(names) => {
            let names = tuples(&names.iter().map(|name| variant(name)).collect::<Vec<_>>());
            named("NoneOf", [names])
        }
        Sign::Default => variant(protocol::DEFAULT),
        Sign::Std(emptier) => variant(&emptier.name()),
        Sign::Appended(_) => variant(&Emptier::Append.name()),
        Sign::Lacks(_) => variant(&Emptier::Lacks.name()),
    }
}

/// The use, without the fields that lead to it.
pub fn usage(kind: &ConsumerKind) -> Term {
    match kind {
        ConsumerKind::Method { name, is_discarded } => {
            with_digits(&takes_self(name).type_name(), method_hash(name, *is_discarded) as usize)
        }
        ConsumerKind::Deref => named("Unboxed", []),
        ConsumerKind::Field => named("Taken", []),
    }
}

fn at(path: &[Key], usage: Term) -> Term {
    path.iter().map(key).rfold(usage, |inner, field| named("At", [field, inner]))
}

pub fn consumer(consumer: &Consumer) -> Term {
    at(&consumer.path, usage(&consumer.kind))
}

/// The same as a condition, which a method that an adopted type lists fulfils too.
pub fn tried(consumer: &Consumer) -> Term {
    let usage = usage(&consumer.kind);
    at(&consumer.path, if consumer.method().is_some() { named("Tried", [usage]) } else { usage })
}

pub fn shape(whole: &Shape) -> Term {
    let within = |name: &str, inner: &Shape| named(name, [shape(inner)]);
    match whole {
        Shape::Nothing => UNIT,
        Shape::All => named("All", []),
        Shape::Unyielded => named("Unyielded", []),
        Shape::Queued => named("Queued", []),
        Shape::Each(inner) => within("Each", inner),
        Shape::Item(inner) => within("Item", inner),
        Shape::Ready(inner) => within("Ready", inner),
        Shape::Via(classes) => {
            let classes = classes.iter().map(|class| named("Via", [named(&format!("{class:?}"), [])]));
            pairs("Or", &classes.collect::<Vec<_>>())
        }
        Shape::Parts(found) => pairs("Or", &parts(found, &|_, part| shape(part), &|own| own)),
    }
}

/// `in_field` gives the term for what is left of a field, and `around` may wrap each term.
pub fn parts(parts: &Parts, in_field: &dyn Fn(&Key, &Shape) -> Term, around: &dyn Fn(Term) -> Term) -> Vec<Term> {
    // `Unbound`, `Other` and `Unmatched` ask about the type's own `Drop` too.
    let (mut terms, mut needs_shell) = (Vec::new(), parts.shell);
    for (name, fields) in &parts.cases {
        let Some(fields) = fields else { continue };
        for (field, part) in fields.listed.iter().filter(|(_, part)| !part.is_nothing()) {
            let (name, field, part) = (variant(name), key(field), in_field(field, part));
            terms.push(around(named("In", [name, field, part])));
        }
        let is_unbound = !fields.listed.is_empty() && fields.listed.values().all(|part| *part == Shape::All);
        if is_unbound && parts.shell && !name.is_empty() {
            terms.push(around(named("Unbound", [])));
            needs_shell = false;
        }
        if fields.rest {
            let (name, listed) = (variant(name), tuples(&fields.listed.keys().map(key).collect::<Vec<_>>()));
            terms.push(around(named("Other", [name, listed])));
            needs_shell = false;
        }
    }
    terms.extend(parts.emptied.iter().map(sign).map(|sign| around(named("Emptied", [sign]))));
    if parts.others {
        let listed = tuples(&parts.cases.keys().map(|name| variant(name)).collect::<Vec<_>>());
        terms.push(around(named("Unmatched", [listed])));
    } else if needs_shell {
        terms.push(around(named("Shell", [])));
    }
    terms
}
