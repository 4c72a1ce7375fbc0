//! Follows the steps down every path, keeping for each slot the fates that it may have met.
//!
//! The rules:
//!
//! - A value is live from when it is filled until it is moved. Rust refuses a use after a move, so
//!   a use after a move proves the type `Copy`, and a use after a method call proves a borrow.
//! - A jump, an overwrite or the end of a scope loses what is not known to be gone.
//! - Where paths meet and only some consumed the value, the others are to blame.
//!
//! The cost stays in step with the code because no state is ever copied. A side path is undone from a
//! trail, and each label looks only at the slots that have changed since the last jump to it.

mod join;
mod slots;

use crate::base::protocol::kinds::SCOPE_END;
use crate::base::table::{Map, Set};
use crate::flow::steps::{ExitId, Program, SiteId, SlotId, Step, Use};
use crate::flow::{At, Shape, SubjectId};
use std::rc::Rc;

/// Past this many branches that end in a call, the next is taken not to diverge.
pub const MAX_EXCUSES: usize = 12;

pub type FateId = usize;
/// A site's claim to have consumed, on one stretch of path. Claim `n` starts as site `n`'s.
pub type ClaimId = usize;
type State = Rc<[FateId]>;

const GONE: FateId = 0;
const EMPTY: FateId = 1;

#[derive(Clone)]
pub enum Status {
    Gone,
    Empty,
    /// By a move of this slot, which is the one in this state or holds it.
    Moved(SlotId),
    Live(At),
    Claimed(Option<SiteId>, ClaimId),
    Opened(Shape, At),
}

#[derive(Clone)]
pub struct Fate {
    pub status: Status,
    pub blame: Option<Blame>,
    /// The branches that it has come through for certain, and that may diverge.
    pub passed: Vec<ExitId>,
}

/// The branch that left a value live while another consumed it, if the claim `because` stands.
#[derive(Clone, Copy)]
pub struct Blame {
    pub branch: ExitId,
    pub because: Option<ClaimId>,
}

/// A slot that may be live at an exit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    pub exit: ExitId,
    pub slot: SlotId,
    pub fate: FateId,
    pub typed_by: Option<SubjectId>,
}

#[derive(Default)]
pub struct Findings {
    pub records: Set<Record>,
    pub fates: Vec<Fate>,
    /// By claim.
    pub disproved: Vec<bool>,
    /// By slot: it is used after a move, or is otherwise known not to be linear.
    pub copied: Vec<bool>,
    /// By variable: some path moves it, or a part of it.
    pub moved: Vec<bool>,
    /// By draft.
    pub reached: Vec<bool>,
    /// The consumers of live values that stand after an endless loop.
    pub stranded: Set<(SlotId, Option<SiteId>)>,
}

struct Label {
    trail: usize,
    first_fate: FateId,
    /// How much of the log the last jump saw: for the join, then for each kind of drop.
    seen: [usize; 4],
    jumps: Vec<ExitId>,
    /// The slots that the last jump lost with an excuse, which the next must look at again.
    excused: Set<SlotId>,
    /// For each slot that changed: its state, from which jump on.
    arrivals: Map<SlotId, Vec<(usize, State)>>,
}

#[derive(PartialEq, Clone, Copy)]
enum Reach {
    Live,
    Dead,
    /// After a loop that never ends.
    Endless,
}

struct Runner<'a> {
    program: &'a Program,
    found: Findings,
    states: Vec<State>,
    /// Old states, to undo a side path.
    trail: Vec<(SlotId, State)>,
    /// Every change ever made, undoing included, with the state before it.
    log: Vec<(SlotId, State)>,
    labels: Vec<Label>,
    /// What each loop's body sends back to its start, by the body's address.
    back_edges: Map<usize, Map<SlotId, Vec<FateId>>>,
    reach: Reach,
}

