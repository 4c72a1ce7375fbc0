//! Runs the built `cargo-linear` on workspaces made for each test.

// Elsewhere the host's objects are not ELF, which the deeper pass needs.
#![cfg(target_os = "linux")]

mod allowances;
mod cases;
mod check;
mod conventions;
mod output;
mod project;
mod refusals;
