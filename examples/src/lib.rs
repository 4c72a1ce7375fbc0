//! Runs the code in the adoption guide, which needs this package's dependencies.

#[cfg(doctest)]
#[doc = include_str!("../../docs/adopting.md")]
struct AdoptionGuide;
