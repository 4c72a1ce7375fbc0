//! Compiles programs as trybuild does, but reads only the gist of their errors.

use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use toml::Table;

/// An error about linearity has one of these in its headline. The last two are the borrow checker's.
const KEYWORDS: [&str; 4] = ["linear", "affine", "moved", "cannot move"];

pub fn assert_refused(package: &Path, files: &[PathBuf]) {
    let test = std::env::current_exe().expect("the test's own path");
    let scratch = test.ancestors().nth(3).expect("a target folder").join("tests/any-compiler");
    // Tests run side by side, as threads or as processes, so each call has a project of its own.
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let project = scratch.join(format!("{}-{}", std::process::id(), CALLS.fetch_add(1, Ordering::Relaxed)));
    fs::create_dir_all(&project).unwrap();
    fs::copy(package.join("../Cargo.lock"), project.join("Cargo.lock")).unwrap();
    for file in files {
        fs::write(project.join("Cargo.toml"), manifest(package, file).to_string()).unwrap();
        let output = Command::new(env!("CARGO"))
            .args(["check", "--offline", "--message-format=json", "--target-dir"])
            .arg(scratch.join("target"))
            .current_dir(&project)
            .output()
            .expect("cargo runs");
        let (messages, progress) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        assert!(!output.status.success(), "{} compiles", file.display());
        let errors = errors(&messages);
        assert!(
            errors.iter().any(|error| KEYWORDS.iter().any(|keyword| error.to_lowercase().contains(keyword))),
            "{} has no error about linearity: {errors:#?}\n{progress}",
            file.display()
        );
    }
    fs::remove_dir_all(project).unwrap();
}

/// The headlines of the errors in the program itself.
fn errors(messages: &str) -> Vec<String> {
    messages
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|line| line["target"]["name"] == "program" && line["message"]["level"] == "error")
        .filter_map(|line| line["message"]["message"].as_str().map(str::to_owned))
        .collect()
}

/// A package whose one program is `file`, with all of `package`'s dependencies.
fn manifest(package: &Path, file: &Path) -> Table {
    let own: Table = fs::read_to_string(package.join("Cargo.toml")).unwrap().parse().unwrap();
    let mut dependencies = Table::new();
    for section in ["dependencies", "dev-dependencies"] {
        dependencies.extend(own.get(section).and_then(toml::Value::as_table).cloned().unwrap_or_default());
    }
    for path in dependencies.iter_mut().filter_map(|(_, dependency)| dependency.get_mut("path")) {
        *path = package.join(path.as_str().unwrap()).to_str().unwrap().into();
    }
    let (edition, file) = (own["package"]["edition"].clone(), file.to_str().unwrap());
    toml::toml! {
        dependencies = dependencies
        [package]
        name = "program"
        edition = edition
        [[bin]]
        name = "program"
        path = file
        [workspace]
    }
}
