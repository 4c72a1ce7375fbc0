//! Tells a linear type's `Drop` that this drop is no loss, where the value has no room to say so.
//!
//! Only a by-value fallback writes these notes. Each is the thread's own, and without `std` there are none.

#[cfg(feature = "std")]
mod thread {
    use core::cell::{Cell, RefCell};
    use core::mem::ManuallyDrop;
    use std::vec::Vec;

    /// An address and a size.
    pub type Extent = (usize, usize);

    // With no destructors they stay usable while other thread-locals are dropped.
    std::thread_local! {
        static IS_OWN: Cell<bool> = const { Cell::new(false) };
        static GUESS: Cell<Option<&'static str>> = const { Cell::new(None) };
        static STAND_INS: RefCell<ManuallyDrop<Vec<Extent>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    }

    #[inline]
    pub fn replace_is_own(is_own: bool) -> bool {
        IS_OWN.replace(is_own)
    }

    #[inline]
    pub fn replace_guess(guess: Option<&'static str>) -> Option<&'static str> {
        GUESS.replace(guess)
    }

    pub fn add_stand_in(extent: Extent) {
        STAND_INS.with_borrow_mut(|all| all.push(extent));
    }

    #[inline]
    pub fn take_stand_in(extent: Extent) -> bool {
        STAND_INS.with_borrow_mut(|all| {
            let Some(index) = all.iter().position(|found| *found == extent) else { return false };
            all.swap_remove(index);
            if all.is_empty() {
                all.shrink_to_fit();
            }
            true
        })
    }
}

#[cfg(not(feature = "std"))]
mod thread {
    pub fn replace_is_own(_: bool) -> bool {
        false
    }

    pub fn replace_guess(_: Option<&'static str>) -> Option<&'static str> {
        None
    }

    pub fn add_stand_in(_: (usize, usize)) {}

    pub fn take_stand_in(_: (usize, usize)) -> bool {
        false
    }
}

fn extent<T>(value: &T) -> (usize, usize) {
    (core::ptr::from_ref(value).addr(), size_of::<T>())
}

/// Excuses the coming drop of the stand-in `value`.
///
/// No other drop can take this note. It is written when the fallback has ended, so all that runs before the stand-in's
/// `Drop` is the drop of its fellow stand-ins. Of those, only an `Rc` or `Arc` can run the user's code, and no value
/// that such code drops has the extent of a live one, unless both are empty. `Traits::assert_excusable` rules that out.
pub fn excuse<T>(value: &T) {
    thread::add_stand_in(extent(value));
}

/// Whether `value` is a stand-in. Only its `Drop` asks, and only once.
#[inline]
pub fn is_vacated<T>(value: &T) -> bool {
    thread::take_stand_in(extent(value))
}

/// Whether the drop of `value` must not run its fallback.
#[inline]
pub(super) fn is_excused<T>(value: &T) -> bool {
    is_vacated(value) || thread::replace_is_own(false) || take_guess::<T>()
}

/// In a fallback, the local that is dropped just before `self`. rustc's own drop flag then decides whether `self` is
/// dropped next, and [`Frame`] takes the note back if it is not.
pub struct BeforeSelf;

impl Drop for BeforeSelf {
    #[inline]
    fn drop(&mut self) {
        thread::replace_is_own(true);
    }
}

/// In a fallback, the local that is dropped just after `self`. It keeps an outer fallback's [`guess`] meanwhile.
pub struct Frame(Option<&'static str>);

impl Frame {
    #[inline]
    pub fn enter() -> Self {
        Self(thread::replace_guess(None))
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        thread::replace_is_own(false);
        thread::replace_guess(self.0);
    }
}

/// A fallback's `self` goes to a method that the macro has not seen, so the next drop of a `T` is taken to be its own.
/// A wrong guess skips a fallback, which is safe.
#[inline]
pub fn guess<T>() {
    thread::replace_guess(Some(core::any::type_name::<T>()));
}

/// Ends a [`guess`] about `T`, and says whether there was one.
#[inline]
pub fn take_guess<T>() -> bool {
    let guess = thread::replace_guess(None);
    let is_ours = guess == Some(core::any::type_name::<T>());
    if !is_ours {
        thread::replace_guess(guess);
    }
    is_ours
}
