//! Takes the fields out of a value that is being dropped, and leaves stand-ins for rustc to drop.
//!
//! A stand-in is a real value, such as an empty `Vec`, or the bits of one whose drop does nothing. The stand-in for a
//! linear field is made of those, and has a `Drop` of its own, which it is [excused](super::excuse) from.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;

/// What of a stand-in bears on whether its excuse reaches it.
#[derive(Clone, Copy)]
pub struct Traits {
    /// Its drop may run the user's code, as that of the last `Rc` does.
    runs_code: bool,
    /// It has the bits of a zero-sized value that is not `Copy`.
    copies_empty: bool,
    /// Those are in a zero-sized linear field, which shares its address with other values.
    is_ambiguous: bool,
}

impl Traits {
    pub const PLAIN: Self = Self { runs_code: false, copies_empty: false, is_ambiguous: false };

    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self {
            runs_code: self.runs_code || other.runs_code,
            copies_empty: self.copies_empty || other.copies_empty,
            is_ambiguous: self.is_ambiguous || other.is_ambiguous,
        }
    }

    /// The traits of the linear field `T`, whose own fields have these.
    #[must_use]
    pub const fn of_linear<T>(self) -> Self {
        Self { is_ambiguous: self.is_ambiguous || (self.copies_empty && size_of::<T>() == 0), ..self }
    }

    /// Refuses the one mix in which another value could take the excuse of a stand-in that must not fall back.
    pub(super) const fn assert_excusable(self) {
        assert!(
            !(self.runs_code && self.is_ambiguous),
            "a fallback that takes `self` cannot be given both an `Rc` or `Arc` and a zero-sized linear field; \
             keep one of them in an `Option`"
        );
    }
}

/// A field that can be taken from behind a reference.
///
/// `X` only keeps generated `where` clauses generic, so that a false one is no error.
///
/// # Safety
///
/// After `vacate` and then `excuse`, dropping `self` must not use anything that the result owns.
pub unsafe trait Vacate<X>: Sized {
    const TRAITS: Traits = Traits::PLAIN;

    /// # Safety
    ///
    /// The caller may do nothing more with `self` but call `excuse`, which it must, and then drop it where it is.
    #[must_use]
    unsafe fn vacate(&mut self) -> Self;

    fn excuse(&self) {}
}

/// A linear type whose fields are all [`Vacate`]. Each item does for all of them what that trait's does for one.
///
/// # Safety
///
/// As for [`Vacate`], but that the type's own `Drop` does not run.
pub unsafe trait Fields<X>: Sized {
    const TRAITS: Traits;

    /// # Safety
    ///
    /// As for [`Vacate::vacate`].
    #[must_use]
    unsafe fn vacate_fields(&mut self) -> Self;

    fn excuse_fields(&self);
}

macro_rules! vacate {
    (|$this:ident| $body:expr, $traits:expr; $([$($generics:tt)*] $type:ty,)*) => {$(
        // SAFETY: given at each use of this macro.
        unsafe impl<$($generics)* X> Vacate<X> for $type {
            const TRAITS: Traits = $traits;

            unsafe fn vacate(&mut self) -> Self {
                let $this = self;
                $body
            }
        }
    )*};
}

// SAFETY: dropping these does nothing, so only the copy is ever used.
vacate!(|this| unsafe { core::ptr::read(this) }, Traits::PLAIN;
    [] (), [] bool, [] char, [] f32, [] f64, [] core::time::Duration,
    [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] i8, [] i16, [] i32, [] i64, [] i128, [] isize,
    [T: ?Sized,] &T, [T: ?Sized,] &mut T, [T: ?Sized,] *const T, [T: ?Sized,] *mut T,
    [T: ?Sized,] core::ptr::NonNull<T>, [T: ?Sized,] PhantomData<T>, [T: Copy, const N: usize,] [T; N],
);
// SAFETY: the same.
vacate!(|this| unsafe { core::ptr::read(this) }, Traits { copies_empty: size_of::<T>() == 0, ..Traits::PLAIN };
    [T,] ManuallyDrop<T>,
);

// SAFETY, from here on: safe code makes the stand-in.
vacate!(|this| this.take(), Traits::PLAIN; [T,] Option<T>,);
#[cfg(feature = "alloc")]
vacate!(|this| core::mem::take(this), Traits::PLAIN;
    [] alloc::string::String, [T,] alloc::vec::Vec<T>, [T,] alloc::boxed::Box<[T]>,
    [T,] alloc::collections::VecDeque<T>, [T,] alloc::collections::BTreeSet<T>,
    [K, V,] alloc::collections::BTreeMap<K, V>,
);

#[cfg(feature = "std")]
mod with_std {
    use super::{Traits, Vacate};
    use core::mem::{replace, take};
    use std::collections::{HashMap, HashSet};
    use std::sync::mpsc;

    vacate!(|this| take(this), Traits::PLAIN; [] std::path::PathBuf, [T,] HashSet<T>, [K, V,] HashMap<K, V>,);
    // A clone would keep the channel open while the fallback waits for it to close.
    vacate!(|this| replace(this, mpsc::channel().0), Traits::PLAIN; [T,] mpsc::Sender<T>,);
    vacate!(|this| replace(this, mpsc::sync_channel(0).0), Traits::PLAIN; [T,] mpsc::SyncSender<T>,);
    vacate!(|this| this.clone(), Traits { runs_code: true, ..Traits::PLAIN };
        [T: ?Sized,] std::rc::Rc<T>, [T: ?Sized,] std::sync::Arc<T>,
    );
}

/// Holds where a linear value can be vacated, which takes the thread's notes.
pub trait HasThreads<X> {}
#[cfg(feature = "std")]
impl<X> HasThreads<X> for () {}
