//! Runs a by-value fallback from `Drop`.
//!
//! rustc drops a value's fields after `Drop::drop`, whatever that did, so the fallback cannot simply
//! be given the value. There are two sound ways, and the type's fields choose between them:
//!
//! - If every field can be [vacated](Vacate), the fallback gets the real fields, and the drop gets
//!   harmless stand-ins.
//! - Otherwise a copy of the fallback's body runs in place, on `&mut self`. It can use the fields,
//!   and rustc refuses a move out of one.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;

/// A value that can be taken from behind a reference, leaving one that is harmless to drop.
///
/// `X` only keeps generated `where` clauses generic, so that a false one is no error.
pub trait Vacate<X> {
    /// # Safety
    ///
    /// The caller may do nothing more with `self` but drop it.
    #[must_use]
    unsafe fn vacate(&mut self) -> Self;
}

macro_rules! vacate {
    (|$this:ident| $body:expr; $([$($generics:tt)*] $type:ty,)*) => {$(
        impl<$($generics)* X> Vacate<X> for $type {
            unsafe fn vacate(&mut self) -> Self {
                let $this = self;
                $body
            }
        }
    )*};
}

// SAFETY: dropping these does nothing, so only the copy is ever used.
vacate!(|this| unsafe { core::ptr::read(this) };
    [] (), [] bool, [] char, [] f32, [] f64, [] core::time::Duration,
    [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] i8, [] i16, [] i32, [] i64, [] i128, [] isize,
    [T: ?Sized,] &T, [T: ?Sized,] &mut T, [T: ?Sized,] *const T, [T: ?Sized,] *mut T,
    [T: ?Sized,] core::ptr::NonNull<T>, [T: ?Sized,] PhantomData<T>,
    [T,] ManuallyDrop<T>, [T: Copy, const N: usize,] [T; N],
);
vacate!(|this| this.take(); [T,] Option<T>,);
#[cfg(feature = "alloc")]
vacate!(|this| core::mem::take(this);
    [] alloc::string::String, [T,] alloc::vec::Vec<T>, [T,] alloc::boxed::Box<[T]>,
    [T,] alloc::collections::VecDeque<T>, [T,] alloc::collections::BTreeSet<T>,
    [K, V,] alloc::collections::BTreeMap<K, V>,
);
#[cfg(feature = "std")]
vacate!(|this| core::mem::take(this);
    [] std::path::PathBuf, [T,] std::collections::HashSet<T>, [K, V,] std::collections::HashMap<K, V>,
);
#[cfg(feature = "std")]
vacate!(|this| this.clone();
    [T: ?Sized,] std::rc::Rc<T>, [T: ?Sized,] std::sync::Arc<T>,
    [T,] std::sync::mpsc::Sender<T>, [T,] std::sync::mpsc::SyncSender<T>,
);

/// Holds where a linear value can be vacated, which takes the thread's `marks`.
pub trait HasThreads<X> {}
#[cfg(feature = "std")]
impl<X> HasThreads<X> for () {}

/// Picks the way to run a fallback: `Way::<T>::NEW.run(..)` prefers the inherent method.
pub struct Way<T>(PhantomData<T>);

impl<T> Way<T> {
    pub const NEW: Self = Self(PhantomData);

    pub fn is_fallback(self) -> bool {
        true
    }
}

/// In place of a [`Way`], for a method that is not the type's fallback.
pub struct Closed;

impl Closed {
    pub fn is_fallback(self) -> bool {
        false
    }

    pub fn gate(self) -> ! {
        unreachable!()
    }
}

impl<T: Vacate<()>> Way<T> {
    /// # Safety
    ///
    /// Only `T`'s `Drop` may call this.
    pub unsafe fn run<A, B, Call>(self, value: &mut T, by_value: fn(T) -> A, _in_place: fn(&mut T, Call) -> B) {
        // The fallback can drop the very value that it was given, by `?` or a panic.
        if marks::take::<T>(RUNNING) {
            return;
        }
        // SAFETY: the caller is `Drop`.
        let taken = unsafe { value.vacate() };
        is_vacated(value);
        let _running = Running(marks::count::<T>(SHIELDED), PhantomData::<T>);
        marks::add::<T>(RUNNING);
        by_value(taken);
    }

    /// The in-place copy is unreachable, and so never borrow-checked.
    pub fn gate(self) -> ! {
        unreachable!()
    }
}

