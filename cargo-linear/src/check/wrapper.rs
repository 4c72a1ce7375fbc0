//! What `cargo linear check` does in place of rustc, for one crate.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use super::adoption::Adoptions;
use super::compiler::{Compiler, Run};
use super::files::hash;
use super::passes::{Ending, Passes};
use super::plan::{PLAN, Plan};
use super::record::{Library, Outcome, Record, Sidecar};
use super::source::Items;
use super::support::Level;
use super::{infer, known, reuse, view};
use crate::rustc::{Arguments, LINEAR_CORE};

/// How often the list of a crate's files may turn out stale. Twice is possible: too short, and then too long.
const MAX_RESCANS: usize = 4;

/// Whether cargo wants only metadata. What it links is a build script or a macro, or part of one.
pub fn is_checked(arguments: &Arguments) -> bool {
    arguments.values("--emit").any(|kinds| kinds.contains("metadata") && !kinds.contains("link"))
}

/// Returns whether the crate compiles.
pub fn run(rustc: &OsStr, arguments: &Arguments, is_member: bool) -> Result<bool> {
    let plan = Plan::received()?;
    let mut unit = Unit {
        compiler: Compiler { rustc, arguments, externs: Vec::new(), search_flags: plan.support.search_flags() },
        plan: &plan,
        record: Record::default(),
        core_names: Vec::new(),
        adopted: BTreeMap::new(),
        context: hash(&(&arguments.0, env::var_os(PLAN))),
    };
    for (name, path) in arguments.externs() {
        let record = Record::read(path)?.unwrap_or_default();
        let built = || fs::metadata(path).and_then(|file| file.modified()).ok();
        unit.context = hash(&(unit.context, record.interface.ok_or_else(built)));
        unit.core_names.extend(record.is_linear_core.then(|| name.to_owned()));
        unit.adopted.extend(record.adoptions.iter().map(|&key| (key, name.to_owned())));
        unit.record.absorb(record);
    }
    let failure = if is_member && arguments.crate_name() != LINEAR_CORE { unit.member()? } else { unit.dependency()? };
    if let Some(run) = failure {
        io::stderr().write_all(&run.stderr)?;
        return Ok(false);
    }
    unit.describe_itself()?;
    unit.record.write(&unit.compiler.metadata())?;
    Ok(true)
}

struct Unit<'a> {
    compiler: Compiler<'a>,
    plan: &'a Plan,
    record: Record,
    /// The names under which the crate has the project's `linear-core`.
    core_names: Vec<String>,
    /// By its key, each adoption that a direct dependency has, with that one's name.
    adopted: BTreeMap<u64, String>,
    /// Covers all outside the crate's files that its findings depend on.
    context: u64,
}

