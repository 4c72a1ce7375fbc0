//! What each error says. `{T}` is the type, which rustc fills in.
//!
//! rustc takes an error's words from a trait. Only a trait declared on the spot can have a variable's name among them,
//! and that costs some two and a half times as much to compile as an obligation without. So temporaries, which have no
//! name, share the traits of `linear_core::errors`.
//!
//! Users pin these words in their own tests, so a change to them is a breaking one: see `docs/errors.md`.

use super::names;
use crate::flow::{Cause, Consumer, Loss, Owner};
use crate::known::methods::{may_stop_early, takes_elements};
use proc_macro2::Ident;

pub enum Message {
    Shared(Shared),
    Own(Text),
}

/// The traits of `linear_core::errors`, each without its `May`.
#[derive(Clone, Copy, Debug)]
pub enum Shared {
    Discard,
    OnlyBorrow,
    Displace,
    OnlyMatch,
    StopEarly,
    Swallow,
    LeaveBehind,
    Interrupt,
    Abandon,
    Overwrite,
    LoseContents,
    Forget,
    Hide,
    LeaveUnused,
    CutShort,
    TimeOut,
    LoseOutput,
    Erase,
    LeaveUnfinished,
    DropSelf,
    DropFields,
}

impl Shared {
    pub fn name(self) -> Ident {
        names::local(&format!("May{self:?}"))
    }
}

pub struct Text {
    pub headline: String,
    pub label: String,
    pub notes: Vec<String>,
}

/// The words for one cause. In `advice`, `{name}` is the variable, and `{escape}` is how to let this drop by.
struct Words {
    /// The message if the value has no name.
    unnamed: Shared,
    /// What follows "linear value `name`".
    headline: &'static str,
    label: &'static str,
    advice: &'static str,
}

const CONSUME: &str = "call a method that takes `self`, or pass `{name}` on by value";
const AT_SCOPE_END: &str = "this `{T}` is dropped at the end of its scope";
const ON_THIS_PATH: &str = "on this path the `{T}` is dropped";
const HERE: &str = "the `{T}` is dropped here";

