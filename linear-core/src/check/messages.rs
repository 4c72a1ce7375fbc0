//! The errors that need no trait of their own, from which the macro's `wording` chooses.
//!
//! rustc quotes the function whose bound fails, so each is written out on a line of its own. The value is
//! its last parameter, so that rustc knows the question before it starts to solve.

use super::verdict::verdict;
use super::*;
use core::marker::PhantomData as Ask;

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is not consumed",
    label = "this `{Self}` is dropped here",
    note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on"
)]
pub trait MayBeDiscarded<Q, V> {}
verdict!(MayBeDiscarded);
pub fn discarded<T: ?Sized + MayBeDiscarded<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}
/// The same for all of a temporary, which is a third of all obligations. Its result stands for the temporary.
pub fn thrown_away<T: MayBeDiscarded<Lost<4>, (V, S)>, V, S>(_: To<V>, _: &T) -> T {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is not consumed by this method",
    label = "the temporary `{Self}` is dropped after this call",
    note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on",
    note = "if this method takes `self`, await it if it is async, put `#[linear]` on its impl, or call it as `Trait::method(value)`"
)]
pub trait MayBeOnlyBorrowed<Q, V> {}
verdict!(MayBeOnlyBorrowed);
pub fn borrowed<T: ?Sized + MayBeOnlyBorrowed<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}
/// The same for all of a link in a chain of calls, which is a fifth. Its result stands for the link.
pub fn chained<T: MayBeOnlyBorrowed<After<E>, (V, S)>, E, V, S>(_: Ask<E>, _: To<V>, _: To<S>, _: &T) -> T {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "a linear part of this `{Self}` is not consumed",
    label = "what is not bound here is dropped",
    note = "bind every linear part to a name, in every case, and consume it"
)]
pub trait MayBeLeftBehind<Q, V> {}
verdict!(MayBeLeftBehind);
pub fn left_behind<T: ?Sized + MayBeLeftBehind<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is not consumed when this exit is taken",
    label = "a `{Self}` that is still waiting to be used is dropped here",
    note = "evaluate this part first, in a `let` of its own"
)]
pub trait MayBeInterrupted<Q, V> {}
verdict!(MayBeInterrupted);
pub fn interrupted<T: ?Sized + MayBeInterrupted<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear values are not consumed when this leaves the loop",
    label = "the rest of the `{Self}` is dropped here",
    note = "run the loop to its end, and act on the outcome after it"
)]
pub trait MayBeAbandoned<Q, V> {}
verdict!(MayBeAbandoned);
pub fn abandoned<T: ?Sized + MayBeAbandoned<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is overwritten without being consumed",
    label = "the old `{Self}` is dropped here",
    note = "take the old value out with `mem::replace`, and consume it"
)]
pub trait MayBeOverwritten<Q, V> {}
verdict!(MayBeOverwritten);
pub fn overwritten<T: ?Sized + MayBeOverwritten<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "this method may drop a linear value held by `{Self}`",
    label = "what it removes or passes over is not consumed",
    note = "use `match` or a loop, so that every value is consumed"
)]
pub trait MayLoseContents<Q, V> {}
verdict!(MayLoseContents);
pub fn lossy<T: ?Sized + MayLoseContents<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value in `{Self}` is forgotten or shared, so nothing has to consume it",
    label = "the checker cannot follow it past this call",
    note = "consume it instead, or wrap it in `Unchecked` to leave it to the run-time check"
)]
pub trait MayBeForgotten<Q, V> {}
verdict!(MayBeForgotten);
pub fn forgotten<T: ?Sized + MayBeForgotten<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is put in a type that is not linear",
    label = "this could be dropped with the `{Self}` inside",
    note = "put `#[linear(inherit)]` on the type, or wrap the value in `Unchecked`"
)]
pub trait MayBeHidden<Q, V> {}
verdict!(MayBeHidden);
pub fn hidden<T: MayBeHidden<After<Built<R>, Lost<FORGET>>, (V, S)>, R, V, S>(_: R, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is given to a method that may drop it unused",
    label = "this method does not always use its argument",
    note = "use `match` or `if`, and consume the value in every branch"
)]
pub trait MayBeSkipped<Q, V> {}
verdict!(MayBeSkipped);
pub fn skipped<T: ?Sized + MayBeSkipped<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "a linear value is not consumed if this branch is cut short",
    label = "this `{Self}` is dropped, with what it owns or has produced",
    note = "another branch can finish or fail first, or the task be cancelled",
    note = "await this future by itself, or give the linear type a `fallback`"
)]
pub trait MayLoseARace<Q, V> {}
verdict!(MayLoseARace);
pub fn raced<T: ?Sized + MayLoseARace<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value of type `{Self}` is owned by a future that may be dropped",
    label = "the future is dropped here, with the `{Self}` inside",
    note = "await the future, return it or hand it on; or give the type a `fallback`"
)]
pub trait MayBeLeftUnfinished<Q, V> {}
verdict!(MayBeLeftUnfinished);
pub fn unfinished<T: ?Sized + MayBeLeftUnfinished<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `self` is not consumed by this method",
    label = "this `{Self}` is dropped when the method returns",
    note = "call another method that takes `self`, or return it",
    note = "to end it here, in the module that declares its type, write `let Self {{ .. }} = self;`, or `match self` for an enum"
)]
pub trait SelfMayBeDropped<Q, V> {}
verdict!(SelfMayBeDropped);
pub fn self_unended<T: ?Sized + SelfMayBeDropped<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `self`, or a linear field of it, is not consumed",
    label = "what is left of this `{Self}` is dropped when the method returns",
    note = "consume each linear field in turn",
    note = "a method that also uses `self` whole takes it apart with `let Self {{ field, .. }} = self;`"
)]
pub trait FieldsMayBeDropped<Q, V> {}
verdict!(FieldsMayBeDropped);
pub fn self_unfinished<T: ?Sized + FieldsMayBeDropped<Q, (V, S)>, Q, V, S>(_: Ask<Q>, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `{Name}` is not consumed",
    label = "this `{Self}`, or a linear part of it, is dropped at the end of its scope",
    note = "call a method that takes `self`, or pass it on by value",
    note = "if it is a container that has been emptied, end it with `expect_empty` or `expect_none`"
)]
pub trait MayBeUnconsumed<Q, V, Name> {}
verdict!(MayBeUnconsumed, Name);
pub fn named_unconsumed<T: MayBeUnconsumed<Q, (V, S), N>, Q, V, S, N>(_: Ask<Q>, _: N, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `{Name}` is not consumed on this path",
    label = "the `{Self}`, or a linear part of it, is dropped here",
    note = "consume it before this point"
)]
pub trait MayBeLost<Q, V, Name> {}
verdict!(MayBeLost, Name);
pub fn named_lost<T: MayBeLost<Q, (V, S), N>, Q, V, S, N>(_: Ask<Q>, _: N, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `{Name}` is not consumed by this pattern",
    label = "what is not bound here stays in the `{Self}`, and is dropped",
    note = "bind every linear part to a name, in every case, and consume it"
)]
pub trait MayBePartlyBound<Q, V, Name> {}
verdict!(MayBePartlyBound, Name);
pub fn named_left_behind<T: MayBePartlyBound<Q, (V, S), N>, Q, V, S, N>(_: Ask<Q>, _: N, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "linear value `{Name}` is owned by a future that may be dropped",
    label = "the future is dropped with the `{Self}` inside",
    note = "await the future, return it or hand it on; or give the type a `fallback`"
)]
pub trait MayNeverBeAwaited<Q, V, Name> {}
verdict!(MayNeverBeAwaited, Name);
pub fn named_in_future<T: MayNeverBeAwaited<Q, (V, S), N>, Q, V, S, N>(_: Ask<Q>, _: N, _: To<V>, _: &T) -> To<S> {
    dead()
}

#[diagnostic::on_unimplemented(
    message = "the fallback of a linear type cannot return a future or a linear value",
    label = "`Drop` would throw away the `{Self}` that this returns",
    note = "make the fallback a plain `fn(self)` that finishes the work, or that hands it to a task"
)]
pub trait MayBeAFallbacksResult<Q, V> {}
verdict!(MayBeAFallbacksResult);
pub fn fallback_result<A, T: MayBeAFallbacksResult<Lost<FORGET, Unfinished>, (V, S)>, V, S>(
    _: &fn(A) -> T,
    _: To<V>,
) -> To<S> {
    dead()
}
