//! Ends a container with no drop of its elements, not even on a path that never runs.
//!
//! std's own destructors hold such a path, which the linker tier would refuse.

use core::mem::forget;

/// Ends a container of linear values, and frees its memory.
///
/// Implemented for arrays, `Option`, `Box<[T]>`, the std collections and `vec::IntoIter`.
///
/// With `panic = "abort"`, the emptied table of a `HashMap` or `HashSet` is not freed, as std cannot do so
/// without a drop that the linker would refuse. Where many are ended, use a `BTreeMap` or `BTreeSet`.
///
/// ```
/// use linear_core::{MustConsume, prelude::*};
///
/// [MustConsume::new(1)].consume_each(|one| assert_eq!(one.into_inner(), 1));
/// ```
pub trait Discharge: IntoIterator + Sized {
    /// Hands every element to `consume`. Unlike a `for` loop, it gets past the linker tier.
    ///
    /// ```
    /// use linear_core::{MustConsume, prelude::*};
    ///
    /// let mut seen = Vec::new();
    /// let all = vec![MustConsume::new('a'), MustConsume::new('b')];
    /// all.consume_each(|letter| seen.push(letter.into_inner()));
    /// assert_eq!(seen, ['a', 'b']);
    /// ```
    fn consume_each(self, consume: impl FnMut(Self::Item));

    /// Ends a container that has been emptied.
    ///
    /// # Panics
    ///
    /// If an element is left.
    ///
    /// ```
    /// use linear_core::{MustConsume, prelude::*};
    ///
    /// let mut all = vec![MustConsume::new(1)];
    /// assert_eq!(all.remove(0).into_inner(), 1);
    /// all.expect_empty();
    /// ```
    #[track_caller]
    fn expect_empty(self) {
        let caller = core::panic::Location::caller();
        self.consume_each(|_element| {
            panic!("`expect_empty` at {caller} found a linear value left in the container");
        });
    }
}

/// Ends an `Option` that has been emptied.
///
/// ```
/// use linear_core::{MustConsume, prelude::*};
///
/// None::<MustConsume<u8>>.expect_none();
/// ```
pub trait ExpectNone {
    /// Ends the `Option`.
    ///
    /// # Panics
    ///
    /// If it is `Some`.
    ///
    /// ```
    /// use linear_core::{MustConsume, prelude::*};
    ///
    /// let mut slot = Some(MustConsume::new(1));
    /// assert_eq!(slot.take().unwrap().into_inner(), 1);
    /// slot.expect_none();
    /// ```
    fn expect_none(self);
}

impl<T> ExpectNone for Option<T> {
    #[track_caller]
    fn expect_none(self) {
        assert!(self.is_none(), "`expect_none` found a linear value left in the `Option`");
        forget(self);
    }
}

/// Calls `next` until it gives `None`, which is forgotten: dropping it would name the element's drop.
fn exhaust<T>(mut next: impl FnMut() -> Option<T>, mut consume: impl FnMut(T)) {
    loop {
        let item = next();
        if item.is_none() {
            return forget(item);
        }
        consume(item.unwrap());
    }
}

/// Implements `Discharge` for containers whose iterator owns no memory once it is exhausted.
macro_rules! by_iterating {
    ($([$($generics:tt)*] $container:ty,)*) => {$(
        impl<$($generics)*> Discharge for $container {
            fn consume_each(self, consume: impl FnMut(Self::Item)) {
                let mut elements = self.into_iter();
                exhaust(|| elements.next(), consume);
                forget(elements);
            }
        }
    )*};
}

impl<T> Discharge for Option<T> {
    fn consume_each(mut self, consume: impl FnMut(T)) {
        exhaust(|| self.take(), consume);
        forget(self);
    }
}

by_iterating!([T, const N: usize] [T; N],);

#[cfg(feature = "alloc")]
mod with_alloc {
    use super::{Discharge, exhaust, forget};
    use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
    use alloc::{boxed::Box, vec, vec::Vec};
    use core::mem::ManuallyDrop;

    by_iterating!([T] LinkedList<T>, [T] BTreeSet<T>, [K, V] BTreeMap<K, V>,);

    impl<T> Discharge for Vec<T> {
        fn consume_each(mut self, consume: impl FnMut(T)) {
            self.reverse();
            exhaust(|| self.pop(), consume);
            let mut empty = ManuallyDrop::new(self);
            let (buffer, capacity) = (empty.as_mut_ptr().cast::<ManuallyDrop<T>>(), empty.capacity());
            // SAFETY: the buffer and capacity are those of a `Vec` that is never used or dropped again, and
            // std promises that `ManuallyDrop<T>` has the size and alignment of `T`.
            drop(unsafe { Vec::from_raw_parts(buffer, 0, capacity) });
        }
    }

    macro_rules! as_a_vec {
        ($($container:ty,)*) => {$(
            impl<T> Discharge for $container {
                fn consume_each(self, consume: impl FnMut(T)) {
                    Vec::from(self).consume_each(consume);
                }
            }
        )*};
    }
    as_a_vec!(VecDeque<T>, BinaryHeap<T>, Box<[T]>,);

    impl<T> Discharge for vec::IntoIter<T> {
        fn consume_each(self, consume: impl FnMut(T)) {
            // A deque takes over the iterator's buffer as it is. Collecting into a `Vec` names the element's drop.
            VecDeque::from_iter(self).consume_each(consume);
        }
    }
}

#[cfg(feature = "std")]
mod with_std {
    use super::{Discharge, exhaust, forget};
    use crate::backstop::USES_LINK_SYMBOL;
    use core::mem::needs_drop;
    use std::collections::{HashMap, HashSet};

    /// Every way that std has to free a hash table names the element's drop, and the optimiser does not
    /// reliably remove that. So where it could be the link symbol, the emptied table is not freed.
    fn consume_table<I: Iterator>(mut elements: I, consume: impl FnMut(I::Item)) {
        exhaust(|| elements.next(), consume);
        if const { USES_LINK_SYMBOL && needs_drop::<I::Item>() } { forget(elements) } else { drop(elements) }
    }

    impl<T, S> Discharge for HashSet<T, S> {
        fn consume_each(self, consume: impl FnMut(T)) {
            consume_table(self.into_iter(), consume);
        }
    }

    impl<K, V, S> Discharge for HashMap<K, V, S> {
        fn consume_each(self, consume: impl FnMut((K, V))) {
            consume_table(self.into_iter(), consume);
        }
    }
}
