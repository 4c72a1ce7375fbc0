//! Lets generated code depend on a fact about a type, which a macro cannot see.
//!
//! `Ask::<T, Q>::NEW.answer()` has the type [`Yes`] if `T: Has<Q>`, and [`No`] otherwise: an inherent method is
//! preferred to a trait's, but only where its bounds hold. Nothing is left of a choice at run time.

use crate::check::{Ends, Refuses};
use core::marker::PhantomData;

/// The fact `Q` holds for the type.
pub trait Has<Q> {}

/// Fact: the type has a fallback.
pub struct AnyFallback;
/// Fact: its fallback is the method whose name hashes to `M`.
pub struct FallbackIs<const M: u32>;
/// Fact: the method `M` never runs the fallback on its own `self`, if it is the fallback.
pub struct Defused<const M: u32>;
/// Fact: the macro has also seen every method that `M` gives its `self` to.
pub struct Followed<const M: u32>;

/// Fact: the checker refuses one of the drops `K` for this linear type.
pub struct Refusing<const K: u8>;
impl<T: Refuses<K, ()>, const K: u8> Has<Refusing<K>> for T {}

/// Fact: using a place of this type by value leaves it filled, as it is copied.
pub struct Copied;
impl<T: Copy> Has<Copied> for T {}

/// Fact: the same, as it is borrowed again.
pub struct Reborrowed;
impl<T: ?Sized> Has<Reborrowed> for &mut T {}

/// Fact: the method call `E` is known to take its receiver by value.
pub struct TakenBy<E, Site>(PhantomData<(E, Site)>);
impl<T: Ends<E, Site>, E, Site> Has<TakenBy<E, Site>> for T {}

pub struct Ask<T: ?Sized, Q>(PhantomData<Q>, PhantomData<T>);

impl<T: ?Sized, Q> Ask<T, Q> {
    pub const NEW: Self = Self(PhantomData, PhantomData);

    /// Asks about the type of a place. The closure is never called.
    #[inline(always)]
    pub fn about(_place: &impl FnOnce() -> *const T) -> Self {
        Self::NEW
    }
}

impl<T: ?Sized + Has<Q>, Q> Ask<T, Q> {
    #[inline(always)]
    pub fn answer(self) -> Yes {
        Yes
    }
}

pub trait Otherwise: Sized {
    #[inline(always)]
    fn answer(self) -> No {
        No
    }
}
impl<T: ?Sized, Q: Settled> Otherwise for Ask<T, Q> {}

/// A fact with nothing left to infer, once it is known not to hold.
pub trait Settled {}
impl Settled for AnyFallback {}
impl Settled for Copied {}
impl Settled for Reborrowed {}
impl<const M: u32> Settled for FallbackIs<M> {}
impl<const M: u32> Settled for Defused<M> {}
impl<const M: u32> Settled for Followed<M> {}
impl<const K: u8> Settled for Refusing<K> {}
impl<E> Settled for TakenBy<E, ()> {}

#[derive(Clone, Copy)]
pub struct Yes;
#[derive(Clone, Copy)]
pub struct No;

#[expect(clippy::should_implement_trait, reason = "an operator would need its trait to be known first")]
impl Yes {
    #[inline(always)]
    pub fn holds(self) -> bool {
        true
    }

    #[inline(always)]
    pub fn not(self) -> No {
        No
    }

    #[inline(always)]
    pub fn and<Other>(self, other: Other) -> Other {
        other
    }

    #[inline(always)]
    pub fn or<Other: Copy>(self, _: Other) -> Self {
        self
    }

    /// `change(value)`. [`No`] gives `value` as it is.
    #[inline(always)]
    pub fn apply<T, U>(self, value: T, change: impl FnOnce(T) -> U) -> U {
        change(value)
    }

    /// Undoes [`Self::apply`].
    #[inline(always)]
    pub fn undo<T, U>(self, value: U, change: impl FnOnce(U) -> T) -> T {
        change(value)
    }

    /// `change(value)`, after [`Self::gate`]. For [`No`], `value` may be a reference to what `change` takes.
    #[inline(always)]
    pub fn convert<T, U>(self, value: T, change: impl FnOnce(T) -> U, _deref: impl FnOnce(&T) -> &T) -> U {
        change(value)
    }

    /// `value`, after [`Self::gate`]. [`No`] has only a reference to it, from which a pattern loses nothing.
    #[inline(always)]
    pub fn keep<T>(self, value: T) -> T {
        value
    }

    /// `value`, after [`Self::gate`]. [`No`] has any type, so the other branch decides.
    #[inline(always)]
    pub fn give<T>(self, value: T) -> T {
        value
    }

    /// Returns. [`No`]'s does not, so what follows that is neither borrow-checked nor compiled.
    #[inline(always)]
    pub fn gate(self) {}

    #[deprecated = "this exit may skip the fallback, as the method has already used a field of `self` in a way that \
                    may move it or keep it borrowed, which ends `self`. Say where it ends: put `let Self { .. } = self;` after this line \
                    to fall back here, or `let Self { field, .. } = self;` before it not to"]
    #[inline(always)]
    pub fn self_has_ended(self) {}

    #[deprecated = "this closure takes `self` apart when it is made, so the fallback does not run if it is never \
                    called. To fall back then, have it call a method that takes `self`; not to, take `self` apart \
                    before it"]
    #[inline(always)]
    pub fn closure_ends_self(self) {}

    #[deprecated = "when a drop runs this fallback, the fields are dropped after it has returned, and not here. Make \
                    this its last step, or write the fallback as `fn(&mut self)`, with the field in an `Option`"]
    #[inline(always)]
    pub fn fields_outlive_this(self) {}
}

#[expect(clippy::should_implement_trait, reason = "mirrors `Yes`")]
impl No {
    #[inline(always)]
    pub fn holds(self) -> bool {
        false
    }

    #[inline(always)]
    pub fn not(self) -> Yes {
        Yes
    }

    #[inline(always)]
    pub fn and<Other: Copy>(self, _: Other) -> Self {
        self
    }

    #[inline(always)]
    pub fn or<Other>(self, other: Other) -> Other {
        other
    }

    #[inline(always)]
    pub fn apply<T, U>(self, value: T, _: impl FnOnce(T) -> U + Copy) -> T {
        value
    }

    #[inline(always)]
    pub fn undo<T, U>(self, value: T, _: impl FnOnce(U) -> T + Copy) -> T {
        value
    }

    pub fn convert<T, Target, U>(self, _: T, _: impl FnOnce(Target) -> U, _deref: impl FnOnce(&T) -> &Target) -> U {
        unreachable!()
    }

    pub fn keep<'a, T>(self, _: T) -> &'a T {
        unreachable!()
    }

    pub fn give<T, Any>(self, _: T) -> Any {
        unreachable!()
    }

    pub fn gate(self) -> ! {
        unreachable!()
    }

    #[inline(always)]
    pub fn self_has_ended(self) {}

    #[inline(always)]
    pub fn closure_ends_self(self) {}

    #[inline(always)]
    pub fn fields_outlive_this(self) {}
}
