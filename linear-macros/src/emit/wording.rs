//! What each error says. `{Self}` is the type, which rustc fills in.
//!
//! A message of its own takes a local trait, which costs several times as much to compile as one of
//! `linear-core`'s. So only a named value that is used as a linear one would be gets one.

use crate::flow::{Cause, Loss, Owner, Shape};
use crate::known::methods::empties;

pub enum Message<'a> {
    /// The name of a function in `linear-core`'s `messages`.
    Shared(&'static str),
    /// The same, for one that also takes the value's name.
    Labelled(&'static str, &'a str),
    Own(Text),
}

pub struct Text {
    pub headline: String,
    pub label: String,
    pub notes: Vec<String>,
}

pub fn choose(loss: &Loss) -> Message<'_> {
    let is_at_its_end = matches!(loss.cause, Cause::Never | Cause::ScopeEnd | Cause::LastUse);
    match loss.name.as_deref() {
        None => Message::Shared(shared(loss)),
        Some(name) if loss.annotation.is_some() => Message::Own(named(loss, name)),
        Some("self") if is_at_its_end && loss.owner.is_none() && loss.shape == Shape::All => {
            Message::Shared("self_unended")
        }
        Some("self") if is_at_its_end && loss.owner.is_none() => Message::Shared("self_unfinished"),
        Some(name) if name == "self" || (loss.is_suspect && (loss.cause == Cause::Raced || !loss.is_in_future())) => {
            Message::Own(named(loss, name))
        }
        Some(name) => Message::Labelled(
            match loss.cause {
                _ if loss.is_in_future() => "named_in_future",
                Cause::Pattern => "named_left_behind",
                _ if is_at_its_end => "named_unconsumed",
                _ => "named_lost",
            },
            name,
        ),
    }
}

pub fn shared(loss: &Loss) -> &'static str {
    match loss.cause {
        Cause::Raced => "raced",
        _ if loss.is_in_future() => "unfinished",
        Cause::LastUse => "borrowed",
        Cause::Pattern => "left_behind",
        Cause::Question | Cause::Return | Cause::Break | Cause::Continue | Cause::Await | Cause::Interrupted => {
            "interrupted"
        }
        Cause::Abandoned => "abandoned",
        Cause::Overwritten => "overwritten",
        Cause::Lossy => "lossy",
        Cause::Forgotten => "forgotten",
        Cause::Hidden => "hidden",
        Cause::Skipped => "skipped",
        _ => "discarded",
    }
}

