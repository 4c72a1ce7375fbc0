//! The traits with which rustc decides the checker's obligations.
//!
//! The macro asks a [question](questions) about a type, through one of the [`messages`]. The
//! [`verdict`] turns "does the type hold something linear?" into an error that only a linear type
//! gets. Nothing here does anything at run time: a call stands in dead code, or returns its argument.

mod ends;
mod fields;
mod holds;
mod messages;
mod questions;
mod shorthand;
mod std_types;
mod verdict;
mod witness;

pub use {ends::*, fields::*, holds::*, messages::*, questions::*, shorthand::*, std_types::*, verdict::*, witness::*};

/// Declares types that exist only for the trait solver.
macro_rules! markers {
    ($($(#[$doc:meta])* $name:ident $(<$($param:ident),*>)?;)*) => {$(
        $(#[$doc])*
        pub struct $name $(<$($param: ?Sized),*>($(core::marker::PhantomData<$param>),*))?;
    )*};
}
use markers;
