//! Patterns as [`Shape`]s: what a pattern leaves unbound (its *holes*), and which values fail to match it.
//!
//! `Some((tx, _))` has the hole `Some{1}`, and misses `None`.

use super::shape::{Fields, Key, Parts, Shape};
use crate::base::syntax::{is_binding, is_parts, peel_pattern, segment, unraw};
use std::collections::BTreeMap;
use std::rc::Rc;
use syn::punctuated::Punctuated;
use syn::{Lit, Member, Pat, Token};

/// Past this many, the rows of a match are merged, which can only make it look less covered.
const MAX_ROWS: usize = 32;

pub fn key(member: &Member) -> Key {
    match member {
        Member::Named(name) => Key::Name(unraw(name)),
        Member::Unnamed(index) => Key::Index(index.index as usize),
    }
}

/// A pattern for one variant, struct or tuple, or for each element of an array.
pub struct Constructor<'a> {
    pub name: String,
    /// The only other variant, if this is one of `Option`, `Result` or `bool`.
    sibling: Option<&'static str>,
    pub fields: Vec<(Key, &'a Pat)>,
    rest: bool,
    /// It is written `Name { .. }`, which is far more often a struct than an imported variant.
    looks_like_a_struct: bool,
    /// Its path has more than its name.
    pub has_parent: bool,
    /// An array's type does not list its elements, so a shape must.
    pub is_array: bool,
}

impl<'a> Constructor<'a> {
    pub fn of(pattern: &'a Pat) -> Option<Self> {
        let (name, parent, (fields, rest)) = match peel_pattern(pattern) {
            Pat::Tuple(tuple) => (String::new(), String::new(), positional(&tuple.elems, is_rest)),
            Pat::Slice(slice) if !slice.elems.iter().any(takes_the_rest) => {
                (String::new(), String::new(), positional(&slice.elems, is_rest))
            }
            Pat::TupleStruct(tuple) => {
                (segment(&tuple.path, 0), segment(&tuple.path, 1), positional(&tuple.elems, is_rest))
            }
            Pat::Struct(found) => {
                let fields = found.fields.iter().map(|field| (key(&field.member), &*field.pat)).collect();
                (segment(&found.path, 0), segment(&found.path, 1), (fields, found.rest.is_some()))
            }
            Pat::Path(path) => (segment(&path.path, 0), segment(&path.path, 1), Default::default()),
            Pat::Ident(name) if !is_binding(name) => (unraw(&name.ident), String::new(), Default::default()),
            Pat::Lit(syn::PatLit { lit: Lit::Bool(truth), .. }) => {
                (truth.value.to_string(), String::new(), Default::default())
            }
            _ => return None,
        };
        let sibling = match (parent.as_str(), name.as_str()) {
            ("" | "Option", "Some") => Some("None"),
            ("" | "Option", "None") => Some("Some"),
            ("" | "Result", "Ok") => Some("Err"),
            ("" | "Result", "Err") => Some("Ok"),
            ("", "true") => Some("false"),
            ("", "false") => Some("true"),
            _ => None,
        };
        let looks_like_a_struct = parent.is_empty() && matches!(peel_pattern(pattern), Pat::Struct(_));
        Some(Self {
            name,
            sibling,
            fields,
            rest,
            looks_like_a_struct,
            has_parent: !parent.is_empty(),
            is_array: matches!(peel_pattern(pattern), Pat::Slice(_)),
        })
    }

    fn is_users(&self) -> bool {
        self.sibling.is_none() && !self.name.is_empty()
    }

    /// The values of this variant that do not match.
    fn misses(&self, has_neighbours: bool) -> Vec<Shape> {
        let mut others = Fields { listed: BTreeMap::new(), rest: !self.is_array };
        if self.is_array {
            others.listed.extend(self.fields.iter().map(|(key, _)| (key.clone(), Shape::All)));
        }
        let mut rows = Vec::new();
        for (key, pattern) in &self.fields {
            for shape in misses(pattern, has_neighbours || self.fields.len() > 1) {
                let mut fields = others.clone();
                fields.listed.insert(key.clone(), shape);
                rows.push(Shape::variant(&self.name, fields, false));
            }
        }
        rows
    }
}

fn whole_variant(name: &str) -> Shape {
    Shape::variant(name, Fields { listed: BTreeMap::new(), rest: !matches!(name, "None" | "true" | "false") }, false)
}

fn is_rest(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Rest(_))
}

/// `..` or `name @ ..`.
fn takes_the_rest(pattern: &Pat) -> bool {
    is_rest(pattern) || matches!(pattern, Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) if is_rest(inner))
}

/// Gives each element its position, and says whether one of them is `..`.
pub fn positional<T>(elements: &Punctuated<T, Token![,]>, is_rest: fn(&T) -> bool) -> (Vec<(Key, &T)>, bool) {
    let (mut keyed, mut has_rest) = (Vec::new(), false);
    for (index, element) in elements.iter().enumerate() {
        match element {
            element if is_rest(element) => has_rest = true,
            element if has_rest => keyed.push((Key::Back(elements.len() - 1 - index), element)),
            element => keyed.push((Key::Index(index), element)),
        }
    }
    (keyed, has_rest)
}

