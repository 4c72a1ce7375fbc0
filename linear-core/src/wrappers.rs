//! Wrappers that add linearity to a value, or hide it.

use crate::linear;
use core::ops::{Deref, DerefMut};

/// Makes a foreign value or a raw pointer linear.
///
/// ```
/// use linear_core::{MustConsume, linear};
///
/// #[linear]
/// fn greet() -> String {
///     let mut text = MustConsume::new(String::from("hi"));
///     text.push('!');
///     text.into_inner()
/// }
/// assert_eq!(greet(), "hi!");
/// ```
///
/// ```compile_fail,E0277
/// #[linear_core::linear]
/// fn greet() {
///     let text = linear_core::MustConsume::new(String::from("hi"));
/// }
/// ```
#[linear]
#[derive(Debug)]
#[repr(transparent)]
pub struct MustConsume<T>(T);

#[linear]
impl<T> MustConsume<T> {
    /// Wraps `value`, which must now come out again through [`into_inner`](Self::into_inner).
    ///
    /// ```
    /// assert_eq!(linear_core::MustConsume::new(1).into_inner(), 1);
    /// ```
    pub const fn new(value: T) -> Self {
        Self(value)
    }

    /// Consumes the wrapper, and returns the value.
    ///
    /// ```
    /// assert_eq!(linear_core::MustConsume::new("text").into_inner(), "text");
    /// ```
    pub fn into_inner(self) -> T {
        self.0
    }
}

/// Hides a value from the checker, for `Arc<Mutex<_>>` and the like.
///
/// The value's own `Drop` still stands, so the linker or the run refuses a real leak.
///
/// ```
/// use linear_core::{MustConsume, Unchecked, linear};
/// use std::sync::Arc;
///
/// #[linear]
/// fn share() -> u8 {
///     let shared = Arc::new(Unchecked::new(MustConsume::new(7)));
///     let last_owner = Arc::into_inner(shared).unwrap();
///     last_owner.into_inner().into_inner()
/// }
/// assert_eq!(share(), 7);
/// ```
#[derive(Debug)]
#[repr(transparent)]
pub struct Unchecked<T>(T);

impl<T> Unchecked<T> {
    /// Hides `value` from the checker.
    ///
    /// ```
    /// assert_eq!(*linear_core::Unchecked::new(1), 1);
    /// ```
    pub const fn new(value: T) -> Self {
        Self(value)
    }

    /// Returns the value, which the checker then follows again.
    ///
    /// ```
    /// assert_eq!(linear_core::Unchecked::new(1).into_inner(), 1);
    /// ```
    pub fn into_inner(self) -> T {
        self.0
    }
}

macro_rules! derefs {
    ($($wrapper:ident)*) => {$(
        impl<T> Deref for $wrapper<T> {
            type Target = T;
            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T> DerefMut for $wrapper<T> {
            fn deref_mut(&mut self) -> &mut T {
                &mut self.0
            }
        }
    )*};
}
derefs!(MustConsume Unchecked);
