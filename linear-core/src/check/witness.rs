//! Brings a value's type to where an obligation stands.

use super::{After4, Appeal, To, dead};
use core::marker::PhantomData;

/// A value of whichever type inference finds.
pub const fn any<T>() -> T {
    dead()
}

/// Carries a type to an obligation that stands somewhere else.
pub struct Witness<T: ?Sized> {
    pub of: PhantomData<T>,
}

impl<T: ?Sized> Witness<T> {
    pub const NEW: Self = Self { of: PhantomData };
}

pub const fn tie<T: ?Sized>(_witness: Witness<T>, _value: &T) {}

pub const fn seen<'a, T: ?Sized>(_witness: Witness<T>) -> &'a T {
    dead()
}

/// The type of a place, even of a packed field.
pub const fn at<'a, T: ?Sized>(_place: *const T) -> &'a T {
    dead()
}

/// A copy of anything.
pub const fn again<T>(_value: &T) -> T {
    dead()
}

/// `tie`, in live code, for an expression that a labelled block cannot hold.
#[inline(always)]
pub const fn pass<T>(_witness: Witness<T>, value: T) -> T {
    value
}

/// The same as methods, for a chain that is too long for a block around each link.
pub trait Pass: Sized {
    /// The closure is never called.
    #[inline(always)]
    fn __linear_pass(self, _obligations: fn(&Self)) -> Self {
        self
    }

    /// [`chained`](super::chained), which needs no closure.
    #[inline(always)]
    fn __linear_chained<E, X, Y, V, Blamed>(
        self,
        _: PhantomData<Blamed>,
        _: PhantomData<E>,
        _: To<X>,
        _: To<Y>,
        _: To<V>,
    ) -> Self
    where
        Self: Appeal<After4<E>, X, Y, V, Blamed>,
    {
        self
    }
}
impl<T> Pass for T {}
