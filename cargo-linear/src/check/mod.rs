//! `cargo linear check`: the checker on every function of a workspace that has not asked for it.
//!
//! This runs `cargo check` with the tool as rustc's [`wrapper`]. For each target of the workspace, that
//! scans the [`source`], has [`infer`] work out what attributes would have said, and has [`annotate`] put
//! them into a [`view`]: a copy of the files. [`passes`] compiles the view, [`verdict`] and [`wording`] turn
//! the checker's errors into findings, and those wait in a [`record`] for this module to
//! print them. After an edit, [`reuse`] spares the functions that it cannot have touched.

mod adoption;
mod annotate;
mod blame;
mod compiler;
mod edits;
mod failures;
mod files;
mod infer;
mod known;
mod lock_file;
mod passes;
mod plan;
mod record;
mod reuse;
mod source;
mod support;
mod verdict;
mod view;
mod wording;
pub mod wrapper;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use cargo_metadata::Artifact;

use self::lock_file::LockFile;
pub use self::plan::PLAN;
use self::plan::Plan;
use self::record::{Finding, Outcome, Record, Sidecar, Unchecked};
use self::support::Support;
use crate::allow::{Allowances, Subject};
use crate::cli::Options;
use crate::report::{Diagnostic, Reporter, Span, Tally, plural};
use crate::workspace::Workspace;
use crate::{cargo, settings};

/// The summary counts the rest.
const MAX_UNCHECKED_SHOWN: usize = 10;

/// Returns whether the workspace passes.
pub fn run(options: &Options, reporter: &mut Reporter) -> Result<bool> {
    let started = Instant::now();
    let workspace = Workspace::load(options)?;
    let tables = settings::read(workspace.metadata())?;
    let mut allowances = Allowances::new(&tables)?;
    Plan::scopes_are_valid(&tables)?;
    let targets = compile(options, &workspace, &tables, reporter)?;

    // A library and its unit tests are two targets with the same files.
    let mut findings: BTreeMap<_, (&Finding, &Artifact)> = BTreeMap::new();
    for (artifact, outcome) in &targets {
        for found in &outcome.findings {
            findings.entry((&found.file, found.range.start, &found.words.message)).or_insert((found, artifact));
        }
    }
    let mut tally = Tally::default();
    for (found, owner) in findings.into_values() {
        let types = found.words.types.iter().map(String::as_str).collect();
        let manifest = Some(owner.manifest_path.as_std_path());
        if allowances.covers(&Subject {
            file: &found.file,
            function: &found.function,
            kind: &found.kind,
            types,
            manifest,
        }) {
            tally.allowed += 1;
        } else {
            let is_error = found.kind != "cancelled" || options.denies_warnings();
            tally.count(is_error);
            reporter.finding(&diagnostic(found, is_error, workspace.root()), Some(owner));
        }
    }

    let outcomes = || targets.iter().map(|(_, outcome)| outcome);
    for allowance in allowances.unused(|file| outcomes().any(|outcome| outcome.checked.contains_key(file))) {
        reporter.warning(&format!(
            "{allowance} matches no finding, and can be removed unless plain `cargo linear` needs it"
        ));
    }
    for ty in tables.iter().flat_map(|table| &table.types) {
        let is_ignored = tables.iter().flat_map(|table| &table.ignore_types).any(|pattern| ty.is_named_by(pattern));
        if !is_ignored && !outcomes().any(|outcome| outcome.users_types.contains(&ty.path)) {
            let (path, home) = (ty.bare_path(), ty.crate_name());
            reporter.note(&format!("`{path}` was not checked: no selected target has a crate named `{home}`"));
        }
    }
    let gated = workspace.gated_targets(options, |target| targets.iter().any(|(built, _)| built.target == *target));
    for note in gated.iter().chain(outcomes().flat_map(|outcome| &outcome.notes).collect::<BTreeSet<_>>()) {
        reporter.note(note);
    }
    let coverage = Coverage::of(outcomes());
    coverage.explain(workspace.root(), reporter);
    let subject = format!("{} in {}", plural(coverage.checked, "function"), plural(targets.len(), "target"));
    reporter.summary(&Tally { unchecked: coverage.unchecked.len(), ..tally }, &subject, started.elapsed());
    Ok(tally.errors == 0)
}

/// Has cargo check the workspace, and returns the outcome of each of its targets.
fn compile(
    options: &Options,
    workspace: &Workspace,
    tables: &[settings::Table],
    reporter: &Reporter,
) -> Result<Vec<(Artifact, Outcome)>> {
    let target_dir = workspace.target_dir(options)?.join(format!("check-{}", Record::edition()));
    let mut command = cargo::command("check", options, workspace, &target_dir)?;
    Plan::new(Support::prepare(options, &target_dir)?, tables).hand_to(&mut command, &target_dir)?;

    let mut lock_file = LockFile::guard(workspace.root(), &target_dir, options.is_locked());
    let artifacts = cargo::run(&mut command, |message| reporter.forward(message), || lock_file.release())?;

    let mut targets = Vec::new();
    for artifact in artifacts {
        let metadata = artifact.filenames.iter().find(|file| file.extension() == Some("rmeta"));
        if let Some(outcome) = metadata.map(|file| Outcome::read(file.as_ref())).transpose()?.flatten() {
            if let Some(complaint) = outcome.bad_type {
                bail!("invalid `metadata.linear`: {complaint}");
            }
            targets.push((artifact, outcome));
        }
    }
    ensure!(!targets.is_empty(), "the selection has no target of this workspace");
    // Cargo's order depends on timing, and the report must not.
    targets.sort_by_cached_key(|(artifact, _)| (artifact.profile.test, artifact.target.src_path.clone()));
    Ok(targets)
}

fn diagnostic(found: &Finding, is_error: bool, root: &Path) -> Diagnostic {
    Diagnostic {
        is_error,
        code: format!("linear::{}", found.kind),
        message: found.words.message.clone(),
        labels: vec![(Span::at(&found.file, &found.range, root), found.words.label.clone())],
        notes: found.words.notes.clone(),
        help: found.words.help.clone(),
    }
}

/// Counts each function once, however many targets have it.
struct Coverage<'a> {
    checked: usize,
    unchecked: Vec<&'a Unchecked>,
}

impl<'a> Coverage<'a> {
    fn of(outcomes: impl Iterator<Item = &'a Outcome>) -> Self {
        let mut checked: BTreeSet<(&PathBuf, usize)> = BTreeSet::new();
        let mut unchecked = BTreeMap::new();
        for outcome in outcomes {
            checked
                .extend(outcome.checked.iter().flat_map(|(file, all)| all.iter().map(move |&offset| (file, offset))));
            unchecked.extend(outcome.unchecked.iter().map(|function| ((&function.file, function.offset), function)));
        }
        checked.retain(|place| !unchecked.contains_key(place));
        Self { checked: checked.len(), unchecked: unchecked.into_values().collect() }
    }

    fn explain(&self, root: &Path, reporter: &mut Reporter) {
        let explained = self.unchecked.iter().filter_map(|function| Some((function, function.reason.as_ref()?)));
        for (Unchecked { file, offset, function, .. }, reason) in explained.take(MAX_UNCHECKED_SHOWN) {
            let Span { file, line, .. } = Span::at(file, &(*offset..*offset), root);
            reporter.note(&format!("`{function}` at {file}:{line} was not checked: {reason}"));
        }
    }
}
