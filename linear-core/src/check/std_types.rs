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
}

/// `shape: [generics] Type => Part;` says that this shape of `Type` has all of a `Part` in it.
macro_rules! holds {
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
        impl<T: ?Sized + Holds<K, $shape, F, P>, const K: u8, $generic, F, P> Holds<K, $shape, F, Inside<P>>
            for $type
        {
        }
    )*};
}

/// The methods flagged `CONTAINER` take these by value.
macro_rules! containers {
    ($([$($generics:tt)*] $type:ty;)*) => {$(
        impl<$($generics)*, const M: u32, const O: bool, const R: bool, const I: bool> Takes<By<M, O, R, I, true>>
            for $type
        {
        }
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Declared for $type {}
    )*};
}

/// Lists a type's fields, as `#[linear(inherit)]` does.
macro_rules! fields {
    ($([$($generics:tt)*] $type:ty => $tree:ty;)*) => {$(
        impl<$($generics)*, const K: u8, S, F, P> Holds<K, S, F, Inside<P>> for $type
        where
            $tree: Search<K, S, F, P>,
        {
        }
        impl<$($generics)*, Name, Use, Site> Ends<At<Name, Use>, Site> for $type where $tree: Find<Name, Use, Site> {}
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Declared for $type {}
    )*};
}

macro_rules! variants {
    ($($alias:ident $name:literal)*) => {$(
        type $alias<T> = Field<variants!(@key $name 0 1 2 3 4 5 6 7), Key<0>, Back<0>, T>;
    )*};
    (@key $name:literal $($place:literal)*) => { Key<$({ fields::digit($name, $place) }),*> };
}
variants!(InSome "Some" InOk "Ok" InErr "Err" InReady "Ready" InBreak "Break" InContinue "Continue");
type Only<T> = Field<Any, Key<0>, Back<0>, T>;

fields! {
    [T] Option<T> => InSome<T>;
    [T, E] Result<T, E> => (InOk<T>, InErr<E>);
    [T] Poll<T> => InReady<T>;
    [B, C] ControlFlow<B, C> => (InBreak<B>, InContinue<C>);
    [T] core::cmp::Reverse<T> => Only<T>;
    [T] core::panic::AssertUnwindSafe<T> => Only<T>;
}

/// Each row lists a tuple's types, with their positions from the front and from the back.
macro_rules! tuples {
    ($($($type:ident $front:literal $back:literal),*;)*) => {
        fields!($([$($type),*] ($($type,)*) => tuples!(@tree $($type $front $back)*);)*);
    };
    (@tree) => { () };
    (@tree $type:ident $front:literal $back:literal $($rest:tt)*) => {(
        Field<Any, Key<{ $front % 8 }, { $front / 8 }>, Back<{ $back % 8 }, { $back / 8 }>, $type>,
        tuples!(@tree $($rest)*),
    )};
}
tuples! {
    A 0 0;
    A 0 1, B 1 0;
    A 0 2, B 1 1, C 2 0;
    A 0 3, B 1 2, C 2 1, D 3 0;
    A 0 4, B 1 3, C 2 2, D 3 1, E 4 0;
    A 0 5, B 1 4, C 2 3, D 3 2, E 4 1, G 5 0;
    A 0 6, B 1 5, C 2 4, D 3 3, E 4 2, G 5 1, H 6 0;
    A 0 7, B 1 6, C 2 5, D 3 4, E 4 3, G 5 2, H 6 1, I 7 0;
    A 0 8, B 1 7, C 2 6, D 3 5, E 4 4, G 5 3, H 6 2, I 7 1, J 8 0;
    A 0 9, B 1 8, C 2 7, D 3 6, E 4 5, G 5 4, H 6 3, I 7 2, J 8 1, L 9 0;
    A 0 10, B 1 9, C 2 8, D 3 7, E 4 6, G 5 5, H 6 4, I 7 3, J 8 2, L 9 1, M 10 0;
    A 0 11, B 1 10, C 2 9, D 3 8, E 4 7, G 5 6, H 6 5, I 7 4, J 8 3, L 9 2, M 10 1, N 11 0;
}

impl<T, const M: u32, const R: bool, const I: bool, const C: bool> Takes<By<M, true, R, I, C>> for Option<T> {}
impl<T, E, const M: u32, const O: bool, const I: bool, const C: bool> Takes<By<M, O, true, I, C>> for Result<T, E> {}

