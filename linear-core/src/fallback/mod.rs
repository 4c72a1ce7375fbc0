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

use crate::check::{Blame, Passes};
use crate::choice::{Has, Settled};
use crate::errors::{CheckedCode, IsFallback};
use core::marker::PhantomData;

/// Form: the fallback takes `self`.
pub struct ByValue;
/// Form: it takes a reference, mutable or not.
pub struct Borrowing<const MUTABLE: bool>;

macro_rules! forms {
    ($($receiver:ty: $form:ty, $is_by_value:literal;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T, R, F: Copy + FnOnce($receiver) -> R> IsFallback<T, $form> for F {
            type Output = R;
            type Runner = Runner<T, $form, F>;
            const SIGNATURE: Signature<F> = Signature { is_by_value: $is_by_value, method: PhantomData };
        }
    )*};
}
forms! {
    T: ByValue, true;
    &mut T: Borrowing<true>, false;
    &T: Borrowing<false>, false;
}

/// What a `const fn` can learn of the fallback `F`.
pub struct Signature<F> {
    is_by_value: bool,
    method: PhantomData<F>,
}

#[inline(always)]
pub const fn is_by_value<F: Copy>(signature: Signature<F>, _method: F) -> bool {
    signature.is_by_value
}

/// Fact: the type's fields can be vacated.
pub struct Vacatable;
impl<T: Fields<()>> Has<Vacatable> for T {}
impl Settled for Vacatable {}

/// A type's fallback. Its `run` is the one that fits the form and the fields.
pub struct Runner<T, Form, F>(F, PhantomData<(fn(T), Form)>);

impl<T, Form, F> From<F> for Runner<T, Form, F> {
    #[inline(always)]
    fn from(method: F) -> Self {
        Self(method, PhantomData)
    }
}

impl<T, Form, F: IsFallback<T, Form>> Runner<T, Form, F> {
    /// For the obligation on what the fallback returns.
    pub fn signature(&self) -> &fn(T) -> F::Output {
        unreachable!()
    }
}

/// The copy of a fallback that runs in place. `Call` is `()` if the macro has made none.
type InPlaceCopy<T, Call, R> = fn(&mut T, Call) -> R;

/// The `ASK` of [`MayRunFallback`](crate::errors::MayRunFallback), where nothing is wrong.
type Runs = PhantomData<Blame<Passes, ()>>;

impl<T, A, F: FnOnce(&mut T) -> A> Runner<T, Borrowing<true>, F> {
    /// # Safety
    ///
    /// None is needed: this mirrors the method for vacating.
    #[inline(always)]
    pub unsafe fn run<Call, B>(self, value: &mut T, _is_defused: bool, _: InPlaceCopy<T, Call, B>, _: Runs) {
        (self.0)(value);
    }
}

impl<T, A, F: FnOnce(&T) -> A> Runner<T, Borrowing<false>, F> {
    /// # Safety
    ///
    /// None is needed: this mirrors the method for vacating.
    #[inline(always)]
    pub unsafe fn run<Call, B>(self, value: &mut T, _is_defused: bool, _: InPlaceCopy<T, Call, B>, _: Runs) {
        (self.0)(value);
    }
}

impl<T: Fields<()>, A, F: FnOnce(T) -> A> Runner<T, ByValue, F> {
    /// # Safety
    ///
    /// Only `T`'s `Drop` may call this, as its last act.
    pub unsafe fn run<Call, B>(self, value: &mut T, is_defused: bool, _: InPlaceCopy<T, Call, B>, _: Runs) {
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
    unsafe fn run<Call: RunsInPlace<T>, B>(
        self,
        value: &mut T,
        _is_defused: bool,
        copy: InPlaceCopy<T, Call, B>,
        _: PhantomData<Call::Blamed>,
    ) {
        if !is_excused(value) {
            copy(value, Call::default());
        }
    }
}
impl<T, F> InPlace<T> for Runner<T, ByValue, F> {}

/// The first argument of an in-place copy.
#[derive(Default)]
pub struct InPlaceCall;

/// Whether the macro has made a copy. If not, the type is blamed.
pub trait RunsInPlace<T>: Default {
    type Blamed;
}
impl<T> RunsInPlace<T> for InPlaceCall {
    type Blamed = Blame<Passes, ()>;
}
impl<T> RunsInPlace<T> for () {
    type Blamed = Blame<CheckedCode, T>;
}
