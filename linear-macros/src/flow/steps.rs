//! The small language that all of Rust's control flow is lowered to.
//!
//! Control flow stays structured, as in WebAssembly: blocks and loops open labels, and a jump names a label by its
//! depth. Label 0 is the way out of the frame. `snapshots/` shows the steps of each construct.

use super::evidence::{BindingId, Evidence};
use super::history::Histories;
use super::index::{IndexVec, index_type};
use super::report::{Annotation, Cause, Condition, Consumer, FrameId, Loss, SubjectId};
use super::shape::{Fields, Key, Shape};
use crate::base::spans::SpanRange;
use std::collections::BTreeMap;
use std::rc::Rc;

index_type!(VariableId, "variable");
index_type!(MovePathId, "path");
index_type!(UseSiteId, "site");
index_type!(ExitId, "exit");
index_type!(DirectLossId, "loss");
index_type!(PastId, "past");
index_type!(ObservationId, "observation");

/// One function, lowered.
#[derive(Default)]
pub struct Program {
    /// The steps of the body, and of each closure and async block.
    pub frames: IndexVec<FrameId, Vec<Step>>,
    pub variables: IndexVec<VariableId, Variable>,
    pub move_paths: IndexVec<MovePathId, MovePath>,
    pub sites: IndexVec<UseSiteId, UseSite>,
    pub exits: IndexVec<ExitId, Exit>,
    pub direct_losses: IndexVec<DirectLossId, DirectLoss>,
    /// The move paths that are used where nothing linear can be, such as in a condition.
    pub ordinary: Vec<MovePathId>,
    /// The move path of each [`Step::Remember`].
    pub pasts: IndexVec<PastId, MovePathId>,
    /// The move path of each [`Step::Observe`].
    pub observations: IndexVec<ObservationId, MovePathId>,
    /// The variables that only keep evidence about a name. They are live throughout.
    pub shadows: Vec<VariableId>,
    /// The kinds of drop that the function lets by.
    pub allow: u8,
    /// The function's name.
    pub name: String,
}

pub enum Step {
    /// The move path gets a value.
    Fill(MovePathId, SpanRange),
    /// The move path gets `None`, which needs no consuming until it is written to.
    Empty(MovePathId),
    Use(MovePathId, Use),
    /// The move path is assigned to, or through if `deref`, which drops its old value. `typed_by` has the old
    /// value's type, where the variable's own subject does not.
    Overwrite {
        move_path: MovePathId,
        exit: ExitId,
        typed_by: Option<SubjectId>,
        deref: bool,
    },
    /// A method is called on the move path, in a way that surely only borrows it: `Child::wait(&mut child)`.
    Call(MovePathId, String),
    /// Notes the [history](super::history) of a value that is about to change hands.
    Remember(PastId),
    /// The move path has been filled with that value.
    Recall(MovePathId, PastId),
    /// Changes the [evidence](super::evidence) about the move path.
    Learn(MovePathId, Lesson),
    /// Notes that evidence, for a loss or a lesson that follows.
    Observe(ObservationId),
    /// The variable's scope ends.
    Drop(MovePathId, ExitId),
    /// This loss happens, if the step is reached.
    Lose(DirectLossId),
    /// Opens a label. A jump to it goes on after the block.
    Block(Vec<Step>),
    /// Opens a label. A jump to it starts the body again.
    Loop(Vec<Step>),
    /// A side path, which ends in a jump or a stop. The main path goes on without its effects.
    Maybe(Vec<Step>),
    /// Goes to the label at this depth, and drops what was declared inside it.
    Jump(usize, ExitId),
    /// A panic, or the end of the process. Neither counts as losing a value.
    Stop,
}

pub enum Lesson {
    Shown(Evidence),
    /// It has the value that was observed.
    Same(ObservationId),
    /// It has, if the method that has been called since is std's.
    SameIfStd(ObservationId),
    Forget,
}

/// What was known, just before a value was taken or dropped.
#[derive(Clone, Copy)]
pub enum Observed {
    /// Of the value itself.
    Value(ObservationId),
    /// Of the receiver of the method that gave it or dropped it, whose first argument is the variable `key`.
    Receiver { observation: ObservationId, receiver: SubjectId, key: Option<BindingId> },
}

