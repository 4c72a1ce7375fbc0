//! The names in the checker's errors.
//!
//! The checker refuses a drop by requiring a trait that is not implemented, so rustc adds a line such as "the trait
//! `MayDiscard<Tx>` is not implemented for `CheckedCode`". It only says which kind of mistake this is: there is nothing
//! to implement, and no bound to add. Follow the error's note.
//!
//! Errors about a type name a few more, such as `IsLinear` and `IsFallback`. The same holds for those.

mod declarations;

pub use declarations::*;

use crate::check::{Blame, Passes};
use core::marker::PhantomData;

/// Stands for code under `#[linear]`. It has none of this module's traits.
///
/// If the type lists the methods that end it, they are shown here: `CheckedCode<call_commit_or_rollback>`.
//
// With the linear type itself in this place, rustc would quote its declaration, and suggest a bound or a `&mut`.
pub struct CheckedCode<Advice = ()>(PhantomData<Advice>);

// rustc prints a trait's path only if another trait has its name. This one makes that always so, so that an error
// does not change with the number of obligations in the crate.
/// A variable is dropped.
///
/// So that the error can name the variable, each checked function declares such a trait of its own, which rustc
/// prints as `function::MayDrop`.
pub trait MayDrop<T: ?Sized> {}

macro_rules! errors {
    ($($(#[$doc:meta])* $name:ident { $($words:tt)* })*) => {$(
        $(#[$doc])*
        #[diagnostic::on_unimplemented($($words)*)]
        pub trait $name<T: ?Sized> {
            // An obligation names this, which requires the trait with no "required by a bound" in the error.
            #[doc(hidden)]
            const ASK: PhantomData<Blame<Self, T>> = PhantomData;
        }

        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl $name<()> for Passes {}
    )*};
}

errors! {
    /// A temporary is dropped, as in `begin();` or `let _ = begin();`.
    MayDiscard {
        message = "linear value of type `{T}` is not consumed",
        label = "this `{T}` is dropped here",
        note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on"
    }

    /// A method only borrows a temporary, as in `begin().len()`.
    MayOnlyBorrow {
        message = "linear value of type `{T}` is not consumed by this method",
        label = "the temporary `{T}` is dropped after this call",
        note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on",
        note = "if this method takes `self`, await it if it is async, put `#[linear]` on its impl, or call it as `Trait::method(value)`"
    }

    /// The value that another has displaced is dropped, as in `pending.insert(id, begin());`.
    MayDisplace {
        message = "linear value of type `{T}` is displaced, and not consumed",
        label = "this returns what was there before, which is dropped",
        note = "consume the result; if it is an `Option` that can only be `None`, call `expect_none()` on it"
    }

    /// A method leaves the rest of an iterator, as `try_for_each` does, or `collect` into a `Result`.
    MayStopEarly {
        message = "linear values are not consumed if this stops before the end",
        label = "the items that are left are dropped here",
        note = "go through every item, as by collecting the outcomes into a `Vec`, and look at those afterwards"
    }

    /// `?` or `context` turns an error that holds a value into one that cannot give it back.
    MaySwallow {
        message = "a linear value is not consumed when this converts the error of a `{T}`",
        label = "the error is dropped, or hidden in one of any type",
        note = "take the value out of the error and consume it, with `match` or `map_err`"
    }

    /// A pattern matches a temporary of a linear type, where it cannot take that apart.
    MayOnlyMatch {
        message = "linear value of type `{T}` is not consumed by this pattern",
        label = "this does not take the value apart",
        note = "a pattern does so only in the type's `#[linear] impl`, or in a `#[linear]` module that declares it; elsewhere in its module, match what `dismantle()` returns"
    }

    /// A pattern leaves part of a temporary unbound, as in `let (first, _) = pair();`.
    MayLeaveBehind {
        message = "a linear part of this `{T}` is not consumed",
        label = "what is not bound here is dropped",
        note = "bind every linear part to a name, in every case, and consume it"
    }

    /// An operand is dropped because a later one exits, as in `send(begin(), address()?)`.
    MayInterrupt {
        message = "linear value of type `{T}` is not consumed when this exit is taken",
        label = "a `{T}` that is still waiting to be used is dropped here",
        note = "evaluate this part first, in a `let` of its own; if it is linear too, match on its error and consume the other value there"
    }

    /// A `for` loop is left before its iterator is used up.
    MayAbandon {
        message = "linear values are not consumed when this leaves the loop",
        label = "the items that are left are dropped here",
        note = "run the loop to its end, and act on the outcome after it"
    }

    /// An assignment drops the old value, as in `*slot = begin();`.
    MayOverwrite {
        message = "linear value of type `{T}` is overwritten without being consumed",
        label = "the old `{T}` is dropped here",
        note = "take the old value out with `mem::replace`, and consume it; where it can only be `None`, write `slot.replace(new).expect_none()`"
    }

    /// One of std's methods drops what a container holds, as `clear` does.
    MayLoseContents {
        message = "this method may drop a linear value that its receiver holds",
        label = "what it removes or passes over is not consumed",
        note = "use `match`, a loop or `extract_if`, so that every value is consumed"
    }

    /// A value is leaked or shared, as by `mem::forget` or `Rc::new`.
    MayForget {
        message = "linear value in `{T}` is forgotten or shared, so nothing has to consume it",
        label = "the checker cannot follow it past this call",
        note = "consume it instead, or wrap it in `Unchecked` to leave it to the run-time check"
    }

    /// A value is put in a struct or enum that has no `#[linear]`.
    MayHide {
        message = "linear value of type `{T}` is put in a type that is not linear",
        label = "this could be dropped with the `{T}` inside",
        note = "put `#[linear(inherit)]` on the type, or wrap the value in `Unchecked`",
        note = "if the type is a guard whose `Drop` finishes the value, put `#[linear(check)]` on its `impl Drop` instead, or make that code a `#[linear(fallback = method)]`"
    }

    /// One of std's methods may not use its argument, as in `found.ok_or(begin())`.
    MayLeaveUnused {
        message = "linear value of type `{T}` is given to a method that may drop it unused",
        label = "this method does not always use its argument",
        note = "use `match` or `if`, and consume the value in every branch"
    }

    /// `select!` or `try_join!` drops a future that has not finished.
    MayCutShort {
        message = "a linear value is not consumed if this branch is cut short",
        label = "this `{T}` is dropped, with what it owns or has produced",
        note = "another branch can finish or fail first, or the task be cancelled",
        note = "await this future by itself, put it in `uncancellable`, or give the linear type a `fallback`"
    }

    /// `timeout` drops a future that has not finished.
    MayTimeOut {
        message = "linear value of type `{T}` is not consumed if this future is cancelled by its timeout",
        label = "when the time is up, the future is dropped with the `{T}` inside",
        note = "wait without the value, as `Sender::reserve` does; or put the future in `uncancellable`; or give the type a `fallback`"
    }

    /// The future that `uncancellable` is given has a linear output.
    MayLoseOutput {
        message = "the linear output of this future is not consumed if it is cancelled",
        label = "once it has been rescued, nothing waits for its output",
        note = "consume the value inside the future, or give its type a `fallback`"
    }

    /// A value is boxed as a trait object of std's, such as `dyn Debug`.
    MayErase {
        message = "linear value of type `{T}` is put behind a trait that cannot consume it",
        label = "this box can only drop the `{T}`",
        note = "borrow the value as `&dyn Trait`, or use a trait with `Linear` as a supertrait and a method that takes `self: Box<Self>`"
    }

    /// A future that owns a value is dropped before it ends.
    MayLeaveUnfinished {
        message = "linear value of type `{T}` is owned by a future that may be dropped",
        label = "the future is dropped here, with the `{T}` inside",
        note = "await the future, return it or hand it on; or give the type a `fallback`"
    }

    /// A method takes `self`, and neither ends it nor passes it on.
    MayDropSelf {
        message = "linear value `self` is not consumed by this method",
        label = "this `{T}` is dropped when the method returns",
        note = "call another method that takes `self`, or return it",
        note = "to end it here, in the module that declares its type, write `let Self {{ .. }} = self;`, or `match self` for an enum"
    }

    /// A method takes `self` apart, and leaves a linear field.
    MayDropFields {
        message = "linear value `self`, or a linear field of it, is not consumed",
        label = "what is left of this `{T}` is dropped when the method returns",
        note = "consume each linear field in turn",
        note = "a method that also uses `self` whole takes it apart with `let Self {{ field, .. }} = self;`"
    }

    /// A type that lists the methods that end it is `Copy`.
    MayCopy {
        message = "a `Copy` type cannot be linear",
        label = "each use of it could make a copy",
        note = "remove `Copy`, or wrap the type in a struct"
    }

    /// A `fallback` returns something that `Drop` cannot throw away.
    MayReturnFromFallback {
        message = "the fallback of a linear type cannot return a future or a linear value",
        label = "`Drop` would throw away the `{T}` that this returns",
        note = "make the fallback a plain `fn(&mut self)` that finishes the work, or that hands it to a task"
    }

    /// A `fallback` takes `self`, and `Drop` has no way to give it that.
    MayRunFallback {
        message = "the fallback of the linear type `{T}` cannot be run from its `Drop`",
        label = "a field cannot be moved out of a value that is being dropped",
        note = "write the fallback as `fn(&mut self)`, which may be any method",
        note = "one that takes `self` must stand in an inherent `#[linear] impl`, with no items in its body"
    }
}
