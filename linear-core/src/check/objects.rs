//! The boxed trait objects of std's from which a linear value can never be taken out again.

use super::*;
use alloc::boxed::Box;
use core::fmt;

/// No method of the trait ends any value.
pub trait Mute {}
impl<T: ?Sized, R: Mute> Fulfils<Erased<Witness<R>>, ()> for T {}

macro_rules! objects {
    ($class:ident: $($name:path),*) => {$(
        impl $class for Box<dyn $name + '_> {}
        impl $class for Box<dyn $name + Send + '_> {}
        impl $class for Box<dyn $name + Sync + '_> {}
        impl $class for Box<dyn $name + Send + Sync + '_> {}
    )*};
}
objects!(Mute: fmt::Debug, fmt::Display, fmt::Write);
impl Mute for Box<dyn Send + '_> {}
impl Mute for Box<dyn Send + Sync + '_> {}

#[cfg(feature = "std")]
mod with_std {
    use super::*;
    use std::io;

    objects!(Mute: io::Read, io::BufRead, io::Seek);

    /// The trait has `flush`, which ends a type that lists it.
    pub trait Flushes {}
    objects!(Flushes: io::Write);

    type Flush = By<variants!(@key "flush" 0 1, 2 3, 4 5, 6 7)>;

    impl<T: ?Sized, R: Flushes, Q, P, X> Loses<If<Erased<Witness<R>>, Q>, Left<(P, X)>> for T where
        T: Loses<Q, P> + Holds<SCOPE_END, Called<Flush>, Fresh, X>
    {
    }
}
