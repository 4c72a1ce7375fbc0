//! Which parts of a value are still there.

use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Key {
    Name(String),
    Index(usize),
    /// A position counted from the end, after `..`.
    Back(usize),
}

#[derive(Clone, PartialEq, Debug)]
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
    Via(Rc<[&'static str]>),
}

#[derive(Clone, PartialEq, Debug, Default)]
pub struct Parts {
    /// By variant, with `None` for one that the value cannot be. The empty name is any variant.
    pub cases: BTreeMap<String, Option<Fields>>,
    /// The value may be a variant that is not listed, whole.
    pub others: bool,
    /// The type is the user's, so it may have a `Drop` that runs whatever was bound.
    pub shell: bool,
}

#[derive(Clone, PartialEq, Debug, Default)]
pub struct Fields {
    pub listed: BTreeMap<Key, Shape>,
    /// The fields that are not listed are there, whole.
    pub rest: bool,
}

impl Fields {
    pub fn whole() -> Self {
        Self { listed: BTreeMap::new(), rest: true }
    }

    fn get(&self, key: &Key) -> Shape {
        self.listed.get(key).cloned().unwrap_or(if self.rest { Shape::All } else { Shape::Nothing })
    }

    fn combine(&self, other: &Self, rest: bool, each: fn(&Shape, &Shape) -> Shape) -> Self {
        let keys = self.listed.keys().chain(other.listed.keys());
        let pairs = keys.map(|key| (key.clone(), each(&self.get(key), &other.get(key))));
        Self { listed: pairs.filter(|(_, shape)| !(rest && *shape == Shape::All)).collect(), rest }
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
        let names = self.cases.keys().chain(other.cases.keys());
        let cases = names.map(|name| (name.clone(), each(self.case(name), other.case(name)))).collect();
        Self { cases, ..Self::default() }
    }
}

impl Shape {
    pub fn variant(name: &str, fields: Fields, shell: bool) -> Self {
        if name.is_empty() && fields == Fields::whole() {
            return Self::All;
        }
        Self::Parts(Rc::new(Parts { cases: BTreeMap::from([(name.to_owned(), Some(fields))]), others: false, shell }))
    }

    /// This shape, as that of the field at `path` of a value that has nothing else left.
    pub fn within(self, path: &[Key]) -> Self {
        path.iter().rev().fold(self, |inner, key| {
            Self::variant("", Fields { listed: BTreeMap::from([(key.clone(), inner)]), rest: false }, false)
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
        let is_empty = |fields: &Fields| !fields.rest && fields.listed.values().all(Self::is_nothing);
        matches!(self, Self::Parts(parts) if !parts.others && parts.cases.values().flatten().all(is_empty))
    }

    /// Whether no value has this shape.
    pub fn is_impossible(&self) -> bool {
        matches!(self, Self::Parts(parts) if !parts.others && parts.cases.values().all(Option::is_none))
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
                let shell = (a.shell || b.shell) && both.cases.values().any(Option::is_some);
                Self::Parts(Rc::new(Parts { others: a.others && b.others, shell, ..both }))
            }
            (Self::Each(a), Self::Each(b)) => Self::Each(Rc::new(a.intersect(b))),
            (Self::Each(each), Self::Parts(parts)) | (Self::Parts(parts), Self::Each(each)) => {
                let mut parts = Parts::clone(parts);
                let elements = parts.cases.values_mut().flatten().flat_map(|fields| fields.listed.values_mut());
                elements.for_each(|element| *element = element.intersect(each));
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
                let elements = parts.cases.values().flatten().flat_map(|fields| fields.listed.values());
                Self::Each(Rc::new(elements.fold(Self::clone(each), |all, element| all.union(element))))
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
        let of = |fields: &Fields| {
            let is_ambiguous = matches!(key, Key::Index(_)) && !fields.listed.contains_key(key);
            let aliases = fields.listed.iter().filter(|(other, _)| is_ambiguous && matches!(other, Key::Back(_)));
            aliases.fold(fields.get(key), |shape, (_, alias)| shape.intersect(alias))
        };
        match self {
            Self::Parts(parts) => {
                parts.cases.values().flatten().fold(Self::Nothing, |all, fields| all.union(&of(fields)))
            }
            Self::All => Self::All,
            _ => Self::Nothing,
        }
    }

    /// The shape without the fields `keys`, which are tracked apart.
    pub fn without<'a>(&self, keys: impl Iterator<Item = &'a Key>) -> Self {
        let listed: BTreeMap<_, _> = keys.map(|key| (key.clone(), Self::Nothing)).collect();
        if listed.is_empty() {
            return self.clone();
        }
        self.intersect(&Self::variant("", Fields { listed, rest: true }, false))
    }
}
