//! A sorted set.

pub use std::collections::BTreeSet as Set;
