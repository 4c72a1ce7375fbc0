//! The traits with which rustc decides the checker's obligations.
//!
//! The macro asks a [question](questions) about a type, through a function of [`mod@ask`]. The
//! [`verdict`] turns "does the type hold something linear?" into an error that only a linear type
//! gets. Nothing here does anything at run time: a call stands in dead code, or returns its argument.

mod adopted;
mod advice;
mod ask;
mod ends;
mod fields;
mod holds;
mod questions;
mod shortcuts;
mod shorthand;
#[macro_use]
mod std_types;
mod emptiness;
#[cfg(feature = "alloc")]
mod objects;
#[cfg(feature = "tokio")]
mod tokio_types;
mod traits;
mod twins;
mod verdict;
mod witness;

pub use crate::errors::*;
pub use {
    adopted::*, advice::*, ask::*, emptiness::*, ends::*, fields::*, holds::*, questions::*, shortcuts::*,
    shorthand::*, std_types::*, traits::*, twins::*, verdict::*, witness::*,
};

/// Declares types that exist only for the trait solver.
macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident $(<$($param:ident),*>)?;)*) => {$(
        $(#[$doc])*
        pub struct $name $(<$($param: ?Sized),*>($(core::marker::PhantomData<$param>),*))?;
    )*};
}
use markers;
