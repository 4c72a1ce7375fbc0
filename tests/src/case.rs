//! Reads and judges the cases in `cases/`.
//!
//! A case starts at a line `//# KIND name`, defines `fn case()`, and sees `linear`, `linear_fn`,
//! everything in `cases/prelude.rs`, and the crates in [`DEPENDENCIES`].
//!
//! | Kind | Passes if it |
//! |---|---|
//! | `accept` | compiles with no warning, and no path leaves a `Tx` unfinished or panics |
//! | `runs` | compiles, with or without warnings, and runs once to its end with no panic |
//! | `warns` | compiles, with one warning for each pin and no other. It is not run |
//! | `reject` | fails `cargo check`, and every error speaks of a linear, affine or moved value |
//! | `link-accept` | links with `panic = "abort"`, at opt-level 0 and 3 |
//! | `link-reject` | links at neither level, and the linker names `Tx` |
//! | `panics` | builds with unwinding, and some path panics with a message about the linear `Tx` |
//!
//! An `accept` case may panic by calling `fatal()`, or with a message that ends in `fatal`.
//!
//! The pin `//~ TEXT` asks for an error or warning that starts on that line and has `TEXT` in its headline,
//! a label or a note. `//~~ TEXT` asks for one on any line. A line may hold several pins.
//!
//! A `reject` case must pin each error to its line, and give their number as `errors=N` after its name.
//! In any case, `edition=YEAR` there replaces 2024. `feature=tokio` turns that feature of `linear-core` on, unless
//! the case is about linking.

use crate::{ABORT, Build, Compiled, Diagnostic, STD};
use std::sync::LazyLock;
use std::time::Duration;

/// The crates that a case may use, unless it is about linking.
pub const DEPENDENCIES: &[&str] = &["anyhow", "async_trait", "eyre", "log", "serde", "tokio", "tracing"];

const PRELUDE: &str = include_str!("../cases/prelude.rs");
const HEADER: &str = "#![allow(unused)] #![forbid(unsafe_code)] use linear_core::{linear, linear_fn}; use prelude::*;";
const EXPLORE: &str = "fn main() { explore(|| { let _ = case(); }) }";
const RUN_ONCE: &str = "fn main() { let _ = case(); }";

#[derive(Clone, Copy)]
enum Kind {
    Accept,
    Runs,
    Warns,
    Reject,
    LinkAccept,
    LinkReject,
    Panics,
}

pub struct Case {
    /// `file/name`.
    pub name: String,
    /// The line of its `//#`.
    pub line: usize,
    kind: Kind,
    errors: Option<usize>,
    edition: String,
    has_tokio_feature: bool,
    source: String,
}

/// A diagnostic that a case asks for.
struct Pin<'a> {
    /// `None` for any line.
    line: Option<usize>,
    text: &'a str,
}

impl Pin<'_> {
    fn matches(&self, found: &Diagnostic) -> bool {
        self.line.is_none_or(|line| found.lines().any(|at| at == line)) && found.says(self.text)
    }
}

/// Splits the text of the file with this `stem` into its cases.
pub fn parse(stem: &str, text: &str) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if let Some(heading) = line.strip_prefix("//# ") {
            cases.push(Case::start(stem, index + 1, heading));
        } else if let Some(case) = cases.last_mut() {
            case.source.extend([line, "\n"]);
        }
    }
    cases
}

impl Case {
    fn start(stem: &str, line: usize, heading: &str) -> Self {
        let mut words = heading.split_whitespace();
        let kind = match words.next() {
            Some("accept") => Kind::Accept,
            Some("runs") => Kind::Runs,
            Some("warns") => Kind::Warns,
            Some("reject") => Kind::Reject,
            Some("link-accept") => Kind::LinkAccept,
            Some("link-reject") => Kind::LinkReject,
            Some("panics") => Kind::Panics,
            _ => panic!("{stem}.rs:{line}: unknown kind of case"),
        };
        let name = format!("{stem}/{}", words.next().unwrap_or_else(|| panic!("{stem}.rs:{line}: no name")));
        let mut case = Self {
            name,
            line,
            kind,
            errors: None,
            edition: "2024".into(),
            has_tokio_feature: false,
            source: String::new(),
        };
        for option in words {
            match (option.split_once('='), kind) {
                (Some(("errors", count)), Kind::Reject) => case.errors = Some(count.parse().expect("a count")),
                (Some(("edition", year)), _) => case.edition = year.into(),
                (Some(("feature", "tokio")), _) => case.has_tokio_feature = true,
                _ => panic!("{stem}.rs:{line}: unknown option `{option}`"),
            }
        }
        case
    }

    /// The program, with each line at its number in the case's file.
    fn program(&self, main: &str) -> String {
        format!("{HEADER}{}{}{main}\n", "\n".repeat(self.line), self.source)
    }

