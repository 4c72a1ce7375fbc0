//! The small language that all of Rust's control flow is lowered to.

use super::{At, Call, Cause, Condition, Fields, Key, Loss, Shape, SubjectId};
use crate::base::table::Map;
use std::rc::Rc;

pub type VariableId = usize;
pub type SlotId = usize;
pub type SiteId = usize;
pub type ExitId = usize;

pub enum Step {
    /// The slot gets a value.
    Fill(SlotId, At),
    /// The slot gets `None`, which owes nothing until it is written to.
    Empty(SlotId),
    Use(SlotId, Use),
    /// The slot is assigned to, or through if `deref`. `typed_by` has the old value's type, where
    /// the slot's variable does not.
    Overwrite {
        slot: SlotId,
        exit: ExitId,
        typed_by: Option<SubjectId>,
        deref: bool,
    },
    /// The variable's scope ends.
    Drop(SlotId, ExitId),
    /// This entry of [`Program::drafts`] holds, if the step is reached.
    Lose(usize),
    /// Opens a label. A jump to it goes on after the block.
    Block(Vec<Step>),
    /// Opens a label. A jump to it starts the body again.
    Loop(Vec<Step>),
    /// A side path, which ends in a jump or a stop. The main path goes on without its effects.
    Maybe(Vec<Step>),
    /// Goes to the label at this depth, and drops what was declared inside it.
    Jump(usize, ExitId),
    /// A panic, or the end of the process: nothing is owed.
    Stop,
}

#[derive(Clone)]
pub enum Use {
    Read,
    /// A mutable borrow.
    Write,
    Move,
    /// A use that may consume. Any later use proves that it did not.
    Site(SiteId),
    /// A pattern moves out all but this shape.
    Open(Shape, At),
}

pub struct Site {
    pub slot: SlotId,
    /// What decides. With none, the site is trusted to consume.
    pub call: Option<Call>,
    /// It is in a macro or a skipped statement, so it may as well only borrow.
    pub is_unseen: bool,
    pub at: At,
}

/// The calls that a path ends with, any of which may turn out to diverge.
#[derive(Clone, Default)]
pub enum Ends {
    /// The path goes on for certain.
    #[default]
    Certain,
    /// It goes on if one of these returns.
    Calls(Vec<SubjectId>),
}

pub struct Exit {
    /// The kind of drop, or none for a jump that is only bookkeeping.
    pub kinds: u8,
    pub cause: Cause,
    pub at: At,
    pub ends: Ends,
}

/// What `#[linear]` on a binding asks.
pub struct Duty {
    pub consumed_by: Vec<String>,
    pub allow: u8,
}

/// Something that may be linear, within a variable or a temporary.
#[derive(Clone)]
pub struct Held {
    pub subject: SubjectId,
    pub path: Vec<Key>,
    pub name: Option<String>,
    /// The slot that it came from. If that proves to be `Copy`, it is not linear.
    pub slot: Option<SlotId>,
    pub duty: Option<Rc<Duty>>,
    pub conditions: Vec<Condition>,
    /// It is here only if these sites consumed it.
    pub sites: Vec<SiteId>,
    /// As cargo: the variant and field that it is in, at each level of the value that has it.
    pub inside: Vec<(String, Key)>,
}

pub struct Variable {
    pub root: SlotId,
    /// The value itself, unless syntax proves it ordinary.
    pub own: Option<Held>,
    /// What it owns that its type does not show: the captures of a closure or future.
    pub cargo: Vec<Held>,
    pub name: Option<String>,
    pub at: At,
    /// It is written to, matched, or has a field read or a method called, as a future seldom is.
    pub is_inspected: bool,
    /// Its type, or where it comes from, is seldom that of a linear value. A guess, fit only for wording.
    pub looks_ordinary: bool,
    /// How many assignments to all of it have been lowered so far.
    pub assignments: usize,
    pub frame: usize,
    /// How many labels are open around its declaration.
    pub depth: usize,
    /// The variable outside, if this one is a frame's capture of it.
    pub captures: Option<VariableId>,
    /// The paths of a capture that the frame may only borrow, and what decides.
    pub borrowed: Vec<(Vec<Key>, OnlyIf)>,
}

/// What must hold for a closure that is not `move` to own a capture.
pub struct OnlyIf {
    /// The closure's claim on the place outside. With none, it only borrows.
    pub site: Option<SiteId>,
    pub condition: Option<Condition>,
}

