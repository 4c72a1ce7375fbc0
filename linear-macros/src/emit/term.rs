//! Shapes, keys and uses, as the types of `linear-core` that stand for them.

use super::names;
use crate::base::protocol::{self, Emptier, method_hash};
use crate::flow::{Consumer, ConsumerKind, Key, Parts, Shape, Sign};
use crate::known::methods::takes_self;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Joins `leaves` two by two. A flat list would nest too deeply for the solver.
pub fn tree<T: Clone>(leaves: &[T], join: &dyn Fn(T, T) -> T) -> Option<T> {
    if leaves.len() < 2 {
        return leaves.first().cloned();
    }
    let (front, back) = leaves.split_at(leaves.len() / 2);
    Some(join(tree(front, join)?, tree(back, join)?))
}

pub fn tuples(leaves: &[TokenStream]) -> TokenStream {
    tree(leaves, &|front, back| quote!((#front, #back))).unwrap_or_else(|| quote!(()))
}

/// The same, in a type of `linear-core`'s that has two parameters.
pub fn pairs(pair: &str, leaves: &[TokenStream]) -> TokenStream {
    let pair = names::local(pair);
    tree(leaves, &|front, back| quote!(__linear::#pair<#front, #back>)).unwrap_or_else(|| quote!(()))
}

fn digits(number: usize) -> Vec<Ident> {
    protocol::key_digits(number).iter().map(|name| names::local(name)).collect()
}

pub fn key(key: &Key) -> TokenStream {
    let digits = digits(match key {
        Key::Name(name) => protocol::hash(name) as usize,
        Key::Index(index) => *index,
        Key::Back(index) => *index | protocol::FROM_THE_END,
    });
    quote!(__linear::Key<#(__linear::#digits),*>)
}

/// The key that a method is recorded under.
pub fn method(name: &str, is_discarded: bool) -> TokenStream {
    key(&Key::Index(method_hash(name, is_discarded) as usize))
}

/// A call of the method. `private` is the path to `linear-core`'s names.
pub fn by(private: &TokenStream, name: &str, is_discarded: bool) -> TokenStream {
    let (by, digits) = (names::local(&takes_self(name).type_name()), digits(method_hash(name, is_discarded) as usize));
    quote!(#private::#by<#(#private::#digits),*>)
}

pub fn variant(name: &str) -> TokenStream {
    if name.is_empty() { quote!(__linear::Any) } else { key(&Key::Name(name.to_owned())) }
}

pub fn sign(sign: &Sign) -> TokenStream {
    match sign {
        Sign::Variant(name) => variant(name),
        Sign::NoneOf(names) => {
            let names = tuples(&names.iter().map(|name| variant(name)).collect::<Vec<_>>());
            quote!(__linear::NoneOf<#names>)
        }
        Sign::Default => variant(protocol::DEFAULT),
        Sign::Std(emptier) => variant(&emptier.name()),
        Sign::Appended(_) => variant(&Emptier::Append.name()),
        Sign::Lacks(_) => variant(&Emptier::Lacks.name()),
    }
}

/// The use, without the fields that lead to it.
pub fn usage(kind: &ConsumerKind) -> TokenStream {
    match kind {
        ConsumerKind::Method { name, is_discarded } => by(&quote!(__linear), name, *is_discarded),
        ConsumerKind::Deref => quote!(__linear::Unboxed),
        ConsumerKind::Field => quote!(__linear::Taken),
    }
}

fn at(path: &[Key], usage: TokenStream) -> TokenStream {
    path.iter().map(key).rfold(usage, |inner, field| quote!(__linear::At<#field, #inner>))
}

pub fn consumer(consumer: &Consumer) -> TokenStream {
    at(&consumer.path, usage(&consumer.kind))
}

/// The same as a condition, which a method that an adopted type lists fulfils too.
pub fn tried(consumer: &Consumer) -> TokenStream {
    let usage = usage(&consumer.kind);
    at(&consumer.path, if consumer.method().is_some() { quote!(__linear::Tried<#usage>) } else { usage })
}

pub fn shape(whole: &Shape) -> TokenStream {
    let within = |name: &str, inner: &Shape| {
        let (name, inner) = (names::local(name), shape(inner));
        quote!(__linear::#name<#inner>)
    };
    match whole {
        Shape::Nothing => quote!(()),
        Shape::All => quote!(__linear::All),
        Shape::Unyielded => quote!(__linear::Unyielded),
        Shape::Queued => quote!(__linear::Queued),
        Shape::Each(inner) => within("Each", inner),
        Shape::Item(inner) => within("Item", inner),
        Shape::Ready(inner) => within("Ready", inner),
        Shape::Via(classes) => {
            let classes = classes.iter().map(|class| names::local(&format!("{class:?}")));
            pairs("Or", &classes.map(|class| quote!(__linear::Via<__linear::#class>)).collect::<Vec<_>>())
        }
        Shape::Parts(found) => pairs("Or", &parts(found, &|_, part| shape(part), &|own| own)),
    }
}

/// `in_field` gives the term for what is left of a field, and `around` may wrap each term in which the value's own
/// `Drop` runs.
pub fn parts(
    parts: &Parts,
    in_field: &dyn Fn(&Key, &Shape) -> TokenStream,
    around: &dyn Fn(TokenStream) -> TokenStream,
) -> Vec<TokenStream> {
    let (mut terms, mut needs_shell) = (Vec::new(), parts.shell);
    for (name, fields) in &parts.cases {
        let Some(fields) = fields else { continue };
        for (field, part) in fields.listed.iter().filter(|(_, part)| !part.is_nothing()) {
            let (name, field, part) = (variant(name), key(field), in_field(field, part));
            terms.push(quote!(__linear::In<#name, #field, #part>));
        }
        let is_unbound = !fields.listed.is_empty() && fields.listed.values().all(|part| *part == Shape::All);
        if is_unbound && parts.shell && !name.is_empty() {
            terms.push(quote!(__linear::Unbound));
        }
        if fields.rest {
            let (name, listed) = (variant(name), tuples(&fields.listed.keys().map(key).collect::<Vec<_>>()));
            terms.push(around(quote!(__linear::Other<#name, #listed>)));
            // `Other` and `Unmatched` ask about the type's own `Drop` too.
            needs_shell = false;
        }
    }
    terms.extend(parts.emptied.iter().map(sign).map(|sign| around(quote!(__linear::Emptied<#sign>))));
    if parts.others {
        let listed = tuples(&parts.cases.keys().map(|name| variant(name)).collect::<Vec<_>>());
        terms.push(around(quote!(__linear::Unmatched<#listed>)));
    } else if needs_shell {
        terms.push(around(quote!(__linear::Shell)));
    }
    terms
}
