//! Tables of what std and a few well-known crates do with a value.
//!
//! A name here only chooses which question to ask. Where a user's item could share the name, the
//! question is about types, so that rustc tells the two apart.

pub mod emptiness;
pub mod functions;
pub mod macros;
pub mod methods;
