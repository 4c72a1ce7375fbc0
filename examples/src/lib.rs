//! Runs the code in the README and the guides, some of which needs this package's dependencies.

#[cfg(doctest)]
#[doc = include_str!("../../docs/adopting.md")]
struct AdoptionGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/async.md")]
struct AsyncGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/options.md")]
struct Options;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
