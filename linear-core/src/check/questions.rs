//! What the macro can ask about a type: whether a part is [`Lost`], [`After`] a last use, [`If`] more holds.

use super::{All, Ends, FORGET, Fresh, Holds, Inherent, Left, Right, SCOPE_END, Through, Witness, dead, markers};
use super::{Occupied, Stops, Swallowed};
use crate::declared::Declared;
use core::marker::PhantomData;

/// The type would lose something linear, by the proof `P`.
pub trait Loses<Q, P> {}
/// It would not after all. `Site` must come out unique, or be the default, `Inherent`.
pub trait IsExcused<Q, Site> {}
/// The condition `C` holds for the type.
pub trait Fulfils<C, P> {}

/// The part `S` of the value is dropped, at exits of the kinds `K`.
pub struct Lost<const K: u8, S = All>(PhantomData<S>);
/// `Q`, unless the last use `E` consumed the value.
pub struct After<E, Q = Lost<SCOPE_END>>(PhantomData<(E, Q)>);

markers! {
    /// `Q`, on the condition `C`.
    If<C, Q>;

    /// Condition: a closure's use `E` moves the value into it.
    When<E>;
    /// Condition: not every call in the list `W` diverges.
    Unless<W>;
    /// Condition: the call that took the value returned a future `R` that has not started.
    Pending<R>;
    /// Condition: `R` is a std type, whose method need not use the argument.
    Offered<R>;
    /// Condition: the pair `F` is one function twice, the one called and std's of that name.
    Calls<F>;
    /// Condition: the call that was given the async block did not return an `Uncancellable`, but an `R`.
    Cancellable<R>;
    /// Condition: the box is coerced to `R`, whose trait cannot consume the value.
    Erased<R>;
    /// Condition: none. The question `A`, about the same last use, is enough too.
    Besides<A>;

    /// Use: `R` is built around the value, which the checker follows if `R` is marked.
    Built<R>;
    /// Use: either.
    Either<A, B>;
    /// Shape: a binding under `#[linear]`, whatever its type.
    Owed;
    /// Shape: the value is a future, or linear in any way.
    Unfinished;
    Detached<P>;
}

impl<T: ?Sized, const K: u8> Holds<K, Owed, Fresh, ()> for T {}
impl<T: Future> Holds<FORGET, Unfinished, Fresh, ()> for T {}
impl<T: Holds<FORGET, All, Fresh, P>, P> Holds<FORGET, Unfinished, Fresh, Through<P>> for T {}

impl<T: ?Sized + Holds<K, S, Fresh, P>, const K: u8, S, P> Loses<Lost<K, S>, P> for T {}
impl<T: ?Sized + Loses<Q, P>, E, Q, P> Loses<After<E, Q>, P> for T {}
impl<T: ?Sized + Loses<Q, P> + Fulfils<C, R>, C, Q, P, R> Loses<If<C, Q>, (P, R)> for T {}
impl<T: ?Sized + Loses<A, P>, A, Q, P> Loses<If<Besides<PhantomData<A>>, Q>, Left<P>> for T {}

impl<T: ?Sized + Ends<E, Site>, E, Q, Site> IsExcused<After<E, Q>, Site> for T {}
impl<T: ?Sized + IsExcused<Q, Site>, C, Q, Site> IsExcused<If<C, Q>, Site> for T where C: KeepsExcuses {}

/// A condition that leaves the excuse of a last use as it is.
pub trait KeepsExcuses {}
impl<E> KeepsExcuses for When<E> {}
impl<W> KeepsExcuses for Unless<W> {}
impl<A> KeepsExcuses for Besides<A> {}

impl<T: ?Sized, A> Fulfils<Besides<A>, ()> for T {}
impl<T: ?Sized, F> Fulfils<Calls<(F, F)>, ()> for T {}

impl<T: ?Sized + Ends<E, Site>, E, Site> Fulfils<When<E>, Site> for T {}
impl<T: ?Sized + Ends<A, Site>, A, B, Site> Ends<Either<A, B>, Left<Site>> for T {}
impl<T: ?Sized + Ends<B, Site>, A, B, Site> Ends<Either<A, B>, Right<Site>> for T {}
impl<T: ?Sized, R: Declared> Ends<Built<R>, Inherent> for T {}

/// A tree of witnesses, each `()` for a call that returns and `!` for one that does not.
pub trait Returns<P> {}
impl Returns<()> for Witness<()> {}
// The argument of `ready!`, which is std's if it is given this.
impl<T> Returns<()> for Witness<core::task::Poll<T>> {}
impl<A: Returns<P>, B, P> Returns<Left<P>> for (A, B) {}
impl<A, B: Returns<P>, P> Returns<Right<P>> for (A, B) {}
impl<T: ?Sized, W: Returns<P>, P> Fulfils<Unless<W>, P> for T {}

impl<T: ?Sized, R: Future> Fulfils<Pending<Witness<R>>, ()> for T {}
// The future of an `async fn` is never `Unpin`. The handle of a task that is already running is.
// `Unpin` comes last, as asking it of an opaque type can be a cycle.
impl<T: ?Sized, R, Q, P> IsExcused<If<Pending<Witness<R>>, Q>, Detached<P>> for T
where
    R: Future,
    T: Loses<Q, P>,
    R: Unpin,
{
}

impl<T: ?Sized, R> Fulfils<Cancellable<R>, ()> for T {}
impl<T: ?Sized + IsExcused<Q, Site>, R, Q, Site> IsExcused<If<Cancellable<R>, Q>, Through<Site>> for T {}
#[cfg(feature = "alloc")]
impl<T: ?Sized, F, R, Q> IsExcused<If<Cancellable<Witness<crate::future::Uncancellable<F, R>>>, Q>, Inherent> for T {}

/// A std type with methods that may drop an argument unused.
pub trait MaySkip<P> {}
impl<T: ?Sized, R: MaySkip<P>, P> Fulfils<Offered<Witness<R>>, P> for T {}

/// Builds the conditions whose parameter only a value can supply.
macro_rules! constructors {
    ($($function:ident $condition:ident)*) => {$(
        pub fn $function<W, Q>(_witness: W, _question: PhantomData<Q>) -> PhantomData<If<$condition<W>, Q>> {
            dead()
        }
    )*};
}
constructors!(unless Unless besides Besides pending Pending offered Offered calls Calls cancellable Cancellable erased Erased);
constructors!(occupied Occupied stops Stops swallowed Swallowed);

/// The question `Q` about a value that `outer` is built around.
pub fn built<R, Q>(_outer: R, _question: PhantomData<Q>) -> PhantomData<After<Built<R>, Q>> {
    dead()
}
