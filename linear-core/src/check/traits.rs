//! The by-value methods of a `#[linear] trait`, which consume any linear type that has the trait.
//!
//! These records cannot be [`ConsumedBy`] impls. The orphan rule forbids one for every `T`, and a type that also has its
//! own record of the method would have two. So they are asked about only once a type's own have failed.

use super::*;

/// The trait at `Site` has a method with the key `Self` that takes a `T` by value.
pub trait Offers<Site, T: ?Sized> {}

markers! {
    /// Use: a call of a trait's method `M`.
    Vouched<M>;
}

impl<T: ?Sized, M: Offers<Site, T>, Site> Ends<Vouched<M>, Recorded<Site>> for T {}
impl<T: ?Sized + Ends<Vouched<M>, Site>, M, Flags, Site> Ends<Tried<By<M, Flags>>, Through<Site>> for T {}

/// A call of a method, and the same as a trait's.
pub trait AsVouched {
    type Use;
}
impl<M, Flags> AsVouched for By<M, Flags> {
    type Use = Vouched<M>;
}
impl<I, E: AsVouched> AsVouched for At<I, E> {
    type Use = At<I, E::Use>;
}

/// [`IsExcused`], by a trait's method.
pub trait IsVouchedFor<Q, Site> {}
impl<T: ?Sized + Ends<E::Use, Site>, E: AsVouched, Q, Site> IsVouchedFor<After<E, Q>, Site> for T {}
impl<T: ?Sized + IsVouchedFor<Q, Site>, C, Q, Site> IsVouchedFor<If<C, Q>, Site> for T {}
