//! Runs a fallback from `Drop`.
//!
//! A fallback that borrows is simply called. One that takes `self` cannot be given the value, as rustc drops the
//! fields after `Drop::drop` whatever that did. The type's fields choose between two ways:
//!
//! - If every field can be [vacated](Vacate), the fallback gets the real fields, and rustc drops stand-ins.
//! - Otherwise a copy of its body runs in place, on `&mut self`. rustc refuses a move out of a field there.
//!
//! A by-value fallback may drop its own `self`, by `?` or a panic, and that must not run it again. The macro sees to
//! that when it compiles the method, with the guards in [`notes`].

mod notes;
mod vacate;

pub use notes::*;
pub use vacate::*;

use crate::choice::{Has, Settled};
use core::marker::PhantomData;

/// Form: the fallback takes `self`.
pub struct ByValue;
/// Form: it takes a reference, mutable or not.
pub struct Borrowing<const MUTABLE: bool>;

#[diagnostic::on_unimplemented(
    message = "the fallback of the linear type `{T}` must be `fn(&mut self)` or `fn(self)`",
    label = "`Drop` cannot call this method",
    note = "a fallback takes no other parameter, is neither async nor unsafe, and returns no borrow of `self`"
)]
pub trait Fallback<T, Form>: Copy {
    type Output;
    const IS_BY_VALUE: bool = false;
}
#[diagnostic::do_not_recommend]
impl<T, R, F: Copy + FnOnce(T) -> R> Fallback<T, ByValue> for F {
    type Output = R;
    const IS_BY_VALUE: bool = true;
}
#[diagnostic::do_not_recommend]
impl<T, R, F: Copy + FnOnce(&mut T) -> R> Fallback<T, Borrowing<true>> for F {
    type Output = R;
}
#[diagnostic::do_not_recommend]
impl<T, R, F: Copy + FnOnce(&T) -> R> Fallback<T, Borrowing<false>> for F {
    type Output = R;
}

#[inline(always)]
pub const fn is_by_value<T, Form, F: Fallback<T, Form>>(_: PhantomData<T>, _method: F) -> bool {
    F::IS_BY_VALUE
}

/// Fact: the type's fields can be vacated.
pub struct Vacatable;
impl<T: Fields<()>> Has<Vacatable> for T {}
impl Settled for Vacatable {}

/// A type's fallback. Its `run` is the one that fits the form and the fields.
pub struct Runner<T, Form, F>(F, PhantomData<(fn(T), Form)>);

#[inline(always)]
pub fn runner<T, Form, F: Fallback<T, Form>>(_: PhantomData<T>, method: F) -> Runner<T, Form, F> {
    Runner(method, PhantomData)
}

impl<T, Form, F: Fallback<T, Form>> Runner<T, Form, F> {
    /// For the obligation on what the fallback returns.
    pub fn signature(&self) -> &fn(T) -> F::Output {
        unreachable!()
    }
}

/// The copy of a fallback that runs in place. `Call` is `()` if the macro has made none.
type InPlaceCopy<T, Call, R> = fn(&mut T, Call) -> R;

impl<T, A, F: FnOnce(&mut T) -> A> Runner<T, Borrowing<true>, F> {
    /// # Safety
    ///
    /// None is needed: this mirrors the method for vacating.
    #[inline(always)]
    pub unsafe fn run<Call, B>(self, value: &mut T, _is_defused: bool, _: InPlaceCopy<T, Call, B>) {
        (self.0)(value);
    }
}

impl<T, A, F: FnOnce(&T) -> A> Runner<T, Borrowing<false>, F> {
    /// # Safety
    ///
    /// None is needed: this mirrors the method for vacating.
    #[inline(always)]
    pub unsafe fn run<Call, B>(self, value: &mut T, _is_defused: bool, _: InPlaceCopy<T, Call, B>) {
        (self.0)(value);
    }
}

impl<T: Fields<()>, A, F: FnOnce(T) -> A> Runner<T, ByValue, F> {
    /// # Safety
    ///
    /// Only `T`'s `Drop` may call this, as its last act.
    pub unsafe fn run<Call, B>(self, value: &mut T, is_defused: bool, _: InPlaceCopy<T, Call, B>) {
        const { T::TRAITS.assert_excusable() };
        if is_excused(value) {
            return;
        }
        // SAFETY: the caller is `Drop`, so rustc only drops the fields after this, and the guard excuses them first.
        let taken = unsafe { value.vacate_fields() };
        let _stand_ins = StandIns(value);
        let _frame = (!is_defused).then(|| {
            let frame = Frame::enter();
            guess::<T>();
            frame
        });
        (self.0)(taken);
    }
}

/// Excuses the stand-ins when the fallback has ended, and not before: none of its own drops can then take a note.
struct StandIns<'a, T: Fields<()>>(&'a T);

impl<T: Fields<()>> Drop for StandIns<'_, T> {
    fn drop(&mut self) {
        self.0.excuse_fields();
    }
}

pub trait InPlace<T>: Sized {
    /// # Safety
    ///
    /// None is needed: this mirrors the method for vacating.
    unsafe fn run<Call: RunsInPlace<T>, B>(self, value: &mut T, _is_defused: bool, copy: InPlaceCopy<T, Call, B>) {
        if !is_excused(value) {
            copy(value, Call::default());
        }
    }
}
impl<T, F> InPlace<T> for Runner<T, ByValue, F> {}

/// The first argument of an in-place copy.
#[derive(Default)]
pub struct InPlaceCall;

#[diagnostic::on_unimplemented(
    message = "the fallback of the linear type `{T}` cannot be run from its `Drop`",
    label = "a field cannot be moved out of a value that is being dropped",
    note = "write the fallback as `fn(&mut self)`, which may be any method",
    note = "one that takes `self` must stand in an inherent `#[linear] impl`, with no items in its body"
)]
pub trait RunsInPlace<T>: Default {}
#[diagnostic::do_not_recommend]
impl<T> RunsInPlace<T> for InPlaceCall {}
