//! Whether a type holds something linear, in the part of it that is dropped.

use super::markers;

// The kinds of drop, as bits. The macro's `base/protocol.rs` says what each means.
pub const ERROR: u8 = 1;
pub const CANCEL: u8 = 2;
pub const SCOPE_END: u8 = 4;
pub const FORGET: u8 = 8;
pub const CANCEL_ALONE: u8 = 16;

/// The part `S` of `Self` holds a linear value that forbids one of the drops `K`.
///
/// The proof `P` is inferred, so that impls never overlap. Each `inherit` type on the way burns one
/// unit of the fuel `F`, which ends the search of a recursive type. The first is given [`Fresh`], and
/// fills up: the solver would walk all of [`Fuel`] at each step, for every ordinary type too.
pub trait Holds<const K: u8, S, F, P> {}

markers! {
    Fresh;
    Next<F>;
    Leaf<P>;
    Generic<X>;
    Inside<P>;
    Left<P>;
    Right<P>;
    Through<P>;
    /// Behind a pointer, which passes every shape on.
    Behind<P>;

    /// Shape: the whole value.
    All;
    /// Shape: the value with its fields moved or copied out.
    Shell;
    /// Shape: both shapes.
    Or<A, B>;
    /// Shape: the part `S` of the field `I` of the variant `V`.
    In<V, I, S>;
    /// Shape: the fields of the variant `V` that are not in the list `L`.
    Other<V, L>;
    /// Shape: the variants that are not in the list `L`.
    Unmatched<L>;
    /// Shape: the part `S` of each element of an array.
    Each<S>;
    /// Shape: the part `S` of each item that the value yields.
    Item<S>;
    /// Shape: what a `for` loop over the value passes by.
    Unyielded;
    /// Shape: the messages that wait in a channel.
    Queued;
    /// Shape: the part `S` of what a future gives.
    Ready<S>;
    /// Shape: what a std method of the class `C` throws away.
    Via<C>;
    /// Shape: a pattern names this variant, and binds none of its fields.
    Unbound;
}

type Four<F> = Next<Next<Next<Next<F>>>>;
/// How many `inherit` types deep the checker looks.
pub type Fuel = Four<Four<Four<()>>>;

/// A linear type that lets by only what its [`Allows`] does.
pub trait Refuses<const K: u8, P> {}

/// Every linear type has one impl of this for all `X`, whose `Kind` is `()`.
///
/// A generic `T: Linear`, or a `dyn Job` with `trait Job: Linear`, has two bounds of it instead. They leave its `Kind` ambiguous, which is the one
/// way to tell it from every real type, and so to allow it no drop.
pub trait Rule<X> {
    type Kind;
}
impl<T: ?Sized + Rule<X, Kind = Generic<()>>, const K: u8, X> Refuses<K, Generic<X>> for T where Allows<0>: Forbids<K> {}

/// The policy that lets the drops `A` by.
pub struct Allows<const A: u8>;

/// Stands in for an `impl Linear`, which cannot be named.
pub struct ImplLinear;
impl<X> Rule<X> for ImplLinear {
    type Kind = Generic<()>;
}

pub trait Forbids<const K: u8> {}

macro_rules! forbids {
    ($($allowed:literal: $($kinds:literal)*;)*) => {$($(
        impl Forbids<$kinds> for Allows<$allowed> {}
    )*)*};
}
// Each mix of kinds that has a bit outside the allowed ones. `FORGET` is never mixed. A mix with `CANCEL_ALONE` is
// forbidden where cancellation is, and its other kinds are not.
forbids! {
    0: 1 2 3 4 5 6 7 8;
    1: 2 3 4 5 6 7 8 17;
    2: 1 3 4 5 6 7 8;
    3: 4 5 6 7 8;
    4: 1 2 3 5 6 7 8 20;
    5: 2 3 6 7 8 17 20 21;
    6: 1 3 5 7 8;
    7: 8;
}

/// The shapes in which a value's own `Drop` runs.
pub trait RunsDrop {}
impl RunsDrop for All {}
impl RunsDrop for Shell {}
impl RunsDrop for Unbound {}
impl<V, L> RunsDrop for Other<V, L> {}
impl<L> RunsDrop for Unmatched<L> {}

impl<T: ?Sized + Rule<u8> + Refuses<K, P>, const K: u8, S: RunsDrop, F, P> Holds<K, S, F, Leaf<P>> for T {}

impl<T: ?Sized + Holds<K, A, F, P>, const K: u8, A, B, F, P> Holds<K, Or<A, B>, F, Through<Left<P>>> for T {}
impl<T: ?Sized + Holds<K, B, F, P>, const K: u8, A, B, F, P> Holds<K, Or<A, B>, F, Through<Right<P>>> for T {}

impl<T: IntoIterator, const K: u8, S, F, P> Holds<K, Item<S>, F, Through<P>> for T where T::Item: Holds<K, S, F, P> {}

impl<T: IntoFuture, const K: u8, S, F, P> Holds<K, Ready<S>, F, Through<P>> for T where T::Output: Holds<K, S, F, P> {}
