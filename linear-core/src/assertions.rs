//! Macros that pin a type's kind.

use crate::check::{All, FORGET, Fresh, Holds, Unexcused};
use core::marker::PhantomData;

/// Fails to compile unless each type is linear, or holds something linear.
///
/// ```
/// use linear_core::{MustConsume, assert_linear};
///
/// assert_linear!(MustConsume<u8>, Option<MustConsume<u8>>);
/// ```
///
/// ```compile_fail,E0277
/// linear_core::assert_linear!(String);
/// ```
#[macro_export]
macro_rules! assert_linear {
    ($($type:ty),+ $(,)?) => {
        $(
            #[allow(unreachable_code, clippy::all, clippy::pedantic)]
            const _: fn() = || {
                use $crate::__private as linear;
                let verdict = linear::undecided::<$type, _>();
                let ref returned = { linear::again(linear::at(verdict)); };
                linear::answer(returned, <$type as linear::IsLinear<_>>::ASK);
                let _ = verdict as *const linear::Never;
            };
        )+
    };
}

/// Fails to compile if any of the types is linear, or holds something linear.
///
/// ```
/// use linear_core::{MustConsume, assert_not_linear};
///
/// assert_not_linear!(String, &'static MustConsume<u8>);
/// ```
///
/// ```compile_fail,E0277
/// linear_core::assert_not_linear!(Vec<linear_core::MustConsume<u8>>);
/// ```
#[macro_export]
macro_rules! assert_not_linear {
    ($($type:ty),+ $(,)?) => {
        $(const _: fn() = || {
            let _ = <$type as $crate::errors::IsNotLinear<_>>::ASK as *const $crate::__private::Here;
        };)+
    };
}

pub trait Output {
    type Type;
}
impl<T> Output for fn() -> T {
    type Type = T;
}
/// `!`, which stable Rust can name in no other way.
pub type Never = <fn() -> ! as Output>::Type;

/// For an ordinary type, `V` is `!` at once. For a linear one it stays open, without rustc having
/// to choose among the ways in which the type is linear.
pub trait Undecided<V> {}
impl<T: ?Sized> Undecided<Never> for T {}
impl<T: ?Sized + Holds<FORGET, All, Fresh, P>, P> Undecided<Unexcused<P>> for T {}

pub fn undecided<T: ?Sized + Undecided<V>, V>() -> *const V {
    core::ptr::null()
}

/// Asks about a block that makes a `V`: the block is `()` unless `V` was already known to be `!`.
pub fn answer<Block>(_block: &Block, _question: PhantomData<Block>) {}
