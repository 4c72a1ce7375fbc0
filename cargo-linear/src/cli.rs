//! The command line.

use std::env;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

/// Finds the places where a workspace drops or forgets a linear value.
#[derive(Parser, Debug)]
#[command(
    name = "cargo-linear",
    bin_name = "cargo linear",
    version,
    after_help = "Exit status: 0 when there is no error, 1 on findings, 2 when it could not check."
)]
pub struct Options {
    /// Leave this out for the deeper pass, which follows linear types through generic code and dependencies
    #[arg(value_name = "COMMAND")]
    command: Option<Subcommand>,
    /// Report warnings as errors
    #[arg(short = 'D', long, value_name = "LEVEL")]
    deny: Option<Deny>,
    /// Output format of the findings
    #[arg(long, value_name = "FMT", default_value = "human")]
    pub message_format: Format,
    /// Coloring
    #[arg(long, value_name = "WHEN", env = "CARGO_TERM_COLOR", hide_env = true)]
    pub color: Option<Color>,
    /// Print findings only
    #[arg(short, long)]
    pub quiet: bool,
    /// Show cargo's verbose output
    #[arg(short, long, action = clap::ArgAction::Count, conflicts_with = "quiet")]
    verbose: u8,
    /// Override a cargo configuration value
    #[arg(long, value_name = "KEY=VALUE|PATH")]
    config: Vec<String>,

    #[command(flatten)]
    pub packages: Packages,
    #[command(flatten)]
    pub targets: Targets,
    #[command(flatten)]
    features: Features,
    #[command(flatten)]
    pub compilation: Compilation,
    #[command(flatten)]
    manifest: Manifest,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
enum Subcommand {
    /// Run the checker on every function, with no change to the workspace
    Check,
}

#[derive(ValueEnum, Clone, Copy, Debug)]
enum Deny {
    Warnings,
}

#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    Short,
    Json,
    JsonDiagnosticRenderedAnsi,
}

impl Format {
    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonDiagnosticRenderedAnsi)
    }
}

#[derive(ValueEnum, Clone, Copy, Debug)]
pub enum Color {
    Auto,
    Always,
    Never,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Package Selection")]
pub struct Packages {
    /// Package to check
    #[arg(short, long, value_name = "SPEC")]
    pub package: Vec<String>,
    /// Check all packages in the workspace
    #[arg(long, alias = "all")]
    pub workspace: bool,
    /// Exclude packages from the check
    #[arg(long, value_name = "SPEC", requires = "workspace")]
    pub exclude: Vec<String>,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Target Selection (default: library, binaries and examples)")]
pub struct Targets {
    /// Check the library
    #[arg(long)]
    pub lib: bool,
    /// Check all binaries
    #[arg(long)]
    pub bins: bool,
    /// Check the specified binary
    #[arg(long, value_name = "NAME")]
    pub bin: Vec<String>,
    /// Check all examples
    #[arg(long)]
    pub examples: bool,
    /// Check the specified example
    #[arg(long, value_name = "NAME")]
    pub example: Vec<String>,
    /// Check all tests (`check` only)
    #[arg(long)]
    pub tests: bool,
    /// Check the specified test (`check` only)
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// Check all benches (`check` only)
    #[arg(long)]
    pub benches: bool,
    /// Check the specified bench (`check` only)
    #[arg(long, value_name = "NAME")]
    bench: Vec<String>,
    /// Check all targets. Without `check`, that leaves out tests and benches
    #[arg(long)]
    pub all_targets: bool,
}

impl Targets {
    pub fn asks_for_tests(&self) -> bool {
        self.tests || self.benches || !self.test.is_empty() || !self.bench.is_empty()
    }

