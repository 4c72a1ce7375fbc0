//! Makes an error about a twin name the linear type, where the macro has taken that apart and the user has not.

use super::{Blame, Ordinary, Passes, To};
use crate::errors::CheckedCode;
use core::marker::PhantomData;

/// An error calls this type `Name`. A twin has a second impl, for the site [`Here`](super::Here), which a cast then prefers.
pub trait Shown<Name: ?Sized, Site> {}
impl<T: ?Sized> Shown<T, Ordinary> for T {}

/// What stands beside this code in the bound that may fail, for a type that is called `Name`.
pub trait Beside<Name: ?Sized, Blamed: ?Sized> {}
impl<Name: ?Sized> Beside<Name, ()> for Passes {}
impl<Name: ?Sized, Advice> Beside<Name, Name> for CheckedCode<Advice> {}

/// Turns the `ASK` of an error into one that blames the value's type by its name, whichever type the verdict blames.
pub fn as_whole<T, Name: ?Sized, Site, Code, Blamed: ?Sized, Any: ?Sized>(
    _: PhantomData<Blame<Code, Blamed>>,
    _: To<Site>,
    _: &T,
) -> PhantomData<Blame<Code, Any>>
where
    T: ?Sized + Shown<Name, Site>,
    Code: Beside<Name, Blamed>,
{
    PhantomData
}
