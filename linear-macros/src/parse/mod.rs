//! From tokens to syntax: items, options, `cfg`s, `macro_rules!` fragments and the depth limit.

pub mod cfg;
mod depth;
pub mod fragments;
pub mod item;
pub mod options;
pub mod policy;
pub mod signature;
pub mod survey;