    fn pins(&self) -> Vec<Pin<'_>> {
        let mut pins = Vec::new();
        for (line, number) in self.source.lines().zip(self.line + 1..) {
            pins.extend(line.split("//~").skip(1).map(|pin| match pin.strip_prefix('~') {
                Some(text) => Pin { line: None, text: text.trim() },
                None => Pin { line: Some(number), text: pin.trim() },
            }));
        }
        pins
    }

    fn judge_pins(&self, found: &[&Diagnostic], level: &str, compiled: &Compiled) -> Result<(), String> {
        self.pins().iter().try_for_each(|pin| {
            let place = pin.line.map_or("any line".into(), |line| format!("line {line}"));
            let is_met = found.iter().any(|found| pin.matches(found));
            require(is_met, &format!("no {level} with {:?} on {place}", pin.text), compiled)
        })
    }

    fn judge_warnings(&self, compiled: &Compiled) -> Result<(), String> {
        require(compiled.succeeded, "it does not compile", compiled)?;
        let (warnings, expected) = (compiled.warnings(), self.pins().len());
        require(expected > 0, "it pins no warning", compiled)?;
        self.judge_pins(&warnings, "warning", compiled)?;
        require(warnings.len() == expected, &format!("{} warnings, not {expected}", warnings.len()), compiled)
    }

    fn judge_rejection(&self, compiled: &Compiled) -> Result<(), String> {
        let errors = compiled.errors();
        require(!errors.is_empty(), "it is not refused", compiled)?;
        for error in &errors {
            // rustc's own error for `Copy` beside `Drop` cannot be avoided.
            let message = error.message.to_lowercase();
            let is_ours =
                error.code() == "E0184" || ["linear", "affine", "moved"].iter().any(|word| message.contains(word));
            require(is_ours, "an error does not speak of linearity", compiled)?;
        }
        self.judge_pins(&errors, "error", compiled)?;
        let pins = self.pins();
        for error in &errors {
            let is_pinned = pins.iter().any(|pin| pin.line.is_some() && pin.matches(error));
            require(is_pinned, &format!("no pin on the line of {:?}", error.message), compiled)?;
        }
        let problem = match self.errors {
            Some(expected) => format!("{} errors, not {expected}", errors.len()),
            None => format!("it does not say `errors={}`", errors.len()),
        };
        require(self.errors == Some(errors.len()), &problem, compiled)
    }
}

/// Holds the prelude, built for each panic strategy once a case needs it.
pub struct Judge {
    /// How long a `runs` case may take.
    pub time_limit: Duration,
    unwinding: LazyLock<Build>,
    with_tokio: LazyLock<Build>,
    aborting: LazyLock<Build>,
}

impl Default for Judge {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(20),
            unwinding: LazyLock::new(|| unwinding(STD)),
            with_tokio: LazyLock::new(|| unwinding(&[STD, &["tokio"]].concat())),
            aborting: LazyLock::new(|| Build::new(STD, &[ABORT]).with_library("prelude.rs", PRELUDE)),
        }
    }
}

fn unwinding(features: &[&str]) -> Build {
    Build::new(features, &[]).with_library("prelude.rs", PRELUDE).with_dependencies(DEPENDENCIES)
}

impl Judge {
    /// Returns why `case` fails, if it does.
    pub fn judge(&self, case: &Case) -> Result<(), String> {
        let (path, edition) = (format!("{}-{}/case.rs", case.name, case.line), format!("--edition={}", case.edition));
        let build = if case.has_tokio_feature { &self.with_tokio } else { &self.unwinding };
        match case.kind {
            Kind::Reject => case.judge_rejection(&build.check(&path, &case.program(EXPLORE), &[&edition])),
            Kind::Warns => case.judge_warnings(&build.check(&path, &case.program(EXPLORE), &[&edition])),
            Kind::Runs => {
                let compiled = build.compile(&path, &case.program(RUN_ONCE), &[&edition]);
                require(compiled.succeeded, "it does not compile", &compiled)?;
                let outcome = compiled.run_within(self.time_limit);
                let _ = std::fs::remove_file(&compiled.output);
                outcome.map_err(|stderr| format!("it fails when run\n{stderr}"))
            }
            Kind::Accept | Kind::Panics => {
                let compiled = build.compile(&path, &case.program(EXPLORE), &[&edition, "-Dwarnings"]);
                require(compiled.succeeded, "it does not compile", &compiled)?;
                let outcome = compiled.run();
                let _ = std::fs::remove_file(&compiled.output);
                match (case.kind, outcome) {
                    (Kind::Accept, outcome) => outcome.map_err(|stderr| format!("it fails when run\n{stderr}")),
                    (_, Err(stderr)) if stderr.contains("linear") && stderr.contains("Tx") => Ok(()),
                    (_, outcome) => Err(format!("no such panic\n{}", outcome.err().unwrap_or_default())),
                }
            }
            Kind::LinkAccept | Kind::LinkReject => {
                ["-Copt-level=0", "-Copt-level=3"].into_iter().try_for_each(|level| {
                    let compiled = self.aborting.compile(&path, &case.program(RUN_ONCE), &[&edition, level]);
                    let is_right = match case.kind {
                        Kind::LinkAccept => compiled.succeeded,
                        _ => compiled.link_refusal("Tx").is_some(),
                    };
                    require(is_right, &format!("wrong outcome with {level}"), &compiled)
                })
            }
        }
    }
}

fn require(condition: bool, problem: &str, compiled: &Compiled) -> Result<(), String> {
    if condition { Ok(()) } else { Err(format!("{problem}\n{}", compiled.text)) }
}
