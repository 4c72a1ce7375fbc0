//! Runs rustc on one crate, as cargo asked but for the tool's `linear-core`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::files::{digest, write};
use super::plan::PLAN;
use super::source::Cfg;
use crate::rustc::{Arguments, dep_info};

/// Lints are not this tool's business, and `forbid` would refuse the checker's own code. The one lint
/// that stays is how the checker says that it cannot read a function.
const LINT_FLAGS: [&str; 2] = ["--cap-lints=allow", "--force-warn=unused_must_use"];
/// rustc shortens a type that is wider than the terminal, and the tool reads types from its messages.
const WIDE: &str = "--diagnostic-width=100000";
const REMOVED: &[&str] = &["--cap-lints", "--remap-path-prefix", "--remap-path-scope", "--diagnostic-width", "--emit"];

pub struct Compiler<'a> {
    pub rustc: &'a OsStr,
    pub arguments: &'a Arguments,
    /// The `--extern`s that take the place of cargo's, or come on top, by name.
    pub externs: Vec<(String, PathBuf)>,
    pub search_flags: [String; 2],
}

pub struct Run {
    pub is_success: bool,
    /// As rustc printed it.
    pub stderr: Vec<u8>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Run {
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.level == DiagnosticLevel::Error);
        errors.filter(|error| !error.message.starts_with("aborting due to"))
    }
}

impl Compiler<'_> {
    pub fn metadata(&self) -> PathBuf {
        self.arguments.output("lib", "rmeta")
    }

    pub fn root(&self) -> Result<PathBuf> {
        Ok(env::current_dir()?.join(self.arguments.root().context("cargo names no source file")?))
    }

    /// Checks the crate whose root is `root`, or else the user's own.
    pub fn check(&self, root: Option<&Path>) -> Result<Run> {
        self.run(root, "--emit=dep-info,metadata")
    }

    /// Expands the crate's macros and no more, which tells the files that it reads.
    pub fn expand(&self) -> Result<Run> {
        self.run(None, "--emit=dep-info")
    }

    fn run(&self, root: Option<&Path>, emit: &str) -> Result<Run> {
        let mut flags = self.arguments.without(|flag, value| {
            let is_replaced = |(name, _): &(String, PathBuf)| value.split('=').next() == Some(name);
            REMOVED.contains(&flag) || flag == "--extern" && self.externs.iter().any(is_replaced)
        });
        if let Some(root) = root {
            flags.set_root(root.to_str().context("the target folder's path is not UTF-8")?);
        }
        let externs = self.externs.iter().map(|(name, path)| format!("--extern={name}={}", path.display()));
        let more = LINT_FLAGS.into_iter().chain([WIDE, emit]).map(str::to_owned);
        flags.0.extend(externs.chain(self.search_flags.clone()).chain(more));

        let mut rustc = Command::new(self.rustc);
        rustc.arg(flags.as_file(&self.arguments.output("", "args"))?).stdout(Stdio::null());
        let output = rustc.output().context("could not start rustc")?;
        let lines = output.stderr.split(|&byte| byte == b'\n');
        let diagnostics = lines.filter_map(|line| serde_json::from_slice(line).ok()).collect();
        Ok(Run { is_success: output.status.success(), stderr: output.stderr, diagnostics })
    }

    /// The files that the last run read, the root first.
    pub fn inputs(&self) -> Result<Vec<PathBuf>> {
        let folder = env::current_dir()?;
        Ok(dep_info::inputs(&self.arguments.output("", "d"))?.iter().map(|path| folder.join(path)).collect())
    }

    /// Has cargo run this crate again when the plan changes, or one of `inputs`.
    pub fn watch(&self, inputs: &[PathBuf]) -> Result<()> {
        dep_info::rewrite(&self.arguments.output("", "d"), inputs, (PLAN, &env::var(PLAN)?))
    }

    /// The flags that choose the target and its standard library.
    pub fn target_flags(&self) -> Vec<String> {
        let flags = ["--target", "--sysroot", "-Z"].into_iter();
        flags
            .flat_map(|flag| self.arguments.values(flag).flat_map(move |value| [flag, value]))
            .map(str::to_owned)
            .collect()
    }

    /// Most crates of a run share all but their features, so rustc's answer is kept in `cache`.
    pub fn cfg(&self, cache: &Path) -> Result<Cfg> {
        let is_own =
            |option: &&str| ["metadata=", "extra-filename=", "incremental="].iter().any(|own| option.starts_with(own));
        let options = self.arguments.values("-C").filter(|option| !is_own(option)).map(|option| format!("-C{option}"));
        let flags: Vec<_> = self.target_flags().into_iter().chain(options).collect();
        let path = cache.join(format!("cfg-{}", digest(&flags)));
        let text = match fs::read_to_string(&path) {
            // Another wrapper may be halfway through writing it.
            Ok(text) if text.ends_with("\n\n") => text,
            _ => {
                let output = Command::new(self.rustc).arg("--print=cfg").args(&flags).output()?;
                ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
                let text = String::from_utf8(output.stdout)? + "\n";
                write(&path, &text)?;
                text
            }
        };
        let own = self.arguments.values("--cfg").chain(self.arguments.has("--test").then_some("test"));
        Ok(Cfg(text.lines().chain(own).map(str::to_owned).collect()))
    }
}
