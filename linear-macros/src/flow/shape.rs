//! Which parts of a value are still there, described without knowing its type.
//!
//! After `let (a, _) = pair;` the shape of `pair` is "field 1". A loss carries the shape that is dropped, and rustc
//! then looks for something linear in just that part of the type.

use super::evidence::{Evidence, Sign};
use super::report::SubjectId;
use crate::base::protocol::Via;
use std::collections::BTreeMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Names a field.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Name(String),
    Index(usize),
    /// A position counted from the end, after `..`.
    Back(usize),
}

#[derive(Clone, PartialEq)]
pub enum Shape {
    All,
    Nothing,
    Parts(Rc<Parts>),
    /// This part of each element of an array.
    Each(Rc<Shape>),
    /// This part of each item that the value yields.
    Item(Rc<Shape>),
    /// What a `for` loop over the value never yields: the error of a `Result`.
    Unyielded,
    /// The messages that wait in a channel.
    Queued,
    /// This part of a future's output.
    Ready(Rc<Shape>),
    /// What std's methods of these classes throw away.
    Via(Vec<Via>),
}

#[derive(Clone, PartialEq, Default)]
pub struct Parts {
    /// By variant, with `None` for one that the value cannot be. The empty name is any variant.
    pub cases: BTreeMap<String, Option<Fields>>,
    /// The value may be a variant that is not listed, whole.
    pub others: bool,
    /// The type is the user's, so it may have a `Drop` that runs whatever was bound.
    pub shell: bool,
    /// The value may also be whole, with one of these signs that it is empty.
    pub emptied: BTreeSet<Sign>,
}

#[derive(Clone, PartialEq, Default)]
pub struct Fields {
    pub listed: BTreeMap<Key, Shape>,
    /// The fields that are not listed are there, whole.
    pub rest: bool,
}

fn all_keys<'a, K: Ord, V>(a: &'a BTreeMap<K, V>, b: &'a BTreeMap<K, V>) -> BTreeSet<&'a K> {
    a.keys().chain(b.keys()).collect()
}

impl Fields {
    pub fn whole() -> Self {
        Self { listed: BTreeMap::new(), rest: true }
    }

    fn get(&self, key: &Key) -> Shape {
        self.listed.get(key).cloned().unwrap_or(if self.rest { Shape::All } else { Shape::Nothing })
    }

    fn combine(&self, other: &Self, rest: bool, each: fn(&Shape, &Shape) -> Shape) -> Self {
        let mut listed = BTreeMap::new();
        for key in all_keys(&self.listed, &other.listed) {
            let shape = each(&self.get(key), &other.get(key));
            if !(rest && shape == Shape::All) {
                listed.insert(key.clone(), shape);
            }
        }
        Self { listed, rest }
    }
}

impl Parts {
    fn case(&self, name: &str) -> Option<Fields> {
        let only = self.cases.values().next().filter(|_| name.is_empty() && self.cases.len() == 1);
        match self.cases.get(name).or(self.cases.get("")).or(only) {
            Some(case) => case.clone(),
            None => self.others.then(Fields::whole),
        }
    }

    fn combine(&self, other: &Self, each: fn(Option<Fields>, Option<Fields>) -> Option<Fields>) -> Self {
        let mut cases = BTreeMap::new();
        for name in all_keys(&self.cases, &other.cases) {
            cases.insert(name.clone(), each(self.case(name), other.case(name)));
        }
        Self { cases, emptied: &self.emptied | &other.emptied, ..Self::default() }
    }

    /// Whether the value can only be one of the cases.
    fn is_listed(&self) -> bool {
        !self.others && self.emptied.is_empty()
    }

    /// The fields of each variant that the value may be.
    fn variants(&self) -> Vec<&Fields> {
        self.cases.values().flatten().collect()
    }
}

impl Shape {
    pub fn variant(name: &str, fields: Fields, shell: bool) -> Self {
        if name.is_empty() && fields == Fields::whole() {
            return Self::All;
        }
        Self::Parts(Rc::new(Parts {
            cases: BTreeMap::from([(name.to_owned(), Some(fields))]),
            shell,
            ..Parts::default()
        }))
    }

    /// A whole value of which this is known.
    pub fn emptied(evidence: &Evidence) -> Self {
        match evidence.signs() {
            Some(signs) if signs.is_empty() => Self::Nothing,
            Some(signs) if !signs.iter().any(|sign| matches!(sign, Sign::Lacks(_))) => {
                Self::Parts(Rc::new(Parts { emptied: signs.clone(), ..Parts::default() }))
            }
            _ => Self::All,
        }
    }

    /// The same shape, for a type that heeds no sign.
    pub fn without_evidence(&self) -> Self {
        let Self::Parts(parts) = self else { return self.clone() };
        let mut parts = Parts::clone(parts);
        for fields in parts.cases.values_mut().flatten() {
            fields.listed.values_mut().for_each(|field| *field = field.without_evidence());
            fields.listed.retain(|_, field| !(fields.rest && *field == Self::All));
        }
        let is_whole = !parts.emptied.is_empty() || parts.cases.get("") == Some(&Some(Fields::whole()));
        if is_whole { Self::All } else { Self::Parts(parts.into()) }
    }

    pub fn has_evidence(&self) -> bool {
        let Self::Parts(parts) = self else { return false };
        !parts.emptied.is_empty()
            || parts.variants().iter().flat_map(|fields| fields.listed.values()).any(Self::has_evidence)
    }

    /// Whether nothing has been moved out.
    pub fn is_whole(&self) -> bool {
        self.without_evidence() == Self::All
    }

