//! Programs compiled in many ways: linked, linted, optimised, without std, and under other names.

mod aliases;
mod codegen;
mod crates;
mod hosts;
mod linking;
mod lints;
mod privacy;
mod readme;
mod sizes;
mod sources;

/// Uses every feature of the attribute, in a way that suits every edition and needs only `core`.
const EVERYTHING: &str = include_str!("programs/everything.rs");
