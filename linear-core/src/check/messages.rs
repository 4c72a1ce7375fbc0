//! The errors that need no trait of their own, from which the macro's `wording` chooses.

use super::verdict::verdict;
use super::{Excused, Guilty, Innocent, Ordinary, Suspect, dead};
use core::marker::PhantomData;

macro_rules! messages {
    ($($function:ident $name:ident $(<$label:ident>)? $attribute:meta;)*) => {$(
        #[$attribute]
        pub trait $name<Q, V $(, $label)?> {}
        verdict!($name $(, $label)?);

        pub const fn $function<T: ?Sized + $name<Q, V $(, $label)?>, Q, V $(, $label)?>(
            _value: &T,
            _question: PhantomData<Q>,
            $(_name: PhantomData<$label>)?
        ) -> *const V {
            dead()
        }
    )*};
}

messages! {
    discarded MayBeDiscarded diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is not consumed",
        label = "this `{Self}` is dropped here",
        note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on"
    );
    borrowed MayBeOnlyBorrowed diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is not consumed by this method",
        label = "the temporary `{Self}` is dropped after this call",
        note = "bind it to a name, then consume it: call a method that takes `self`, or pass it on",
        note = "if this method does take `self`, put `#[linear]` on its impl, or call it as `Trait::method(value)`"
    );
    left_behind MayBeLeftBehind diagnostic::on_unimplemented(
        message = "a linear part of this `{Self}` is not consumed",
        label = "what is not bound here is dropped",
        note = "bind every linear part to a name, in every case, and consume it"
    );
    interrupted MayBeInterrupted diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is not consumed when this exit is taken",
        label = "a `{Self}` that is still waiting to be used is dropped here",
        note = "evaluate this part first, in a `let` of its own"
    );
    abandoned MayBeAbandoned diagnostic::on_unimplemented(
        message = "linear values are not consumed when this leaves the loop",
        label = "the rest of the `{Self}` is dropped here",
        note = "run the loop to its end, and act on the outcome after it"
    );
    overwritten MayBeOverwritten diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is overwritten without being consumed",
        label = "the old `{Self}` is dropped here",
        note = "take the old value out with `mem::replace`, and consume it"
    );
    lossy MayLoseContents diagnostic::on_unimplemented(
        message = "this method may drop a linear value held by `{Self}`",
        label = "what it removes or passes over is not consumed",
        note = "use `match` or a loop, so that every value is consumed"
    );
    forgotten MayBeForgotten diagnostic::on_unimplemented(
        message = "linear value in `{Self}` is forgotten or shared, so nothing has to consume it",
        label = "the checker cannot follow it past this call",
        note = "consume it instead, or wrap it in `Unchecked` to leave it to the run-time check"
    );
    hidden MayBeHidden diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is put in a type that is not linear",
        label = "this could be dropped with the `{Self}` inside",
        note = "put `#[linear(inherit)]` on the type, or wrap the value in `Unchecked`"
    );
    skipped MayBeSkipped diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is given to a method that may drop it unused",
        label = "this method does not always use its argument",
        note = "use `match` or `if`, and consume the value in every branch"
    );
    raced MayLoseARace diagnostic::on_unimplemented(
        message = "a linear value is not consumed if another branch finishes first",
        label = "this `{Self}` is dropped, with what it owns or has produced",
        note = "await this future by itself, or give the linear type a `fallback`"
    );
    unfinished MayBeLeftUnfinished diagnostic::on_unimplemented(
        message = "linear value of type `{Self}` is owned by a future that may be dropped",
        label = "the future is dropped here, with the `{Self}` inside",
        note = "await the future, return it or hand it on; or give the type a `fallback`"
    );
    self_unended SelfMayBeDropped diagnostic::on_unimplemented(
        message = "linear value `self` is not consumed by this method",
        label = "this `{Self}` is dropped when the method returns",
        note = "call another method that takes `self`, or return it",
        note = "to end it here, in the module that declares its type, write `let Self {{ .. }} = self;`, or `match self` for an enum"
    );
    self_unfinished FieldsMayBeDropped diagnostic::on_unimplemented(
        message = "linear value `self`, or a linear field of it, is not consumed",
        label = "what is left of this `{Self}` is dropped when the method returns",
        note = "consume each linear field in turn",
        note = "a method that also uses `self` whole takes it apart with `let Self {{ field, .. }} = self;`"
    );
    named_unconsumed MayBeUnconsumed<Name> diagnostic::on_unimplemented(
        message = "linear value `{Name}` is not consumed",
        label = "this `{Self}`, or a linear part of it, is dropped at the end of its scope",
        note = "call a method that takes `self`, or pass it on by value",
        note = "end a container that has been emptied with `expect_empty` or `expect_none`"
    );
    named_lost MayBeLost<Name> diagnostic::on_unimplemented(
        message = "linear value `{Name}` is not consumed on this path",
        label = "the `{Self}`, or a linear part of it, is dropped here",
        note = "consume it before this point"
    );
    named_left_behind MayBePartlyBound<Name> diagnostic::on_unimplemented(
        message = "linear value `{Name}` is not consumed by this pattern",
        label = "what is not bound here stays in the `{Self}`, and is dropped",
        note = "bind every linear part to a name, in every case, and consume it"
    );
    named_skipped MayBePassedOver<Name> diagnostic::on_unimplemented(
        message = "linear value `{Name}` is given to a method that may drop it unused",
        label = "the `{Self}` is lost if this method does not use its argument",
        note = "use `match` or `if`, and consume the value in every branch"
    );
    named_in_future MayNeverBeAwaited<Name> diagnostic::on_unimplemented(
        message = "linear value `{Name}` is owned by a future that may be dropped",
        label = "the future is dropped with the `{Self}` inside",
        note = "await the future, return it or hand it on; or give the type a `fallback`"
    );
}
