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

use super::steps::{Ends, ExitId, Program, SiteId, SlotId, Step, Use};
use super::{At, Shape, SubjectId};
use std::collections::{BTreeMap, BTreeSet};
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
    /// The branches that it has come through since it was blamed, and that may diverge.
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
    pub records: BTreeSet<Record>,
    pub fates: Vec<Fate>,
    /// By claim.
    pub disproved: Vec<bool>,
    /// By slot: it is used after a move.
    pub copied: Vec<bool>,
    /// By variable: some path moves it, or a part of it.
    pub moved: Vec<bool>,
    /// By draft.
    pub reached: Vec<bool>,
    /// The consumers of live values that stand after an endless loop.
    pub stranded: Vec<(SlotId, Option<SiteId>)>,
}

struct Label {
    trail: usize,
    first_fate: FateId,
    /// How much of the log the last jump saw: for the join, then for each kind of drop.
    seen: [usize; 4],
    jumps: Vec<ExitId>,
    /// For each slot that changed: its state, from which jump on.
    arrivals: BTreeMap<SlotId, Vec<(usize, State)>>,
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
    back_edges: BTreeMap<usize, BTreeMap<SlotId, Vec<FateId>>>,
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
        back_edges: BTreeMap::new(),
        reach: Reach::Live,
    };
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

    fn fate(&mut self, status: Status, blame: Option<Blame>) -> FateId {
        self.found.fates.push(Fate { status, blame, passed: Vec::new() });
        self.found.fates.len() - 1
    }

    fn subtree(&self, slot: SlotId) -> Vec<SlotId> {
        let mut slots = vec![slot];
        let mut next = 0;
        while let Some(&parent) = slots.get(next) {
            if !self.program.slots[parent].children.is_empty() {
                slots.extend(self.program.fields(parent).map(|(_, child)| child));
            }
            next += 1;
        }
        slots
    }

    fn spread(&mut self, slot: SlotId, state: &State) {
        for slot in self.subtree(slot) {
            self.set(slot, state.clone());
        }
    }

    fn set_all(&mut self, slot: SlotId, status: Status) {
        let fate = self.fate(status, None);
        self.spread(slot, &Rc::from([fate]));
    }

    /// Draws what follows from the slot being used at all.
    fn prove_unconsumed(&mut self, slot: SlotId) {
        for &fate in self.states[slot].iter() {
            match self.found.fates[fate].status {
                Status::Claimed(_, claim) => self.found.disproved[claim] = true,
                Status::Moved(moved) => self.found.copied[moved] = true,
                _ => {}
            }
        }
    }

    fn apply(&mut self, slot: SlotId, how: &Use) {
        let mut owner = slot;
        while let (false, Some(parent)) = (self.program.slots[owner].apart, self.program.slots[owner].parent) {
            owner = parent;
        }
        let slots = if owner == slot { self.subtree(slot) } else { vec![owner] };
        for &slot in &slots {
            self.prove_unconsumed(slot);
        }
        let variable = self.program.slots[slot].variable;
        match how {
            Use::Read if self.program.variables[variable].own.as_ref().is_none_or(|own| own.duty.is_none()) => {}
            Use::Read | Use::Write if owner != slot => {}
            Use::Read | Use::Write => self.set_all(slot, Status::Live(self.program.variables[variable].at)),
            Use::Move => {
                self.found.moved[variable] = true;
                self.set_all(slot, Status::Moved(slot));
            }
            Use::Site(site) => {
                self.found.moved[variable] |= self.program.is_trusted(*site);
                self.set_all(slot, Status::Claimed(Some(*site), *site));
            }
            Use::Open(shape, at) => {
                self.found.moved[variable] |= *shape != Shape::All;
                self.open(slot, shape, *at);
            }
        }
    }

    fn open(&mut self, slot: SlotId, shape: &Shape, at: At) {
        if *shape == Shape::All {
            return;
        }
        let program = self.program;
        for (key, child) in program.fields(slot) {
            self.open(child, &shape.field(key), at);
        }
        let shape = program.own_part(slot, shape);
        let before = self.states[slot].iter().map(|&fate| match &self.found.fates[fate].status {
            Status::Gone | Status::Empty => Shape::Nothing,
            Status::Opened(before, _) => before.clone(),
            _ => Shape::All,
        });
        let left = Shape::union_of(&before.collect::<Vec<_>>()).intersect(&shape);
        let fate = if left.is_nothing() { EMPTY } else { self.fate(Status::Opened(left, at), None) };
        self.set(slot, Rc::from([fate]));
    }

    fn overwrite(&mut self, slot: SlotId, exit: ExitId, typed_by: Option<SubjectId>, deref: bool) {
        let program = self.program;
        let at = program.exits[exit].at;
        let depth = program.slots[slot].path.len();
        // If what holds the place was used whole and is now written into, it was only lent.
        let was_lent = |status: &Status| match *status {
            Status::Claimed(Some(site), _) if deref && program.sites[site].call.is_none() => true,
            Status::Claimed(Some(site), _) => program.slots[program.sites[site].slot].path.len() < depth,
            Status::Claimed(None, _) => deref,
            Status::Moved(moved) => deref || program.slots[moved].path.len() < depth,
            _ => false,
        };
        if self.states[slot].iter().any(|&fate| was_lent(&self.found.fates[fate].status)) {
            self.prove_unconsumed(slot);
            self.set_all(slot, Status::Live(at));
        }
        // The fields within the place are asked about through their variable, as ever.
        for part in self.subtree(slot) {
            self.record(part, exit, typed_by.filter(|_| part == slot));
        }
    }

    fn record(&mut self, slot: SlotId, exit: ExitId, typed_by: Option<SubjectId>) {
        for &fate in self.states[slot].iter() {
            if !matches!(self.found.fates[fate].status, Status::Gone | Status::Empty | Status::Moved(_)) {
                self.found.records.insert(Record { exit, slot, fate, typed_by });
            }
        }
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
                    self.found.stranded.push((*slot, site));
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
            for index in std::mem::replace(seen, self.log.len())..self.log.len() {
                let slot = self.log[index].0;
                if is_inside(slot) {
                    self.record(slot, exit, None);
                }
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
            let arrivals = label.arrivals.entry(*slot).or_default();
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
        self.labels.push(Label { trail, first_fate, seen, jumps: Vec::new(), arrivals: BTreeMap::new() });
        self.steps(steps);
        let label = self.labels.pop()?;
        self.undo(label.trail);
        Some(label).filter(|label| !label.jumps.is_empty())
    }

    fn block(&mut self, steps: &[Step]) {
        let Some(label) = self.labelled(steps) else { return };
        self.reach = Reach::Live;
        for (slot, arrivals) in &label.arrivals {
            let state = match &arrivals[..] {
                [(_, only)] if Rc::ptr_eq(only, &self.states[*slot]) => continue,
                [(_, only)] if label.jumps.len() == 1 => only.clone(),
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
        for _ in 0..if self.back_edges.contains_key(&id) { 1 } else { 2 } {
            let mut back = self.back_edges.remove(&id).unwrap_or_default();
            for (slot, fates) in &back {
                let state = self.merge(self.states[*slot].iter().chain(fates).copied().collect());
                self.set(*slot, state);
            }
            self.reach = Reach::Live;
            let label = self.labelled(steps);
            goes_round = label.is_some();
            for (slot, arrivals) in label.into_iter().flat_map(|label| label.arrivals) {
                back.insert(slot, arrivals.iter().flat_map(|(_, state)| state.iter().copied()).collect());
            }
            let is_settled = back.is_empty();
            self.back_edges.insert(id, back);
            if is_settled {
                break;
            }
        }
        self.reach = if goes_round { Reach::Endless } else { Reach::Dead };
    }

    fn is_plainly_live(&self, fate: FateId) -> bool {
        match self.found.fates[fate].status {
            Status::Live(_) => true,
            Status::Claimed(_, claim) => self.found.disproved[claim],
            _ => false,
        }
    }

    /// The fates as one state, with a single one for all that are live and that no branch answers for.
    fn merge(&self, mut fates: Vec<FateId>) -> State {
        fates.sort_unstable();
        fates.dedup();
        let mut has_live = false;
        fates.retain(|&fate| {
            let is_blamed = self.found.blame(fate).is_some();
            is_blamed || !self.is_plainly_live(fate) || !std::mem::replace(&mut has_live, true)
        });
        fates.into()
    }

    fn join(&mut self, label: &Label, arrivals: &[(usize, State)]) -> State {
        let program = self.program;
        let mut fates = Vec::new();
        // First what may have been consumed, as that decides whether anyone is to blame.
        let mut because = None;
        for (jump, state) in arrivals {
            let may_diverge = !program.exits[label.jumps[*jump]].ends.calls().is_empty();
            for &fate in state.iter().filter(|&&fate| fate >= label.first_fate || fate <= EMPTY) {
                if self.is_plainly_live(fate) {
                    continue;
                }
                let fate = if may_diverge { self.weaken(fate, label.jumps[*jump]) } else { fate };
                match self.found.fates[fate].status {
                    Status::Opened(..) => {}
                    Status::Claimed(_, claim) => because = because.or(Some(Some(claim))),
                    _ => because = Some(None),
                }
                fates.push(fate);
            }
        }
        let mut excuses = 0;
        for (index, (first, state)) in arrivals.iter().enumerate() {
            let end = arrivals.get(index + 1).map_or(label.jumps.len(), |(next, _)| *next);
            let mut has_live = false;
            for &fate in state.iter() {
                let is_new = fate >= label.first_fate;
                let is_live = self.is_plainly_live(fate);
                if fate <= EMPTY || (is_new && !is_live) {
                    continue;
                }
                if is_new && self.found.blame(fate).is_some() {
                    fates.push(self.pass(fate, label.jumps[*first]));
                    continue;
                }
                // What was consumed before the choice must not be disproved through a branch that diverges.
                let may_diverge = |jump: &ExitId| !program.exits[*jump].ends.calls().is_empty();
                if !is_live && label.jumps[*first..end].iter().take(MAX_EXCUSES).any(may_diverge) {
                    if let Some(status) = self.unprovable(fate) {
                        fates.push(self.fate(status, self.found.fates[fate].blame));
                        continue;
                    }
                }
                let is_owed = is_live || matches!(self.found.fates[fate].status, Status::Opened(..));
                let Some(because) = because.filter(|_| is_owed) else {
                    fates.push(fate);
                    continue;
                };
                if is_live && std::mem::replace(&mut has_live, true) {
                    continue;
                }
                for &branch in &label.jumps[*first..end] {
                    let is_certain = matches!(program.exits[branch].ends, Ends::Certain);
                    if program.exits[branch].kinds == 0 || excuses > MAX_EXCUSES {
                        fates.push(fate);
                        break;
                    }
                    fates.push(self.fate(self.found.fates[fate].status.clone(), Some(Blame { branch, because })));
                    excuses += 1;
                    if is_certain {
                        break;
                    }
                }
            }
        }
        self.merge(fates)
    }

    /// The fate as it leaves a branch that may diverge. A later use then proves nothing about what
    /// came before, and a loss is excused if the branch does diverge.
    fn weaken(&mut self, fate: FateId, branch: ExitId) -> FateId {
        let (blame, claim) = (self.found.fates[fate].blame, self.found.disproved.len());
        let Some(status) = self.unprovable(fate) else {
            let Status::Opened(..) = self.found.fates[fate].status else { return fate };
            if blame.is_some() {
                return self.pass(fate, branch);
            }
            return self.fate(self.found.fates[fate].status.clone(), Some(Blame { branch, because: None }));
        };
        let weakened = self.fate(status, blame.or(Some(Blame { branch, because: Some(claim) })));
        self.found.fates[weakened].passed = self.found.fates[fate].passed.clone();
        if blame.is_some() { self.pass(weakened, branch) } else { weakened }
    }

    /// A move or a claim, under a new claim that can be disproved by itself.
    fn unprovable(&mut self, fate: FateId) -> Option<Status> {
        let site = match self.found.fates[fate].status {
            Status::Moved(_) => None,
            Status::Claimed(site, _) => site,
            _ => return None,
        };
        self.found.disproved.push(false);
        Some(Status::Claimed(site, self.found.disproved.len() - 1))
    }

    /// A fate that is already blamed, as it leaves a further branch.
    fn pass(&mut self, fate: FateId, branch: ExitId) -> FateId {
        if self.program.exits[branch].ends.calls().is_empty() || self.found.fates[fate].passed.len() >= MAX_EXCUSES {
            return fate;
        }
        let mut passed = self.found.fates[fate].clone();
        passed.passed.push(branch);
        self.found.fates.push(passed);
        self.found.fates.len() - 1
    }
}

impl Findings {
    /// The branch that answers for this fate, if one still does.
    pub fn blame(&self, fate: FateId) -> Option<ExitId> {
        let blame = self.fates[fate].blame?;
        blame.because.is_none_or(|claim| !self.disproved[claim]).then_some(blame.branch)
    }
}
