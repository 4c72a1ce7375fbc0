//! Support for this package's tests: compiling programs against `linear-core`, and judging cases.

mod artifacts;
mod build;
pub mod case;
mod compiled;
mod counted;

pub use build::{ABORT, Build, STD};
pub use compiled::{Compiled, Diagnostic};
pub use counted::{Counted, Drops, panic_message};
