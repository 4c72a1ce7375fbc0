//! `cargo linear check`.

mod conventions;
mod edits;
mod findings;
mod settings;
mod workspaces;

/// A function that loses a `Child`, on one line and in any edition.
const LEAK: &str = "pub fn leak() { let _child = ::std::process::Command::new(\"a\").spawn(); }\n";
const CORRECT: &str = "pub fn leak() { let _ = ::std::process::Command::new(\"a\").status(); }\n";
