//! `cargo linear`: finds the places where a workspace loses a linear value.
//!
//! Data flows one way. [`compile`] has cargo build every target into an archive of objects,
//! [`program`] reads those into a graph of references with their debug info, [`analysis`] follows
//! the graph from each drop back to workspace code, and [`report`] prints what [`allow`] leaves.

mod allow;
mod analysis;
mod cli;
mod compile;
mod finding;
mod program;
mod report;
mod workspace;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;

use crate::allow::Allowances;
use crate::cli::Options;
use crate::program::Program;
use crate::report::{Reporter, Tally};
use crate::workspace::Workspace;

const FINDINGS: u8 = 1;
const COULD_NOT_CHECK: u8 = 2;

fn main() -> ExitCode {
    if let Some(code) = compile::wrapper::run_if_asked() {
        return code;
    }
    let options = Options::from_command_line();
    let mut reporter = Reporter::new(&options);
    let outcome = check(&options, &mut reporter);
    reporter.finish(matches!(outcome, Ok(true)));
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(FINDINGS),
        Err(error) => {
            reporter.failure(&error);
            ExitCode::from(COULD_NOT_CHECK)
        }
    }
}

/// Returns whether the workspace passes.
fn check(options: &Options, reporter: &mut Reporter) -> Result<bool> {
    let workspace = Workspace::load(options)?;
    let mut allowances = Allowances::read(workspace.metadata())?;
    let build = compile::build(options, &workspace, |line| reporter.forward(line))?;

    let started = Instant::now();
    let program = Program::load(&build)?;
    let analysis = analysis::run(&program)?;

    let mut tally = Tally::default();
    for finding in &analysis.findings {
        if allowances.covers(finding) {
            tally.allowed += 1;
        } else {
            let is_error = finding.is_error() || options.denies_warnings();
            tally.count(is_error);
            let owner = build.owner_of(&finding.place.file).map(|unit| &unit.artifact);
            reporter.finding(finding, is_error, owner, workspace.root());
        }
    }
    for allowance in allowances.unused(|file| build.owner_of(file).is_some()) {
        reporter.warning(&format!("{allowance} matches no finding, and can be removed"));
    }
    for gap in build.unchecked_targets(options, &workspace).iter().chain(&analysis.gaps) {
        reporter.note(gap);
    }
    reporter.summary(&tally, analysis.linear_types, build.members().count(), started.elapsed());
    Ok(tally.errors == 0)
}
