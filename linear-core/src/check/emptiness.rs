//! Which signs show that a value of a type holds nothing.
//!
//! The macro knows only that, say, `take` has been called on a place. It asks about the shape [`Emptied`] with the key of
//! that sign, and every type holds in that shape all that it ever does, unless it lists the sign. So a type that is not
//! std's, or a variant that has a linear field, loses its value as before. The macro's `base/protocol.rs` has the names.

use super::*;

markers! {
    /// Shape: what may be left in a value of which the `Sign` holds. That is the key of a variant, or of a std method.
    Emptied<Sign>;
    /// Sign: the value is a variant that is not in the list `L`.
    NoneOf<L>;
    /// Stands among the fields of the enum `T`, and holds all that it does for any sign that is not one of its `Signs`.
    Variants<Signs, T>;
    /// Condition: the pair `W` has a receiver's type and a tree of signs, and that type does not heed them all.
    Occupied<W>;
}

impl<Sign> RunsDrop for Emptied<Sign> {}
impl<A, B, C, D, L> Lacks<NoneOf<L>, ()> for Key<A, B, C, D> {}

// No sign is about a struct.
impl<I, B, T: ?Sized + Holds<K, All, F, P>, const K: u8, Sign, F, P> Search<K, Emptied<Sign>, F, P>
    for Field<Any, I, B, T>
{
}

impl<W, X, Y, Z, I, B, T: ?Sized + Holds<K, All, F, P>, const K: u8, F, P> Search<K, Emptied<Key<W, X, Y, Z>>, F, P>
    for Field<Key<W, X, Y, Z>, I, B, T>
{
}

impl<W, X, Y, Z, I, B, T: ?Sized, const K: u8, L, F, P, Q> Search<K, Emptied<NoneOf<L>>, F, (P, Q)>
    for Field<Key<W, X, Y, Z>, I, B, T>
where
    T: Holds<K, All, F, P>,
    L: Lacks<Key<W, X, Y, Z>, Q>,
{
}

impl<Signs, T, const K: u8, W, X, Y, Z, F, P, Q> Search<K, Emptied<Key<W, X, Y, Z>>, F, (P, Q)> for Variants<Signs, T>
where
    T: Holds<K, All, F, Inside<P>>,
    Signs: Lacks<Key<W, X, Y, Z>, Q>,
{
}

/// The signs that a type heeds, which by default are none.
pub(super) type Heeded<Signs = ()> = Signs;

/// A std type that is empty if one of its `Signs` holds.
pub trait Heeds {
    type Signs;
}

impl<T: ?Sized + Heeds> Heeds for &mut T {
    type Signs = T::Signs;
}

/// Each key in the tree `Self` is in the tree `List`.
pub trait Among<List, P> {}
impl<A, B, C, D> Among<Self, ()> for Key<A, B, C, D> {}
impl<A, B, C, D, Front, Back, P> Among<(Front, Back), Left<P>> for Key<A, B, C, D> where Self: Among<Front, P> {}
impl<A, B, C, D, Front, Back, P> Among<(Front, Back), Right<P>> for Key<A, B, C, D> where Self: Among<Back, P> {}
impl<A: Among<List, P>, B: Among<List, Q>, List, P, Q> Among<List, (P, Q)> for (A, B) {}

impl<T: ?Sized, W> Fulfils<Occupied<W>, ()> for T {}
impl<T: ?Sized + IsExcused<Q, Site>, W, Q, Site> IsExcused<If<Occupied<W>, Q>, Through<Site>> for T {}
impl<T: ?Sized, R: ?Sized + Heeds, Signs: Among<R::Signs, P>, Q, P>
    IsExcused<If<Occupied<(Witness<R>, core::marker::PhantomData<Signs>)>, Q>, Inside<P>> for T
{
}

/// Names a tree of signs.
macro_rules! signs {
    (@tree) => { () };
    (@tree $first:literal $($rest:literal)*) => { (variants!(@key $first 0 1, 2 3, 4 5, 6 7), signs!(@tree $($rest)*)) };
    ($($name:ident = $($sign:literal)*;)*) => { $(pub type $name = signs!(@tree $($sign)*);)* };
}
signs! {
    OptionSigns = "None" "Default::default" "IsNone()" "Taken()";
    NoSuccess = "Err" "IsErr()";
    NoFailure = "Ok" "IsOk()";
    SliceSigns = "Default::default" "Taken()" "IsEmpty()" "Last()";
    VecSigns = "Default::default" "Taken()" "IsEmpty()" "Append()" "Drain()" "Pop()" "Last()";
    DequeSigns = "Default::default" "Taken()" "IsEmpty()" "Append()" "Drain()" "PopFront()";
    ListSigns = "Default::default" "Taken()" "IsEmpty()" "Append()" "PopFront()";
    HeapSigns = "Default::default" "Taken()" "IsEmpty()" "Append()" "Drain()" "Pop()" "Next()";
    TreeSigns = "Default::default" "Taken()" "IsEmpty()" "Append()" "PopFirst()" "Last()" "Lacks()";
    TableSigns = "Default::default" "Taken()" "IsEmpty()" "Drain()" "Lacks()";
    IteratorSigns = "Default::default" "Taken()" "IsEmpty()" "Next()";
    TaskSigns = "Default::default" "Taken()" "IsEmpty()" "JoinNext()";
}
