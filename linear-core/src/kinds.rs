//! The traits that say how often a value may be used.

use crate::check::Rule;

/// The trait of linear types. [`#[linear]`](crate::linear) implements it.
///
/// Checked generic code treats a `T: Linear` as linear, and allows it no drop at all. The same goes for
/// `dyn Job`, given `trait Job: Linear`. Containers, `#[linear(inherit)]` types and types that are linear by an
/// alias are checked as linear too, but do not implement this trait.
///
/// ```
/// use linear_core::{Linear, MustConsume, linear};
///
/// #[linear]
/// fn pass_on<T: Linear>(value: T) -> T {
///     value
/// }
/// assert_eq!(pass_on(MustConsume::new(1)).into_inner(), 1);
/// ```
///
/// ```compile_fail,E0277
/// #[linear_core::linear]
/// fn ignore<T: linear_core::Linear>(value: T) {}
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a linear type",
    note = "put `#[linear]` on the type, or wrap the value in `MustConsume`"
)]
pub trait Linear: Rule<u8, Kind = ()> + Rule<u16, Kind = ()> {}

/// The trait of types that are used at most once. [`#[affine]`](crate::affine) implements it.
///
/// A function that may drop its argument asks for `Affine`, and so refuses a linear one.
///
/// ```
/// use linear_core::{Affine, affine};
///
/// #[affine]
/// struct Coupon;
/// fn maybe_spend(_coupon: impl Affine) {}
/// maybe_spend(Coupon);
/// ```
///
/// ```compile_fail,E0277
/// # fn maybe_spend(_coupon: impl linear_core::Affine) {}
/// maybe_spend(linear_core::MustConsume::new(1));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an affine type",
    label = "this value may be dropped without being consumed",
    note = "a linear value cannot be passed here; put `#[affine]` on a type that may be dropped"
)]
pub trait Affine {}

/// Explicit duplication of a linear value. Every handle must be consumed.
///
/// ```
/// use linear_core::{Handle, linear};
///
/// #[linear]
/// struct Task(u8);
/// #[linear]
/// impl Task {
///     fn run(self) -> u8 { self.0 }
/// }
/// impl Handle for Task {
///     fn handle(&self) -> Self { Task(self.0) }
/// }
///
/// let task = Task(2);
/// assert_eq!(task.handle().run() + task.run(), 4);
/// ```
pub trait Handle {
    /// Returns another value that must be consumed in its own right.
    #[must_use]
    fn handle(&self) -> Self;
}
