//! What a crate has worked out about its items, and hands on to the crates that depend on it.
//!
//! Items go by their last names. That only chooses which attribute to write: rustc still decides each type.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::check::source::{Definition, Exit, Ty};
use crate::settings::AdoptedType;

#[derive(Serialize, Deserialize, Clone, Default, Hash)]
#[serde(default)]
pub struct Facts {
    /// From the table of known types, and from the manifests.
    pub adopted: BTreeSet<AdoptedType>,
    pub holders: BTreeMap<String, BTreeSet<Holder>>,
    /// The methods that finish some linear type.
    pub methods: BTreeMap<String, Finish>,
    pub helpers: BTreeMap<String, BTreeSet<Helper>>,
    /// For each trait, its methods that consume or finish `self`.
    pub traits: BTreeMap<String, BTreeMap<String, Finish>>,
    pub macros: BTreeMap<String, Exit>,
    /// The macros that give an `Err`.
    pub failures: BTreeSet<String>,
    /// The holders that flush whatever they write.
    pub tidy: BTreeSet<String>,
}

/// A type that is linear, or may hold a linear value.
#[derive(Serialize, Deserialize, Clone, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Holder {
    pub parameters: Vec<String>,
    pub fields: Vec<Ty>,
    /// The user has declared it linear.
    pub is_linear: bool,
    /// It may be linear whatever its arguments are.
    pub is_concrete: bool,
}

#[derive(Serialize, Deserialize, Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finish {
    /// The call must be the value's last use, as with `consumed_by`.
    LastUse,
    /// The value is ordinary after the call, as with `finished_by`.
    ForGood,
}

/// A function that finishes what one of its parameters points at.
#[derive(Serialize, Deserialize, Clone, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Helper {
    /// The name of its module or type.
    pub home: String,
    pub has_receiver: bool,
    /// `self` counts.
    pub parameter: usize,
    pub finish: Finish,
    /// It finishes the argument itself, and not values inside it.
    pub is_whole: bool,
}

/// A linear type inside the type of a lost value.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit<'a> {
    Declared(String),
    Adopted(&'a AdoptedType),
    /// Its buffer is empty, or it finishes itself when it is dropped, over memory that cannot fail.
    Harmless,
}

impl Facts {
    pub fn absorb(&mut self, other: Self) {
        self.adopted.extend(other.adopted);
        other.holders.into_iter().for_each(|(name, all)| self.holders.entry(name).or_default().extend(all));
        other.methods.into_iter().for_each(|(name, finish)| _ = self.add_method(&name, finish));
        other.helpers.into_iter().for_each(|(name, all)| self.helpers.entry(name).or_default().extend(all));
        other.traits.into_iter().for_each(|(name, all)| self.traits.entry(name).or_default().extend(all));
        self.macros.extend(other.macros);
        self.failures.extend(other.failures);
        self.tidy.extend(other.tidy);
    }

    /// Says whether that is news. Of two meanings of a name, the one that refuses less holds.
    pub fn add_method(&mut self, name: &str, finish: Finish) -> bool {
        let is_news = self.methods.get(name) < Some(&finish);
        if is_news {
            self.methods.insert(name.to_owned(), finish);
        }
        is_news
    }

    /// The adopted types that `ty` may be.
    pub fn adopted_as(&self, ty: &Ty) -> Vec<&AdoptedType> {
        let named: Vec<_> = self.adopted.iter().filter(|adopted| adopted.name() == ty.name()).collect();
        // A crate may re-export a type from one of its parts, as sqlx does from `sqlx_core`.
        let is_home = |adopted: &&AdoptedType| {
            ty.path.iter().any(|part| part.strip_suffix("_core").unwrap_or(part) == adopted.crate_name())
        };
        let is_elsewhere = || {
            self.holders.contains_key(ty.name())
                || ty.path.first().is_some_and(|first| ["std", "core", "alloc"].contains(&first.as_str()))
        };
        match named.iter().copied().filter(is_home).collect::<Vec<_>>() {
            at_home if at_home.is_empty() && !is_elsewhere() => named,
            at_home => at_home,
        }
    }

    /// Whether `ty` may own a linear value.
    pub fn may_be_linear(&self, ty: &Ty) -> bool {
        ty.owns(&|ty| {
            self.holders.get(ty.name()).is_some_and(|all| all.iter().any(|holder| holder.is_concrete))
                || self.adopted_as(ty).iter().any(|adopted| adopted.inherit.is_empty())
        })
    }

    /// Whether this very definition is a holder, and not only another of its name.
    pub fn may_hold(&self, definition: &Definition) -> bool {
        let mut holders = self.holders.get(&definition.name).into_iter().flatten();
        holders
            .any(|holder| holder.parameters == definition.parameters && holder.fields.len() == definition.fields.len())
    }

    pub fn culprits(&self, ty: &Ty) -> BTreeSet<Culprit<'_>> {
        let (mut found, mut opened) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = vec![(ty.pointee().clone(), false)];
        while let Some((ty, is_flushed)) = pending.pop() {
            let adopted = self.adopted_as(&ty);
            for &adopted in adopted.iter().filter(|adopted| adopted.inherit.is_empty()) {
                let is_harmless =
                    adopted.finishes_on_drop && self.cannot_fail(&ty) || is_flushed && adopted.is_buffer();
                found.insert(if is_harmless { Culprit::Harmless } else { Culprit::Adopted(adopted) });
            }
            let is_flushed = is_flushed || self.tidy.contains(ty.name());
            // Each is opened once, which ends the walk of a recursive type.
            let is_new = adopted.is_empty() && opened.insert(ty.name().to_owned());
            for holder in self.holders.get(ty.name()).into_iter().flatten().filter(|_| is_new) {
                if holder.is_linear {
                    found.insert(Culprit::Declared(ty.name().to_owned()));
                } else {
                    let fields = holder.fields.iter().map(|field| field.with(&holder.parameters, &ty.arguments));
                    pending.extend(fields.map(|field| (field, is_flushed)));
                }
            }
            pending.extend(ty.owned().iter().map(|argument| (argument.clone(), is_flushed)));
        }
        found
    }

    /// Whether every write to a `writer` succeeds. A slice can fill up, so it is not among these.
    fn cannot_fail(&self, writer: &Ty) -> bool {
        let writer = writer.pointee();
        let passes_on = ["Cursor", "Box", "LineWriter"].contains(&writer.name()) || !self.adopted_as(writer).is_empty();
        match writer.arguments.first() {
            Some(inner) if passes_on => self.cannot_fail(inner),
            _ => ["Vec", "VecDeque", "Sink", "Empty"].contains(&writer.name()),
        }
    }
}
