//! Where paths meet: one state from many, and which branch is to blame for it.

use super::{Blame, ClaimId, EMPTY, Fate, FateId, Label, MAX_EXCUSES, Runner, State, Status};
use crate::base::table::Set;
use crate::flow::steps::{Ends, ExitId};

/// A slot's state, and the jumps that brought it.
type Arrival<'a> = (&'a [FateId], &'a [ExitId]);

impl Label {
    pub(super) fn spans<'a>(&'a self, arrivals: &'a [(usize, State)]) -> Vec<Arrival<'a>> {
        let mut spans = Vec::new();
        for (index, (first, state)) in arrivals.iter().enumerate() {
            let end = arrivals.get(index + 1).map_or(self.jumps.len(), |(next, _)| *next);
            spans.push((&state[..], &self.jumps[*first..end]));
        }
        spans
    }
}

impl Runner<'_> {
    fn is_plainly_live(&self, fate: FateId) -> bool {
        match self.found.fates[fate].status {
            Status::Live(_) => true,
            Status::Claimed(_, claim) => self.found.disproved[claim],
            _ => false,
        }
    }

    fn may_diverge(&self, branch: ExitId) -> bool {
        !self.program.exits[branch].ends.calls().is_empty()
    }

    /// The fates as one state. If one is live for certain and no branch answers for it, it stands for
    /// all such.
    pub(super) fn merge(&self, all: &[FateId]) -> State {
        let mut distinct = Set::default();
        for &fate in all {
            distinct.insert(fate);
        }
        let mut fates = distinct.to_vec();
        let is_plain = |fate: FateId| self.is_plainly_live(fate) && self.found.blame(fate).is_none();
        if let Some(certain) = fates.iter().copied().find(|&fate| is_plain(fate) && self.found.passed(fate).is_empty())
        {
            fates.retain(|&fate| fate == certain || !is_plain(fate));
        }
        fates.into()
    }

    pub(super) fn join(&mut self, label: &Label, arrivals: &[(usize, State)]) -> State {
        let (mut fates, mut owed) = (Vec::new(), Vec::new());
        // `Some` once a branch may have consumed the value, with the claim that says so if there is doubt.
        let mut because: Option<Option<ClaimId>> = None;
        for (state, branches) in label.spans(arrivals) {
            for &fate in state {
                let is_new = fate >= label.first_fate;
                let is_owed = self.is_plainly_live(fate) || matches!(self.found.fates[fate].status, Status::Opened(..));
                if is_owed && !(is_new && self.found.blame(fate).is_some()) {
                    owed.push((fate, branches));
                    continue;
                }
                let fate = self.leave(fate, branches);
                match self.found.fates[fate].status {
                    _ if is_owed || !(is_new || fate <= EMPTY) => {}
                    Status::Claimed(_, claim) => because = because.or(Some(Some(claim))),
                    _ => because = Some(None),
                }
                fates.push(fate);
            }
        }
        for (fate, branches) in owed {
            match because {
                Some(because) => self.blame(fate, branches, because, &mut fates),
                None => fates.push(self.leave(fate, branches)),
            }
        }
        self.merge(&fates)
    }

    /// Adds a copy of the fate for each branch that could be the one to lose the value.
    fn blame(&mut self, fate: FateId, branches: &[ExitId], because: Option<ClaimId>, fates: &mut Vec<FateId>) {
        for (index, &branch) in branches.iter().enumerate() {
            let exit = &self.program.exits[branch];
            if exit.kinds == 0 || index > MAX_EXCUSES {
                return fates.push(fate);
            }
            let passed = self.passing(fate, &[branch]);
            let blamed =
                Fate { status: self.found.fates[fate].status.clone(), blame: Some(Blame { branch, because }), passed };
            fates.push(self.add(blamed));
            if matches!(exit.ends, Ends::Certain) {
                return;
            }
        }
    }

    /// What the fate has passed, once it has come by one of `branches`.
    fn passing(&self, fate: FateId, branches: &[ExitId]) -> Vec<ExitId> {
        let mut passed = self.found.passed(fate).to_vec();
        if let [branch] = branches {
            if self.may_diverge(*branch) && passed.len() < MAX_EXCUSES && !passed.contains(branch) {
                passed.push(*branch);
            }
        }
        passed
    }

    /// The fate as it leaves by one of `branches`. If that may diverge, a loss is excused when it does,
    /// and a later use proves nothing about a move or a claim that came before.
    pub(super) fn leave(&mut self, fate: FateId, branches: &[ExitId]) -> FateId {
        if fate <= EMPTY || !branches.iter().take(MAX_EXCUSES).any(|&branch| self.may_diverge(branch)) {
            return fate;
        }
        let claim = self.found.disproved.len();
        self.found.disproved.push(false);
        let status = match self.found.fates[fate].status.clone() {
            Status::Moved(_) => Status::Claimed(None, claim),
            Status::Claimed(site, _) if !self.is_plainly_live(fate) => Status::Claimed(site, claim),
            other => other,
        };
        let blame = self.found.blame(fate).and(self.found.fates[fate].blame);
        self.add(Fate { status, blame, passed: self.passing(fate, branches) })
    }
}
