//! Looks for a shape among a type's fields.
//!
//! A type lists its fields as a balanced tree of pairs, which keeps the solver's depth low.

use super::{All, D00, D40, Ends, Holds, In, Left, Other, Right, Unmatched, markers};

/// The name of a field, variant or method, as four pairs of octal digits, lowest first: a hash, or a position.
///
/// Digits let the solver prove two names different, which it cannot do for whole numbers.
pub struct Key<A, B = D00, C = D00, D = D00>(A, B, C, D);

/// The pair of these two digits. Each has a type with no parameters, as the solver walks all of a key at every step.
pub type Pair<const LOW: usize, const HIGH: usize> = <(Digit<LOW>, Digit<HIGH>) as Joined>::Pair;

pub trait Joined {
    type Pair;
}

pub trait Split {
    type Digits;
}

/// A position counted from the end.
pub type Back<A> = Key<A, D00, D00, D40>;

/// One digit of a name's key. The macro computes the same 32-bit FNV-1a hash.
pub(super) const fn digit(name: &str, place: u32) -> usize {
    let (mut hash, mut bytes) = (0x811c_9dc5_u32, name.as_bytes());
    while let [byte, rest @ ..] = bytes {
        hash = (hash ^ *byte as u32).wrapping_mul(0x0100_0193);
        bytes = rest;
    }
    (hash >> (3 * place)) as usize & 7
}

markers! {
    /// The variant of a struct's field, and of a pattern that names none.
    Any;
    /// A field of the variant `V` and the type `T`, with its key and its key from the end.
    Field<V, I, B, T>;
}

pub struct Digit<const N: usize>;

/// `Self`, a key or a tree of keys, does not have the key `I`.
pub trait Lacks<I, P> {}

macro_rules! digits_differ {
    () => {};
    ($first:literal $($rest:literal)*) => {
        $(impl Lacks<Digit<$first>, ()> for Digit<$rest> {}
        impl Lacks<Digit<$rest>, ()> for Digit<$first> {})*
        digits_differ!($($rest)*);
    };
}
digits_differ!(0 1 2 3 4 5 6 7);

/// Two pairs of digits differ. Each proof names the first place that does, so there is only one.
pub trait Differs<Other, P> {}
impl<A: Lacks<W, ()>, B, W, X> Differs<(W, X), Digit<0>> for (A, B) {}
impl<A, B: Lacks<X, ()>, X> Differs<(A, X), Digit<1>> for (A, B) {}

/// The same for two types that stand for such pairs.
pub trait Unlike<Other, P> {}
impl<A: Split<Digits: Differs<W::Digits, P>>, W: Split, P> Unlike<W, P> for A {}

impl<A: Unlike<W, P>, B, C, D, W, X, Y, Z, P> Lacks<Key<W, X, Y, Z>, (Digit<0>, P)> for Key<A, B, C, D> {}
impl<A, B: Unlike<X, P>, C, D, X, Y, Z, P> Lacks<Key<A, X, Y, Z>, (Digit<1>, P)> for Key<A, B, C, D> {}
impl<A, B, C: Unlike<Y, P>, D, Y, Z, P> Lacks<Key<A, B, Y, Z>, (Digit<2>, P)> for Key<A, B, C, D> {}
impl<A, B, C, D: Unlike<Z, P>, Z, P> Lacks<Key<A, B, C, Z>, (Digit<3>, P)> for Key<A, B, C, D> {}

impl<I> Lacks<I, ()> for () {}
impl<A: Lacks<I, P>, B: Lacks<I, Q>, I, P, Q> Lacks<I, (P, Q)> for (A, B) {}

/// A pattern's variant `V` means the field's variant, `Self`.
pub trait Meets<V, P> {}
impl<V> Meets<V, ()> for V {}
impl<V> Meets<V, Left<()>> for Any {}
impl<V> Meets<Any, Right<()>> for V {}

/// Some field in the tree `Self` [`Holds`] in the shape `S` of the whole.
pub trait Search<const K: u8, S, F, P> {}

impl<A: Search<K, S, F, P>, B, const K: u8, S, F, P> Search<K, S, F, Left<P>> for (A, B) {}
impl<A, B: Search<K, S, F, P>, const K: u8, S, F, P> Search<K, S, F, Right<P>> for (A, B) {}

impl<V, I, B, T: ?Sized + Holds<K, All, F, P>, const K: u8, F, P> Search<K, All, F, P> for Field<V, I, B, T> {}

impl<V: Meets<W, M>, I, B, T: ?Sized + Holds<K, S, F, P>, const K: u8, W, M, S, F, P>
    Search<K, In<W, I, S>, F, Left<(P, M)>> for Field<V, I, B, T>
{
}

impl<V: Meets<W, M>, I, B, T: ?Sized + Holds<K, S, F, P>, const K: u8, W, M, S, F, P>
    Search<K, In<W, B, S>, F, Right<(P, M)>> for Field<V, I, B, T>
{
}

impl<V, I, B, T: ?Sized, const K: u8, W, L, F, P, M, X, Y> Search<K, Other<W, L>, F, (P, M, X, Y)> for Field<V, I, B, T>
where
    T: Holds<K, All, F, P>,
    V: Meets<W, M>,
    L: Lacks<I, X> + Lacks<B, Y>,
{
}

impl<V, I, B, T: ?Sized + Holds<K, All, F, P>, const K: u8, L: Lacks<V, X>, F, P, X> Search<K, Unmatched<L>, F, (P, X)>
    for Field<V, I, B, T>
{
}

/// The field `I` in the tree `Self` is consumed by the use `E`.
pub trait Find<I, E, Site> {}
impl<A: Find<I, E, Site>, B, I, E, Site> Find<I, E, Left<Site>> for (A, B) {}
impl<A, B: Find<I, E, Site>, I, E, Site> Find<I, E, Right<Site>> for (A, B) {}
impl<I, B, T: ?Sized + Ends<E, Site>, E, Site> Find<I, E, Site> for Field<Any, I, B, T> {}
