//! What the analysis hands to the emitter.

use super::evidence::Sign;
use super::history::{Histories, Trail};
use super::index::{IndexVec, index_type};
use super::shape::{Key, Shape};
use crate::base::spans::SpanRange;
use crate::known::macros::Piece;
use proc_macro2::{Ident, Span};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

index_type!(SubjectId, "s");
index_type!(
/// The function's own body is the default, and a frame is numbered after those around it.
FrameId, "frame");

#[derive(Default)]
pub struct Report {
    pub losses: Vec<Loss>,
    pub subjects: IndexVec<SubjectId, Subject>,
    pub frames: IndexVec<FrameId, Frame>,
    /// The known macros, with their arguments parsed. Anchors may point into them.
    pub macros: BTreeMap<NodeId, MacroCall>,
    pub errors: Vec<syn::Error>,
    /// The body declares items, which must be checked in turn.
    pub has_items: bool,
}

impl Report {
    pub fn needs_edits(&self) -> bool {
        self.has_items || !self.losses.is_empty() || !self.errors.is_empty()
    }
}

/// The function's body, a closure or an async block.
pub struct Frame {
    pub start: Anchor,
    pub parent: FrameId,
    /// A token of it, whose edition decides how it captures.
    pub span: Span,
    /// The stand-ins at its start, by the outer subject whose type each has. See `frames.rs`.
    pub seen: BTreeMap<SubjectId, SubjectId>,
}

#[derive(Default)]
pub struct MacroCall {
    pub pieces: Vec<Piece>,
    /// The macro prints its argument's source, so the argument must stay as written.
    pub quotes: bool,
}

/// A syntax node, by its address. The tree stays where it is from analysis to emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(usize);

pub fn node<T>(syntax: &T) -> NodeId {
    NodeId(std::ptr::from_ref(syntax).addr())
}

/// Where code that knows a subject's type can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    /// No code can, without changing the program. Losses of such a subject go unasked.
    Nowhere,
    BlockStart(NodeId),
    AfterStatement(NodeId),
    /// Just before the body of an arm or a closure.
    Before(NodeId),
    /// After one `let` of a chain.
    AfterLet(NodeId),
    /// Around an expression, or a macro call, whose value is the subject.
    Value(NodeId),
    /// Before a method call, whose receiver is the subject.
    Receiver(NodeId),
    /// Before a unit struct, which can be named twice.
    Unit(NodeId),
    /// A closure's parameter that has no name for the whole of it.
    ClosureParameter(NodeId, usize),
    /// The same for the function, where the type is written.
    Parameter(usize),
    /// Around a call or statement that ends a branch. Its type is `!` or `()`, as it diverges or not.
    Ending(NodeId),
    EndingStatement(NodeId),
}

impl Anchor {
    pub fn node(self) -> Option<NodeId> {
        match self {
            Self::Nowhere | Self::Parameter(_) => None,
            Self::BlockStart(node)
            | Self::AfterStatement(node)
            | Self::Before(node)
            | Self::AfterLet(node)
            | Self::Value(node)
            | Self::Receiver(node)
            | Self::Unit(node)
            | Self::ClosureParameter(node, _)
            | Self::Ending(node)
            | Self::EndingStatement(node) => Some(node),
        }
    }
}

/// How the code around an [`Anchor::Value`] or [`Anchor::Ending`] learns the type. Where two subjects
/// share an anchor, the later variant is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wrap {
    /// A labelled block, which passes the expected type on.
    Block,
    /// An identity method, far down a chain, where blocks would nest too deeply for rustc's parser.
    Method,
    /// The same, hidden from an expected type that is only a hint, as it is under `&`.
    Unhinted,
    /// Around the callee, which leaves the call itself alone.
    Callee,
    /// An identity function: a labelled block cannot hold a `break` with no label.
    Function,
}

/// A variable or an expression whose type rustc is asked about.
#[derive(Clone)]
pub struct Subject {
    pub anchor: Anchor,
    pub wrap: Wrap,
    /// The variable, if the anchor is one that stands beside a binding.
    pub variable: Option<Ident>,
    /// The subject is this field of the struct or variant that is built at the anchor.
    pub field: Option<usize>,
    pub frame: FrameId,
    /// The frame that has captured the variable, and the variable's subject outside it.
    pub capture: Option<(FrameId, SubjectId)>,
    /// It stands at the start of its frame, and has the type of this subject of the frame around it.
    pub outside: Option<SubjectId>,
    /// It stands there, and has the type that the frame returns.
    pub is_result: bool,
}

impl Subject {
    pub fn new(anchor: Anchor, frame: FrameId) -> Self {
        Self {
            anchor,
            wrap: Wrap::Block,
            variable: None,
            field: None,
            frame,
            capture: None,
            outside: None,
            is_result: false,
        }
    }
}

/// A use that consumes a value or only borrows it, as its type decides.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Consumer {
    pub path: Vec<Key>,
    pub kind: ConsumerKind,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConsumerKind {
    /// A method. If the call is a statement of its own, an async one would never run.
    Method { name: String, is_discarded: bool },
    /// `*value`.
    Deref,
    /// A field is used apart, which cannot consume a value that has a `Drop`.
    Field,
}

impl Consumer {
    pub fn method(&self) -> Option<&String> {
        match &self.kind {
            ConsumerKind::Method { name, .. } => Some(name),
            ConsumerKind::Deref | ConsumerKind::Field => None,
        }
    }
}

