//! What each use of a slot does to its state.

use super::{EMPTY, Record, Runner, State, Status};
use crate::flow::steps::{ExitId, SlotId, Use};
use crate::flow::{At, Shape, SubjectId};
use std::rc::Rc;

impl Runner<'_> {
    pub(super) fn subtree(&self, slot: SlotId) -> Vec<SlotId> {
        let mut slots = vec![slot];
        let mut next = 0;
        while let Some(&parent) = slots.get(next) {
            if !self.program.slots[parent].children.is_empty() {
                for (_, child) in self.program.fields(parent) {
                    slots.push(*child);
                }
            }
            next += 1;
        }
        slots
    }

    pub(super) fn spread(&mut self, slot: SlotId, state: &State) {
        for slot in self.subtree(slot) {
            self.set(slot, state.clone());
        }
    }

    pub(super) fn set_all(&mut self, slot: SlotId, status: Status) {
        let fate = self.fate(status);
        self.spread(slot, &Rc::from([fate]));
    }

    /// Draws what follows from the slot being used at all.
    pub(super) fn prove_unconsumed(&mut self, slot: SlotId) {
        for &fate in self.states[slot].iter() {
            match self.found.fates[fate].status {
                Status::Claimed(_, claim) => self.found.disproved[claim] = true,
                Status::Moved(moved) => self.found.copied[moved] = true,
                _ => {}
            }
        }
    }

    pub(super) fn apply(&mut self, slot: SlotId, how: &Use) {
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

    pub(super) fn open(&mut self, slot: SlotId, shape: &Shape, at: At) {
        if *shape == Shape::All {
            return;
        }
        let program = self.program;
        for (key, child) in program.fields(slot) {
            self.open(*child, &shape.field(key), at);
        }
        let shape = program.own_part(slot, shape);
        let mut before = Vec::new();
        for &fate in self.states[slot].iter() {
            before.push(match &self.found.fates[fate].status {
                Status::Gone | Status::Empty => Shape::Nothing,
                Status::Opened(before, _) => before.clone(),
                _ => Shape::All,
            });
        }
        let left = Shape::union_of(&before).intersect(&shape);
        let fate = if left.is_nothing() { EMPTY } else { self.fate(Status::Opened(left, at)) };
        self.set(slot, Rc::from([fate]));
    }

    pub(super) fn overwrite(&mut self, slot: SlotId, exit: ExitId, typed_by: Option<SubjectId>, deref: bool) {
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

    pub(super) fn record(&mut self, slot: SlotId, exit: ExitId, typed_by: Option<SubjectId>) {
        for &fate in self.states[slot].iter() {
            if !matches!(self.found.fates[fate].status, Status::Gone | Status::Empty | Status::Moved(_)) {
                self.found.records.insert(Record { exit, slot, fate, typed_by });
            }
        }
    }
}
