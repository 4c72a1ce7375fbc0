//! `cargo linear`: finds the places where a workspace loses a linear value.
//!
//! There are two commands. [`check`] runs the checker on every function, and [`deep`] reads the compiled
//! program. Both run [`cargo`] with this executable as rustc's [`wrapper`], and both have [`report`] print
//! what [`allow`] leaves.

mod allow;
mod analysis;
mod cargo;
mod check;
mod cli;
mod compile;
mod deep;
mod finding;
mod program;
mod report;
mod rustc;
mod settings;
mod workspace;
mod wrapper;

use std::process::ExitCode;

use crate::cli::Options;
use crate::report::Reporter;

const FINDINGS: u8 = 1;
const COULD_NOT_CHECK: u8 = 2;

fn main() -> ExitCode {
    if let Some(code) = wrapper::run_if_asked() {
        return code;
    }
    let options = Options::from_command_line();
    let mut reporter = Reporter::new(&options);
    let outcome =
        if options.is_check() { check::run(&options, &mut reporter) } else { deep::run(&options, &mut reporter) };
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