impl Unit<'_> {
    fn use_own_core(&mut self, level: Level) -> Result<()> {
        let core = self.plan.support.core(self.compiler.rustc, &self.compiler.target_flags(), level);
        let core = core.context("could not compile linear-core for this target")?;
        self.compiler.externs = self.core_names.iter().map(|name| (name.clone(), core.clone())).collect();
        self.record.linked = self.record.linked.max(Some(level));
        Ok(())
    }

    /// Returns the run that failed, if one did.
    fn dependency(&mut self) -> Result<Option<Run>> {
        let level = self.record.core.filter(|_| !self.core_names.is_empty());
        level.map(|level| self.use_own_core(level)).transpose()?;
        let run = self.compiler.check(None)?;
        if !run.is_success {
            return Ok(Some(run));
        }
        // Members may hold its linear types, and must know their names for that.
        if level.is_some() || self.compiler.arguments.crate_name() == LINEAR_CORE {
            let (inputs, cfg) = (self.compiler.inputs()?, self.compiler.cfg(self.plan.support.folder())?);
            let files = view::read(&inputs, self.compiler.arguments.crate_name(), &cfg);
            let items: Vec<_> = files.iter().map(|file| &file.items).collect();
            self.record.facts = infer::declarations(&items, std::mem::take(&mut self.record.facts));
            self.compiler.watch(&inputs)?;
        }
        Ok(None)
    }

    fn member(&mut self) -> Result<Option<Run>> {
        let (metadata, cfg) = (self.compiler.metadata(), self.compiler.cfg(self.plan.support.folder())?);
        let project_core = self.record.core;
        if !self.core_names.iter().any(|name| name == LINEAR_CORE) {
            self.core_names.push(LINEAR_CORE.to_owned());
        }
        // The last run's files are most likely this one's, which spares a pass.
        let Outcome { mut inputs, verdicts, .. } = Outcome::read(&metadata).ok().flatten().unwrap_or_default();
        if inputs.first() != Some(&self.compiler.root()?) {
            project_core.map(|level| self.use_own_core(level)).transpose()?;
            let run = self.compiler.expand()?;
            if !run.is_success {
                return Ok(Some(self.compiler.check(None)?));
            }
            inputs = self.compiler.inputs()?;
        }
        let linked = self.record.linked;
        for _ in 0..MAX_RESCANS {
            let files = view::read(&inputs, self.compiler.arguments.crate_name(), &cfg);
            let own = level_of(&files.first().context("the crate's root is gone")?.items);
            let level = project_core.unwrap_or(linked.map_or(own, |linked| linked.max(own)));
            self.use_own_core(level)?;
            let (arguments, libraries) = (self.compiler.arguments, &self.record.libraries);
            let mut adoptions = Adoptions::choose(self.plan, arguments, libraries, own == Level::Std);
            self.compiler.externs.append(&mut adoptions.externs);
            let mut facts = self.record.facts.clone();
            facts.adopted.extend(adoptions.all.iter().map(|adoption| adoption.ty.clone()));
            let items: Vec<_> = files.iter().map(|file| &file.items).collect();
            let inference = infer::infer(&items, facts);
            let adopted = adoptions.share(&self.adopted, level, &inference.common_methods());
            let keys = reuse::keys(&files, &inference, self.context);
            let passes = Passes::new(&self.compiler, self.plan, &files, &inference, &keys.groups);
            match passes.run(&adoptions.all, &verdicts)? {
                Ending::Broken(run) => return Ok(Some(run)),
                Ending::Stale(current) => inputs = current,
                Ending::Checked(mut outcome) => {
                    self.compiler.watch(&outcome.inputs)?;
                    self.record.adoptions = if outcome.has_adopted { adopted } else { Vec::new() };
                    let users = adoptions.all.into_iter().filter(|adoption| adoption.is_users);
                    outcome.users_types = users.map(|adoption| adoption.ty.path).collect();
                    outcome.notes.extend(adoptions.notes);
                    outcome.write(&metadata)?;
                    (self.record.facts, self.record.interface) = (inference.facts, Some(keys.interface));
                    return Ok(None);
                }
            }
        }
        bail!("the crate reads other files each time that it is compiled")
    }

    /// Adds what the crate is to what it depends on.
    fn describe_itself(&mut self) -> Result<()> {
        let (name, features) = (self.compiler.arguments.crate_name(), self.compiler.arguments.features());
        let number = |variable| env::var(variable).ok().and_then(|text| text.parse().ok()).unwrap_or(0);
        let version = (number("CARGO_PKG_VERSION_MAJOR"), number("CARGO_PKG_VERSION_MINOR"));
        if name == LINEAR_CORE {
            let own = (env!("CARGO_PKG_VERSION_MAJOR").parse()?, env!("CARGO_PKG_VERSION_MINOR").parse()?);
            ensure!(version <= own, "this linear-core is newer than cargo-linear; install the matching version");
            (self.record.is_linear_core, self.record.core) = (true, Some(Level::of_features(&features)));
        } else if known::TABLE.iter().any(|row| row.crate_name() == name) {
            let metadata = self.compiler.metadata();
            self.record.libraries.insert(Library { name: name.to_owned(), version, features, metadata });
        }
        Ok(())
    }
}

fn level_of(root: &Items) -> Level {
    match &root.extern_crates {
        crates if !root.is_no_std || crates.contains("std") => Level::Std,
        crates if crates.contains("alloc") => Level::Alloc,
        _ => Level::Core,
    }
}
