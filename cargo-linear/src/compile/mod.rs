//! Has cargo build the workspace in a way that keeps every drop visible.

mod collisions;
mod invocation;
mod record;
mod unit;
pub mod wrapper;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};

pub use self::invocation::Invocation;
pub use self::unit::Unit;
use crate::cargo;
use crate::cli::Options;
use crate::workspace::Workspace;

const NO_TESTS: &str = "tests and benches cannot be checked: \
    stable Rust does not build them with `panic = \"abort\"`; `cargo linear check` takes them";

pub struct Build {
    units: Vec<Unit>,
    /// For each of the user's source files, the first unit that includes it.
    owners: HashMap<PathBuf, usize>,
}

impl Build {
    fn new(mut units: Vec<Unit>) -> Self {
        // Cargo's order depends on timing, and the report must not.
        units.sort_by(|a, b| a.artifact.target.src_path.cmp(&b.artifact.target.src_path));
        let mut owners = HashMap::new();
        for (index, unit) in units.iter().enumerate() {
            for source in &unit.record.sources {
                owners.entry(source.clone()).or_insert(index);
            }
        }
        Self { units, owners }
    }

    pub fn members(&self) -> impl Iterator<Item = &Unit> {
        self.units.iter().filter(|unit| unit.is_member())
    }

    /// The workspace target that `file` is part of.
    pub fn owner_of(&self, file: &Path) -> Option<&Unit> {
        self.owners.get(file).map(|&index| &self.units[index])
    }

    /// One sentence for each thing that was asked for, and not built.
    pub fn unchecked_targets(&self, options: &Options, workspace: &Workspace) -> Vec<String> {
        let mut gaps =
            workspace.gated_targets(options, |target| self.members().any(|unit| unit.artifact.target == *target));
        gaps.extend(options.targets.all_targets.then(|| NO_TESTS.to_owned()));
        gaps
    }

    /// `linear-core` and all that depends on it. No other crate can hold code for a linear type.
    pub fn relevant_units(&self) -> Vec<&Unit> {
        let mut names = HashSet::new();
        loop {
            let known = names.len();
            for unit in &self.units {
                if unit.is_linear_core() || unit.record.uses.iter().any(|name| names.contains(name)) {
                    names.insert(&unit.record.name);
                }
            }
            if names.len() == known {
                return self.units.iter().filter(|unit| names.contains(&unit.record.name)).collect();
            }
        }
    }
}

/// `forward` gets each of the compiler's messages, as a line of JSON.
pub fn build(options: &Options, workspace: &Workspace, forward: impl Fn(&str)) -> Result<Build> {
    if options.targets.asks_for_tests() {
        bail!(NO_TESTS);
    }
    let artifacts = cargo::run(&mut command(options, workspace)?, forward, || ())?;
    let units = artifacts.iter().filter_map(|artifact| Unit::open(artifact, artifact.filenames.first()?).transpose());
    let mut units = units.collect::<Result<Vec<_>>>()?;
    collisions::resolve(&mut units, &artifacts)?;
    let build = Build::new(units);
    ensure!(build.members().next().is_some(), "the selection has no library, binary or example of this workspace");
    Ok(build)
}

fn command(options: &Options, workspace: &Workspace) -> Result<Command> {
    let mut cargo = cargo::command("build", options, workspace, &workspace.target_dir(options)?)?;
    // The wrapper has the last word on rustc's flags. These are for cargo and for build scripts.
    for setting in ["panic='abort'", "opt-level=0", "lto=false", "split-debuginfo='off'"] {
        cargo.arg(format!("--config=profile.{}.{setting}", options.compilation.profile()));
    }
    Ok(cargo)
}
