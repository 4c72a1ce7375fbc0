//! Chooses the types that a crate adopts, from the table of known types and from the manifests.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::files::hash;
use super::infer::Methods;
use super::known;
use super::plan::Plan;
use super::record::Library;
use super::support::Level;
use crate::rustc::Arguments;
use crate::settings::AdoptedType;

/// An adopted type, and how this crate reaches it.
pub struct Adoption {
    pub ty: AdoptedType,
    /// The crate's name among rustc's `--extern`s, or `self`.
    pub extern_name: String,
    /// That crate's metadata, unless it is this one or std.
    home: Option<PathBuf>,
    /// It is from a manifest, and not from the table of known types.
    pub is_users: bool,
    /// A dependency that has adopted the type on the same terms.
    pub made_by: Option<String>,
}

#[derive(Default)]
pub struct Adoptions {
    pub all: Vec<Adoption>,
    /// A crate may get a known type through another, so each library is made an `--extern` of its own.
    pub externs: Vec<(String, PathBuf)>,
    /// One for each dependency of an unknown version.
    pub notes: Vec<String>,
}

impl Adoptions {
    pub fn choose(plan: &Plan, arguments: &Arguments, libraries: &BTreeSet<Library>, has_std: bool) -> Self {
        let mut chosen = Self::default();
        let rows_of = |name: &str| {
            let rows = known::TABLE.iter().filter(|row| row.crate_name() == name && has_std);
            rows.filter(|row| !plan.ignores(&row.adopted())).collect::<Vec<_>>()
        };
        rows_of("std").into_iter().for_each(|row| chosen.add(row.adopted(), "std", None, false));
        for (index, library) in libraries.iter().enumerate() {
            let (rows, extern_name) = (rows_of(&library.name), format!("__linear_library_{index}"));
            let is_direct = arguments.externs().any(|(_, path)| path == library.metadata);
            if is_direct && !rows.is_empty() && !rows.iter().any(|row| row.knows(library.version)) {
                let (name, (major, minor)) = (&library.name, library.version);
                chosen.notes.push(format!(
                    "the types of {name} {major}.{minor} were not checked, as that version is unknown; \
                     name them under `metadata.linear.types`"
                ));
            }
            for row in rows.into_iter().filter(|row| row.knows(library.version) && row.exists_with(&library.features)) {
                chosen.add(row.adopted(), &extern_name, Some(library.metadata.clone()), false);
            }
            chosen.externs.push((extern_name, library.metadata.clone()));
        }
        for ty in plan.types().filter(|ty| !plan.ignores(ty)) {
            let name = ty.crate_name();
            let home = arguments.externs().find(|(own, _)| *own == name).map(|(_, path)| path.to_owned());
            if name == "core" || name == "std" && has_std || home.is_some() {
                chosen.add(ty.clone(), name, home, true);
            } else if name == arguments.crate_name() {
                chosen.add(ty.clone(), "self", None, true);
            }
        }
        chosen
    }

    fn add(&mut self, ty: AdoptedType, extern_name: &str, home: Option<PathBuf>, is_users: bool) {
        self.all.push(Adoption { ty, extern_name: extern_name.to_owned(), home, is_users, made_by: None });
    }

    /// Leaves to the dependencies what they have `made`, and returns the key of each adoption.
    ///
    /// rustc can weigh two aliases of a type that disagree on a method, but not three. So a chain of members must not
    /// add one each. `core` tells the copies of `linear-core` apart, and `methods` are what each alias records.
    pub fn share(&mut self, made: &BTreeMap<u64, String>, core: Level, methods: &Methods) -> Vec<u64> {
        let share = |adoption: &mut Adoption| {
            let key = hash(&(&adoption.ty, &adoption.home, core, methods));
            adoption.made_by = made.get(&key).cloned();
            key
        };
        self.all.iter_mut().map(share).collect()
    }
}