pub trait InPlace<T>: Sized {
    /// # Safety
    ///
    /// None is needed: this mirrors the inherent method.
    unsafe fn run<A, B, Call: RunsInPlace<T>>(self, value: &mut T, _: fn(T) -> A, in_place: fn(&mut T, Call) -> B) {
        in_place(value, Call::default());
    }

    fn gate(self) {}
}
impl<T> InPlace<T> for Way<T> {}

/// The first argument of an in-place copy. The stand-in for a missing copy takes `()`.
#[derive(Default)]
pub struct InPlaceCall;

#[diagnostic::on_unimplemented(
    message = "the fallback of the linear type `{T}` cannot be run from its `Drop`",
    label = "a field cannot be moved out of a value that is being dropped",
    note = "define the fallback as `fn(self)` in an inherent `#[linear] impl`, with no items in its body",
    note = "or keep each field that is not a plain std type in an `Option`"
)]
pub trait RunsInPlace<T>: Default {}
#[diagnostic::do_not_recommend]
impl<T> RunsInPlace<T> for InPlaceCall {}

/// In place of an address: the type's fallback holds its value, so the next drop of one is that value's.
const RUNNING: usize = 0;
/// The same, but a method has it as `self`, so until that method is left a drop is another value's.
const SHIELDED: usize = usize::MAX;

/// Clears what one run of a fallback has left. It knows how many outer runs are shielded.
struct Running<T>(usize, PhantomData<T>);

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        if !marks::take::<T>(RUNNING) && marks::count::<T>(SHIELDED) > self.0 {
            marks::take::<T>(SHIELDED);
        }
    }
}

/// A local of a method that has a `T` as `self`. Locals are dropped just before `self` is.
pub struct Shield<T>(usize, PhantomData<T>);

pub fn shield<T>() -> Shield<T> {
    if marks::take::<T>(RUNNING) {
        marks::add::<T>(SHIELDED);
    }
    Shield(marks::count::<T>(SHIELDED), PhantomData)
}

/// For a method that passes `self` on, where it could be dropped at any time.
pub fn unshield<T>() {
    if marks::count::<T>(RUNNING) == 0 && marks::take::<T>(SHIELDED) {
        marks::add::<T>(RUNNING);
    }
}

impl<T> Drop for Shield<T> {
    fn drop(&mut self) {
        if marks::count::<T>(SHIELDED) >= self.0 {
            unshield::<T>();
        }
    }
}

/// A `T` was taken apart, so any later drop of a `T` is another value's.
pub fn ended<T>() {
    let _ = marks::take::<T>(RUNNING) || marks::take::<T>(SHIELDED);
}

/// Excuses the coming drop of `value`.
pub fn mark_vacated<T>(value: &T) {
    marks::add::<T>(core::ptr::from_ref(value).addr());
}

/// Whether `value` is a stand-in. Only its `Drop` asks, and only once.
#[inline]
pub fn is_vacated<T>(value: &T) -> bool {
    marks::take::<T>(core::ptr::from_ref(value).addr())
}

/// The thread's notes on values in the midst of a fallback, by type and address. A wrong note could
/// skip or repeat a `Drop`'s body, but memory safety never rests on one.
#[cfg(feature = "std")]
mod marks {
    use core::{any::type_name, cell::RefCell, mem::ManuallyDrop};
    use std::vec::Vec;

    std::thread_local! {
        // With no destructor it stays usable while other thread-locals are dropped.
        static MARKS: RefCell<ManuallyDrop<Vec<(&'static str, usize)>>> =
            const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    }

    pub fn add<T>(address: usize) {
        MARKS.with_borrow_mut(|marks| marks.push((type_name::<T>(), address)));
    }

    pub fn count<T>(address: usize) -> usize {
        MARKS.with_borrow(|marks| marks.iter().filter(|mark| **mark == (type_name::<T>(), address)).count())
    }

    pub fn take<T>(address: usize) -> bool {
        MARKS.with_borrow_mut(|marks| {
            let found = marks.iter().rposition(|mark| *mark == (type_name::<T>(), address));
            if let Some(index) = found {
                marks.remove(index);
            }
            if marks.is_empty() {
                marks.shrink_to_fit();
            }
            found.is_some()
        })
    }
}

/// Without threads nothing linear is vacated, so there is nothing to note.
#[cfg(not(feature = "std"))]
#[expect(clippy::extra_unused_type_parameters, reason = "mirrors the module above")]
mod marks {
    pub fn count<T>(_address: usize) -> usize {
        0
    }

    pub fn add<T>(_address: usize) {}

    pub fn take<T>(_address: usize) -> bool {
        false
    }
}
