//! Checks that programs are refused, and in what words.
//!
//! A program sees this package's dependencies. `TRYBUILD=overwrite cargo test -p linear-ui-tests`
//! rewrites the snapshots.

mod any_compiler;
mod package;

pub use package::Package;

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

/// The compiler that wrote the snapshots.
const PINNED: &str = "rustc 1.95.";

/// Asserts that every file matching `glob`, which is relative to this package, fails to compile.
///
/// The pinned compiler's output must equal the `.stderr` beside each file. Any other compiler must
/// only give an error about linearity, as each release words and lays out its errors anew.
///
/// # Panics
///
/// If a file compiles, is refused in other words, or if no file matches.
pub fn compile_fail(glob: &str) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pattern = format!("{}/{glob}", glob::Pattern::escape(&package.to_string_lossy()));
    let files: Vec<_> =
        glob::glob(&pattern).expect("a valid glob").map(|file| file.expect("a readable file")).collect();
    assert!(!files.is_empty(), "no file matches `{glob}`");
    if compares_snapshots(glob) {
        trybuild::TestCases::new().compile_fail(glob);
    } else {
        any_compiler::assert_refused(package, &files);
    }
}

/// Whether errors are worded as in the snapshots. If not, says that those of `subject` are not compared.
#[must_use]
pub fn compares_snapshots(subject: &str) -> bool {
    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().expect("rustc runs").stdout;
    let is_pinned = version.starts_with(PINNED.as_bytes());
    if !is_pinned {
        // `eprintln!` would be captured, and never shown for a test that passes.
        writeln!(io::stderr(), "note: the snapshots of `{subject}` were NOT compared, as that needs {PINNED}x")
            .expect("stderr is open");
    }
    is_pinned
}
