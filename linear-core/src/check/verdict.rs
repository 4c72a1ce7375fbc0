//! "Fine unless the type is linear", on a compiler with no negative bounds.
//!
//! An obligation is `T: Verdict<Q, V, P, Blamed>` with the last three left to inference, and a cast to `*const V`.
//!
//! - For an ordinary `T` only the impl for `Ordinary` applies, so that is `V`, and the cast is one between thin
//!   pointers. `Blamed` is `Blame<Passes, ()>`.
//! - For a linear `T` the impl for `Here` applies too, so `V` stays open. rustc checks casts last, after integer and
//!   never-type fallback, and the cast then sets `V` to `Here`. `Blamed` is `Blame<CheckedCode, T>`.
//!
//! For `Blame<A, B>` the obligation also requires `A: May..<B>`, one of the [`errors`](crate::errors), and only
//! [`Passes`] has those. So the bound that fails shows none of this. The proof `P` stays open if the type is linear in
//! several ways, but rustc reports no ambiguity in a function that has an error.
//!
//! For an ordinary type no part of a cast may stay unknown: it would be pending to the end of the function, at
//! quadratic cost.

use super::{
    Advises, After, At, By, Ends, Fresh, Holds, If, Inherent, IsExcused, IsVouchedFor, Loses, Lost, Vouched, markers,
};
use crate::errors::CheckedCode;

markers! {
    Ordinary;
    Excused;
    ByTrait;
    Unexcused<P>;
    /// The two sides of the bound that an error shows.
    Blame<Code, T>;
    /// The code, if nothing is wrong.
    Passes;
}

type Nobody = Blame<Passes, ()>;
type Refused<T, Advice> = Blame<CheckedCode<Advice>, T>;

/// What the cast sets an open `V` to. It is also the site that [`Appeal`] prefers, so that one cast serves both.
pub type Here = Inherent;

/// One side of a cast that settles a parameter.
pub type To<V> = *const V;

pub trait Verdict<Q, V, P, Blamed> {}

impl<T: ?Sized, Q> Verdict<Q, Ordinary, (), Nobody> for T {}
// These two could go through `Loses` as the last does, which would cost the solver a step in most obligations.
impl<T: ?Sized, const K: u8, S, P, A> Verdict<Lost<K, S>, Here, P, Refused<T, A>> for T
where
    T: Holds<K, S, Fresh, P>,
    P: Advises<A>,
{
}
impl<T: ?Sized, const K: u8, S, E, P, A> Verdict<After<E, Lost<K, S>>, Here, P, Refused<T, A>> for T
where
    T: Holds<K, S, Fresh, P>,
    P: Advises<A>,
{
}
impl<T: ?Sized + Loses<If<C, Q>, P>, C, Q, P: Advises<A>, A> Verdict<If<C, Q>, Here, P, Refused<T, A>> for T {}

/// The same trick once more, before the verdict, for a loss that may have an excuse: its last use consumes the value.
///
/// With no excuse, only the impl for `Unexcused` applies, and the verdict decides. With one, `X` stays open until a
/// first cast sets it to `Excused`. `V` is then the site that knows of the use. If two do, the last cast picks the
/// inherent one. A cast between the two sets `Y` to `Excused` if it is open, which prefers a type's own record to a
/// trait's, which is one of [`Offers`](super::Offers).
#[diagnostic::on_unimplemented(
    message = "the linear checker cannot tell which method of `{Self}` this calls",
    label = "two traits have a method of this name that takes `self`",
    note = "call it as `Trait::method(value)`"
)]
pub trait Appeal<Q, X, Y, V, Blamed> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized + Verdict<Q, V, P, Blamed>, Q, V, P, Blamed> Appeal<Q, Unexcused<P>, Excused, V, Blamed> for T {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + Ends<E, Site>, E, Q, Site> Appeal<After<E, Q>, Excused, Excused, Site, Nobody> for T {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + IsExcused<If<C, Q>, Site>, C, Q, Site> Appeal<If<C, Q>, Excused, Excused, Site, Nobody> for T {}

// One impl for any `Q` would do, and would cost each ordinary value two more steps of the solver.
#[diagnostic::do_not_recommend]
impl<T: ?Sized + Ends<Vouched<M>, Site>, M, Flags, Q, Site>
    Appeal<After<By<M, Flags>, Q>, Excused, ByTrait, Site, Nobody> for T
{
}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + IsVouchedFor<After<At<I, E>, Q>, Site>, I, E, Q, Site>
    Appeal<After<At<I, E>, Q>, Excused, ByTrait, Site, Nobody> for T
{
}
#[diagnostic::do_not_recommend]
impl<T: ?Sized + IsVouchedFor<Q, Site>, C, Q, Site> Appeal<If<C, Q>, Excused, ByTrait, Site, Nobody> for T {}

/// The body of a function that is only ever called from dead code.
pub(super) const fn dead() -> ! {
    panic!()
}