impl<T: Holds<K, S, F, P>, const N: usize, const K: u8, S, F, P> Holds<K, Each<S>, F, Inside<P>> for [T; N] {}
impl<T: Holds<K, S, F, P>, const K: u8, S, F, P> Holds<K, S, F, Inside<P>> for Pin<T> {}
impl<T: ConsumedBy<M, Site>, const M: u32, Site> ConsumedBy<M, Site> for Pin<T> {}
forwards!(C in Via<C>: &mut T, RefMut<'_, T>);

containers! {
    [T, const N: usize] [T; N];
    [T] [T];
    [T] Cell<T>;
    [T] RefCell<T>;
    [T] OnceCell<T>;
}

holds! { All, Left:
    [T, const N: usize] [T; N] => T;
    [T] [T] => T;
    [T] Cell<T> => T;
    [T] RefCell<T> => T;
    [T] OnceCell<T> => T;
    [T] core::future::Ready<T> => T;
    [T, const N: usize] core::array::IntoIter<T, N> => T;
    [T] core::option::IntoIter<T> => T;
    [T] core::result::IntoIter<T> => T;
    [T] iter::Once<T> => T;
    [A, B] iter::Chain<A, B> => (A, B);
    [A, B] iter::Zip<A, B> => (A, B);
    [I] iter::Enumerate<I> => I;
    [I] iter::Fuse<I> => I;
    [I] iter::Rev<I> => I;
    [I] iter::Skip<I> => I;
    [I] iter::StepBy<I> => I;
    [I] iter::Take<I> => I;
    [I: Iterator] iter::Peekable<I> => (I, I::Item);
    [I: Iterator<Item: IntoIterator>] iter::Flatten<I> => I;
    [I, U: IntoIterator, G] iter::FlatMap<I, U, G> => (I, U);
    [I, G] iter::Filter<I, G> => I;
    [I, G] iter::FilterMap<I, G> => I;
    [I, G] iter::Inspect<I, G> => I;
    [I, G] iter::Map<I, G> => I;
    [I, G] iter::MapWhile<I, G> => I;
    [I, G] iter::SkipWhile<I, G> => I;
    [I, G] iter::TakeWhile<I, G> => I;
    [I, S, G] iter::Scan<I, S, G> => (I, S);
}

holds!(Via<Present>, Left: [T] Option<T> => T; [T] Cell<T> => T;);
holds!(Via<Success>, Left: [T, E] Result<T, E> => T;);
holds!(Via<Failure>, Left: [T, E] Result<T, E> => E;);
holds!(Via<Items>, Right: [I: Iterator] I => I::Item;);
holds!(Via<Elements>, Left: [T] [T] => T; [T, const N: usize] [T; N] => T;);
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
    impl<T: ?Sized + ConsumedBy<M, Site>, const M: u32, Site> ConsumedBy<M, Site> for Box<T> {}
    impl<T: ?Sized + Takes<E>, E> Takes<E> for Box<T> {}
    impl<T: ?Sized + Ends<At<I, E>, Site>, I, E, Site> Ends<At<I, E>, Site> for Box<T> {}
    impl<T> Ends<Unboxed, Std> for Box<T> {}
    #[diagnostic::do_not_recommend]
    impl<T: ?Sized> Declared for Box<T> {}

    macro_rules! sequences {
        ($($type:ident $($iterator:ty),*;)*) => {$(
            containers!([T] $type<T>;);
            holds!(All, Left: [T] $type<T> => T; $([T] $iterator => T;)*);
            holds!(Via<Elements>, Left: [T] $type<T> => T;);
        )*};
    }

    macro_rules! maps {
        ($($module:ident [$($generics:tt)*] $type:ty;)*) => {$(
            containers!([$($generics)*] $type;);
            holds! { All, Left:
                [$($generics)*] $type => (A, B);
                [A, B] $module::IntoIter<A, B> => (A, B);
                [A, B] $module::IntoKeys<A, B> => A;
                [A, B] $module::IntoValues<A, B> => B;
            }
            holds!(Via<Elements>, Left: [$($generics)*] $type => (A, B););
            holds!(Via<Keys>, Left: [$($generics)*] $type => A;);
            holds!(Via<Values>, Left: [$($generics)*] $type => B;);
            impl<A, B> MaySkip<()> for $module::Entry<'_, A, B> {}
        )*};
    }
    #[cfg(feature = "std")]
    pub(super) use maps;

    sequences! {
        Vec vec::IntoIter<T>, vec::Drain<'_, T>;
        VecDeque vec_deque::IntoIter<T>, vec_deque::Drain<'_, T>;
        LinkedList linked_list::IntoIter<T>;
        BinaryHeap binary_heap::IntoIter<T>, binary_heap::Drain<'_, T>;
        BTreeSet btree_set::IntoIter<T>;
    }
    maps!(btree_map [A, B] BTreeMap<A, B>;);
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
    use std::sync::mpsc::{SendError, TrySendError};
    use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError, RwLock, RwLockWriteGuard};
    use std::thread::{JoinHandle, ScopedJoinHandle};

    maps!(hash_map [A, B, H] HashMap<A, B, H>;);
    forwards!(C in Via<C>: MutexGuard<'_, T>, RwLockWriteGuard<'_, T>);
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
        [T, H] HashSet<T, H>;
        [T] Mutex<T>;
        [T] RwLock<T>;
        [T] OnceLock<T>;
        [T] PoisonError<T>;
        [T] JoinHandle<T>;
        [T] ScopedJoinHandle<'_, T>;
    }

    holds! { All, Left:
        [T] hash_set::IntoIter<T> => T;
        [T] hash_set::Drain<'_, T> => T;
        [A, B] hash_map::Drain<'_, A, B> => (A, B);
    }
    holds!(Via<Elements>, Left: [T, H] HashSet<T, H> => T;);
    holds!(Via<Keys>, Left: [T, H] HashSet<T, H> => T;);
    impl<T> MaySkip<()> for OnceLock<T> {}
}