pub fn run(program: &Program) -> Findings {
    let found = Findings {
        fates: [Status::Gone, Status::Empty].map(|status| Fate { status, blame: None, passed: Vec::new() }).into(),
        disproved: vec![false; program.sites.len()],
        copied: vec![false; program.slots.len()],
        moved: vec![false; program.variables.len()],
        reached: vec![false; program.drafts.len()],
        ..Findings::default()
    };
    let mut runner = Runner {
        program,
        found,
        states: vec![Rc::from([GONE]); program.slots.len()],
        trail: Vec::new(),
        log: Vec::new(),
        labels: Vec::new(),
        back_edges: Map::default(),
        reach: Reach::Live,
    };
    for &slot in &program.ordinary {
        runner.found.copied[slot] = true;
    }
    for frame in &program.frames {
        runner.reach = Reach::Live;
        runner.labelled(frame);
    }
    runner.found
}

impl Runner<'_> {
    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match self.reach {
                Reach::Live => self.step(step),
                Reach::Endless => self.strand(step),
                Reach::Dead => return,
            }
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Fill(slot, at) => self.set_all(*slot, Status::Live(*at)),
            Step::Empty(slot) => self.spread(*slot, &Rc::from([EMPTY])),
            Step::Use(slot, how) => self.apply(*slot, how),
            Step::Overwrite { slot, exit, typed_by, deref } => self.overwrite(*slot, *exit, *typed_by, *deref),
            Step::Drop(slot, exit) => {
                self.subtree(*slot).into_iter().for_each(|slot| self.record(slot, *exit, None));
                self.spread(*slot, &Rc::from([GONE]));
            }
            Step::Lose(draft) => self.found.reached[*draft] = true,
            Step::Block(steps) => self.block(steps),
            Step::Loop(steps) => self.repeat(steps),
            Step::Maybe(steps) => {
                let trail = self.trail.len();
                self.steps(steps);
                self.undo(trail);
                self.reach = Reach::Live;
            }
            Step::Jump(depth, exit) => self.jump(*depth, *exit),
            Step::Stop => self.reach = Reach::Dead,
        }
    }

    fn set(&mut self, slot: SlotId, state: State) {
        let old = std::mem::replace(&mut self.states[slot], state);
        self.trail.push((slot, old.clone()));
        self.log.push((slot, old));
    }

    fn undo(&mut self, length: usize) {
        while self.trail.len() > length {
            let Some((slot, old)) = self.trail.pop() else { break };
            let undone = std::mem::replace(&mut self.states[slot], old);
            self.log.push((slot, undone));
        }
    }

    fn add(&mut self, fate: Fate) -> FateId {
        self.found.fates.push(fate);
        self.found.fates.len() - 1
    }

    fn fate(&mut self, status: Status) -> FateId {
        self.add(Fate { status, blame: None, passed: Vec::new() })
    }

    fn strand(&mut self, step: &Step) {
        match step {
            Step::Use(slot, how @ (Use::Move | Use::Site(_))) => {
                let status = |fate: &FateId| &self.found.fates[*fate].status;
                if self.states[*slot]
                    .iter()
                    .map(status)
                    .any(|status| matches!(status, Status::Live(_) | Status::Claimed(..)))
                {
                    let site = if let Use::Site(site) = how { Some(*site) } else { None };
                    self.found.stranded.insert((*slot, site));
                }
            }
            Step::Block(steps) | Step::Loop(steps) | Step::Maybe(steps) => {
                steps.iter().for_each(|step| self.strand(step))
            }
            _ => {}
        }
    }

    fn jump(&mut self, depth: usize, exit: ExitId) {
        self.reach = Reach::Dead;
        let program = self.program;
        let is_inside = |slot: SlotId| program.variables[program.slots[slot].variable].depth > depth;
        let kinds = program.exits[exit].kinds;
        if kinds != 0 {
            let seen = &mut self.labels[depth].seen[1 + kinds.trailing_zeros() as usize];
            let mut slots = Set::default();
            for (slot, _) in &self.log[std::mem::replace(seen, self.log.len())..] {
                if is_inside(*slot) && self.states[*slot].iter().any(|&fate| fate > EMPTY) {
                    slots.insert(*slot);
                }
            }
            if kinds == SCOPE_END {
                for slot in std::mem::take(&mut self.labels[depth].excused).iter() {
                    slots.insert(*slot);
                }
            }
            for slot in slots.iter() {
                self.record(*slot, exit, None);
            }
            if !program.exits[exit].ends.calls().is_empty() {
                self.labels[depth].excused = slots;
            }
        }
        if depth == 0 {
            return;
        }
        let label = &mut self.labels[depth];
        let jump = label.jumps.len();
        label.jumps.push(exit);
        for (slot, before) in &self.log[std::mem::replace(&mut label.seen[0], self.log.len())..] {
            if is_inside(*slot) {
                continue;
            }
            let arrivals = label.arrivals.or(*slot, Vec::new());
            if arrivals.is_empty() && jump > 0 {
                arrivals.push((0, before.clone()));
            }
            if arrivals.last().is_none_or(|(_, last)| !Rc::ptr_eq(last, &self.states[*slot])) {
                arrivals.push((jump, self.states[*slot].clone()));
            }
        }
    }

    /// Runs `steps` under a new label, and undoes them.
    fn labelled(&mut self, steps: &[Step]) -> Option<Label> {
        let (trail, first_fate, seen) = (self.trail.len(), self.found.fates.len(), [self.log.len(); 4]);
        self.labels.push(Label {
            trail,
            first_fate,
            seen,
            jumps: Vec::new(),
            excused: Set::default(),
            arrivals: Map::default(),
        });
        self.steps(steps);
        let label = self.labels.pop()?;
        self.undo(label.trail);
        Some(label).filter(|label| !label.jumps.is_empty())
    }

    fn block(&mut self, steps: &[Step]) {
        let Some(label) = self.labelled(steps) else { return };
        self.reach = Reach::Live;
        for (slot, arrivals) in label.arrivals.iter() {
            let state = match &arrivals[..] {
                [(_, only)] if Rc::ptr_eq(only, &self.states[*slot]) => continue,
                [(_, only)] if label.jumps.len() == 1 => {
                    only.iter().map(|&fate| self.leave(fate, &label.jumps)).collect()
                }
                _ => self.join(&label, arrivals),
            };
            self.set(*slot, state);
        }
    }

    /// A second pass is enough, as a step sets a state whatever it was. A loop that is met again, in
    /// an outer loop's second pass, starts from what it found before and needs only one.
    fn repeat(&mut self, steps: &[Step]) {
        let id = steps.as_ptr().addr();
        let mut goes_round = false;
        for _ in 0..if self.back_edges.has(&id) { 1 } else { 2 } {
            let mut back = self.back_edges.take(&id);
            for (slot, fates) in back.iter() {
                let state = self.merge(&[&self.states[*slot][..], fates].concat());
                self.set(*slot, state);
            }
            self.reach = Reach::Live;
            let label = self.labelled(steps);
            goes_round = label.is_some();
            if let Some(label) = label {
                for (slot, arrivals) in label.arrivals.iter() {
                    let mut fates = Vec::new();
                    for (state, jumps) in label.spans(arrivals) {
                        state.iter().for_each(|&fate| fates.push(self.leave(fate, jumps)));
                    }
                    back.insert(*slot, fates);
                }
            }
            let is_settled = back.is_empty();
            self.back_edges.insert(id, back);
            if is_settled {
                break;
            }
        }
        self.reach = if goes_round { Reach::Endless } else { Reach::Dead };
    }
}

impl Findings {
    /// What may excuse the fate. If its blame has fallen, the other branch is live too, so nothing does.
    pub fn passed(&self, fate: FateId) -> &[ExitId] {
        let is_stale = self.fates[fate].blame.is_some() && self.blame(fate).is_none();
        if is_stale { &[] } else { &self.fates[fate].passed }
    }

    /// The branch that answers for this fate, if one still does.
    pub fn blame(&self, fate: FateId) -> Option<ExitId> {
        let blame = self.fates[fate].blame?;
        blame.because.is_none_or(|claim| !self.disproved[claim]).then_some(blame.branch)
    }
}
