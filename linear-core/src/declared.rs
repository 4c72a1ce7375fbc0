//! What `#[linear]` implements for a type, and what `#[linear] impl` asks of it.

use crate::errors::IsTakenApart;
use core::mem::ManuallyDrop;

/// A type whose linear contents the checker follows.
pub trait Declared {}

/// Implemented by each `#[linear] impl`, as a place to name [`IsDeclaredLinear`](crate::errors::IsDeclaredLinear).
pub trait ImplOfLinear<Site> {
    fn check();
}

/// Links a type to its twin. The twin is a parameter too, which lets it stay private.
#[diagnostic::on_unimplemented(
    message = "`#[linear] impl` needs a linear type, but `{Self}` is an ordinary one",
    label = "only a linear type is taken apart"
)]
pub trait HasParts<Twin>: Sized {
    type Parts;

    fn assemble(parts: Self::Parts) -> Self;
}

/// Undoes `dismantle`, for a `match` arm that turns out to want the value whole.
#[inline(always)]
pub fn assemble<T: HasParts<Twin>, Twin>(parts: T::Parts) -> T {
    T::assemble(parts)
}

/// Gives `value`, once the second argument has been evaluated. Unlike a `let`, it passes the expected type on.
#[inline(always)]
pub const fn then<T>(value: T, (): ()) -> T {
    value
}

/// Names a twin in a pattern, wherever and under whatever name it was declared.
pub type PartsOf<T, Twin> = <T as IsTakenApart<Twin>>::Parts;

/// Stands in where the inherent `dismantle` is missing or private, so that the user gets the
/// checker's error and not an unknown method.
pub trait NoParts: Sized {
    #[inline(always)]
    fn dismantle(self) -> Self {
        self
    }
}
impl<T> NoParts for T {}

/// `Deref`, for a `const fn`.
#[inline(always)]
pub const fn peek<T>(value: &ManuallyDrop<T>) -> &T {
    // SAFETY: `ManuallyDrop<T>` is transparent over `T`.
    unsafe { &*(&raw const *value).cast::<T>() }
}
