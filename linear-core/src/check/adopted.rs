//! Types that are linear to the checker alone: an alias, or a type that has `consumed_by` or `finished_by`.
//!
//! The orphan rule lets a crate implement [`Adopted`] for another crate's type, as the `Site` is a type of its own. Any
//! number of sites may adopt one type. So a listed method cannot be an excuse, as a `#[linear] impl`'s is: two sites
//! would give two proofs of it, and rustc refuses to choose. Instead a loss carries the methods that have been
//! [`Called`], and a site sees a loss only if it lists none of them. Correct code then has nothing to prove.

use super::*;

/// [`Holds`], as one site sees it. The macro passes it on to [`Owes`] for the site's [`Terms`].
pub trait Adopted<Site, const K: u8, S, F, P> {}

impl<T: ?Sized + Adopted<Site, K, S, F, P>, const K: u8, S, F, P, Site> Holds<K, S, F, (P, Site)> for T {}

/// Shape: `S` of a value whose last use is `Last`, and that has had the methods in the tree `Earlier` called before.
/// `Last` is a key if that method is known to borrow. It is the `self` of the method `Within`, if that is not `()`.
pub struct Called<Last, Earlier = (), S = All, Within = ()>(Last, Earlier, S, Within);

// To every other type the calls make no difference. This goes through a trait that does not name them, so that rustc
// works it out once for each type.
impl<T: ?Sized + Ignores<MayTake, K, S, F, P>, const K: u8, M, Flags, Earlier, S, Within, F, P>
    Holds<K, Called<By<M, Flags>, Earlier, S, Within>, F, Through<P>> for T
{
}
impl<T: ?Sized + Ignores<(), K, S, F, P>, const K: u8, Last: CannotTake, Earlier, S, Within, F, P>
    Holds<K, Called<Last, Earlier, S, Within>, F, Through<P>> for T
{
}

/// [`Holds`], by any proof but that of a site, or of a pointer, which passes the calls on.
pub trait Ignores<Last, const K: u8, S, F, P> {}

/// The last use is a method that may take the value.
pub struct MayTake;

// The methods of a trait object need not be recorded, so its last call is trusted: only the second has no size.
impl<T: Holds<K, S, F, Leaf<P>>, const K: u8, S, F, P> Ignores<MayTake, K, S, F, Leaf<P>> for T {}
impl<T: ?Sized + Holds<K, S, F, Leaf<P>>, const K: u8, S, F, P> Ignores<(), K, S, F, Leaf<P>> for T {}

/// A last use that is no method which may take the value.
pub trait CannotTake {}
impl CannotTake for () {}
impl CannotTake for Unboxed {}
impl<A, B, C, D> CannotTake for Key<A, B, C, D> {}

macro_rules! ignores_calls {
    ($($proof:ident)*) => {$(
        impl<T: ?Sized + Holds<K, S, F, $proof<P>>, Last, const K: u8, S, F, P> Ignores<Last, K, S, F, $proof<P>> for T {}
    )*};
}
ignores_calls!(Left Right Inside);

// As a shape, a loss is its own part with its own kinds of drop, for paths that differ in both calls and kinds.
impl<T: ?Sized + Holds<J, S, F, P>, const K: u8, const J: u8, S, F, P> Holds<K, Lost<J, S>, F, Through<P>> for T {}

markers! {
    /// What a site says: the trees of methods that end the value as its last use, that end it for good, and whose
    /// bodies may drop `self`; and why it is linear until then.
    Terms<Consumers, Finishers, Droppers, Reason>;
    /// Reason: it is linear itself, with this policy.
    Itself<Policy, Advice>;
    /// Reason: it is linear where `T` is.
    Like<T>;
    /// Reason: it holds `Parts` in fields that are not known. `Names` are those that its pattern has if it is a struct.
    Around<Parts, Names>;
}

/// The part `S` of a value under the terms `Self` is lost.
pub trait Owes<const K: u8, S, F, P> {}

impl<C, E, D, R: Keeps<K, S, F, P>, const K: u8, S, F, P> Owes<K, S, F, Left<P>> for Terms<C, E, D, R> {}

impl<C, E, D, R, const K: u8, Last, Earlier, S, Within, F, P, X, Y, Z>
    Owes<K, Called<Last, Earlier, S, Within>, F, Right<(P, X, Y, Z)>> for Terms<C, E, D, R>