impl OnlyIf {
    pub fn restrict(&self, held: &Held) -> Held {
        let mut held = held.clone();
        if let Some(site) = self.site {
            held.sites.push(site);
        }
        if let Some(condition) = &self.condition {
            held.conditions.push(condition.clone());
        }
        held
    }
}

/// A variable, or a field of one that is tracked apart. A slot with children stands for its other fields.
pub struct Slot {
    pub variable: VariableId,
    pub parent: Option<SlotId>,
    pub path: Vec<Key>,
    pub children: Map<Key, SlotId>,
    /// Something may consume it. If not, it is only ever borrowed, and its parent stands for it.
    pub apart: bool,
}

/// A loss that needs no analysis beyond whether it is reached.
pub struct Draft {
    pub held: Held,
    pub loss: Loss,
}

#[derive(Default)]
pub struct Program {
    /// The steps of each body, closure and async block. Label 0 is the way out.
    pub frames: Vec<Vec<Step>>,
    pub variables: Vec<Variable>,
    pub slots: Vec<Slot>,
    pub sites: Vec<Site>,
    pub exits: Vec<Exit>,
    pub drafts: Vec<Draft>,
    /// The slots whose use proves that they are not linear.
    pub ordinary: Vec<SlotId>,
}

impl Held {
    pub fn new(subject: SubjectId) -> Self {
        Self {
            subject,
            path: Vec::new(),
            name: None,
            slot: None,
            duty: None,
            conditions: Vec::new(),
            sites: Vec::new(),
            inside: Vec::new(),
        }
    }

    /// Whether it is under `#[linear(consumed_by(..))]` with this method.
    pub fn is_consumed_by(&self, call: &Call) -> bool {
        matches!((&self.duty, call.method()), (Some(duty), Some(name)) if duty.consumed_by.contains(name))
    }

    /// Whether it is here only if a call's result is a future.
    pub fn is_in_future(&self) -> bool {
        self.conditions.iter().any(Condition::is_future)
    }

    /// The certain loss of `shape` of this.
    pub fn loss(&self, shape: Shape, kinds: u8, cause: Cause, at: At) -> Loss {
        let allow = self.duty.as_ref().map_or(0, |duty| duty.allow);
        Loss {
            subject: self.subject,
            shape: shape.within(&self.path),
            kinds: kinds & !allow,
            owed: self.duty.as_ref().map(|duty| duty.consumed_by.clone()),
            after: None,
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

impl Ends {
    /// Past this many calls, one of them is taken to return.
    const MAX_CALLS: usize = 8;

    /// The path never gets here.
    pub fn never() -> Self {
        Self::Calls(Vec::new())
    }

    /// Either path may be taken.
    pub fn or(self, other: &Self) -> Self {
        match (self, other) {
            (Self::Calls(mut calls), Self::Calls(more)) => {
                for call in more {
                    if !calls.contains(call) {
                        calls.push(*call);
                    }
                }
                if calls.len() <= Self::MAX_CALLS { Self::Calls(calls) } else { Self::Certain }
            }
            _ => Self::Certain,
        }
    }

    pub fn is_never(&self) -> bool {
        matches!(self, Self::Calls(calls) if calls.is_empty())
    }

    pub fn calls(&self) -> &[SubjectId] {
        match self {
            Self::Certain => &[],
            Self::Calls(calls) => calls,
        }
    }
}

impl Program {
    /// Whether the site consumes whatever the type: it is trusted to, or `consumed_by` names it.
    pub fn is_trusted(&self, site: SiteId) -> bool {
        let Site { slot, call, .. } = &self.sites[site];
        let own = self.variables[self.slots[*slot].variable].own.as_ref();
        call.as_ref().is_none_or(|call| own.is_some_and(|own| own.is_consumed_by(call)))
    }

    /// The fields of `slot` that are tracked apart.
    pub fn fields(&self, slot: SlotId) -> Vec<&(Key, SlotId)> {
        self.slots[slot].children.iter().filter(|(_, child)| self.slots[*child].apart).collect()
    }

    /// The part of `shape` that `slot` itself stands for.
    pub fn own_part(&self, slot: SlotId, shape: &Shape) -> Shape {
        let mut listed = Map::default();
        for (key, _) in self.fields(slot) {
            listed.insert(key.clone(), Shape::Nothing);
        }
        shape.intersect(&Shape::variant("", Fields { listed, rest: true }, false))
    }
}
