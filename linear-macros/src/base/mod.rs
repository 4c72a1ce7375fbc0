//! What every other folder uses: spans, small questions about syntax, and what is agreed with `linear-core`.

pub mod host;
pub mod protocol;
pub mod spans;
pub mod syntax;