/// What must also be so, for a loss to be real.
#[derive(Clone)]
pub enum Condition {
    /// One of these uses takes the value, into a closure or a call.
    Consumes(Vec<Consumer>),
    /// This result of the call that took the value is a future.
    Future(SubjectId),
    /// The value that is built around the subject is of an unmarked type.
    Unmarked,
    /// This receiver is a std type.
    StdReceiver(SubjectId),
    /// The function called by this name is `core::mem`'s.
    StdFunction(Ident),
    /// This result of a call of `uncancellable` is not that of `linear-core`'s.
    Cancellable(SubjectId),
    /// This box, once coerced, is of a trait that cannot consume the value.
    Erased(SubjectId),
    /// This receiver is not of a type that all these signs show to be empty.
    Occupied(SubjectId, BTreeSet<Sign>),
    /// This result of gathering the value's items is an `Option` or a `Result`.
    Stops(SubjectId),
    /// This `Result` has an error that any other is converted to.
    Swallowed(SubjectId),
}

impl Condition {
    pub fn is_future(&self) -> bool {
        matches!(self, Self::Future(_))
    }

    /// The other subject whose type it is about.
    pub fn witness(&mut self) -> Option<&mut SubjectId> {
        match self {
            Self::Future(id) | Self::StdReceiver(id) | Self::Cancellable(id) | Self::Erased(id) => Some(id),
            Self::Occupied(id, _) | Self::Stops(id) | Self::Swallowed(id) => Some(id),
            Self::Consumes(_) | Self::Unmarked | Self::StdFunction(_) => None,
        }
    }
}

/// Why a value is dropped, which decides the words of the error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// No path consumes the variable.
    Never,
    ScopeEnd,
    /// Another branch consumes it, and this one does not.
    Branch,
    NoElse,
    /// Skipped by `&&`, `||`, or a macro that may be switched off.
    NotEvaluated,
    /// A `break` consumes it, and the loop ends without one.
    LoopEnd,
    /// Its last use may have only borrowed it.
    LastUse,
    /// The `?` operator.
    Question,
    Return,
    Break,
    Continue,
    Await,
    Overwritten,
    Pattern,
    /// Its consumer stands after an endless loop.
    Unreachable,
    /// A temporary that nothing takes.
    Discarded,
    Dropped,
    Forgotten,
    /// Still to be used, when a later operand exits.
    Interrupted,
    /// The rest of a `for` loop's iterator.
    Abandoned,
    /// Thrown away by a std method, such as `clear`.
    Lossy,
    /// The unused result of `insert` or `replace`.
    Displaced,
    /// The rest of an iterator that is gathered into a `Result` or an `Option`.
    Stopped,
    /// In an error that is converted.
    Converted,
    /// Put in a struct or variant whose type is not marked.
    Hidden,
    /// Given to a std method that need not use it, such as `ok_or`.
    Skipped,
    /// In a branch of `select!` or `try_join!` that does not finish.
    Raced,
    /// In a future that is given to `timeout`.
    TimedOut,
    /// The output of a future that `uncancellable` has handed on.
    Rescued,
    /// In a box that becomes a trait object.
    Erased,
}

/// What `#[linear(..)]` on a `let` or a parameter says.
pub struct Annotation {
    pub consumed_by: Vec<String>,
    pub finished_by: Vec<String>,
    /// The kinds of drop that are let by.
    pub allow: u8,
}

impl Annotation {
    pub fn methods(&self) -> impl Iterator<Item = &str> {
        self.consumed_by.iter().chain(&self.finished_by).map(String::as_str)
    }

    /// Whether these calls have ended the value.
    pub fn is_met_by(&self, trail: &Trail) -> bool {
        trail.last.as_ref().is_some_and(|last| self.consumed_by.contains(last))
            || trail.called.iter().any(|name| self.finished_by.contains(name))
    }
}

#[derive(Clone)]
pub enum Owner {
    Variable(String),
    Closure,
    ClosureOrFuture,
}

/// One place where a value is dropped, which is an error if its type turns out to be linear.
#[derive(Clone)]
pub struct Loss {
    pub subject: SubjectId,
    /// The part of the subject that is dropped.
    pub shape: Shape,
    /// The [kinds of drop](crate::base::protocol::kinds) that lose it.
    pub kinds: u8,
    /// The binding is under `#[linear]`, so its type does not matter.
    pub annotation: Option<Rc<Annotation>>,
    /// The last use, if it may have consumed the value.
    pub after: Option<Consumer>,
    /// The methods that have been called, any of which may have finished it.
    pub histories: Histories,
    /// The subject is the twin of a value that has been taken apart, so only a field can be lost.
    pub is_apart: bool,
    /// If the value is `self`, the method's name: one that the type lists may drop it.
    pub within: Option<String>,
    pub conditions: Vec<Condition>,
    /// Nothing is lost if all the calls in one of these groups diverge.
    pub unless: Vec<Vec<SubjectId>>,
    /// Those of the `kinds` that `unless` does not excuse.
    pub unexcused: u8,
    pub cause: Cause,
    pub at: SpanRange,
    pub name: Option<String>,
    /// The closure or future that owns the value, and is what is dropped.
    pub owner: Option<Owner>,
    /// The value is used as a linear one would be, so a costlier message is worth it. This never
    /// changes a verdict.
    pub is_suspect: bool,
}

impl Loss {
    /// The other subjects whose types the obligation needs.
    pub fn witnesses(&self) -> Vec<SubjectId> {
        let mut witnesses = self.unless.concat();
        witnesses.extend(self.conditions.iter().filter_map(|condition| condition.clone().witness().copied()));
        witnesses
    }

    /// Whether the value is lost only if a call's result is a future.
    pub fn is_in_future(&self) -> bool {
        self.conditions.iter().any(Condition::is_future)
    }
}