    /// Whether the library, the binaries and the examples are all selected.
    pub fn is_everything(&self) -> bool {
        let named = !self.bin.is_empty() || !self.example.is_empty();
        self.all_targets || !(self.lib || self.bins || self.examples || named || self.asks_for_tests())
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Feature Selection")]
struct Features {
    /// Space or comma separated list of features to activate
    #[arg(short = 'F', long)]
    features: Vec<String>,
    /// Activate all available features
    #[arg(long)]
    all_features: bool,
    /// Do not activate the `default` feature
    #[arg(long)]
    no_default_features: bool,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Compilation Options")]
pub struct Compilation {
    /// Number of parallel jobs
    #[arg(short, long, value_name = "N", allow_negative_numbers = true)]
    jobs: Option<String>,
    /// Check the code as the release profile configures it
    #[arg(short, long, conflicts_with = "profile")]
    release: bool,
    /// Check the code as this profile configures it
    #[arg(long, value_name = "NAME")]
    profile: Option<String>,
    /// Check for the target triple
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Build in `linear` under this directory
    #[arg(long, value_name = "DIRECTORY")]
    pub target_dir: Option<PathBuf>,
}

impl Compilation {
    pub fn profile(&self) -> &str {
        self.profile.as_deref().unwrap_or(if self.release { "release" } else { "dev" })
    }
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Manifest Options")]
struct Manifest {
    /// Path to Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// Assert that `Cargo.lock` will remain unchanged
    #[arg(long)]
    locked: bool,
    /// Run without accessing the network
    #[arg(long)]
    offline: bool,
    /// Equivalent to specifying both --locked and --offline
    #[arg(long)]
    frozen: bool,
}

impl Options {
    /// Accepts `cargo linear ..`, where cargo passes the subcommand on, and `cargo-linear ..`.
    pub fn from_command_line() -> Self {
        let words = env::args_os().enumerate();
        Self::parse_from(words.filter(|(i, word)| *i != 1 || word != "linear").map(|(_, word)| word))
    }

    pub fn is_check(&self) -> bool {
        self.command.is_some()
    }

    pub fn is_locked(&self) -> bool {
        self.manifest.locked || self.manifest.frozen
    }

    pub fn is_offline(&self) -> bool {
        self.manifest.offline || self.manifest.frozen
    }

    pub fn denies_warnings(&self) -> bool {
        self.deny.is_some()
    }

    /// A cargo command with the options that every subcommand takes.
    pub fn cargo(&self, subcommand: &str) -> std::process::Command {
        let mut cargo = std::process::Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo.arg(subcommand);
        if let Some(path) = &self.manifest.manifest_path {
            cargo.arg("--manifest-path").arg(path);
        }
        let color = self.color.and_then(|color| color.to_possible_value());
        cargo.args(valued("--color", color.map(|color| color.get_name().to_owned())));
        cargo.args(valued("--config", &self.config));
        cargo.args((0..self.verbose).map(|_| "--verbose"));
        cargo.args(switches([
            ("--quiet", self.quiet),
            ("--locked", self.manifest.locked),
            ("--offline", self.manifest.offline),
            ("--frozen", self.manifest.frozen),
        ]));
        cargo
    }

    /// The options that go to `cargo build` or `cargo check` as they are.
    pub fn build_args(&self) -> Vec<String> {
        switches([
            ("--workspace", self.packages.workspace),
            ("--lib", self.targets.lib),
            ("--bins", self.targets.bins),
            ("--examples", self.targets.examples),
            ("--tests", self.targets.tests),
            ("--benches", self.targets.benches),
            ("--all-targets", self.targets.all_targets && self.is_check()),
            ("--all-features", self.features.all_features),
            ("--no-default-features", self.features.no_default_features),
        ])
        .chain(valued("--package", &self.packages.package))
        .chain(valued("--exclude", &self.packages.exclude))
        .chain(valued("--bin", &self.targets.bin))
        .chain(valued("--example", &self.targets.example))
        .chain(valued("--test", &self.targets.test))
        .chain(valued("--bench", &self.targets.bench))
        .chain(valued("--features", &self.features.features))
        .chain(valued("--jobs", &self.compilation.jobs))
        .chain(valued("--target", &self.compilation.target))
        .chain(valued("--profile", [self.compilation.profile()]))
        .collect()
    }
}

fn switches<const N: usize>(all: [(&'static str, bool); N]) -> impl Iterator<Item = String> {
    all.into_iter().filter(|(_, on)| *on).map(|(name, _)| name.to_owned())
}

fn valued<T: AsRef<str>>(name: &str, values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| format!("{name}={}", value.as_ref())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Options {
        Options::parse_from(line.split(' '))
    }

    #[test]
    fn passes_cargo_options_on() {
        let options = parse("cargo-linear -p a -p b --bin c -F x,y -r -j -1");
        let expected = "--package=a --package=b --bin=c --features=x,y --jobs=-1 --profile=release";
        assert_eq!(options.build_args().join(" "), expected);
    }

    #[test]
    fn selects_everything_until_a_target_is_named() {
        assert!(parse("cargo-linear --workspace").targets.is_everything());
        assert!(parse("cargo-linear --lib --all-targets").targets.is_everything());
        assert!(!parse("cargo-linear --example a").targets.is_everything());
    }
}
