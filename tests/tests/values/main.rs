//! What linear values do at run time, and what the compiler knows of their types.
//!
//! These tests cover all the generated `unsafe`, so they are worth running under valgrind or Miri.

#![forbid(unsafe_code)]

mod backstop;
mod dismantle;
mod fallback;
mod layout;
mod serde_derives;
