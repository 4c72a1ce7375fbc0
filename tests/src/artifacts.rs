//! Finds this package's compiled dependencies, so that a test program can use them.

use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

static LIBRARIES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(ask_cargo);

/// The compiled library of the crate `name`.
pub fn library(name: &str) -> &'static Path {
    LIBRARIES.get(name).unwrap_or_else(|| panic!("`{name}` is not among this package's dependencies"))
}

/// The folder that holds them all.
pub fn folder() -> &'static Path {
    library("linear_macros").parent().unwrap()
}

/// Only cargo knows which of the files in its target folder are current.
fn ask_cargo() -> HashMap<String, PathBuf> {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--lib", "--offline", "--message-format=json-render-diagnostics"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let artifact = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        Some((message["target"]["name"].as_str()?.to_owned(), message["filenames"][0].as_str()?.into()))
    };
    String::from_utf8_lossy(&output.stdout).lines().filter_map(artifact).collect()
}
