//! The names in errors about a type, and not about a drop.
//!
//! Generated code names an item of the trait itself, so that the error has no "required by a bound".
//! `do_not_recommend` keeps rustc from listing impls, and from looking behind one.
//!
//! They are hidden only because rustdoc would list their blanket impls on the page of every type.

use crate::assertions::Undecided;
use crate::check::Here;
use crate::declared::{Declared, HasParts};
use crate::fallback::Signature;
use core::marker::PhantomData;

/// [`assert_linear!`](crate::assert_linear) fails.
#[diagnostic::on_unimplemented(message = "`{Self}` is not linear", label = "`assert_linear!` failed")]
#[doc(hidden)]
pub trait IsLinear<Answer> {
    const ASK: PhantomData<Answer> = PhantomData;
}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> IsLinear<()> for T {}
// With one impl, rustc would infer the answer from it.
#[diagnostic::do_not_recommend]
impl<T: ?Sized> IsLinear<Here> for T {}

/// [`assert_not_linear!`](crate::assert_not_linear) fails.
#[diagnostic::on_unimplemented(message = "`{Self}` is linear", label = "`assert_not_linear!` failed")]
// rustc does not print a parameter that equals its default.
#[doc(hidden)]
pub trait IsNotLinear<Answer = Here> {
    const ASK: *const Answer = core::ptr::null();
}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + Undecided<V>, V> IsNotLinear<V> for T {}

/// `#[linear]` stands on the impl of an ordinary type.
#[diagnostic::on_unimplemented(
    message = "`#[linear] impl` needs a linear type, but `{Self}` is an ordinary one",
    label = "not declared with `#[linear]`",
    note = "put `#[linear]` on the type, or write `#[linear(check)] impl` to only check its methods"
)]
#[doc(hidden)]
pub trait IsDeclaredLinear {
    const ASK: () = ();
}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + Declared> IsDeclaredLinear for T {}

/// A method of such an impl takes `self` apart.
#[doc(hidden)]
pub trait IsTakenApart<Twin> {
    type Parts;
}
#[diagnostic::do_not_recommend]
impl<T: HasParts<Twin>, Twin> IsTakenApart<Twin> for T {
    type Parts = T::Parts;
}

/// The method that `fallback` names has the wrong signature.
#[diagnostic::on_unimplemented(
    message = "the fallback of the linear type `{T}` must be `fn(&mut self)` or `fn(self)`",
    label = "`Drop` cannot call this method",
    note = "a fallback takes no other parameter, is neither async nor unsafe, and returns no borrow of `self`"
)]
#[doc(hidden)]
pub trait IsFallback<T, Form>: Copy {
    type Output;
    // While this is unknown, rustc reports nothing about what is done with it.
    type Runner: From<Self>;
    const SIGNATURE: Signature<Self>;

    #[inline(always)]
    fn runner(method: Self) -> Self::Runner {
        Self::Runner::from(method)
    }
}

/// A linear type is `Clone`. The type implements this trait too, so the two impls conflict.
#[doc(hidden)]
pub trait LinearTypesCannotBeCloneOrCopy {}
impl<T: Clone> LinearTypesCannotBeCloneOrCopy for T {}

/// The same, for an affine type.
#[doc(hidden)]
pub trait AffineTypesCannotBeCloneOrCopy {}
impl<T: Clone> AffineTypesCannotBeCloneOrCopy for T {}

/// A function has syntax that rustc accepts and the checker does not know.
//
// An unused result is a late lint, which rustc reaches only if it has no error of its own about the syntax.
#[must_use = "the linear checker cannot read this function, so nothing in it is checked; \
              rewrite the syntax shown, or put `#[linear(skip)]` on the function"]
#[doc(hidden)]
pub const fn the_linear_checker_cannot_read_this() -> bool {
    false
}