#[derive(Clone)]
pub enum Use {
    Read,
    /// A mutable borrow.
    Write,
    Move,
    /// A use that may consume. Any later use proves that it did not.
    Site(UseSiteId),
    /// A pattern moves out all but this shape.
    Open(Shape, SpanRange),
}

/// A use of which syntax cannot tell whether it moves or borrows, such as the receiver of a method call.
pub struct UseSite {
    pub move_path: MovePathId,
    /// What rustc is asked, to tell. With none, the site is trusted to consume.
    pub call: Option<Consumer>,
    /// It is in an unknown macro or a skipped statement, so a closure around it may only borrow.
    pub is_unseen: bool,
    pub at: SpanRange,
}

/// A point at which live values are dropped.
pub struct Exit {
    /// The kind of drop, or 0 for a jump that is only bookkeeping.
    pub kinds: u8,
    pub cause: Cause,
    pub at: SpanRange,
    /// Whether the code just before it may never get here.
    pub divergence: Divergence,
    /// For an `.await` in a block that is given to a function named `uncancellable`, the result of that call.
    pub shield: Option<SubjectId>,
}

/// Whether a path diverges. For one that ends in a call, only the call's type can tell.
#[derive(Clone, Default)]
pub enum Divergence {
    #[default]
    Returns,
    /// It diverges if all these calls do, one for each branch. With no calls, it always does.
    IfAll(Vec<SubjectId>),
}

/// A value that may be linear, within a variable or a temporary.
#[derive(Clone)]
pub struct Tracked {
    pub subject: SubjectId,
    /// The field of the subject that it is.
    pub path: Vec<Key>,
    pub name: Option<String>,
    /// Where it came from. If that proves to be `Copy`, the value is not linear.
    pub move_path: Option<MovePathId>,
    /// What had been called on it there.
    pub past: Option<PastId>,
    pub observed: Option<Observed>,
    pub annotation: Option<Rc<Annotation>>,
    pub conditions: Vec<Condition>,
    /// It is here only if these sites consumed it.
    pub sites: Vec<UseSiteId>,
    /// For a capture: the variants and fields that lead from the outer value to the closure or future.
    pub inside: Vec<(String, Key)>,
}

/// A local, a parameter, a temporary, or a closure's view of an outer variable.
pub struct Variable {
    pub root: MovePathId,
    /// The value itself, unless syntax proves it ordinary.
    pub own: Option<Tracked>,
    /// What the closures and futures in it own, which its type does not show.
    pub captures: Vec<Tracked>,
    pub name: Option<String>,
    pub at: SpanRange,
    /// It is written to or matched, or has a field read or a method called. A future seldom is.
    pub is_inspected: bool,
    /// Its type or initialiser is seldom that of a linear value. A guess, used only to choose a message.
    pub looks_ordinary: bool,
    /// A method has been called on it, in the code that has been lowered so far.
    pub has_history: bool,
    /// Something has been learnt about it, in the same code.
    pub has_evidence: bool,
    /// How often that code uses it.
    pub uses: usize,
    /// It is written as a `Box`, which may be coerced where it is moved.
    pub is_boxed: bool,
    /// How many assignments to all of it have been lowered so far.
    pub assignments: usize,
    pub frame: FrameId,
    /// How many labels are open around its declaration.
    pub depth: usize,
    /// The variable of the enclosing frame, if this one stands for it in a closure or async block.
    pub capture_of: Option<VariableId>,
    /// The fields of that variable which the frame may only borrow, and what decides.
    pub borrowed: Vec<(Vec<Key>, OnlyIf)>,
}

/// What must hold for a closure that is not `move` to own what it captures.
pub struct OnlyIf {
    /// The closure's use of the place outside, which must consume. With none, the closure only borrows.
    pub site: Option<UseSiteId>,
    pub condition: Option<Condition>,
}

/// A variable, or a field of one, whose state is followed, as in rustc's move analysis. One with children stands for
/// its remaining fields.
pub struct MovePath {
    pub variable: VariableId,
    pub parent: Option<MovePathId>,
    /// The fields that lead to it from the variable.
    pub path: Vec<Key>,
    pub children: BTreeMap<Key, MovePathId>,
    /// Something may consume it, so it has a state apart from its parent's. Otherwise it is only ever borrowed.
    pub apart: bool,
    /// A pattern has matched it with no `*`. If it is also assigned to through one, it is a reference.
    pub is_matched: bool,
}

