//! How linearity passes through std's types, and what their methods do with it.

use super::*;
use crate::declared::Declared;
use core::cell::{Cell, OnceCell, RefCell, RefMut};
use core::iter;
use core::ops::ControlFlow;
use core::pin::Pin;
use core::task::Poll;

// The classes of `Via`. The macro's table says which methods belong to each.
markers! {
    /// What an `Option` or a `Cell` holds.
    Present;
    Success;
    Failure;
    /// What an iterator yields.
    Items;
    /// The elements of a sequence or a set, and both halves of a map's entries.
    Elements;
    /// The elements of a set, and the keys of a map.
    Keys;
    /// The values of a map.
    Values;
    /// What `Rc`, `Arc` or `ManuallyDrop` is given.
    Shared;
    /// What `leak` is given.
    Leaked;
    /// What a `Pin` points at.
    Pinned;
    /// All of a future.
    Unawaited;
    /// The outputs of a set of tasks.
    Outputs;
    /// The errors that a flattening iterator passes by.
    Flattened;
}

/// `shape: [generics] Type => Part;` says that this shape of `Type` has all of a `Part` in it.
///
/// What `All` of it has is still there when it is `Emptied`, unless by one of the signs after `unless`.
macro_rules! holds {
    (All, $side:ident: $([$($generics:tt)*] $type:ty => $part:ty $(, unless $signs:ty)?;)*) => {$(
        holds!($crate::check::All, $side: [$($generics)*] $type => $part;);
        impl<$($generics)*, const K: u8, Sign, F, P, X> Holds<K, Emptied<Sign>, F, $side<(P, X)>> for $type
        where
            $part: Holds<K, All, F, P>,
            Heeded<$($signs)?>: Lacks<Sign, X>,
        {
        }
    )*};
    ($shape:ty, $side:ident: $([$($generics:tt)*] $type:ty => $part:ty;)*) => {$(
        impl<$($generics)*, const K: u8, F, P> Holds<K, $shape, F, $side<P>> for $type
        where
            $part: Holds<K, All, F, P>,
        {
        }
    )*};
}

/// Every shape that matches passes straight through these.
macro_rules! forwards {
    ($generic:ident in $shape:ty: $($type:ty),*) => {$(
        impl<T: ?Sized + Holds<K, $shape, F, P>, const K: u8, $generic, F, P> Holds<K, $shape, F, Behind<P>>
            for $type
        {
        }
    )*};
}

/// A method that is called on one of these is called on what it points at, and can lose that.
macro_rules! guards {
    ($($type:ty),*) => {$(
        forwards!(C in Via<C>: $type);
        impl<T: Heeds> Heeds for $type {
            type Signs = T::Signs;
        }
    )*};
}

macro_rules! heeds {
    ($([$($generics:tt)*] $type:ty => $signs:ty;)*) => {$(
        impl<$($generics)*> Heeds for $type {
            type Signs = $signs;
        }
    )*};
}

/// Errors that hand back a message of the type `T`.
#[cfg(any(feature = "std", feature = "tokio"))]
macro_rules! hands_back {
    ($($($name:ident)::+),*) => {$(
        impl<T> HandsBack for $($name)::+<T> {
            type Strange = $($name)::+<Stranger>;
        }
    )*};
}

/// The methods flagged `CONTAINER` take these by value.
macro_rules! containers {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*, M, const O: bool, const R: bool, const I: bool>
            Ends<By<M, StdHas<O, R, I, true>>, Std> for $type
        {
        }
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Declared for $type {}
    )*};
}

