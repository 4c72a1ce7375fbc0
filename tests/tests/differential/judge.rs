//! Asks the checker about programs, and runs unchecked copies of them.
use crate::generate::Program;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

const HEADER: &str = "#![allow(warnings)] use world::*;\n";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Outcome {
    SoundAndAccepted,
    LeaksAndRefused,
    /// A path that panics owes nothing, but the checker need not see the panic coming: both are right.
    LeaksThenPanicsAndAccepted,
    LeaksThenPanicsAndRefused,
    TooManyPaths,
    MissedLeak,
    FalseAlarm,
    /// The attribute caused an error that is not about a linear value.
    ForeignError,
}

impl Outcome {
    pub fn is_fault(self) -> bool {
        matches!(self, Self::MissedLeak | Self::FalseAlarm | Self::ForeignError)
    }
}

pub struct Judgement {
    pub outcome: Outcome,
    /// What the compiler said of the checked copy.
    pub errors: Vec<String>,
}

pub struct Judge {
    /// Holds the build of `linear-core`, which is kept between runs.
    libraries: PathBuf,
    scratch: PathBuf,
    batches: AtomicUsize,
}

impl Judge {
    /// Builds `linear-core`, and both forms of the crate that programs import. `name` keeps judges apart.
    pub fn new(name: &str) -> Self {
        let package = Path::new(env!("CARGO_MANIFEST_DIR"));
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--package=linear-core", "--target-dir"]).arg(&target);
        succeed(cargo.current_dir(package).env_remove("CARGO_BUILD_TARGET"));

        let scratch = target.join(format!("{name}-{}", std::process::id()));
        let judge = Self { libraries: target.join("debug"), scratch, batches: AtomicUsize::new(0) };
        for (form, flag) in [("checked", "--cfg=checked"), ("counted", "-Copt-level=2")] {
            let mut rustc = judge.rustc(&judge.scratch.join(form));
            rustc.arg(package.join("tests/differential/fixtures/world.rs"));
            succeed(rustc.args(["--crate-type=lib", flag]));
        }
        judge
    }

    pub fn judge(&self, programs: &[Program]) -> Vec<Judgement> {
        let folder = self.scratch.join(self.batches.fetch_add(1, Ordering::Relaxed).to_string());
        let (truths, errors) = (self.run(programs, &folder), self.check(programs, &folder));
        fs::remove_dir_all(folder).unwrap();
        let compare = |(truth, errors): (String, Vec<String>)| {
            let outcome = match (truth.as_str(), errors.is_empty()) {
                _ if errors.iter().any(|error| !error.contains("linear ")) => Outcome::ForeignError,
                ("Undecided", _) => Outcome::TooManyPaths,
                ("LeaksThenPanics", true) => Outcome::LeaksThenPanicsAndAccepted,
                ("LeaksThenPanics", false) => Outcome::LeaksThenPanicsAndRefused,
                ("Sound", true) => Outcome::SoundAndAccepted,
                ("Sound", false) => Outcome::FalseAlarm,
                ("Leaks", true) => Outcome::MissedLeak,
                ("Leaks", false) => Outcome::LeaksAndRefused,
                _ => panic!("the run printed {truth:?}"),
            };
            Judgement { outcome, errors }
        };
        truths.into_iter().zip(errors).map(compare).collect()
    }

    /// The errors of each program under `#[linear]`.
    fn check(&self, programs: &[Program], folder: &Path) -> Vec<Vec<String>> {
        let mut source = HEADER.to_owned();
        // The program that each line belongs to. Lines count from 1, and the header has one.
        let mut owners = vec![None; 2];
        for (index, program) in programs.iter().enumerate() {
            source += &format!("mod p{index} {{ use super::*; #[linear] {}}}\n", program.function);
            owners.extend(vec![Some(index); program.function.lines().count() + 1]);
        }
        let flags = ["--crate-type=lib", "--emit=metadata", "--error-format=short"];
        let output = self.compile("checked", &source, folder).args(flags).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(0 | 1)), "rustc crashed:\n{said}");

        let mut errors = vec![Vec::new(); programs.len()];
        for line in said.lines().filter(|line| line.contains("error") && !line.starts_with("error: aborting")) {
            let located = line.strip_prefix("programs.rs:").and_then(|rest| {
                let owner = owners[rest.split(':').next()?.parse::<usize>().ok()?]?;
                Some((owner, rest.split_once(' ')?.1))
            });
            let (owner, error) = located.unwrap_or_else(|| panic!("an error belongs to no program: {line}"));
            errors[owner].push(error.to_owned());
        }
        errors
    }

    /// The word that `fixtures/paths.rs` has for each program.
    fn run(&self, programs: &[Program], folder: &Path) -> Vec<String> {
        let mut source = HEADER.to_owned();
        let mut cases = String::new();
        for (index, Program { counted, call, .. }) in programs.iter().enumerate() {
            source += &format!("mod p{index} {{ use super::*; pub fn run() {{ {call}; }}\n{counted}}}\n");
            cases += &format!("p{index}::run, ");
        }
        source += &format!("fn main() {{ explore(&[{cases}]) }}\n");
        succeed(&mut self.compile("counted", &source, folder));
        let output = succeed(&mut Command::new(folder.join("programs")));
        let words = String::from_utf8(output.stdout).unwrap();
        assert_eq!(words.lines().count(), programs.len());
        words.lines().map(String::from).collect()
    }

    fn compile(&self, form: &str, source: &str, folder: &Path) -> Command {
        let mut rustc = self.rustc(folder);
        fs::write(folder.join("programs.rs"), source).unwrap();
        rustc.arg("programs.rs").arg(format!("--extern=world=../{form}/libworld.rlib"));
        rustc
    }

    fn rustc(&self, folder: &Path) -> Command {
        fs::create_dir_all(folder).unwrap();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(folder).args(["--edition=2024", "-L"]).arg(self.libraries.join("deps"));
        rustc.arg(format!("--extern=linear_core={}", self.libraries.join("liblinear_core.rlib").display()));
        rustc
    }
}

impl Drop for Judge {
    /// After a failure the last programs stay, to be looked at.
    fn drop(&mut self) {
        if !std::thread::panicking() {
            fs::remove_dir_all(&self.scratch).unwrap();
        }
    }
}

fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    output
}
