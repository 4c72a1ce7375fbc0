//! Linear types for stable Rust: values that must be consumed exactly once.
//!
//! Put [`#[linear]`](linear) on a type, on its impl, and on the functions that use it.
//!
//! ```
//! use linear_core::linear;
//!
//! #[linear]
//! struct Tx {
//!     log: Vec<String>,
//! }
//!
//! #[linear]
//! impl Tx {
//!     fn exec(&mut self, sql: &str) {
//!         self.log.push(sql.to_owned());
//!     }
//!     fn commit(self) -> usize {
//!         self.log.len()
//!     }
//! }
//!
//! #[linear]
//! fn save() -> usize {
//!     let mut tx = Tx { log: Vec::new() };
//!     tx.exec("INSERT");
//!     tx.commit() // Without this line, `cargo check` fails.
//! }
//! assert_eq!(save(), 1);
//! ```
//!
//! Three tiers refuse a leak. The checker does so at `cargo check`, in functions under `#[linear]`.
//! The linker does so in the whole program, when it is built with `panic = "abort"`. In any other
//! build the drop panics. `mem::forget` in unchecked code escapes all three, so do not rest memory
//! safety on linearity.
//!
//! Start with the [guide](manual::guide), and read the [limits](manual::limits). The [options](manual::options) page
//! has the crate's features too.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
extern crate self as linear_core;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
mod assertions;
#[doc(hidden)]
mod backstop;
#[doc(hidden)]
mod check;
#[doc(hidden)]
mod choice;
#[doc(hidden)]
mod declared;
mod discharge;
pub mod errors;
#[doc(hidden)]
mod fallback;
#[cfg(feature = "alloc")]
pub mod future;
mod kinds;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
#[cfg(feature = "std")]
pub mod oneshot;
#[cfg(feature = "std")]
pub mod session;
mod wrappers;

pub use kinds::{Affine, Handle, Linear};
pub use wrappers::{MustConsume, Unchecked};

/// Makes a type must-consume, or checks that code consumes such types.
///
/// | On | Meaning |
/// |---|---|
/// | struct, enum | Must be consumed. `dismantle()` ends it, within the declaring module. |
/// | impl | `Self` is linear. Records its consuming methods, lets them take `self` apart, and checks every body. |
/// | fn, method, trait, inline mod | Checks the bodies. |
/// | `let` or parameter, in checked code | This binding must be consumed, whatever its type. |
///
/// The manual lists the [options](manual::options).
///
/// ```
/// use linear_core::linear;
///
/// #[linear]
/// struct Ticket(u32);
///
/// #[linear]
/// fn redeem(ticket: Ticket) -> u32 {
///     ticket.dismantle().0
/// }
/// assert_eq!(redeem(Ticket(7)), 7);
/// ```
///
/// A path that loses the value does not compile:
///
/// ```compile_fail,E0277
/// # use linear_core::linear;
/// # #[linear] struct Ticket(u32);
/// #[linear]
/// fn redeem(ticket: Ticket, open: bool) -> u32 {
///     if open { ticket.dismantle().0 } else { 0 }
/// }
/// ```
pub use linear_macros::linear;

/// Treats its items as a [`#[linear]`](linear) module treats its own.
///
/// Every function is checked, and impls of the types declared linear here count as
/// `#[linear] impl`. A leading `#![linear(crate = path)]` says where to find this crate.
///
/// ```
/// use linear_core::{linear, linear_fn};
///
/// linear_fn! {
///     #[linear]
///     struct Permit(u8);
///     impl Permit {
///         fn spend(self) -> u8 { self.0 }
///     }
///     fn enter(permit: Permit) -> u8 { permit.spend() }
/// }
/// assert_eq!(enter(Permit(1)), 1);
/// ```
pub use linear_macros::linear_fn;

/// Makes a type usable at most once: it cannot be `Clone` or `Copy`, and warns when unused.
///
/// ```
/// #[linear_core::affine]
/// struct Capability;
///
/// let _may_be_dropped = Capability;
/// ```
///
/// ```compile_fail
/// #[linear_core::affine]
/// #[derive(Clone)]
/// struct Capability;
/// ```
pub use linear_macros::affine;

/// The macros, and the methods that end a container without dropping its elements.
///
/// ```
/// use linear_core::{MustConsume, prelude::*};
///
/// #[linear]
/// fn total(all: Vec<MustConsume<u8>>) -> u8 {
///     let mut sum = 0;
///     all.consume_each(|number| sum += number.into_inner());
///     sum
/// }
/// assert_eq!(total(vec![MustConsume::new(2), MustConsume::new(3)]), 5);
/// ```
pub mod prelude {
    pub use crate::discharge::{Discharge, ExpectNone};
    pub use crate::{affine, assert_linear, assert_not_linear, linear, linear_fn};
}

/// What generated code reaches. None of it is API, and any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::assertions::*;
    pub use crate::backstop::*;
    pub use crate::check::*;
    pub use crate::choice::*;
    pub use crate::declared::*;
    pub use crate::fallback::*;
    pub use crate::{__backstop, __declared, Affine, Linear};
    pub use core::marker::{PhantomData, Sized};
    pub use core::mem::{ManuallyDrop, drop, forget};
    pub use core::primitive::u8;
    pub use core::ptr::{read, read_unaligned};
    pub use linear_macros::{__Declare as Declare, __extent, __resume as resume};
}