/// Lists a type's fields, as `#[linear(inherit)]` does. `All` is asked most, so `holds!` answers it without a search.
macro_rules! fields {
    (@search [$($generics:tt)*] $type:ty, $tree:ty, [$($more:ident)*] $shape:ty) => {
        impl<$($generics)*, const K: u8, $($more,)* F, P> Holds<K, $shape, F, Inside<P>> for $type
        where
            $tree: Search<K, $shape, F, P>,
        {
        }
    };
    ($([$($generics:tt)*] $type:ty => $tree:ty;)*) => {$(
        fields!(@search [$($generics)*] $type, $tree, [V Name S] In<V, Name, S>);
        fields!(@search [$($generics)*] $type, $tree, [V List] Other<V, List>);
        fields!(@search [$($generics)*] $type, $tree, [List] Unmatched<List>);
        impl<$($generics)*, Name, Use, Site> Ends<At<Name, Use>, Site> for $type where $tree: Find<Name, Use, Site> {}
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Declared for $type {}
    )*};
}

macro_rules! variants {
    ($($alias:ident $name:literal)*) => {$(
        type $alias<T> = Field<variants!(@key $name 0 1, 2 3, 4 5, 6 7), Key<D00>, Back<D00>, T>;
    )*};
    (@key $name:literal $($low:literal $high:literal),*) => {
        Key<$(Pair<{ fields::digit($name, $low) }, { fields::digit($name, $high) }>),*>
    };
}
variants!(InSome "Some" InOk "Ok" InErr "Err" InReady "Ready" InBreak "Break" InContinue "Continue");
type Only<T> = Field<Any, Key<D00>, Back<D00>, T>;

fields! {
    [T] Option<T> => InSome<T>;
    [T, E] Result<T, E> => (InOk<T>, InErr<E>);
    [T] Poll<T> => InReady<T>;
    [B, C] ControlFlow<B, C> => (InBreak<B>, InContinue<C>);
    [T] core::cmp::Reverse<T> => Only<T>;
    [T] core::panic::AssertUnwindSafe<T> => Only<T>;
}

/// Each row lists a tuple's types, with their positions from the front and from the back, in octal.
macro_rules! tuples {
    ($($($type:ident $front:ident $back:ident),*;)*) => {
        fields!($([$($type),*] ($($type,)*) => tuples!(@tree $($type $front $back)*);)*);
        $(tuples!(@all $($type)*);)*
    };
    (@all $only:ident) => { holds!(All, Left: [$only] ($only,) => $only;); };
    (@all $first:ident $second:ident) => {
        holds!(All, Left: [$first, $second] ($first, $second) => $first;);
        holds!(All, Right: [$first, $second] ($first, $second) => $second;);
    };
    (@all $first:ident $($rest:ident)*) => {
        holds!(All, Left: [$first, $($rest),*] ($first, $($rest),*) => ($first, ($($rest),*)););
    };
    (@tree) => { () };
    (@tree $type:ident $front:ident $back:ident $($rest:tt)*) => {(
        Field<Any, Key<$front>, Back<$back>, $type>,
        tuples!(@tree $($rest)*),
    )};
}
tuples! {
    A D00 D00;
    A D00 D01, B D01 D00;
    A D00 D02, B D01 D01, C D02 D00;
    A D00 D03, B D01 D02, C D02 D01, D D03 D00;
    A D00 D04, B D01 D03, C D02 D02, D D03 D01, E D04 D00;
    A D00 D05, B D01 D04, C D02 D03, D D03 D02, E D04 D01, G D05 D00;
    A D00 D06, B D01 D05, C D02 D04, D D03 D03, E D04 D02, G D05 D01, H D06 D00;
    A D00 D07, B D01 D06, C D02 D05, D D03 D04, E D04 D03, G D05 D02, H D06 D01, I D07 D00;
    A D00 D10, B D01 D07, C D02 D06, D D03 D05, E D04 D04, G D05 D03, H D06 D02, I D07 D01, J D10 D00;
    A D00 D11, B D01 D10, C D02 D07, D D03 D06, E D04 D05, G D05 D04, H D06 D03, I D07 D02, J D10 D01, L D11 D00;
    A D00 D12, B D01 D11, C D02 D10, D D03 D07, E D04 D06, G D05 D05, H D06 D04, I D07 D03, J D10 D02,
        L D11 D01, M D12 D00;
    A D00 D13, B D01 D12, C D02 D11, D D03 D10, E D04 D07, G D05 D06, H D06 D05, I D07 D04, J D10 D03,
        L D11 D02, M D12 D01, N D13 D00;
}

