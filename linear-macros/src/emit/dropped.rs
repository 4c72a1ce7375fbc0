//! The part of a value that a loss drops, with the methods that have been called on it and on its fields.
//!
//! Those matter only to an adopted type: see `linear-core`'s `check/adopted.rs`.

use super::term::{self, Term, UNIT, named};
use crate::base::protocol::kinds::CANCEL_ALONE;
use crate::flow::{Fields, Key, Loss, Shape, Trail};
use std::collections::{BTreeMap, BTreeSet};

pub struct Dropped {
    shape: Shape,
    /// For each field that has had a method called, or for the whole: one entry for each way to the drop.
    calls: BTreeMap<Vec<Key>, Vec<Calls>>,
}

/// The parameters of one `Called`.
struct Calls {
    last: Option<Term>,
    earlier: Vec<Term>,
    within: Option<Term>,
    /// The kinds of drop on this way, if they are not all that are asked about.
    kinds: Option<u8>,
}

impl Dropped {
    /// What `loss` drops by these `kinds` of drop.
    pub fn new(loss: &Loss, kinds: u8) -> Self {
        let after = loss.after.as_ref().filter(|after| after.method().is_some());
        let paths = loss.histories.paths().chain(after.map(|after| &after.path[..]));
        let mut calls = BTreeMap::new();
        for path in paths.chain(loss.within.as_ref().map(|_| &[][..])).collect::<BTreeSet<_>>() {
            let after = after.filter(|after| after.path == path);
            let within = loss.within.as_ref().filter(|_| path.is_empty());
            let describe = |trail: &Trail| {
                let last = after.and_then(|after| after.method()).or(trail.last.as_ref());
                let earlier = trail.called.iter().filter(|name| Some(*name) != last);
                Calls {
                    last: match after {
                        Some(after) => Some(term::usage(&after.kind)),
                        None => last.map(|name| term::method(name, false)),
                    },
                    earlier: earlier.map(|name| term::method(name, false)).collect(),
                    within: within.map(|name| term::method(name, false)),
                    kinds: Some(trail.kinds & kinds).filter(|own| *own != kinds && kinds & CANCEL_ALONE == 0),
                }
            };
            let mut all: Vec<_> = loss.histories.at(path).trails().iter().map(describe).collect();
            all.retain(|calls| calls.kinds != Some(0));
            if !all.iter().all(Calls::is_blank) {
                calls.insert(path.to_vec(), all);
            }
        }
        Self { shape: loss.shape.clone(), calls }
    }

    /// Whether it is all of a value that has had no method called.
    pub fn is_whole(&self) -> bool {
        self.shape == Shape::All && self.calls.is_empty()
    }

    /// If it is all of a value, reached in one way that ends in a call: the methods called before that one.
    pub fn before_the_last(&self) -> Option<&[Term]> {
        let all = self.calls.get(&Vec::new()).filter(|_| self.shape == Shape::All && self.calls.len() == 1)?;
        let [Calls { last: Some(_), earlier, within: None, kinds: None }] = &all[..] else { return None };
        Some(earlier)
    }

    pub fn to_type(&self) -> Term {
        self.part(&self.shape, &[])
    }

    fn part(&self, shape: &Shape, path: &[Key]) -> Term {
        let around = |own: Term| match self.calls.get(path) {
            Some(all) => term::pairs("Or", &all.iter().map(|calls| calls.around(&own)).collect::<Vec<_>>()),
            None => own,
        };
        let fields = self.calls.keys().filter_map(|called| called.strip_prefix(path)?.first());
        let listed: BTreeMap<_, _> = fields.map(|field| (field.clone(), Shape::All)).collect();
        match shape {
            Shape::All if listed.is_empty() => around(term::shape(shape)),
            Shape::All => self.part(&Shape::variant("", Fields { listed, rest: true }, false), path),
            Shape::Parts(parts) => {
                let in_field = |key: &Key, part: &Shape| self.part(part, &[path, std::slice::from_ref(key)].concat());
                let mut parts = (**parts).clone();
                for fields in parts.cases.values_mut().flatten().filter(|fields| fields.rest) {
                    for (key, whole) in &listed {
                        fields.listed.entry(key.clone()).or_insert_with(|| whole.clone());
                    }
                }
                term::pairs("Or", &term::parts(&parts, &in_field, &around))
            }
            _ => term::shape(shape),
        }
    }
}

impl Calls {
    fn is_blank(&self) -> bool {
        self.last.is_none() && self.earlier.is_empty() && self.within.is_none()
    }

    fn around(&self, shape: &Term) -> Term {
        let (last, earlier) = (self.last.clone().unwrap_or(UNIT), term::tuples(&self.earlier));
        let called = match &self.within {
            _ if self.is_blank() => shape.clone(),
            Some(within) => named("Called", [last, earlier, shape.clone(), within.clone()]),
            None => named("Called", [last, earlier, shape.clone()]),
        };
        match self.kinds {
            Some(kinds) => named(&format!("Lost{kinds}"), [called]),
            None => called,
        }
    }
}
