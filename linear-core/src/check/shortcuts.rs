//! Ways to lose a value that depend on a second type: what is collected into, and what an error is converted to.

use super::*;
use core::fmt;

markers! {
    /// Condition: the items are gathered into an `R`, which stops at the first failure.
    Stops<R>;
    /// Condition: the error is converted to that of the result `R`, by code that is generic, and so cannot consume it.
    Swallowed<R>;
}

impl<T: ?Sized, U> Fulfils<Stops<Witness<Option<U>>>, ()> for T {}
impl<T: ?Sized, U, E> Fulfils<Stops<Witness<Result<U, E>>>, ()> for T {}
// What has been gathered is then lost too, which has an error of its own.
impl<T: ?Sized, R: Holds<ERROR, Or<Via<Present>, Via<Success>>, Fresh, P>, Q, P> IsExcused<If<Stops<Witness<R>>, Q>, P>
    for T
{
}

/// An error that no code can name, so that only a generic conversion takes it.
#[derive(Debug)]
pub enum Stranger {}

impl fmt::Display for Stranger {
    fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result {
        match *self {}
    }
}
impl core::error::Error for Stranger {}

/// An error that hands back a message, and the same error around a [`Stranger`].
pub trait HandsBack {
    type Strange;
}

impl<T, E, U, To: From<Stranger>> Fulfils<Swallowed<Witness<Result<U, To>>>, Left<()>> for Result<T, E> {}
impl<T, E: HandsBack, U, To: From<E::Strange>> Fulfils<Swallowed<Witness<Result<U, To>>>, Right<()>> for Result<T, E> {}
