//! The functions that an obligation calls. Each only states a bound, and is never run.
//!
//! The first argument is the `ASK` of one of the [`errors`](crate::errors), which ties that trait to the type
//! `Blamed`. The [`verdict`](super::verdict) decides what `Blamed` is, with the help of the casts that follow. The value
//! comes last, so that rustc knows the question before it starts to solve.

use super::*;
use core::marker::PhantomData as Type;

/// Asks the question `Q` about `T`.
pub fn ask<T, Q, V, P, Blamed>(_: Type<Blamed>, _: Type<Q>, _: To<V>, _: &T)
where
    T: ?Sized + Verdict<Q, V, P, Blamed>,
{
}

/// The same for a question from which a linear type may be excused.
pub fn appeal<T, Q, X, Y, V, Blamed>(_: Type<Blamed>, _: Type<Q>, _: To<X>, _: To<Y>, _: To<V>, _: &T)
where
    T: ?Sized + Appeal<Q, X, Y, V, Blamed>,
{
}

/// [`ask()`] about all of a temporary. The result stands for the temporary.
pub fn thrown_away<T, V, P, Blamed>(_: Type<Blamed>, _: To<V>, _: &T) -> T
where
    T: Verdict<Lost<SCOPE_END>, V, P, Blamed>,
{
    dead()
}

/// [`appeal`] about all of a link in a chain of calls, whose last use is `E`. The result stands for the link.
pub fn chained<T, E, X, Y, V, Blamed>(_: Type<Blamed>, _: Type<E>, _: To<X>, _: To<Y>, _: To<V>, _: &T) -> T
where
    T: Appeal<After4<E>, X, Y, V, Blamed>,
{
    dead()
}

/// [`appeal`] about a `T` that is put in an `R`, which must then be marked.
pub fn hidden<T, R, X, V, Blamed>(_: Type<Blamed>, _: To<X>, _: To<V>, _outer: &R, _: &T)
where
    T: ?Sized + Appeal<After<Built<R>, Lost<FORGET>>, X, Excused, V, Blamed>,
{
}

/// [`ask()`] about the error in a temporary, which is converted to that of an `R`. The result stands for the temporary.
pub fn converted<T, R, V, P, Blamed>(_: Type<Blamed>, _: To<V>, _: &T, _result: R) -> T
where
    T: Verdict<If<Swallowed<R>, Lost<ERROR, Via<Failure>>>, V, P, Blamed>,
{
    dead()
}

/// Asks whether `Drop` may throw away what a fallback returns.
pub fn fallback_result<A, T, V, P, Blamed>(_: Type<Blamed>, _: To<V>, _: &fn(A) -> T)
where
    T: Verdict<Lost<FORGET, Unfinished>, V, P, Blamed>,
{
}

/// Fails if `code`, which is `Passes` or else `CheckedCode`, says so.
pub fn settled<Code>(_: Type<Blame<Code, ()>>, _code: Code) {}
