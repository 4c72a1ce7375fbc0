//! Where paths meet: one state from many, and which branch is to blame for it.

use super::{Blame, ClaimId, EMPTY, Fact, FactId, JoinPoint, MAX_EXCUSES, Runner, State, Status};
use crate::flow::steps::{Divergence, ExitId};

/// A move path's state, and the jumps that brought it.
type Arrival<'a> = (&'a [FactId], &'a [ExitId]);

impl JoinPoint {
    /// Each state, with all the jumps that arrived while it held.
    pub(super) fn spans<'a>(&'a self, arrivals: &'a [(usize, State)]) -> Vec<Arrival<'a>> {
        let ends = arrivals.iter().skip(1).map(|(next, _)| *next).chain([self.jumps.len()]);
        arrivals.iter().zip(ends).map(|((first, state), end)| (&state[..], &self.jumps[*first..end])).collect()
    }
}

impl Runner<'_> {
    fn is_plainly_live(&self, fact: FactId) -> bool {
        match self.found.facts[fact].status {
            Status::Live(_) => true,
            Status::Claimed(_, claim) => self.found.disproved[claim],
            _ => false,
        }
    }

    fn may_diverge(&self, branch: ExitId) -> bool {
        !self.program.exits[branch].divergence.calls().is_empty()
    }

    /// The facts as one state. A live fact with no blame and no excuse is the worst case, so it replaces the other
    /// unblamed live ones, which keeps states small.
    pub(super) fn merge(&mut self, all: &[FactId]) -> State {
        let mut facts = all.to_vec();
        facts.sort_unstable();
        facts.dedup();
        let is_plain = |fact: FactId| self.is_plainly_live(fact) && self.found.blame(fact).is_none();
        if let Some(certain) = facts.iter().copied().find(|&fact| is_plain(fact) && self.found.passed(fact).is_empty())
        {
            // A path that may diverge keeps its excuse, where that is what spares a value that is otherwise empty.
            let is_shown = self.found.facts[certain].evidence.is_known();
            let is_plain = |fact: FactId| is_plain(fact) && (!is_shown || self.found.passed(fact).is_empty());
            let mut worst = self.found.facts[certain].clone();
            for replaced in facts.extract_if(.., |fact| is_plain(*fact)) {
                worst.history = worst.history.union(&self.found.facts[replaced].history);
                worst.evidence = worst.evidence.or(&self.found.facts[replaced].evidence);
            }
            let Fact { history, evidence, .. } = &self.found.facts[certain];
            facts.push(if (history, evidence) == (&worst.history, &worst.evidence) {
                certain
            } else {
                self.add(worst)
            });
            facts.sort_unstable();
        }
        facts.into()
    }

    /// The state after the label. If some branches consumed the value, each that left it live is blamed.
    pub(super) fn join(&mut self, label: &JoinPoint, arrivals: &[(usize, State)]) -> State {
        let (mut facts, mut live) = (Vec::new(), Vec::new());
        // `Some` once a branch may have consumed the value, with the claim that says so if there is doubt.
        let mut because: Option<Option<ClaimId>> = None;
        for (state, branches) in label.spans(arrivals) {
            for &fact in state {
                let is_new = fact >= label.first_fact;
                let is_live = self.is_plainly_live(fact) || matches!(self.found.facts[fact].status, Status::Opened(..));
                if is_live && !(is_new && self.found.blame(fact).is_some()) {
                    live.push((fact, branches));
                    continue;
                }
                let fact = self.leave(fact, branches);
                match self.found.facts[fact].status {
                    _ if is_live || !(is_new || fact <= EMPTY) => {}
                    Status::Claimed(_, claim) => because = because.or(Some(Some(claim))),
                    _ => because = Some(None),
                }
                facts.push(fact);
            }
        }
        for (fact, branches) in live {
            match because {
                Some(because) => self.blame(fact, branches, because, &mut facts),
                None => facts.push(self.leave(fact, branches)),
            }
        }
        self.merge(&facts)
    }

    /// Adds a copy of the fact for each branch that could be the one to lose the value.
    fn blame(&mut self, fact: FactId, branches: &[ExitId], because: Option<ClaimId>, facts: &mut Vec<FactId>) {
        for (index, &branch) in branches.iter().enumerate() {
            let exit = &self.program.exits[branch];
            if exit.kinds == 0 || index > MAX_EXCUSES {
                return facts.push(fact);
            }
            let passed = self.passing(fact, &[branch]);
            let blamed = Fact { blame: Some(Blame { branch, because }), passed, ..self.found.facts[fact].clone() };
            facts.push(self.add(blamed));
            if matches!(exit.divergence, Divergence::Returns) {
                return;
            }
        }
    }

    /// The maybe-diverging branches that the fact has come through, once it has come by one of `branches`.
    fn passing(&self, fact: FactId, branches: &[ExitId]) -> Vec<ExitId> {
        let mut passed = self.found.passed(fact).to_vec();
        if let [branch] = branches {
            if self.may_diverge(*branch) && passed.len() < MAX_EXCUSES && !passed.contains(branch) {
                passed.push(*branch);
            }
        }
        passed
    }

    /// The fact as it leaves by one of `branches`. If that may diverge, a loss is excused when it does,
    /// and a later use proves nothing about a move or a claim that came before.
    pub(super) fn leave(&mut self, fact: FactId, branches: &[ExitId]) -> FactId {
        if fact <= EMPTY || !branches.iter().take(MAX_EXCUSES).any(|&branch| self.may_diverge(branch)) {
            return fact;
        }
        let claim = self.found.disproved.push(false);
        let status = match self.found.facts[fact].status.clone() {
            Status::Moved(_) => Status::Claimed(None, claim),
            Status::Claimed(site, _) if !self.is_plainly_live(fact) => Status::Claimed(site, claim),
            other => other,
        };
        let blame = self.found.blame(fact).and(self.found.facts[fact].blame);
        self.add(Fact { status, blame, passed: self.passing(fact, branches), ..self.found.facts[fact].clone() })
    }
}