fn named(loss: &Loss, name: &str) -> Text {
    let consume = match loss.annotation.as_ref().map(|annotation| &annotation.consumed_by[..]) {
        Some(methods @ [_, ..]) => format!("call `{}`, or pass `{name}` on by value", methods.join("` or `")),
        _ => format!("call a method that takes `self`, or pass `{name}` on by value"),
    };
    let before = |what: &str| format!("consume `{name}` before {what}");
    let (when, fix) = match loss.cause {
        Cause::Never => ("is never consumed", consume),
        Cause::ScopeEnd | Cause::Discarded => ("is not consumed before its scope ends", consume),
        Cause::LastUse => ("is not consumed by its last use", consume),
        Cause::Branch => {
            ("is not consumed in this branch", format!("another branch consumes `{name}`, so this one must too"))
        }
        Cause::NoElse => {
            ("is not consumed when this `if` is not taken", format!("add an `else` that consumes `{name}`"))
        }
        Cause::NotEvaluated => {
            ("is not consumed when this is not evaluated", format!("consume `{name}` in a statement of its own"))
        }
        Cause::LoopEnd => (
            "is not consumed when this loop ends by itself",
            format!("consume `{name}` after the loop, which may not run at all"),
        ),
        Cause::Question => (
            "is not consumed when this `?` returns",
            format!("match on the error and consume `{name}` there, or {}", escape(loss, "error")),
        ),
        Cause::Return => ("is not consumed when this returns early", before("returning")),
        Cause::Break => ("is not consumed when this `break` is taken", before("the `break`")),
        Cause::Continue => ("is not consumed when this `continue` is taken", before("the `continue`")),
        Cause::Await => (
            "is not consumed if the future is cancelled here",
            format!("a future can be dropped at any `.await`; {}, or {}", before("it"), escape(loss, "cancel")),
        ),
        Cause::Overwritten => ("is overwritten without being consumed", before("assigning to it")),
        Cause::Pattern => (
            "is not consumed by this pattern",
            "bind every linear part to a name, in every case, and consume it".into(),
        ),
        Cause::Unreachable => (
            "is not consumed, as its consumer cannot be reached",
            "the loop above never ends; give it a `break`".into(),
        ),
        Cause::Dropped => ("is dropped, which does not consume it", consume),
        Cause::Forgotten => ("is forgotten, which does not consume it", consume),
        Cause::Interrupted => (
            "is not consumed when this exit is taken",
            format!("evaluate this part in a `let`, before `{name}` is moved"),
        ),
        Cause::Abandoned => (
            "is not consumed to its end when this leaves the loop",
            "run the loop to its end, and act on the outcome after it".into(),
        ),
        Cause::Lossy | Cause::Hidden | Cause::Skipped => (
            "is given to a method that may drop it unused",
            format!("use `match` or `if`, and consume `{name}` in every branch"),
        ),
        Cause::Raced => (
            "is not consumed if this branch is cut short",
            format!("await this future by itself, or {}", escape(loss, "cancel")),
        ),
    };
    let mut notes = Vec::new();
    let label = match (&loss.owner, loss.cause) {
        (Some(owner), Cause::Never | Cause::ScopeEnd | Cause::Discarded) => {
            let owner = if let Owner::Variable(name) = owner { format!("`{name}`") } else { "this".into() };
            notes.push(format!("{owner} owns `{name}`: call it or await it, return it, or hand it on"));
            "dropped with the `{Self}` inside".into()
        }
        (Some(Owner::Variable(owner)), _) => format!("`{owner}` owns the `{{Self}}`, and is dropped here"),
        (Some(Owner::Closure), _) => "a closure owns the `{Self}`, and is dropped here".into(),
        (Some(Owner::ClosureOrFuture), _) => "a closure or future owns the `{Self}`, and is dropped here".into(),
        (_, Cause::Never | Cause::ScopeEnd) => "this `{Self}` is dropped at the end of its scope".into(),
        (_, Cause::LastUse) => "this only borrows the `{Self}`".into(),
        (_, Cause::Branch | Cause::NoElse | Cause::NotEvaluated | Cause::LoopEnd) => {
            "on this path the `{Self}` is dropped".into()
        }
        (_, Cause::Unreachable) => "the `{Self}` never gets here".into(),
        (_, Cause::Forgotten) => "the `{Self}` is lost here".into(),
        _ => "the `{Self}` is dropped here".into(),
    };
    if notes.is_empty() {
        notes.push(fix);
    }
    if let Some(advice) = advice(loss, name) {
        notes.push(advice);
    }
    Text { headline: format!("linear value `{name}` {when}"), label, notes }
}

/// How to let this kind of drop by.
fn escape(loss: &Loss, kind: &str) -> String {
    if loss.annotation.is_some() {
        format!("add `allow({kind})` to its `#[linear]`")
    } else {
        "give its type a `#[linear(fallback = method)]`".into()
    }
}

fn advice(loss: &Loss, name: &str) -> Option<String> {
    if name == "self" && matches!(loss.cause, Cause::Branch | Cause::NoElse) {
        return Some("to end `self` on every path, finish the method with `let Self {{ .. }} = self;`".into());
    }
    let method = loss.after.as_ref()?.method()?;
    if loss.annotation.is_none() && empties(method) {
        return Some("if it is a container that has been emptied, end it with `expect_empty` or `expect_none`".into());
    }
    Some(if loss.annotation.is_some() {
        format!("if `{method}` consumes it, add it to `#[linear(consumed_by(..))]`")
    } else {
        format!(
            "`{method}` is not known to take `self`; if it does, put `#[linear]` on its impl, await it if it is async, \
             or call it as `Trait::{method}({name})`"
        )
    })
}
