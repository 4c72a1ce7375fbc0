//! What the command tells each run of the wrapper.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::files::{digest, write};
use super::known;
use super::support::Support;
use crate::settings::{AdoptedType, Table};

/// Holds the path of the plan. Its name changes with all that a result depends on but the sources, and
/// cargo is told to watch it.
pub const PLAN: &str = "CARGO_LINEAR_PLAN";

#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub support: Support,
    scopes: Vec<Scope>,
}

#[derive(Serialize, Deserialize)]
struct Scope {
    /// The package's folder. `None` for the whole workspace.
    package: Option<PathBuf>,
    types: Vec<AdoptedType>,
    ignored: Vec<String>,
}

impl Plan {
    pub fn scopes_are_valid(tables: &[Table]) -> Result<()> {
        let users = tables.iter().flat_map(|table| &table.types).cloned();
        let all: Vec<_> = known::TABLE.iter().map(known::Row::adopted).chain(users).collect();
        for table in tables {
            for pattern in &table.ignore_types {
                let complaint = table.complaint();
                ensure!(
                    all.iter().any(|ty| ty.is_named_by(pattern)),
                    "{complaint}: `ignore_types` has `{pattern}`, which is no known type; write a path such as `std::process::Child`"
                );
            }
        }
        Ok(())
    }

    pub fn new(support: Support, tables: &[Table]) -> Self {
        let relevant = tables.iter().filter(|table| !table.types.is_empty() || !table.ignore_types.is_empty());
        let scope = |table: &Table| Scope {
            package: table.manifest.parent().filter(|_| !table.is_workspace).map(Path::to_owned),
            types: table.types.clone(),
            ignored: table.ignore_types.clone(),
        };
        Self { support, scopes: relevant.map(scope).collect() }
    }

    pub fn hand_to(&self, cargo: &mut Command, target_dir: &Path) -> Result<()> {
        let json = serde_json::to_vec(self)?;
        let path = target_dir.join("plans").join(digest(&(env!("TOOL_HASH"), &json)));
        // Another run may be reading it.
        if std::fs::read(&path).ok().as_ref() != Some(&json) {
            write(&path, json)?;
        }
        cargo.env(PLAN, path);
        Ok(())
    }

    pub fn received() -> Result<Self> {
        let path = env::var_os(PLAN).context("the wrapper has no plan")?;
        serde_json::from_slice(&std::fs::read(path)?).context("could not read the plan")
    }

    /// Those that hold for the package which cargo is compiling.
    fn scopes(&self) -> impl Iterator<Item = &Scope> {
        let current = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        self.scopes.iter().filter(move |scope| scope.package.is_none() || scope.package == current)
    }

    pub fn types(&self) -> impl Iterator<Item = &AdoptedType> {
        self.scopes().flat_map(|scope| &scope.types)
    }

    pub fn ignores(&self, ty: &AdoptedType) -> bool {
        self.scopes().flat_map(|scope| &scope.ignored).any(|pattern| ty.is_named_by(pattern))
    }
}