/// This has no `_` arm, so that a new cause does not compile until it has its words.
fn words(cause: Cause) -> Words {
    use Shared::*;
    let given = |unnamed| {
        let advice = "use `match` or `if`, and consume `{name}` in every branch";
        (unnamed, "is given to a method that may drop it unused", HERE, advice)
    };
    let (unnamed, headline, label, advice) = match cause {
        Cause::Never => (Discard, "is never consumed", AT_SCOPE_END, CONSUME),
        Cause::ScopeEnd => (Discard, "is not consumed before its scope ends", AT_SCOPE_END, CONSUME),
        Cause::Discarded => (Discard, "is not consumed before its scope ends", HERE, CONSUME),
        Cause::LastUse => (OnlyBorrow, "is not consumed by its last use", "this only borrows the `{T}`", CONSUME),
        Cause::Branch => (
            Discard,
            "is not consumed in this branch",
            ON_THIS_PATH,
            "another branch consumes `{name}`, so this one must too",
        ),
        Cause::NoElse => (
            Discard,
            "is not consumed when this `if` is not taken",
            ON_THIS_PATH,
            "add an `else` that consumes `{name}`",
        ),
        Cause::NotEvaluated => (
            Discard,
            "is not consumed when this is not evaluated",
            ON_THIS_PATH,
            "consume `{name}` in a statement of its own",
        ),
        Cause::LoopEnd => (
            Discard,
            "is not consumed when this loop ends by itself",
            ON_THIS_PATH,
            "consume `{name}` after the loop, which may not run at all",
        ),
        Cause::Question => (
            Interrupt,
            "is not consumed when this `?` returns",
            HERE,
            "match on the error and consume `{name}` there, or {escape}",
        ),
        Cause::Return => {
            (Interrupt, "is not consumed when this returns early", HERE, "consume `{name}` before returning")
        }
        Cause::Break => {
            (Interrupt, "is not consumed when this `break` is taken", HERE, "consume `{name}` before the `break`")
        }
        Cause::Continue => {
            (Interrupt, "is not consumed when this `continue` is taken", HERE, "consume `{name}` before the `continue`")
        }
        Cause::Await => (
            Interrupt,
            "is not consumed if the future is cancelled here",
            HERE,
            "a future can be dropped at any `.await`; consume `{name}` before it, or {escape}",
        ),
        Cause::Overwritten => {
            (Overwrite, "is overwritten without being consumed", HERE, "consume `{name}` before assigning to it")
        }
        Cause::Pattern => (
            LeaveBehind,
            "is not consumed by this pattern",
            "what is not bound here stays in the `{T}`, and is dropped",
            "bind every linear part to a name, in every case, and consume it",
        ),
        Cause::Unreachable => (
            Discard,
            "is not consumed, as its consumer cannot be reached",
            "the `{T}` never gets here",
            "the loop above never ends; give it a `break`",
        ),
        Cause::Dropped => (Discard, "is dropped, which does not consume it", HERE, CONSUME),
        Cause::Forgotten => (Forget, "is forgotten, which does not consume it", "the `{T}` is lost here", CONSUME),
        Cause::Interrupted => (
            Interrupt,
            "is not consumed when this exit is taken",
            HERE,
            "evaluate this part in a `let`, before `{name}` is moved",
        ),
        Cause::Abandoned => (
            Abandon,
            "is not consumed to its end when this leaves the loop",
            HERE,
            "run the loop to its end, and act on the outcome after it",
        ),
        Cause::Displaced => given(Displace),
        Cause::Stopped => given(StopEarly),
        Cause::Converted => given(Swallow),
        Cause::Lossy => given(LoseContents),
        Cause::Hidden => given(Hide),
        Cause::Skipped => given(LeaveUnused),
        Cause::TimedOut => (
            TimeOut,
            "is not consumed if this future is cancelled by its timeout",
            HERE,
            "wait without `{name}`, as `Sender::reserve` does; or put the future in `uncancellable`; or {escape}",
        ),
        Cause::Rescued => (
            LoseOutput,
            "is not consumed if this future is cancelled",
            "once it has been rescued, nothing waits for its output",
            "consume the value inside the future",
        ),
        Cause::Erased => (
            Erase,
            "is put behind a trait that cannot consume it",
            "this box can only drop the `{T}`",
            "borrow `{name}` as `&dyn Trait`, or use a trait with `Linear` as a supertrait and a method that takes \
             `self: Box<Self>`",
        ),
        Cause::Raced => (
            CutShort,
            "is not consumed if this branch is cut short",
            HERE,
            "await this future by itself, put it in `uncancellable`, or {escape}",
        ),
    };
    Words { unnamed, headline, label, advice }
}

pub fn message(loss: &Loss) -> Message {
    let is_at_its_end = matches!(loss.cause, Cause::Never | Cause::ScopeEnd | Cause::LastUse);
    let is_in_future = loss.is_in_future() && !matches!(loss.cause, Cause::Raced | Cause::TimedOut);
    match loss.name.as_deref() {
        None if is_in_future => Message::Shared(Shared::LeaveUnfinished),
        None if loss.after.as_ref().and_then(Consumer::method).is_some_and(|name| may_stop_early(name)) => {
            Message::Shared(Shared::StopEarly)
        }
        None if loss.cause == Cause::Pattern && loss.shape.is_bare_shell() => Message::Shared(Shared::OnlyMatch),
        None => Message::Shared(words(loss.cause).unnamed),
        Some(name) if loss.annotation.is_some() => Message::Own(named(loss, name)),
        Some("self") if is_at_its_end && loss.owner.is_none() => {
            Message::Shared(if loss.shape.is_whole() { Shared::DropSelf } else { Shared::DropFields })
        }
        Some("self") if loss.is_apart && loss.owner.is_none() && loss.cause != Cause::Pattern => {
            Message::Own(field_of_self(loss))
        }
        Some("self") => Message::Own(named(loss, "self")),
        Some(name) if is_in_future => Message::Own(in_future(name)),
        Some(name) if is_at_its_end && !loss.is_suspect => Message::Own(container(loss, name)),
        Some(name) => Message::Own(named(loss, name)),
    }
}

