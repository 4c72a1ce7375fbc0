//! A forward dataflow analysis over the steps. For each move path it keeps the facts that may hold.
//!
//! ```text
//! fn f(tx: Tx) {          // tx: {live}
//!     tx.exec();          // tx: {claimed by `exec`}
//!     g()?;               //     the exit records that fact
//!     if c {
//!         tx.commit();    // tx: {claimed by `commit`}; a second use, so `exec` only borrowed
//!     }                   // tx: {claimed by `commit`, live and blamed on the missing `else`}
//! }                       //     the scope's end records both
//! ```
//!
//! The rules:
//!
//! - A value is live from when it is filled until it is moved. Rust refuses a use after a move, so
//!   a use after a move proves the type `Copy`, and a use after a method call proves a borrow.
//! - A jump, an overwrite or the end of a scope loses what is not known to be gone.
//! - Where paths meet and only some consumed the value, the others are to blame.
//!
//! The cost stays in step with the code because no state is ever copied. A side path is undone from a
//! trail, and each label looks only at the move paths that have changed since the last jump to it.

mod calls;
mod evidence;
mod join;
mod move_paths;

use crate::base::protocol::kinds::SCOPE_END;
use crate::flow::evidence::Evidence;
use crate::flow::history::{Histories, History};
use crate::flow::index::{Idx, IndexVec, index_type};
use crate::flow::steps::{DirectLossId, ObservationId, PastId, VariableId};
use crate::flow::steps::{ExitId, MovePathId, Program, Step, Use, UseSiteId};
use crate::flow::{Shape, SpanRange, SubjectId};
use evidence::Observation;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Past this many branches that end in a call, the next is taken not to diverge.
pub const MAX_EXCUSES: usize = 12;

index_type!(FactId, "fact");
index_type!(
    /// The assumption that a use consumed a value, on one stretch of path. A later use disproves it.
    ClaimId, "claim"
);

impl ClaimId {
    /// The first claims are those of the use sites, in order. Joins add more.
    pub fn of(site: UseSiteId) -> Self {
        Self::new(site.index())
    }
}

/// The facts that may hold for one move path.
type State = Rc<[FactId]>;

const GONE: FactId = FactId(0);
const EMPTY: FactId = FactId(1);

#[derive(Clone)]
pub enum Status {
    /// Not yet initialised, or out of scope.
    Gone,
    /// `None`, or a value that a pattern has moved everything out of.
    Empty,
    /// Moved along with this move path: itself, or one that it is a field of.
    Moved(MovePathId),
    /// It has had a value since this place in the source.
    Live(SpanRange),
    /// Consumed, if the claim stands. With no site, it was moved before a call that may diverge.
    Claimed(Option<UseSiteId>, ClaimId),
    /// The pattern at this place moved out all but this shape.
    Opened(Shape, SpanRange),
}

/// What may be true of a move path on some path.
#[derive(Clone)]
pub struct Fact {
    pub status: Status,
    pub blame: Option<Blame>,
    /// The branches on its path that end in a call which may diverge. If one does, the path never gets here.
    pub passed: Vec<ExitId>,
    pub history: History,
    pub evidence: Evidence,
}

impl Fact {
    fn new(status: Status) -> Self {
        Self { status, blame: None, passed: Vec::new(), history: History::default(), evidence: Evidence::default() }
    }
}

/// The branch that left a value live while another consumed it, if the claim `because` stands.
#[derive(Clone, Copy)]
pub struct Blame {
    pub branch: ExitId,
    pub because: Option<ClaimId>,
}

/// A move path that may be live at an exit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Record {
    pub exit: ExitId,
    pub move_path: MovePathId,
    pub fact: FactId,
    pub typed_by: Option<SubjectId>,
}

#[derive(Default)]
pub struct Findings {
    pub records: BTreeSet<Record>,
    pub facts: IndexVec<FactId, Fact>,
    /// The value is used again after the claim, which therefore only borrowed it.
    pub disproved: IndexVec<ClaimId, bool>,
    /// It is used after a move, or is otherwise known not to be linear.
    pub copied: IndexVec<MovePathId, bool>,
    /// Some path moves the variable, or a part of it.
    pub moved: IndexVec<VariableId, bool>,
    pub reached: IndexVec<DirectLossId, bool>,
    pub pasts: IndexVec<PastId, Histories>,
    pub observations: IndexVec<ObservationId, Observation>,
    /// The consumers of live values that stand after an endless loop.
    pub stranded: BTreeSet<(MovePathId, Option<UseSiteId>)>,
}

