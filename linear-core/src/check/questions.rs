//! What the macro can ask about a type. Questions nest, each adding one condition.

use super::{All, Ends, FORGET, Fresh, Holds, Left, Right, Witness, dead, markers};
use crate::declared::Declared;
use core::marker::PhantomData;

/// The type would lose something linear, by the proof `P`.
pub trait Guilty<Q, P> {}
/// It would not after all. `Site` must come out unique, or be the default, `Inherent`.
pub trait Innocent<Q, Site> {}

/// The part `S` of the value is dropped, at exits of the kinds `K`.
pub struct Lost<const K: u8, S = All>(PhantomData<S>);
impl<T: ?Sized + Holds<K, S, Fresh, P>, const K: u8, S, P> Guilty<Lost<K, S>, P> for T {}

/// `Q`, unless the last use `E` consumed the value.
pub struct After<E, Q = Lost<4>>(PhantomData<(E, Q)>);

markers! {
    /// A binding under `#[linear]` is dropped, whatever its type.
    Owed;
    /// `Q`, if a closure's use `E` moves the value into it.
    When<E, Q>;
    /// `Q`, unless every call in the list `W` diverges.
    Unless<W, Q>;
    /// `Q`, or the question `A`, which has the same excuses from the last use.
    Besides<A, Q>;
    /// `Q`, if the call that took the value returned a future `R` that has not started.
    Pending<R, Q>;
    /// `Q`, unless the checker follows `R`, which is built around the value.
    Built<R, Q>;
    /// `Q`, if `R` is a std type, whose method need not use the argument.
    Offered<R, Q>;
    /// `Q`, if the pair `F` is one function twice: the one called, and std's of that name.
    Calls<F, Q>;
    /// The value is a future, or linear in any way.
    Unfinished;
    Either<A, B>;
    Detached<P>;
}

impl<T: Future> Guilty<Unfinished, ()> for T {}
impl<T: Guilty<Lost<FORGET>, P>, P> Guilty<Unfinished, Left<P>> for T {}

impl<T: ?Sized> Guilty<Owed, ()> for T {}

impl<T: ?Sized + Guilty<Q, P>, E, Q, P> Guilty<After<E, Q>, P> for T {}
impl<T: ?Sized + Ends<E, Site>, E, Q, Site> Innocent<After<E, Q>, Site> for T {}

impl<T: ?Sized + Guilty<Q, P> + Ends<E, Site>, E, Q, P, Site> Guilty<When<E, Q>, (P, Site)> for T {}
impl<T: ?Sized + Ends<A, Site>, A, B, Site> Ends<Either<A, B>, Left<Site>> for T {}
impl<T: ?Sized + Ends<B, Site>, A, B, Site> Ends<Either<A, B>, Right<Site>> for T {}

/// A tree of witnesses, each `()` for a call that returns and `!` for one that does not.
pub trait Returns<P> {}
impl Returns<()> for Witness<()> {}
impl<A: Returns<P>, B, P> Returns<Left<P>> for (A, B) {}
impl<A, B: Returns<P>, P> Returns<Right<P>> for (A, B) {}
impl<T: ?Sized + Guilty<Q, P>, W: Returns<R>, Q, P, R> Guilty<Unless<W, Q>, (P, R)> for T {}

impl<T: ?Sized + Guilty<A, P>, A, Q, P> Guilty<Besides<PhantomData<A>, Q>, Left<P>> for T {}
impl<T: ?Sized + Guilty<Q, P>, A, Q, P> Guilty<Besides<A, Q>, Right<P>> for T {}

impl<T: ?Sized + Guilty<Q, P>, R: Future, Q, P> Guilty<Pending<Witness<R>, Q>, P> for T {}
// The future of an `async fn` is never `Unpin`. The handle of a task that is already running is.
// `Unpin` comes last, as asking it of an opaque type can be a cycle.
impl<T: ?Sized, R, Q, P> Innocent<Pending<Witness<R>, Q>, Detached<P>> for T
where
    R: Future,
    T: Guilty<Q, P>,
    R: Unpin,
{
}

impl<T: ?Sized + Guilty<Q, P>, R, Q, P> Guilty<Built<R, Q>, P> for T {}
impl<T: ?Sized, R: Declared, Q> Innocent<Built<R, Q>, ()> for T {}

/// A std type with methods that may drop an argument unused.
pub trait MaySkip<P> {}
impl<T: ?Sized + Guilty<Q, P>, R: MaySkip<S>, Q, P, S> Guilty<Offered<Witness<R>, Q>, (P, S)> for T {}

impl<T: ?Sized + Guilty<Q, P>, F, Q, P> Guilty<Calls<(F, F), Q>, P> for T {}

impl<T: ?Sized + Innocent<Q, Site>, E, Q, Site> Innocent<When<E, Q>, Site> for T {}
impl<T: ?Sized + Innocent<Q, Site>, W, Q, Site> Innocent<Unless<W, Q>, Site> for T {}
impl<T: ?Sized + Innocent<Q, Site>, A, Q, Site> Innocent<Besides<A, Q>, Site> for T {}

/// Builds the questions whose first parameter only a value can supply.
macro_rules! constructors {
    ($($function:ident $question:ident)*) => {$(
        pub const fn $function<W, Q>(_witness: W, _question: PhantomData<Q>) -> PhantomData<$question<W, Q>> {
            dead()
        }
    )*};
}
constructors!(unless Unless besides Besides pending Pending built Built offered Offered calls Calls);