fn named(loss: &Loss, name: &str) -> Text {
    let Words { headline, label, advice, .. } = words(loss.cause);
    let consumed_by: Vec<_> = loss.annotation.iter().flat_map(|annotation| annotation.methods()).collect();
    let advice = match advice {
        CONSUME if !consumed_by.is_empty() => {
            format!("call `{}`, or pass `{name}` on by value", consumed_by.join("` or `"))
        }
        _ => advice.replace("{name}", name).replace("{escape}", escape(loss)),
    };
    let (label, advice) = match (&loss.owner, loss.cause) {
        (None, Cause::Pattern) if loss.shape.is_bare_shell() && loss.annotation.is_none() => (
            "this does not take the `{T}` apart".into(),
            format!(
                "a pattern does so only in the type's `#[linear] impl`, or in a `#[linear]` module that declares it; \
                 elsewhere in its module, match `{name}.dismantle()`"
            ),
        ),
        (None, _) => (label.to_owned(), advice),
        (Some(owner), Cause::Never | Cause::ScopeEnd | Cause::Discarded) => {
            let owner = if let Owner::Variable(owner) = owner { format!("`{owner}`") } else { "this".into() };
            let advice = format!("{owner} owns `{name}`: call it or await it, return it, or hand it on");
            ("dropped with the `{T}` inside".into(), advice)
        }
        (Some(owner), _) => {
            let owner = match owner {
                Owner::Variable(owner) => &format!("`{owner}`"),
                Owner::Closure => "a closure",
                Owner::ClosureOrFuture => "a closure or future",
            };
            (format!("{owner} owns the `{{T}}`, and is dropped here"), advice)
        }
    };
    let notes = [advice].into_iter().chain(more_advice(loss, name)).collect();
    Text { headline: format!("linear value `{name}` {headline}"), label, notes }
}

/// For a method that has taken `self` apart, where the type's own fallback is no help.
fn field_of_self(loss: &Loss) -> Text {
    let escape = match loss.cause {
        Cause::Question | Cause::Await => ", or give the field's type a `#[linear(fallback = method)]`",
        _ => "",
    };
    Text {
        headline: format!("linear value `self` {}", words(loss.cause).headline),
        label: "a linear field of the `{T}` is dropped on this path".into(),
        notes: vec![format!("`self` has been taken apart; consume each linear field that is left{escape}")],
    }
}

/// For a variable that is used as a container or a struct is, so that what is linear is most likely inside it.
fn container(loss: &Loss, name: &str) -> Text {
    let second = if loss.shape.lacks_a_field() {
        format!(
            "consume each of its linear fields; if it is itself linear, moving them out does not end it, so take it apart \
             first, with `{name}.dismantle()` in the module that declares its type"
        )
    } else {
        EMPTIED.into()
    };
    Text {
        headline: format!("linear value `{name}` is not consumed"),
        label: "this `{T}`, or a linear part of it, is dropped at the end of its scope".into(),
        notes: vec!["call a method that takes `self`, or pass it on by value".into(), second],
    }
}

const EMPTIED: &str = "if it is a container that has been emptied, end it with `expect_empty` or `expect_none`";

fn in_future(name: &str) -> Text {
    Text {
        headline: format!("linear value `{name}` is owned by a future that may be dropped"),
        label: "the future is dropped with the `{T}` inside".into(),
        notes: vec!["await the future, return it or hand it on; or give the type a `fallback`".into()],
    }
}

/// How to let an error exit or a cancellation by.
fn escape(loss: &Loss) -> &'static str {
    match (&loss.annotation, loss.cause) {
        (Some(_), Cause::Question) => "add `allow(error)` to its `#[linear]`",
        (Some(_), _) => "add `allow(cancel)` to its `#[linear]`",
        (None, _) => "give its type a `#[linear(fallback = method)]`",
    }
}

fn more_advice(loss: &Loss, name: &str) -> Option<String> {
    if loss.cause == Cause::Await {
        return Some(
            "or run these steps in `linear_core::future::uncancellable`; or, if nothing cancels this function, put \
             `#[linear(allow(cancel))]` on it"
                .into(),
        );
    }
    if name == "self" && matches!(loss.cause, Cause::Branch | Cause::NoElse) {
        return Some("to end `self` on every path, finish the method with `let Self {{ .. }} = self;`".into());
    }
    let method = loss.after.as_ref().and_then(Consumer::method)?;
    if loss.annotation.is_some() {
        Some(format!("if `{method}` consumes it, add it to `#[linear(consumed_by(..))]`"))
    } else if takes_elements(method) {
        Some(EMPTIED.into())
    } else {
        loss.is_suspect.then(|| {
            format!(
                "`{method}` is not known to take `self`; if it does, put `#[linear]` on its impl, await it if it is \
                 async, or call it as `Trait::{method}({name})`"
            )
        })
    }
}