impl<T, M, const R: bool, const I: bool, const C: bool> Ends<By<M, StdHas<true, R, I, C>>, Std> for Option<T> {}
impl<T, E, M, const O: bool, const I: bool, const C: bool> Ends<By<M, StdHas<O, true, I, C>>, Std> for Result<T, E> {}

impl<T: Holds<K, S, F, P>, const N: usize, const K: u8, S, F, P> Holds<K, Each<S>, F, Inside<P>> for [T; N] {}
impl<T: Holds<K, S, F, P>, const N: usize, const K: u8, I, S, F, P> Holds<K, In<Any, I, S>, F, Inside<P>> for [T; N] {}
impl<T: Holds<K, S, F, P>, const K: u8, S, F, P> Holds<K, S, F, Behind<P>> for Pin<T> {}
impl<T: ConsumedBy<M, Site>, M, Site> ConsumedBy<M, Site> for Pin<T> {}
forwards!(C in Via<C>: &mut T);
guards!(RefMut<'_, T>);
heeds!([T] Option<T> => OptionSigns;);

containers! {
    [T, const N: usize] [T; N];
    [T] [T];
    [T] Cell<T>;
    [T] RefCell<T>;
    [T] OnceCell<T>;
}

holds!(All, Right: [T, E] Result<T, E> => E, unless NoFailure;);
holds! { All, Left:
    [T] Option<T> => T, unless OptionSigns;
    [T, E] Result<T, E> => T, unless NoSuccess;
    [T] Poll<T> => T;
    [B, C] ControlFlow<B, C> => (B, C);
    [T] core::cmp::Reverse<T> => T;
    [T] core::panic::AssertUnwindSafe<T> => T;
    [T, const N: usize] [T; N] => T;
    [T] [T] => T, unless SliceSigns;
    [T] Cell<T> => T;
    [T] RefCell<T> => T;
    [T] OnceCell<T> => T;
    [T] core::future::Ready<T> => T;
    [T, const N: usize] core::array::IntoIter<T, N> => T, unless IteratorSigns;
    [T] core::option::IntoIter<T> => T, unless IteratorSigns;
    [T] core::result::IntoIter<T> => T, unless IteratorSigns;
    [T] iter::Once<T> => T, unless IteratorSigns;
    [A, B] iter::Chain<A, B> => (A, B), unless IteratorSigns;
    [A, B] iter::Zip<A, B> => (A, B);
    [I] iter::Enumerate<I> => I, unless IteratorSigns;
    [I] iter::Fuse<I> => I, unless IteratorSigns;
    [I] iter::Rev<I> => I, unless IteratorSigns;
    [I] iter::Skip<I> => I, unless IteratorSigns;
    [I] iter::StepBy<I> => I, unless IteratorSigns;
    [I] iter::Take<I> => I;
    [I: Iterator] iter::Peekable<I> => (I, I::Item), unless IteratorSigns;
    [I: Iterator<Item: IntoIterator>] iter::Flatten<I> => I, unless IteratorSigns;
    [I, U: IntoIterator, G] iter::FlatMap<I, U, G> => (I, U), unless IteratorSigns;
    [I, G] iter::Filter<I, G> => I, unless IteratorSigns;
    [I, G] iter::FilterMap<I, G> => I, unless IteratorSigns;
    [I, G] iter::Inspect<I, G> => I, unless IteratorSigns;
    [I, G] iter::Map<I, G> => I, unless IteratorSigns;
    [I, G] iter::MapWhile<I, G> => I;
    [I, G] iter::SkipWhile<I, G> => I, unless IteratorSigns;
    [I, G] iter::TakeWhile<I, G> => I;
    [I, S, G] iter::Scan<I, S, G> => (I, S);
}

holds!(Via<Present>, Left: [T] Option<T> => T; [T] Cell<T> => T; [T] &Cell<T> => T;);
holds!(Via<Success>, Left: [T, E] Result<T, E> => T;);
holds!(Via<Failure>, Left: [T, E] Result<T, E> => E;);
holds!(Via<Items>, Right: [I: Iterator] I => I::Item;);
holds!(Via<Elements>, Left: [T] [T] => T; [T, const N: usize] [T; N] => T;);
holds!(Via<Pinned>, Left: [T: core::ops::Deref] Pin<T> => T::Target;);
holds!(Via<Unawaited>, Left: [T: Future] T => T;);
holds!(Unyielded, Left: [T, E] Result<T, E> => E;);
impl<I: Iterator<Item: IntoIterator + Holds<K, Unyielded, F, P>>, const K: u8, F, P>
    Holds<K, Via<Flattened>, F, Left<P>> for iter::Flatten<I>
{
}
impl<I, U: IntoIterator + Holds<K, Unyielded, F, P>, G, const K: u8, F, P> Holds<K, Via<Flattened>, F, Left<P>>
    for iter::FlatMap<I, U, G>
{
}
holds!(Via<Shared>, Left: [T] core::mem::ManuallyDrop<T> => T;);

impl<I: Iterator> MaySkip<Iterating> for I {}
impl MaySkip<()> for bool {}
impl<T> MaySkip<()> for Option<T> {}
impl<T> MaySkip<()> for &mut Option<T> {}
impl<T, E> MaySkip<()> for Result<T, E> {}
impl<T> MaySkip<()> for OnceCell<T> {}

#[cfg(feature = "alloc")]
mod with_alloc {
    use super::*;
    use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
    use alloc::collections::{binary_heap, btree_map, btree_set, linked_list, vec_deque};
    use alloc::{boxed::Box, vec, vec::Vec};

    forwards!(S in S: Box<T>);
    impl<T: ?Sized + ConsumedBy<M, Site>, M, Site> ConsumedBy<M, Site> for Box<T> {}
    impl<T: ?Sized + Ends<By<M, Flags>, Std>, M, Flags> Ends<By<M, Flags>, Std> for Box<T> {}
    impl<T: ?Sized + Ends<At<I, E>, Site>, I, E, Site> Ends<At<I, E>, Site> for Box<T> {}
    impl<T: ?Sized + Ends<Tried<E>, Right<Site>>, E, Site> Ends<Tried<E>, Behind<Site>> for Box<T> {}
    impl<T: ?Sized + Ends<Vouched<M>, Site>, M, Site> Ends<Vouched<M>, Behind<Site>> for Box<T> {}
    impl<T: ?Sized + Heeds> Heeds for Box<T> {
        type Signs = T::Signs;
    }
    impl<T> Ends<Unboxed, Std> for Box<T> {}
    #[diagnostic::do_not_recommend]
    impl<T: ?Sized> Declared for Box<T> {}

    macro_rules! sequences {
        ($($type:ident $signs:ident $($iterator:ty),*;)*) => {$(
            containers!([T] $type<T>;);
            holds!(All, Left: [T] $type<T> => T, unless $signs; $([T] $iterator => T, unless IteratorSigns;)*);
            heeds!([T] $type<T> => $signs;);
            holds!(Via<Elements>, Left: [T] $type<T> => T;);
        )*};
    }

    macro_rules! maps {
        ($($module:ident $signs:ident [$($generics:tt)*] $type:ty;)*) => {$(
            containers!([$($generics)*] $type;);
            holds! { All, Left:
                [$($generics)*] $type => (A, B), unless $signs;
                [A, B] $module::IntoIter<A, B> => (A, B), unless IteratorSigns;
                [A, B] $module::IntoKeys<A, B> => A, unless IteratorSigns;
                [A, B] $module::IntoValues<A, B> => B, unless IteratorSigns;
            }
            heeds!([$($generics)*] $type => $signs;);
            holds!(Via<Elements>, Left: [$($generics)*] $type => (A, B););
            holds!(Via<Keys>, Left: [$($generics)*] $type => A;);
            holds!(Via<Values>, Left: [$($generics)*] $type => B;);
            impl<A, B> MaySkip<()> for $module::Entry<'_, A, B> {}
        )*};
    }
    #[cfg(feature = "std")]
    pub(super) use maps;

    sequences! {
        Vec VecSigns vec::IntoIter<T>, vec::Drain<'_, T>;
        VecDeque DequeSigns vec_deque::IntoIter<T>, vec_deque::Drain<'_, T>;
        LinkedList ListSigns linked_list::IntoIter<T>;
        BinaryHeap HeapSigns binary_heap::IntoIter<T>, binary_heap::Drain<'_, T>;
        BTreeSet TreeSigns btree_set::IntoIter<T>;
    }
    maps!(btree_map TreeSigns [A, B] BTreeMap<A, B>;);
    holds!(All, Left: [I: Iterator] vec::Splice<'_, I> => I::Item;);
    holds!(Via<Keys>, Left: [T] BTreeSet<T> => T;);
    holds!(Via<Leaked>, Left: [T: ?Sized] Box<T> => T; [T] Vec<T> => T;);
    holds!(Via<Shared>, Left: [T: ?Sized] alloc::rc::Rc<T> => T;);
    #[cfg(target_has_atomic = "ptr")]
    holds!(Via<Shared>, Left: [T: ?Sized] alloc::sync::Arc<T> => T;);
}

#[cfg(feature = "std")]
mod with_std {
    use super::with_alloc::maps;
    use super::*;
    use std::collections::{HashMap, HashSet, hash_map, hash_set};
    use std::sync::mpsc::{self, SendError, TrySendError};
    use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError, RwLock, RwLockWriteGuard};
    use std::thread::{JoinHandle, ScopedJoinHandle};

    maps!(hash_map TableSigns [A, B, H] HashMap<A, B, H>;);
    guards!(MutexGuard<'_, T>, RwLockWriteGuard<'_, T>);
    hands_back!(SendError, TrySendError);
    variants!(InFull "Full" InDisconnected "Disconnected");

    fields! {
        [T] SendError<T> => Only<T>;
        [T] TrySendError<T> => (InFull<T>, InDisconnected<T>);
    }

    macro_rules! owners {
        ($([$($generics:tt)*] $type:ty;)*) => {
            containers!($([$($generics)*] $type;)*);
            holds!(All, Left: $([$($generics)*] $type => T;)*);
        };
    }
    owners! {
        [T] Mutex<T>;
        [T] RwLock<T>;
        [T] OnceLock<T>;
        [T] PoisonError<T>;
        [T] JoinHandle<T>;
        [T] ScopedJoinHandle<'_, T>;
    }

    containers!([T, H] HashSet<T, H>;);
    heeds!([T, H] HashSet<T, H> => TableSigns;);
    holds!(Queued, Left: [T] mpsc::Receiver<T> => T; [T] mpsc::IntoIter<T> => T;);
    holds! { All, Left:
        [T, H] HashSet<T, H> => T, unless TableSigns;
        [T] SendError<T> => T;
        [T] TrySendError<T> => T;
        [T] hash_set::IntoIter<T> => T, unless IteratorSigns;
        [T] hash_set::Drain<'_, T> => T, unless IteratorSigns;
        [A, B] hash_map::Drain<'_, A, B> => (A, B), unless IteratorSigns;
    }
    holds!(Via<Elements>, Left: [T, H] HashSet<T, H> => T;);
    holds!(Via<Keys>, Left: [T, H] HashSet<T, H> => T;);
    impl<T> MaySkip<()> for OnceLock<T> {}
}
