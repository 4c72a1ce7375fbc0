//! Keeps the [evidence](crate::flow::evidence) about each move path in its facts.
//!
//! Every use but a read makes a new fact, which has none. So knowledge ends by default, and only these steps give it.

use super::{Fact, FactId, Runner, Status};
use crate::flow::Shape;
use crate::flow::evidence::Evidence;
use crate::flow::steps::{ExitId, Lesson, MovePathId, ObservationId};

/// What is known of a place at one step, over all the paths that reach it.
#[derive(Clone)]
pub struct Observation {
    pub evidence: Evidence,
    /// What it may hold, by that evidence and that about its fields.
    pub shape: Shape,
    /// The two leave out the paths that have come through these branches, each of which ends in a call that may diverge.
    pub excused: Vec<ExitId>,
}

impl Default for Observation {
    fn default() -> Self {
        Self { evidence: Evidence::unreached(), shape: Shape::Nothing, excused: Vec::new() }
    }
}

impl Observation {
    /// The evidence, with no path left out.
    fn certain(&self) -> Evidence {
        if self.excused.is_empty() { self.evidence.clone() } else { Evidence::default() }
    }
}

impl Runner<'_> {
    fn is_leaf(&self, move_path: MovePathId) -> bool {
        self.program.fields(move_path).next().is_none()
    }

    pub(super) fn evidence(&self, facts: &[FactId]) -> Evidence {
        facts.iter().fold(Evidence::unreached(), |all, &fact| all.or(&self.found.facts[fact].evidence))
    }

    pub(super) fn learn(&mut self, move_path: MovePathId, lesson: &Lesson) {
        let new = match lesson {
            Lesson::Shown(evidence) => evidence.clone(),
            Lesson::Same(observation) => self.found.observations[*observation].certain(),
            Lesson::SameIfStd(observation) => self.found.observations[*observation].certain().of_std(),
            Lesson::Forget => {
                return self
                    .subtree(move_path)
                    .into_iter()
                    .for_each(|part| self.revise(part, &|_| Evidence::default()));
            }
        };
        // What has fields is a struct, and no sign is about one.
        if new.is_known() && self.is_leaf(move_path) {
            self.revise(move_path, &|old| old.and(&new));
        }
    }

    pub(super) fn revise(&mut self, move_path: MovePathId, change: &dyn Fn(&Evidence) -> Evidence) {
        self.replace_facts(move_path, &|_, old| {
            let evidence = change(&old.evidence);
            (evidence != old.evidence && !matches!(old.status, Status::Gone)).then(|| Fact { evidence, ..old.clone() })
        });
    }

    pub(super) fn observe(&mut self, id: ObservationId) {
        let (move_path, move_paths) = (self.program.observations[id], &self.program.move_paths);
        let mut seen = self.found.observations[id].clone();
        for part in self.subtree(move_path) {
            let mut facts = self.states[part].to_vec();
            facts.retain(|&fact| match self.found.passed(fact).first() {
                Some(&branch) if !self.found.facts[fact].evidence.is_known() => {
                    seen.excused.extend(Some(branch).filter(|branch| !seen.excused.contains(branch)));
                    false
                }
                _ => true,
            });
            let evidence = self.evidence(&facts);
            let shape = self.program.own_part(part, &Shape::emptied(&evidence));
            seen.shape = seen.shape.union(&shape.within(&move_paths[part].path[move_paths[move_path].path.len()..]));
            if part == move_path {
                seen.evidence = seen.evidence.or(&evidence);
            }
        }
        self.found.observations[id] = seen;
    }
}