where
    R: Keeps<K, S, F, P> + Outlives<Last>,
    Last: Misses<(C, E), X>,
    Earlier: Misses<E, Y>,
    Within: Misses<D, Z>,
{
}

/// `Self`, a use or a tree of keys, names no method of the `List`.
pub trait Misses<List, P> {}
impl<List> Misses<List, ()> for () {}
impl<List> Misses<List, ()> for Unboxed {}
impl<List: Lacks<M, P>, M, Flags, P> Misses<List, P> for By<M, Flags> {}
impl<List: Lacks<Self, P>, A, B, C, D, P> Misses<List, P> for Key<A, B, C, D> {}
impl<List, A: Misses<List, P>, B: Misses<List, Q>, P, Q> Misses<List, (P, Q)> for (A, B) {}

/// The reason `Self` still stands after the use `E`.
pub trait Outlives<E> {}
impl<Policy, Advice, E> Outlives<E> for Itself<Policy, Advice> {}
impl<T: ?Sized, E> Outlives<E> for Like<T> {}
// Another crate's container is taken to have std's `into_iter`, `into_inner` and so on.
impl<Parts, Names, M, const O: bool, const R: bool, const I: bool> Outlives<By<M, StdHas<O, R, I, false>>>
    for Around<Parts, Names>
{
}
impl<Parts, Names, E: CannotTake> Outlives<E> for Around<Parts, Names> {}

/// [`Holds`], for the reason `Self`.
pub trait Keeps<const K: u8, S, F, P> {}

impl<Policy: Forbids<K>, Advice, const K: u8, F> Keeps<K, All, F, Advised<Advice>> for Itself<Policy, Advice> {}
impl<Policy: Forbids<K>, Advice, const K: u8, F> Keeps<K, Unbound, F, Advised<Advice>> for Itself<Policy, Advice> {}
impl<Policy: Forbids<K>, Advice, const K: u8, F> Keeps<K, Shell, F, Advised<Advice>> for Itself<Policy, Advice> {}
impl<Policy: Forbids<K>, Advice, const K: u8, V, L, F> Keeps<K, Other<V, L>, F, Advised<Advice>>
    for Itself<Policy, Advice>
{
}
impl<Policy: Forbids<K>, Advice, const K: u8, L, F> Keeps<K, Unmatched<L>, F, Advised<Advice>>
    for Itself<Policy, Advice>
{
}

impl<Policy: Forbids<K>, Advice, const K: u8, Sign, F> Keeps<K, Emptied<Sign>, F, Advised<Advice>>
    for Itself<Policy, Advice>
{
}

impl<T: ?Sized + Holds<K, S, F, Inside<P>>, const K: u8, S, F, P> Keeps<K, S, F, P> for Like<T> {}

macro_rules! keeps_its_parts {
    ($([$($generics:tt)*] $shape:ty;)*) => {$(
        impl<Parts: Holds<K, All, F, P>, Names, const K: u8, F, P, $($generics)*> Keeps<K, $shape, F, P>
            for Around<Parts, Names>
        {
        }
    )*};
}
// A pattern that binds any field is taken to bind the linear one.
keeps_its_parts! {
    [] All;
    [] Unbound;
    [Sign] Emptied<Sign>;
    [V] Other<V, ()>;
    [] Via<Elements>;
    [] Via<Outputs>;
}

// So is one that names two variants. If it names one, and not by the type's own name, there must be another.
impl<Parts: Holds<K, All, F, P>, Names, const K: u8, A, B, C, D, F, P, X>
    Keeps<K, Unmatched<Key<A, B, C, D>>, F, (P, X)> for Around<Parts, Names>
where
    Names: Lacks<Key<A, B, C, D>, X>,
{
}

/// The site lists the method `M`.
pub trait Lists<Site, M> {}

/// The site says that the type passes linearity on, so it may be built around a linear value.
pub trait Encloses<Site> {}
impl<T: ?Sized, R: Encloses<Site>, Site> Ends<Built<R>, Through<Site>> for T {}

impl<T: ?Sized + Ends<E, Site>, E, Site> Ends<Tried<E>, Left<Site>> for T {}
impl<T: ?Sized + Lists<Site, M>, M, Flags, Site> Ends<Tried<By<M, Flags>>, Right<Site>> for T {}

/// The traits whose methods may be listed with no import.
pub mod listed_traits {
    #[cfg(feature = "std")]
    pub use std::io::Write as _;
}
