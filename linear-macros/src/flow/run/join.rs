//! Where paths meet: one state from many, and which branch is to blame for it.

use super::{Blame, EMPTY, FateId, Label, MAX_EXCUSES, Runner, State, Status};
use crate::flow::steps::{Ends, ExitId};

impl Runner<'_> {
    pub(super) fn is_plainly_live(&self, fate: FateId) -> bool {
        match self.found.fates[fate].status {
            Status::Live(_) => true,
            Status::Claimed(_, claim) => self.found.disproved[claim],
            _ => false,
        }
    }

    /// The fates as one state, with a single one for all that are live and that no branch answers for.
    pub(super) fn merge(&self, mut fates: Vec<FateId>) -> State {
        fates.sort_unstable();
        fates.dedup();
        let mut has_live = false;
        fates.retain(|&fate| {
            let is_blamed = self.found.blame(fate).is_some();
            is_blamed || !self.is_plainly_live(fate) || !std::mem::replace(&mut has_live, true)
        });
        fates.into()
    }

    pub(super) fn join(&mut self, label: &Label, arrivals: &[(usize, State)]) -> State {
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
    pub(super) fn weaken(&mut self, fate: FateId, branch: ExitId) -> FateId {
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
    pub(super) fn unprovable(&mut self, fate: FateId) -> Option<Status> {
        let site = match self.found.fates[fate].status {
            Status::Moved(_) => None,
            Status::Claimed(site, _) => site,
            _ => return None,
        };
        self.found.disproved.push(false);
        Some(Status::Claimed(site, self.found.disproved.len() - 1))
    }

    /// A fate that is already blamed, as it leaves a further branch.
    pub(super) fn pass(&mut self, fate: FateId, branch: ExitId) -> FateId {
        if self.program.exits[branch].ends.calls().is_empty() || self.found.fates[fate].passed.len() >= MAX_EXCUSES {
            return fate;
        }
        let mut passed = self.found.fates[fate].clone();
        passed.passed.push(branch);
        self.found.fates.push(passed);
        self.found.fates.len() - 1
    }
}