/// A loss that needs no analysis beyond whether it is reached, such as that of `begin();`.
pub struct DirectLoss {
    pub tracked: Tracked,
    pub loss: Loss,
}

impl Program {
    /// Whether the site consumes whatever the type: it is trusted to, or its annotation names it.
    pub fn is_trusted(&self, site: UseSiteId) -> bool {
        let UseSite { move_path, call, .. } = &self.sites[site];
        let own = self.variables[self.move_paths[*move_path].variable].own.as_ref();
        call.as_ref().is_none_or(|call| own.is_some_and(|own| own.is_consumed_by(call)))
    }

    /// The fields that have a state of their own.
    pub fn fields(&self, parent: MovePathId) -> impl Iterator<Item = (&Key, MovePathId)> {
        let children = self.move_paths[parent].children.iter();
        children.map(|(key, child)| (key, *child)).filter(|(_, child)| self.move_paths[*child].apart)
    }

    /// What is left of `shape` without those fields.
    pub fn own_part(&self, parent: MovePathId, shape: &Shape) -> Shape {
        let listed = self.fields(parent).map(|(key, _)| (key.clone(), Shape::Nothing)).collect();
        shape.intersect(&Shape::variant("", Fields { listed, rest: true }, false))
    }
}

impl Divergence {
    /// Past this many calls, one of them is taken to return.
    const MAX_CALLS: usize = 8;

    pub fn always() -> Self {
        Self::IfAll(Vec::new())
    }

    pub fn is_always(&self) -> bool {
        matches!(self, Self::IfAll(calls) if calls.is_empty())
    }

    /// The divergence of a choice between two paths.
    pub fn or(self, other: &Self) -> Self {
        let (Self::IfAll(mut calls), Self::IfAll(more)) = (self, other) else { return Self::Returns };
        for call in more {
            if !calls.contains(call) {
                calls.push(*call);
            }
        }
        if calls.len() <= Self::MAX_CALLS { Self::IfAll(calls) } else { Self::Returns }
    }

    pub fn calls(&self) -> &[SubjectId] {
        match self {
            Self::Returns => &[],
            Self::IfAll(calls) => calls,
        }
    }
}

impl Tracked {
    pub fn new(subject: SubjectId) -> Self {
        Self {
            subject,
            path: Vec::new(),
            name: None,
            move_path: None,
            past: None,
            observed: None,
            annotation: None,
            conditions: Vec::new(),
            sites: Vec::new(),
            inside: Vec::new(),
        }
    }

    /// Whether it is under a `#[linear(..)]` that lists this method.
    pub fn is_consumed_by(&self, call: &Consumer) -> bool {
        self.annotation
            .as_ref()
            .zip(call.method())
            .is_some_and(|(found, name)| found.methods().any(|listed| listed == name))
    }

    /// Whether it is here only if a call's result is a future.
    pub fn is_in_future(&self) -> bool {
        self.conditions.iter().any(Condition::is_future)
    }

    /// The loss of the part `shape` of this value, with no excuse.
    pub fn loss(&self, shape: Shape, kinds: u8, cause: Cause, at: SpanRange) -> Loss {
        let allow = self.annotation.as_ref().map_or(0, |annotation| annotation.allow);
        Loss {
            subject: self.subject,
            shape: shape.within(&self.path),
            kinds: kinds & !allow,
            annotation: self.annotation.clone(),
            after: None,
            histories: Histories::default(),
            within: None,
            is_apart: false,
            conditions: self.conditions.clone(),
            unless: Vec::new(),
            unexcused: 0,
            cause,
            at,
            name: self.name.clone(),
            owner: None,
            is_suspect: true,
        }
    }
}

impl OnlyIf {
    /// The value, as something that the closure owns only if this holds.
    pub fn restrict(&self, tracked: &Tracked) -> Tracked {
        let mut tracked = tracked.clone();
        tracked.sites.extend(self.site);
        tracked.conditions.extend(self.condition.clone());
        tracked
    }
}
