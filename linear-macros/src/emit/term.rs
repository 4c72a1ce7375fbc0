//! The types that obligations are made of, as text. None has a span or any text of the user's.

use crate::base::protocol::{hash, method_hash};
use crate::flow::{Consumer, ConsumerKind, Key, Parts, Shape};
use crate::known::methods::takes_self;

/// Joins `leaves` two by two. A flat list would nest too deeply for the solver.
pub fn tree<T: Clone>(leaves: &[T], join: &dyn Fn(T, T) -> T) -> Option<T> {
    if leaves.len() < 2 {
        return leaves.first().cloned();
    }
    let (front, back) = leaves.split_at(leaves.len() / 2);
    Some(join(tree(front, join)?, tree(back, join)?))
}

pub fn tuples(leaves: &[String]) -> String {
    tree(leaves, &|front, back| format!("({front}, {back})")).unwrap_or("()".into())
}

/// The same, in a type of `linear-core`'s that has two parameters.
pub fn pairs(pair: &str, leaves: &[String]) -> String {
    tree(leaves, &|front, back| format!("__linear::{pair}<{front}, {back}>")).unwrap_or("()".into())
}

pub fn key(key: &Key) -> String {
    let mut number = match key {
        Key::Name(name) => hash(name) as usize & 0o7777_7777,
        Key::Index(index) => *index,
        Key::Back(index) => *index | 0o4000_0000,
    };
    let mut digits = Vec::new();
    while digits.len() < 4 && (number > 0 || digits.is_empty()) {
        digits.push(format!("__linear::D{:02o}", number & 0o77));
        number >>= 6;
    }
    format!("__linear::Key<{}>", digits.join(", "))
}

pub fn variant(name: &str) -> String {
    if name.is_empty() { "__linear::Any".into() } else { key(&Key::Name(name.to_owned())) }
}

pub fn call(call: &Consumer) -> String {
    let mut term = match &call.kind {
        ConsumerKind::Method { name, is_discarded } => {
            format!("__linear::{}<{}>", takes_self(name).type_name(), method_hash(name, *is_discarded))
        }
        ConsumerKind::Deref => "__linear::Unboxed".into(),
        ConsumerKind::Field => "__linear::Taken".into(),
    };
    for field in call.path.iter().rev() {
        term = format!("__linear::At<{}, {term}>", key(field));
    }
    term
}

pub fn shape(whole: &Shape) -> String {
    let mut terms = Vec::new();
    match whole {
        Shape::Nothing => {}
        Shape::All => return "__linear::All".into(),
        Shape::Unyielded => return "__linear::Unyielded".into(),
        Shape::Each(inner) => return format!("__linear::Each<{}>", shape(inner)),
        Shape::Item(inner) => return format!("__linear::Item<{}>", shape(inner)),
        Shape::Ready(inner) => return format!("__linear::Ready<{}>", shape(inner)),
        Shape::Via(classes) => {
            for class in classes {
                terms.push(format!("__linear::Via<__linear::{class:?}>"));
            }
        }
        Shape::Parts(found) => terms = parts(found),
    }
    pairs("Or", &terms)
}

fn parts(parts: &Parts) -> Vec<String> {
    let (mut terms, mut variants, mut needs_shell) = (Vec::new(), Vec::new(), parts.shell);
    for (name, fields) in parts.cases.iter() {
        let name = variant(name);
        if let Some(fields) = fields {
            let mut listed = Vec::new();
            for (field, part) in fields.listed.iter() {
                let field = key(field);
                if !part.is_nothing() {
                    terms.push(format!("__linear::In<{name}, {field}, {}>", shape(part)));
                }
                listed.push(field);
            }
            if fields.rest {
                terms.push(format!("__linear::Other<{name}, {}>", tuples(&listed)));
                needs_shell = false;
            }
        }
        variants.push(name);
    }
    if parts.others {
        terms.push(format!("__linear::Unmatched<{}>", tuples(&variants)));
    } else if needs_shell {
        terms.push("__linear::Shell".into());
    }
    terms
}
