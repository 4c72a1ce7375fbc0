//! Keeps the [history](crate::flow::history) of each move path in its facts.

use super::{EMPTY, Fact, Runner, Status};
use crate::flow::history::{Histories, History};
use crate::flow::steps::{MovePathId, PastId};
use crate::known::methods::never_finishes;
use std::rc::Rc;

impl Runner<'_> {
    pub(super) fn history(&self, move_path: MovePathId) -> History {
        let facts = self.states[move_path].iter().map(|&fact| &self.found.facts[fact]);
        let facts = facts.filter(|fact| !matches!(fact.status, Status::Gone | Status::Empty));
        facts.map(|fact| fact.history.clone()).reduce(|a, b| a.union(&b)).unwrap_or_default()
    }

    /// Gives the move path and its fields a new status, as they are used or moved. Their histories go on.
    pub(super) fn go_on(&mut self, move_path: MovePathId, status: &Status) {
        for part in self.subtree(move_path) {
            let history = self.history(part);
            let history = if matches!(status, Status::Moved(_)) { history } else { history.used() };
            let fact = self.add(Fact { history, ..Fact::new(status.clone()) });
            self.set(part, Rc::from([fact]));
        }
    }

    fn rewrite(&mut self, move_path: MovePathId, change: &dyn Fn(&History) -> History) {
        self.replace_facts(move_path, &|id, old| {
            let history = (id > EMPTY).then(|| change(&old.history))?;
            (history != old.history).then(|| Fact { history, ..old.clone() })
        });
    }

    /// The move path is read, so no call is its last use.
    pub(super) fn note_read(&mut self, move_path: MovePathId) {
        self.rewrite(move_path, &History::used);
    }

    pub(super) fn note_call(&mut self, move_path: MovePathId, name: &String) {
        let own = &self.program.variables[self.program.move_paths[move_path].variable].own;
        if !never_finishes(name) || own.as_ref().is_some_and(|own| own.annotation.is_some()) {
            self.rewrite(move_path, &|history| history.calling(name));
        }
    }

    pub(super) fn remember(&mut self, past: PastId) {
        let (move_path, move_paths) = (self.program.pasts[past], &self.program.move_paths);
        for part in self.subtree(move_path) {
            let path = move_paths[part].path[move_paths[move_path].path.len()..].to_vec();
            let histories = Histories::one(path, self.history(part));
            self.found.pasts[past].absorb(&histories);
        }
    }

    pub(super) fn recall(&mut self, move_path: MovePathId, past: PastId) {
        let (histories, move_paths) = (self.found.pasts[past].clone(), &self.program.move_paths);
        for part in self.subtree(move_path) {
            let history = histories.at(&move_paths[part].path[move_paths[move_path].path.len()..]);
            self.rewrite(part, &|_| history.clone());
        }
    }
}
