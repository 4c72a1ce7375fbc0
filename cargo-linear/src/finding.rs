//! What the analysis finds, before it is put into words.

use std::collections::BTreeSet;
use std::path::PathBuf;

/// A type declared with `#[linear]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LinearType {
    pub name: String,
    /// A file and line.
    pub declared_at: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: PathBuf,
    pub line: usize,
    pub spot: Spot,
}

/// A position in a line. Debug info has columns for code, but not for declarations.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spot {
    /// In bytes, from 1.
    Column(usize),
    /// Where this word first stands.
    Word(String),
}

/// How a value is lost. Of two at one place, the first in this order is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    /// By `mem::forget` or its kin.
    Forgotten,
    Dropped,
    /// Moved behind a `dyn` that gives no way to consume it.
    Erased,
    /// Captured by a future that is dropped, and never polled.
    NeverPolled,
    /// The drop is there, but on a path that may never run.
    Maybe(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Doubt {
    /// Held by a future, which drops it if it is cancelled.
    Cancelled,
    /// Captured by a future, which drops it if it is cancelled before it starts.
    Unstarted,
    /// Given to a thread, or returned by one.
    Thread,
    /// Left in a channel.
    Channel,
    /// Behind `Rc` or `Arc`.
    Shared,
    /// Left in an iterator.
    Iterator,
    /// In a container that the same code empties.
    Emptied,
    /// In an enum, from which the same function matches it out.
    Matched,
    /// Behind a `dyn` that can be consumed.
    Erased,
    /// Somewhere in a dependency's generic code.
    Dependency,
    /// Somewhere else in std.
    Std,
}

#[derive(Debug)]
pub struct Finding {
    pub place: Place,
    pub loss: Loss,
    /// More than one where a place drops several values, or is in generic code.
    pub types: BTreeSet<LinearType>,
    /// The path of the function that `place` is in.
    pub function: String,
    /// From the user's code to the drop.
    pub way: Vec<Step>,
    /// The variables that `place` may be dropping. Each is a [`Spot::Word`].
    pub variables: Vec<Place>,
    /// For a generic function, one call that gives it a linear type.
    pub caller: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Call(String),
    /// The drop glue of a type.
    Drop(String),
    /// The vtable of a trait.
    Dyn(String),
}

impl Finding {
    pub fn is_error(&self) -> bool {
        !matches!(self.loss, Loss::Maybe(_))
    }

    /// The name that JSON output and allowances use.
    pub fn kind(&self) -> &'static str {
        match self.loss {
            Loss::Forgotten => "forgotten",
            Loss::Dropped | Loss::Erased | Loss::NeverPolled => "dropped",
            Loss::Maybe(_) => "maybe_dropped",
        }
    }
}