/// An open label, which collects the states of the jumps to it.
struct JoinPoint {
    /// The length of the trail when it was opened.
    trail: usize,
    /// Facts from this one on arose inside it.
    first_fact: FactId,
    /// How much of the log the last jump saw: for the join, then for each kind of drop.
    seen: [usize; 4],
    jumps: Vec<ExitId>,
    /// The move paths that the last jump lost only if a call returns. The next jump may lose them for certain.
    excused: BTreeSet<MovePathId>,
    /// For each move path that changed: its state, from which jump on.
    arrivals: BTreeMap<MovePathId, Vec<(usize, State)>>,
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
    states: IndexVec<MovePathId, State>,
    /// Old states, to undo a side path.
    trail: Vec<(MovePathId, State)>,
    /// Every change ever made, undoing included, with the state before it.
    log: Vec<(MovePathId, State)>,
    labels: Vec<JoinPoint>,
    /// What each loop's body sends back to its start, by the body's address.
    back_edges: BTreeMap<usize, BTreeMap<MovePathId, Vec<FactId>>>,
    reach: Reach,
}

pub fn run(program: &Program) -> Findings {
    let found = Findings {
        facts: [Status::Gone, Status::Empty].into_iter().map(Fact::new).collect(),
        disproved: IndexVec::filled(false, program.sites.len()),
        copied: IndexVec::filled(false, program.move_paths.len()),
        moved: IndexVec::filled(false, program.variables.len()),
        reached: IndexVec::filled(false, program.direct_losses.len()),
        pasts: IndexVec::filled(Histories::default(), program.pasts.len()),
        observations: IndexVec::filled(Observation::default(), program.observations.len()),
        ..Findings::default()
    };
    let mut runner = Runner {
        program,
        found,
        states: IndexVec::filled(Rc::from([GONE]), program.move_paths.len()),
        trail: Vec::new(),
        log: Vec::new(),
        labels: Vec::new(),
        back_edges: BTreeMap::new(),
        reach: Reach::Live,
    };
    for &move_path in &program.ordinary {
        runner.found.copied[move_path] = true;
    }
    for &shadow in &program.shadows {
        runner.set_all(program.variables[shadow].root, Status::Live(program.variables[shadow].at));
    }
    for frame in program.frames.iter() {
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
            Step::Fill(move_path, at) => self.set_all(*move_path, Status::Live(*at)),
            Step::Empty(move_path) => self.spread(*move_path, &Rc::from([EMPTY])),
            Step::Use(move_path, how) => self.apply(*move_path, how),
            Step::Overwrite { move_path, exit, typed_by, deref } => {
                self.overwrite(*move_path, *exit, *typed_by, *deref)
            }
            Step::Call(move_path, name) => self.note_call(*move_path, name),
            Step::Remember(past) => self.remember(*past),
            Step::Recall(move_path, past) => self.recall(*move_path, *past),
            Step::Learn(move_path, lesson) => self.learn(*move_path, lesson),
            Step::Observe(observation) => self.observe(*observation),
            Step::Drop(move_path, exit) => {
                self.subtree(*move_path).into_iter().for_each(|move_path| self.record(move_path, *exit, None));
                self.spread(*move_path, &Rc::from([GONE]));
            }
            Step::Lose(direct_loss) => self.found.reached[*direct_loss] = true,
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

    fn set(&mut self, move_path: MovePathId, state: State) {
        let old = std::mem::replace(&mut self.states[move_path], state);
        self.trail.push((move_path, old.clone()));
        self.log.push((move_path, old));
    }

    /// Replaces each fact of the move path for which `change` gives another. With none, nothing is logged.
    fn replace_facts(&mut self, move_path: MovePathId, change: &dyn Fn(FactId, &Fact) -> Option<Fact>) {
        let mut state = self.states[move_path].to_vec();
        for fact in &mut state {
            if let Some(new) = change(*fact, &self.found.facts[*fact]) {
                *fact = self.add(new);
            }
        }
        if state[..] != self.states[move_path][..] {
            self.set(move_path, state.into());
        }
    }

    fn undo(&mut self, length: usize) {
        while self.trail.len() > length {
            let Some((move_path, old)) = self.trail.pop() else { break };
            let undone = std::mem::replace(&mut self.states[move_path], old);
            self.log.push((move_path, undone));
        }
    }

    fn add(&mut self, fact: Fact) -> FactId {
        self.found.facts.push(fact)
    }

    /// Notes a consumer that stands after an endless loop, and so never runs.
    fn strand(&mut self, step: &Step) {
        match step {
            Step::Use(move_path, how @ (Use::Move | Use::Site(_))) => {
                let status = |fact: &FactId| &self.found.facts[*fact].status;
                if self.states[*move_path]
                    .iter()
                    .map(status)
                    .any(|status| matches!(status, Status::Live(_) | Status::Claimed(..)))
                {
                    let site = if let Use::Site(site) = how { Some(*site) } else { None };
                    self.found.stranded.insert((*move_path, site));
                }
            }
            Step::Block(steps) | Step::Loop(steps) | Step::Maybe(steps) => {
                steps.iter().for_each(|step| self.strand(step))
            }
            _ => {}
        }
    }

    /// Records what the jump drops, and tells the label at `depth` the state of what outlives it.
    fn jump(&mut self, depth: usize, exit: ExitId) {
        self.reach = Reach::Dead;
        let program = self.program;
        let is_inside = |move_path: MovePathId| program.variables[program.move_paths[move_path].variable].depth > depth;
        let kinds = program.exits[exit].kinds;
        if kinds != 0 {
            let seen = &mut self.labels[depth].seen[1 + kinds.trailing_zeros() as usize];
            let mut move_paths = BTreeSet::new();
            for (move_path, _) in &self.log[std::mem::replace(seen, self.log.len())..] {
                if is_inside(*move_path) && self.states[*move_path].iter().any(|&fact| fact > EMPTY) {
                    move_paths.insert(*move_path);
                }
            }
            if kinds == SCOPE_END {
                move_paths.append(&mut self.labels[depth].excused);
            }
            for move_path in move_paths.iter() {
                self.record(*move_path, exit, None);
            }
            if !program.exits[exit].divergence.calls().is_empty() {
                self.labels[depth].excused = move_paths;
            }
        }
        if depth == 0 {
            return;
        }
        let label = &mut self.labels[depth];
        let jump = label.jumps.len();
        label.jumps.push(exit);
        for (move_path, before) in &self.log[std::mem::replace(&mut label.seen[0], self.log.len())..] {
            if is_inside(*move_path) {
                continue;
            }
            let arrivals = label.arrivals.entry(*move_path).or_default();
            if arrivals.is_empty() && jump > 0 {
                arrivals.push((0, before.clone()));
            }
            if arrivals.last().is_none_or(|(_, last)| !Rc::ptr_eq(last, &self.states[*move_path])) {
                arrivals.push((jump, self.states[*move_path].clone()));
            }
        }
    }

    /// Runs `steps` under a new label, and undoes them.
    fn labelled(&mut self, steps: &[Step]) -> Option<JoinPoint> {
        let (trail, first_fact, seen) = (self.trail.len(), self.found.facts.next_id(), [self.log.len(); 4]);
        self.labels.push(JoinPoint {
            trail,
            first_fact,
            seen,
            jumps: Vec::new(),
            excused: BTreeSet::new(),
            arrivals: BTreeMap::new(),
        });
        self.steps(steps);
        let label = self.labels.pop()?;
        self.undo(label.trail);
        Some(label).filter(|label| !label.jumps.is_empty())
    }

    fn block(&mut self, steps: &[Step]) {
        let Some(label) = self.labelled(steps) else { return };
        self.reach = Reach::Live;
        for (move_path, arrivals) in label.arrivals.iter() {
            let state = match &arrivals[..] {
                [(_, only)] if Rc::ptr_eq(only, &self.states[*move_path]) => continue,
                [(_, only)] if label.jumps.len() == 1 => {
                    only.iter().map(|&fact| self.leave(fact, &label.jumps)).collect()
                }
                _ => self.join(&label, arrivals),
            };
            self.set(*move_path, state);
        }
    }

    /// A second pass is enough, as a step sets a state whatever it was. A loop that is met again, in
    /// an outer loop's second pass, starts from what it found before and needs only one.
    fn repeat(&mut self, steps: &[Step]) {
        let id = steps.as_ptr().addr();
        let mut goes_round = false;
        for _ in 0..if self.back_edges.contains_key(&id) { 1 } else { 2 } {
            let mut back = self.back_edges.remove(&id).unwrap_or_default();
            for (move_path, facts) in back.iter() {
                let state = self.merge(&[&self.states[*move_path][..], facts].concat());
                self.set(*move_path, state);
            }
            self.reach = Reach::Live;
            let label = self.labelled(steps);
            goes_round = label.is_some();
            if let Some(label) = label {
                for (move_path, arrivals) in label.arrivals.iter() {
                    let mut facts = Vec::new();
                    for (state, jumps) in label.spans(arrivals) {
                        state.iter().for_each(|&fact| facts.push(self.leave(fact, jumps)));
                    }
                    back.insert(*move_path, facts);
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
    /// The branches whose divergence would excuse the fact. If the claim behind its blame is disproved, the other
    /// branch leaves the value live too, so there are none.
    pub fn passed(&self, fact: FactId) -> &[ExitId] {
        let is_stale = self.facts[fact].blame.is_some() && self.blame(fact).is_none();
        if is_stale { &[] } else { &self.facts[fact].passed }
    }

    /// The branch to blame for this fact, unless the other branches turned out not to consume the value either.
    pub fn blame(&self, fact: FactId) -> Option<ExitId> {
        let blame = self.facts[fact].blame?;
        blame.because.is_none_or(|claim| !self.disproved[claim]).then_some(blame.branch)
    }
}