/// The parts of a matching value that the pattern does not move out.
pub fn holes(pattern: &Pat) -> Shape {
    if let Some(found) = Constructor::of(pattern) {
        let listed = found.fields.iter().map(|(key, pattern)| (key.clone(), holes(pattern))).collect();
        return Shape::variant(&found.name, Fields { listed, rest: found.rest }, found.is_users());
    }
    match peel_pattern(pattern) {
        Pat::Wild(_) | Pat::Rest(_) => Shape::All,
        Pat::Ident(name) if name.by_ref.is_some() => name.subpat.as_ref().map_or(Shape::All, |(_, inner)| holes(inner)),
        Pat::Or(or) => union_over(&or.cases, holes),
        Pat::Slice(slice) => Shape::Each(Rc::new(union_over(&slice.elems, holes))),
        _ => Shape::Nothing,
    }
}

/// The values that may match, whole.
pub fn matching(pattern: &Pat) -> Shape {
    match (Constructor::of(pattern).filter(|found| !found.is_array), peel_pattern(pattern)) {
        (Some(found), _) => {
            let listed = found.fields.iter().map(|(key, pattern)| (key.clone(), matching(pattern))).collect();
            Shape::variant(&found.name, Fields { listed, rest: found.rest }, found.is_users())
        }
        (None, Pat::Or(or)) => union_over(&or.cases, matching),
        (None, _) => Shape::All,
    }
}

fn union_over<P>(patterns: &Punctuated<Pat, P>, shape: impl Fn(&Pat) -> Shape) -> Shape {
    Shape::union_of(&patterns.iter().map(shape).collect::<Vec<_>>())
}

/// The values that do not match, as alternatives.
fn misses(pattern: &Pat, has_neighbours: bool) -> Vec<Shape> {
    let mut unmatched = Unmatched { has_neighbours, ..Unmatched::default() };
    unmatched.subtract(pattern);
    unmatched.rows()
}

/// The values that no arm so far has taken.
#[derive(Default)]
pub struct Unmatched {
    /// For each variant that an arm has named, the alternatives left. The empty name is a tuple.
    named: BTreeMap<String, Vec<Shape>>,
    /// Every variant is among `named`.
    closed: bool,
    /// The pattern is one field among several. If `Name { .. }` were then taken for a variant that may not match,
    /// the other fields would be reported as left over, so it is taken for a struct.
    has_neighbours: bool,
}

impl Unmatched {
    pub fn subtract(&mut self, pattern: &Pat) {
        if let Some(found) = Constructor::of(pattern) {
            if self.closed && self.named.is_empty() {
                return;
            }
            self.closed |=
                !found.is_users() || found.name == "Self" || (self.has_neighbours && found.looks_like_a_struct);
            if let Some(sibling) = found.sibling {
                self.named.entry(sibling.to_owned()).or_insert_with(|| vec![whole_variant(sibling)]);
            }
            let misses = found.misses(self.has_neighbours);
            let rows = self.named.entry(found.name).or_insert_with(|| vec![Shape::All]);
            for row in std::mem::take(rows) {
                for miss in &misses {
                    let both = row.intersect(miss);
                    if !both.is_impossible() {
                        rows.push(both);
                    }
                }
            }
            if rows.len() > MAX_ROWS {
                *rows = vec![Shape::union_of(rows)];
            }
            return;
        }
        match peel_pattern(pattern) {
            Pat::Or(or) => or.cases.iter().for_each(|case| self.subtract(case)),
            Pat::Ident(syn::PatIdent { ident, subpat: Some((_, inner)), .. }) => {
                self.subtract(inner);
                // `receiver` writes this around the pattern of a declared type, where a lone name is the struct's.
                self.closed |= is_parts(ident) && Constructor::of(inner).is_some_and(|found| !found.has_parent);
            }
            // A slice pattern that can move elements matches an array, so it cannot fail on length.
            Pat::Slice(slice) if !slice.elems.iter().all(|element| misses(element, true).is_empty()) => {}
            Pat::Ident(_) | Pat::Wild(_) | Pat::Rest(_) | Pat::Macro(_) | Pat::Slice(_) => {
                *self = Self { closed: true, ..Self::default() }
            }
            _ => {}
        }
    }

    fn rows(&self) -> Vec<Shape> {
        let mut rows: Vec<Shape> = self.named.values().flatten().cloned().collect();
        if !self.closed {
            let cases: BTreeMap<_, _> = self.named.keys().map(|name| (name.clone(), None)).collect();
            rows.push(if cases.is_empty() {
                Shape::All
            } else {
                Shape::Parts(Rc::new(Parts { cases, others: true, ..Parts::default() }))
            });
        }
        rows
    }

    /// All that is left, as one shape.
    pub fn shape(&self) -> Shape {
        Shape::union_of(&self.rows())
    }

    /// What an arm with this pattern leaves behind, of the values that reach it.
    pub fn holes(&self, pattern: &Pat) -> Shape {
        if let Pat::Or(or) = peel_pattern(pattern) {
            return union_over(&or.cases, |case| self.holes(case));
        }
        let holes = holes(pattern);
        if holes.is_nothing() || holes.is_bare_shell() {
            return holes;
        }
        let mut rows = match Constructor::of(pattern) {
            Some(found) => self.named.get(&found.name).cloned().unwrap_or_else(|| vec![Shape::All]),
            None => self.rows(),
        };
        for row in &mut rows {
            *row = holes.intersect(row);
        }
        Shape::union_of(&rows)
    }
}
