//! Which methods have been called on a value since it was made.
//!
//! After `child.wait()?; child.id()` the value is ordinary if its type is `finished_by(wait)`, which only rustc knows.
//! So a loss carries the names.

use super::shape::Key;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Past this many methods on one way, the first is forgotten.
const MAX_CALLED: usize = 16;
/// Past this many ways, only what they all have in common is kept.
const MAX_TRAILS: usize = 6;

/// The calls on one way through the function.
#[derive(Clone, PartialEq)]
pub struct Trail {
    pub called: Vec<String>,
    /// The one of them that was the last use of any sort.
    pub last: Option<String>,
    /// The kinds of drop that this way ends in. Until it has ended, all of them.
    pub kinds: u8,
}

impl Trail {
    /// Whether any type that loses its value on the `other` way does on this one too.
    fn covers(&self, other: &Self) -> bool {
        other.kinds & !self.kinds == 0
            && self.called.iter().all(|name| other.called.contains(name))
            && (self.last.is_none() || self.last == other.last)
    }
}

/// The ways to one point, none of which covers another. There is at least one.
#[derive(Clone, PartialEq)]
pub struct History(Rc<[Trail]>);

impl Default for History {
    fn default() -> Self {
        Self(Rc::new([Trail { called: Vec::new(), last: None, kinds: u8::MAX }]))
    }
}

impl History {
    /// The history of a value that came by any of these ways.
    pub fn of(ways: impl IntoIterator<Item = Trail>) -> Option<Self> {
        let mut trails: Vec<Trail> = Vec::new();
        for mut new in ways {
            if let Some(same) = trails.iter().find(|old| (&old.called, &old.last) == (&new.called, &new.last)) {
                new.kinds |= same.kinds;
            }
            if !trails.iter().any(|old| old.covers(&new)) {
                trails.retain(|old| !new.covers(old));
                trails.push(new);
            }
            if trails.len() > MAX_TRAILS {
                trails = trails.into_iter().reduce(common).into_iter().collect();
            }
        }
        (!trails.is_empty()).then(|| Self(trails.into()))
    }

    pub fn trails(&self) -> &[Trail] {
        &self.0
    }

    fn map(&self, change: impl Fn(&mut Trail)) -> Self {
        let changed = self.0.iter().cloned().map(|mut trail| {
            change(&mut trail);
            trail
        });
        Self::of(changed).unwrap_or_default()
    }

    pub fn union(&self, other: &Self) -> Self {
        if self.covers(other) {
            return self.clone();
        }
        Self::of(self.0.iter().chain(other.0.iter()).cloned()).unwrap_or_default()
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().all(|theirs| self.0.iter().any(|ours| ours.covers(theirs)))
    }

    pub fn has_last(&self) -> bool {
        self.0.iter().any(|trail| trail.last.is_some())
    }

    /// After a use that is no call.
    pub fn used(&self) -> Self {
        if self.has_last() { self.map(|trail| trail.last = None) } else { self.clone() }
    }

    pub fn calling(&self, name: &String) -> Self {
        self.map(|trail| {
            if !trail.called.contains(name) {
                trail.called.push(name.clone());
            }
            if trail.called.len() > MAX_CALLED {
                trail.called.remove(0);
            }
            trail.last = Some(name.clone());
        })
    }

    pub fn ending_in(&self, kinds: u8) -> Self {
        self.map(|trail| trail.kinds = kinds)
    }
}

fn common(mut ours: Trail, theirs: Trail) -> Trail {
    ours.called.retain(|name| theirs.called.contains(name));
    Trail {
        last: ours.last.filter(|last| Some(last) == theirs.last.as_ref()),
        kinds: ours.kinds | theirs.kinds,
        ..ours
    }
}

/// The histories of a value and of its fields. One that is not listed has had no call.
#[derive(Clone, Default)]
pub struct Histories(BTreeMap<Vec<Key>, History>);

impl Histories {
    pub fn one(path: Vec<Key>, history: History) -> Self {
        Self(BTreeMap::from([(path, history)]))
    }

    pub fn paths(&self) -> impl Iterator<Item = &[Key]> {
        self.0.keys().map(Vec::as_slice)
    }

    pub fn at(&self, path: &[Key]) -> History {
        self.0.get(path).cloned().unwrap_or_default()
    }

    pub fn trails(&self) -> impl Iterator<Item = &Trail> {
        self.0.values().flat_map(History::trails)
    }

    /// Adds the ways of another loss. A field that one of the two does not list is one that it does not drop.
    pub fn absorb(&mut self, other: &Self) {
        for (path, theirs) in &other.0 {
            self.0.entry(path.clone()).and_modify(|ours| *ours = ours.union(theirs)).or_insert_with(|| theirs.clone());
        }
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().all(|(path, theirs)| self.0.get(path).is_none_or(|ours| ours.covers(theirs)))
    }

    /// The same, for the value that has this one at `path`.
    pub fn within(&self, path: &[Key]) -> Self {
        Self(self.0.iter().map(|(inner, history)| ([path, inner].concat(), history.clone())).collect())
    }
}
