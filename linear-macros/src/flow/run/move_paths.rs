//! What each use of a move path does to its state.

use super::{ClaimId, EMPTY, Fact, Record, Runner, State, Status};
use crate::flow::steps::{ExitId, MovePathId, Use};
use crate::flow::{Consumer, Shape, SpanRange, SubjectId};
use std::rc::Rc;

impl Runner<'_> {
    /// The move path, and every field within it that is tracked apart.
    pub(super) fn subtree(&self, move_path: MovePathId) -> Vec<MovePathId> {
        let mut move_paths = vec![move_path];
        let mut next = 0;
        while let Some(&parent) = move_paths.get(next) {
            move_paths.extend(self.program.fields(parent).map(|(_, child)| child));
            next += 1;
        }
        move_paths
    }

    pub(super) fn spread(&mut self, move_path: MovePathId, state: &State) {
        for move_path in self.subtree(move_path) {
            self.set(move_path, state.clone());
        }
    }

    pub(super) fn set_all(&mut self, move_path: MovePathId, status: Status) {
        let fact = self.add(Fact::new(status));
        self.spread(move_path, &Rc::from([fact]));
    }

    /// The move path is used again, so an earlier use only borrowed it, and an earlier move was a copy.
    pub(super) fn prove_unconsumed(&mut self, move_path: MovePathId) {
        for &fact in self.states[move_path].iter() {
            match self.found.facts[fact].status {
                Status::Claimed(_, claim) => self.found.disproved[claim] = true,
                Status::Moved(moved) => self.found.copied[moved] = true,
                _ => {}
            }
        }
    }

    /// Whether a pattern on `whole` leaves all of its field `part`, which may therefore have been moved already.
    fn is_left_alone(&self, part: MovePathId, whole: MovePathId, how: &Use) -> bool {
        let (Use::Open(left, _), move_paths) = (how, &self.program.move_paths) else { return false };
        let path = move_paths[part].path.get(move_paths[whole].path.len()..).unwrap_or_default();
        !path.is_empty() && path.iter().fold(left.clone(), |shape, key| shape.field(key)) == Shape::All
    }

    pub(super) fn apply(&mut self, move_path: MovePathId, how: &Use) {
        let mut owner = move_path;
        while let (false, Some(parent)) = (self.program.move_paths[owner].apart, self.program.move_paths[owner].parent)
        {
            owner = parent;
        }
        let move_paths = if owner == move_path { self.subtree(move_path) } else { vec![owner] };
        for &part in move_paths.iter().filter(|part| !self.is_left_alone(**part, move_path, how)).collect::<Vec<_>>() {
            self.prove_unconsumed(part);
        }
        // A field cannot be used once the whole is gone.
        let program = self.program;
        for whole in std::iter::successors(program.move_paths[owner].parent, |path| program.move_paths[*path].parent) {
            self.prove_unconsumed(whole);
        }
        let variable = self.program.move_paths[move_path].variable;
        match how {
            Use::Read if self.program.variables[variable].own.as_ref().is_none_or(|own| own.annotation.is_none()) => {
                move_paths.into_iter().for_each(|part| self.note_read(part));
            }
            Use::Read | Use::Write if owner != move_path => self.note_read(owner),
            Use::Read | Use::Write => self.go_on(move_path, &Status::Live(self.program.variables[variable].at)),
            Use::Move => {
                self.found.moved[variable] = true;
                self.go_on(move_path, &Status::Moved(move_path));
            }
            Use::Site(site) => {
                self.found.moved[variable] |= self.program.is_trusted(*site);
                self.go_on(move_path, &Status::Claimed(Some(*site), ClaimId::of(*site)));
                if let Some(name) = self.program.sites[*site].call.as_ref().and_then(Consumer::method) {
                    self.note_call(move_path, name);
                }
            }
            Use::Open(shape, at) => {
                self.found.moved[variable] |= *shape != Shape::All;
                self.open(move_path, shape, *at);
            }
        }
    }

    pub(super) fn open(&mut self, move_path: MovePathId, shape: &Shape, at: SpanRange) {
        if *shape == Shape::All {
            return;
        }
        let program = self.program;
        for (key, child) in program.fields(move_path) {
            self.open(child, &shape.field(key), at);
        }
        let shape = program.own_part(move_path, shape);
        let mut before = Vec::new();
        for &fact in self.states[move_path].iter() {
            before.push(match &self.found.facts[fact].status {
                Status::Gone | Status::Empty => Shape::Nothing,
                Status::Opened(before, _) => before.clone(),
                _ => Shape::All,
            });
        }
        let left = Shape::union_of(&before).intersect(&shape);
        let history = self.history(move_path);
        let fact =
            if left.is_nothing() { EMPTY } else { self.add(Fact { history, ..Fact::new(Status::Opened(left, at)) }) };
        self.set(move_path, Rc::from([fact]));
    }

    pub(super) fn overwrite(&mut self, move_path: MovePathId, exit: ExitId, typed_by: Option<SubjectId>, deref: bool) {
        let program = self.program;
        let at = program.exits[exit].at;
        let depth = program.move_paths[move_path].path.len();
        // If what holds the place was used whole and is now written into, it was only lent.
        let was_lent = |status: &Status| match *status {
            Status::Claimed(Some(site), _) if deref && program.sites[site].call.is_none() => true,
            Status::Claimed(Some(site), _) => program.move_paths[program.sites[site].move_path].path.len() < depth,
            Status::Claimed(None, _) => deref,
            Status::Moved(moved) => deref || program.move_paths[moved].path.len() < depth,
            Status::Empty | Status::Opened(..) => deref && program.move_paths[move_path].is_matched,
            _ => false,
        };
        if self.states[move_path].iter().any(|&fact| was_lent(&self.found.facts[fact].status)) {
            self.prove_unconsumed(move_path);
            let evidence = self.evidence(&self.states[move_path]);
            self.go_on(move_path, &Status::Live(at));
            self.revise(move_path, &|_| evidence.clone());
        }
        // `typed_by` has the type of the place itself, so its fields are still asked about through their variable.
        for part in self.subtree(move_path) {
            self.record(part, exit, typed_by.filter(|_| part == move_path));
        }
    }

    pub(super) fn record(&mut self, move_path: MovePathId, exit: ExitId, typed_by: Option<SubjectId>) {
        for &fact in self.states[move_path].iter() {
            if !matches!(self.found.facts[fact].status, Status::Gone | Status::Empty | Status::Moved(_)) {
                self.found.records.insert(Record { exit, move_path, fact, typed_by });
            }
        }
    }
}
