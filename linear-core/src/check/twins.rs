//! Makes an error name a type that the user has written, in place of a twin or of an iterator that flattens it.

use super::{Blame, Here, Ordinary, Passes, To};
use crate::errors::CheckedCode;
use core::iter::{FlatMap, Flatten};
use core::marker::PhantomData;

/// An error calls this type `Name`. Some have a second impl, for the site [`Here`], which a cast then prefers.
pub trait Shown<Name: ?Sized, Site> {}
impl<T: ?Sized> Shown<T, Ordinary> for T {}
// What is lost is in these items. The iterator's own name is so long that rustc would write it to a file.
impl<I: Iterator<Item: IntoIterator>> Shown<I::Item, Here> for Flatten<I> {}
impl<I, U: IntoIterator, G> Shown<U, Here> for FlatMap<I, U, G> {}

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