    /// Whether a field has been moved out, and the value is otherwise there.
    pub fn lacks_a_field(&self) -> bool {
        let has_hole = |fields: &&Fields| fields.rest && fields.listed.values().any(Self::is_nothing);
        matches!(self, Self::Parts(parts) if parts.variants().iter().any(has_hole))
    }

    /// The receivers of the calls of `append` that its signs rest on.
    pub fn appenders(&self) -> BTreeSet<SubjectId> {
        let Self::Parts(parts) = self else { return BTreeSet::new() };
        let own = parts.emptied.iter().filter_map(Sign::appender);
        own.chain(parts.variants().iter().flat_map(|fields| fields.listed.values()).flat_map(Self::appenders)).collect()
    }

    pub fn via(classes: &[Via]) -> Self {
        Self::Via(classes.to_vec())
    }

    /// This shape, as that of the field at `path` of a value that has nothing else left.
    pub fn within(self, path: &[Key]) -> Self {
        path.iter().rev().fold(self, |inner, key| {
            Self::variant("", Fields { listed: BTreeMap::from([(key.clone(), inner)]), rest: false }, false)
        })
    }

    pub fn is_nothing(&self) -> bool {
        match self {
            Self::All | Self::Unyielded | Self::Queued | Self::Via(_) => false,
            Self::Nothing => true,
            Self::Each(inner) | Self::Item(inner) | Self::Ready(inner) => inner.is_nothing(),
            Self::Parts(parts) => !parts.shell && self.is_bare_shell(),
        }
    }

    /// Whether no field or variant is left.
    pub fn is_bare_shell(&self) -> bool {
        let is_empty = |fields: &&Fields| !fields.rest && fields.listed.values().all(Self::is_nothing);
        matches!(self, Self::Parts(parts) if parts.is_listed() && parts.variants().iter().all(is_empty))
    }

    /// Whether all of the field at the end of these variants and fields is surely there.
    pub fn has_all_of(&self, path: &[(String, Key)]) -> bool {
        let (Self::Parts(parts), [(variant, key), rest @ ..]) = (self, path) else { return *self == Self::All };
        let is_counted_back = |fields: &Fields| matches!(fields.listed.last_key_value(), Some((Key::Back(_), _)));
        parts.case(variant).is_some_and(|fields| !is_counted_back(&fields) && fields.get(key).has_all_of(rest))
    }

    /// Whether no value has this shape.
    pub fn is_impossible(&self) -> bool {
        matches!(self, Self::Parts(parts) if parts.is_listed() && parts.variants().is_empty())
    }

    /// What is in both.
    pub fn intersect(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::All, shape) | (shape, Self::All) => shape.clone(),
            (Self::Parts(a), Self::Parts(b)) => {
                let both = a.combine(b, |a, b| {
                    let (a, b) = (a?, b?);
                    let fields = a.combine(&b, a.rest && b.rest, Self::intersect);
                    (!fields.listed.values().any(Self::is_impossible)).then_some(fields)
                });
                let shell = (a.shell || b.shell) && !both.variants().is_empty();
                Self::Parts(Rc::new(Parts { others: a.others && b.others, shell, ..both }))
            }
            (Self::Each(a), Self::Each(b)) => Self::Each(Rc::new(a.intersect(b))),
            (Self::Each(each), Self::Parts(parts)) | (Self::Parts(parts), Self::Each(each)) => {
                let mut parts = Parts::clone(parts);
                if let Some(Some(elements)) = parts.cases.get_mut("") {
                    for element in elements.listed.values_mut() {
                        *element = element.intersect(each);
                    }
                }
                Self::Parts(Rc::new(parts))
            }
            _ => Self::Nothing,
        }
    }

    /// What is in either.
    pub fn union(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Nothing, shape) | (shape, Self::Nothing) => shape.clone(),
            (Self::Parts(a), Self::Parts(b)) => {
                let either = a.combine(b, |a, b| match (a, b) {
                    (Some(a), Some(b)) => Some(a.combine(&b, a.rest || b.rest, Self::union)),
                    (a, b) => a.or(b),
                });
                if either.cases.get("") == Some(&Some(Fields::whole())) {
                    return Self::All;
                }
                Self::Parts(Rc::new(Parts { others: a.others || b.others, shell: a.shell || b.shell, ..either }))
            }
            (Self::Each(a), Self::Each(b)) => Self::Each(Rc::new(a.union(b))),
            (Self::Each(each), Self::Parts(parts)) | (Self::Parts(parts), Self::Each(each)) => {
                let mut all = Self::clone(each);
                for element in parts.case("").unwrap_or_default().listed.values() {
                    all = all.union(element);
                }
                Self::Each(Rc::new(all))
            }
            (Self::Item(a), Self::Item(b)) => Self::Item(Rc::new(a.union(b))),
            _ => Self::All,
        }
    }

    /// The union of many, in halves, so that a long `match` does not cost the square of its arms.
    pub fn union_of(shapes: &[Self]) -> Self {
        match shapes {
            [] => Self::Nothing,
            [only] => only.clone(),
            _ => {
                let (front, back) = shapes.split_at(shapes.len() / 2);
                Self::union_of(front).union(&Self::union_of(back))
            }
        }
    }

    /// The shape of one field. Without the tuple's length, a position from the end may be any position from the front.
    pub fn field(&self, key: &Key) -> Self {
        let Self::Parts(parts) = self else { return if *self == Self::All { Self::All } else { Self::Nothing } };
        let mut all = if parts.emptied.is_empty() { Self::Nothing } else { Self::All };
        for fields in parts.variants() {
            let mut shape = fields.get(key);
            for (other, alias) in fields.listed.iter() {
                if matches!((key, other), (Key::Index(_), Key::Back(_))) && !fields.listed.contains_key(key) {
                    shape = shape.intersect(alias);
                }
            }
            all = all.union(&shape);
        }
        all
    }
}
