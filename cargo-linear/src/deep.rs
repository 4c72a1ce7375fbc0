//! Plain `cargo linear`: the deeper pass, which reads the compiled program.
//!
//! Data flows one way. [`compile`] has cargo build every target into an archive of objects,
//! [`program`](crate::program) reads those into a graph of references with their debug info, and
//! [`analysis`] follows the graph from each drop back to workspace code.

use std::time::Instant;

use anyhow::Result;

use crate::allow::{Allowances, Subject};
use crate::cli::Options;
use crate::program::Program;
use crate::report::{self, Reporter, Tally, plural};
use crate::workspace::Workspace;
use crate::{analysis, compile, settings};

/// Returns whether the workspace passes.
pub fn run(options: &Options, reporter: &mut Reporter) -> Result<bool> {
    let workspace = Workspace::load(options)?;
    let mut allowances = Allowances::new(&settings::read(workspace.metadata())?)?;
    let build = compile::build(options, &workspace, |line| reporter.forward(line))?;

    let started = Instant::now();
    let program = Program::load(&build)?;
    let analysis = analysis::run(&program)?;

    let mut tally = Tally::default();
    for finding in &analysis.findings {
        let owner = build.owner_of(&finding.place.file).map(|unit| &unit.artifact);
        let subject = Subject {
            file: &finding.place.file,
            function: &finding.function,
            kind: finding.kind(),
            types: finding.types.iter().map(|ty| ty.name.as_str()).collect(),
            manifest: owner.map(|owner| owner.manifest_path.as_std_path()),
        };
        if allowances.covers(&subject) {
            tally.allowed += 1;
        } else {
            let is_error = finding.is_error() || options.denies_warnings();
            tally.count(is_error);
            reporter.finding(&report::describe(finding, is_error, workspace.root()), owner);
        }
    }
    for allowance in allowances.unused(|file| build.owner_of(file).is_some()) {
        reporter.warning(&format!(
            "{allowance} matches no finding, and can be removed unless `cargo linear check` needs it"
        ));
    }
    for gap in build.unchecked_targets(options, &workspace).iter().chain(&analysis.gaps) {
        reporter.note(gap);
    }
    let subject =
        format!("{} with {}", plural(build.members().count(), "target"), plural(analysis.linear_types, "linear type"));
    reporter.summary(&tally, &subject, started.elapsed());
    Ok(tally.errors == 0)
}
