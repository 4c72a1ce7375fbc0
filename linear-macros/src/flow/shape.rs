//! Which parts of a value are still there.

use crate::base::table::Map;
use std::rc::Rc;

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
    /// What a `for` loop passes by: the error of a `Result`.
    Unyielded,
    /// This part of a future's output.
    Ready(Rc<Shape>),
    /// What std's methods of these classes throw away.
    Via(Vec<&'static str>),
}

#[derive(Clone, PartialEq, Default)]
pub struct Parts {
    /// By variant, with `None` for one that the value cannot be. The empty name is any variant.
    pub cases: Map<String, Option<Fields>>,
    /// The value may be a variant that is not listed, whole.
    pub others: bool,
    /// The type is the user's, so it may have a `Drop` that runs whatever was bound.
    pub shell: bool,
}

#[derive(Clone, PartialEq, Default)]
pub struct Fields {
    pub listed: Map<Key, Shape>,
    /// The fields that are not listed are there, whole.
    pub rest: bool,
}

impl Fields {
    pub fn whole() -> Self {
        Self { listed: Map::default(), rest: true }
    }

    fn get(&self, key: &Key) -> Shape {
        self.listed.get(key).cloned().unwrap_or(if self.rest { Shape::All } else { Shape::Nothing })
    }

    fn combine(&self, other: &Self, rest: bool, each: fn(&Shape, &Shape) -> Shape) -> Self {
        let mut listed = Map::default();
        for key in self.listed.keys_with(&other.listed) {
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
        let only = match &*self.cases {
            [(_, only)] if name.is_empty() => Some(only),
            _ => None,
        };
        match self.cases.get(name).or(self.cases.get("")).or(only) {
            Some(case) => case.clone(),
            None => self.others.then(Fields::whole),
        }
    }

    fn combine(&self, other: &Self, each: fn(Option<Fields>, Option<Fields>) -> Option<Fields>) -> Self {
        let mut cases = Map::default();
        for name in self.cases.keys_with(&other.cases) {
            cases.insert(name.clone(), each(self.case(name), other.case(name)));
        }
        Self { cases, ..Self::default() }
    }

    /// The fields of each variant that the value may be.
    fn variants(&self) -> Vec<&Fields> {
        self.cases.iter().filter_map(|(_, fields)| fields.as_ref()).collect()
    }
}

impl Shape {
    pub fn variant(name: &str, fields: Fields, shell: bool) -> Self {
        if name.is_empty() && fields == Fields::whole() {
            return Self::All;
        }
        Self::Parts(Rc::new(Parts { cases: Map::of(name.to_owned(), Some(fields)), others: false, shell }))
    }

    pub fn via(classes: &[&'static str]) -> Self {
        Self::Via(classes.to_vec())
    }

    /// This shape, as that of the field at `path` of a value that has nothing else left.
    pub fn within(self, path: &[Key]) -> Self {
        path.iter().rev().fold(self, |inner, key| {
            Self::variant("", Fields { listed: Map::of(key.clone(), inner), rest: false }, false)
        })
    }

    pub fn is_nothing(&self) -> bool {
        match self {
            Self::All | Self::Unyielded | Self::Via(_) => false,
            Self::Nothing => true,
            Self::Each(inner) | Self::Item(inner) | Self::Ready(inner) => inner.is_nothing(),
            Self::Parts(parts) => !parts.shell && self.is_bare_shell(),
        }
    }

    /// Whether no field or variant is left.
    pub fn is_bare_shell(&self) -> bool {
        let is_empty = |fields: &&Fields| !fields.rest && fields.listed.iter().all(|(_, shape)| shape.is_nothing());
        matches!(self, Self::Parts(parts) if !parts.others && parts.variants().iter().all(is_empty))
    }

    /// Whether all of the field at the end of these variants and fields is surely there.
    pub fn has_all_of(&self, path: &[(String, Key)]) -> bool {
        let (Self::Parts(parts), [(variant, key), rest @ ..]) = (self, path) else { return *self == Self::All };
        let is_counted_back = |fields: &Fields| matches!(fields.listed.last(), Some((Key::Back(_), _)));
        parts.case(variant).is_some_and(|fields| !is_counted_back(&fields) && fields.get(key).has_all_of(rest))
    }

    /// Whether no value has this shape.
    pub fn is_impossible(&self) -> bool {
        matches!(self, Self::Parts(parts) if !parts.others && parts.variants().is_empty())
    }

    /// What is in both.
    pub fn intersect(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::All, shape) | (shape, Self::All) => shape.clone(),
            (Self::Parts(a), Self::Parts(b)) => {
                let both = a.combine(b, |a, b| {
                    let (a, b) = (a?, b?);
                    let fields = a.combine(&b, a.rest && b.rest, Self::intersect);
                    (!fields.listed.iter().any(|(_, shape)| shape.is_impossible())).then_some(fields)
                });
                let shell = (a.shell || b.shell) && !both.variants().is_empty();
                Self::Parts(Rc::new(Parts { others: a.others && b.others, shell, ..both }))
            }
            (Self::Each(a), Self::Each(b)) => Self::Each(Rc::new(a.intersect(b))),
            (Self::Each(each), Self::Parts(parts)) | (Self::Parts(parts), Self::Each(each)) => {
                let mut parts = Parts::clone(parts);
                if let Some(Some(elements)) = parts.cases.get_mut(&String::new()) {
                    for (_, element) in elements.listed.entries_mut() {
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
                for (_, element) in parts.case("").unwrap_or_default().listed.iter() {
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

    /// The shape of one field. Only the type knows which position is which from the end, so it may be any.
    pub fn field(&self, key: &Key) -> Self {
        let Self::Parts(parts) = self else { return if *self == Self::All { Self::All } else { Self::Nothing } };
        let mut all = Self::Nothing;
        for fields in parts.variants() {
            let mut shape = fields.get(key);
            for (other, alias) in fields.listed.iter() {
                if matches!((key, other), (Key::Index(_), Key::Back(_))) && !fields.listed.has(key) {
                    shape = shape.intersect(alias);
                }
            }
            all = all.union(&shape);
        }
        all
    }
}
