//! The ways in which one variable is lost, and how several become one.

use crate::base::protocol::kinds::{CANCEL, CANCEL_ALONE, SCOPE_END};
use crate::flow::history::Histories;
use crate::flow::run::MAX_EXCUSES;
use crate::flow::steps::Divergence;
use crate::flow::{Cause, Consumer, ConsumerKind, Shape, SpanRange, SubjectId};
use std::collections::BTreeMap;

/// How many patterns on one value get an error of their own. The rest share one.
const MAX_PATTERNS: usize = 4;

/// A way in which a variable is lost, before it is known what the variable holds.
#[derive(Clone)]
pub struct Candidate {
    pub shape: Shape,
    pub kinds: u8,
    pub after: Option<Consumer>,
    /// The value is lost only if none of these diverges.
    pub excuses: Vec<Divergence>,
    /// The kinds of drop that lose it even if one does.
    pub unexcused: u8,
    pub cause: Cause,
    pub at: SpanRange,
    pub typed_by: Option<SubjectId>,
    /// It is a mistake of its own only if one of these calls, on another path, consumes.
    pub given: Vec<Consumer>,
    pub histories: Histories,
    /// The first `.await` that loses it.
    pub awaited: Option<SpanRange>,
}

impl Candidate {
    pub fn absorb(&mut self, other: Self) {
        // If the end of the scope loses it too, an early exit on the way is not the mistake.
        let is_worse = |kinds: u8| self.kinds & kinds == 0 && other.kinds & kinds != 0;
        if matches!(other.cause, Cause::LastUse | Cause::Pattern) || is_worse(!CANCEL) || is_worse(SCOPE_END) {
            (self.cause, self.at) = (other.cause, other.at);
        }
        self.awaited = self.awaited.or(other.awaited);
        self.histories.absorb(&other.histories);
        if self.after != other.after {
            self.after = None;
        }
        self.shape = self.shape.union(&other.shape);
        self.unexcused = self.certain_kinds() | other.certain_kinds();
        // A path whose kinds of drop are all certain needs no excuse.
        let is_covered = |candidate: &Self| candidate.kinds & !self.unexcused == 0;
        self.excuses = match (is_covered(self), is_covered(&other)) {
            (true, true) => Vec::new(),
            (true, false) => other.excuses,
            (false, true) => std::mem::take(&mut self.excuses),
            (false, false) => either(&self.excuses, &other.excuses),
        };
        self.kinds |= other.kinds;
    }

    /// Whether the two can merge without any part of the value losing an excuse.
    pub fn can_absorb(&self, other: &Self) -> bool {
        let covers = |a: &Self, b: &Self| a.excuses.is_empty() && a.shape.union(&b.shape) == a.shape;
        let are_excused_alike = self.excuses.len() == other.excuses.len()
            && self.excuses.iter().all(|divergence| has(&other.excuses, divergence));
        let is_alike = are_excused_alike || self.shape == other.shape || covers(self, other) || covers(other, self);
        // An exit at which the value is empty must not lend its kind of drop, or its place, to one at which it is not.
        is_alike && (self.shape == other.shape || !(self.shape.has_evidence() || other.shape.has_evidence()))
    }

    /// Takes cancellation out of a mix of kinds, so that a type which forbids nothing else is told of the `.await`.
    pub fn split_off_cancellation(&mut self) -> Option<Self> {
        let others = self.kinds & !CANCEL;
        let is_alike = self.histories.trails().all(|trail| trail.kinds == self.kinds);
        let at = self.awaited.filter(|_| others != 0 && is_alike && self.excuses.is_empty())?;
        self.kinds = others;
        Some(Self { kinds: others | CANCEL_ALONE, cause: Cause::Await, at, ..self.clone() })
    }

    fn certain_kinds(&self) -> u8 {
        if self.excuses.is_empty() { self.kinds } else { self.unexcused }
    }

    fn is_certain(&self) -> bool {
        self.excuses.is_empty() && self.given.is_empty()
    }
}

pub fn has(all: &[Divergence], one: &Divergence) -> bool {
    all.iter().any(|divergence| divergence.calls() == one.calls())
}

/// The excuses of a loss that either of two paths may cause: both paths must diverge. An excuse that both have is
/// kept, and each other one of ours is joined with one of theirs.
fn either(ours: &[Divergence], theirs: &[Divergence]) -> Vec<Divergence> {
    let (mut both, mut unpaired) = (Vec::new(), theirs.iter());
    for divergence in ours {
        let partner = if has(theirs, divergence) { Some(divergence) } else { unpaired.find(|other| !has(ours, other)) };
        match partner.map(|partner| divergence.clone().or(partner)) {
            Some(paired) if !paired.calls().is_empty() => both.push(paired),
            _ => {}
        }
    }
    both
}

/// Takes out the candidates that pass `test`.
fn extract(candidates: &mut Vec<Candidate>, test: impl Fn(&Candidate) -> bool) -> Vec<Candidate> {
    candidates.extract_if(.., |candidate| test(candidate)).collect()
}

/// For a variable that is never moved. If at most one method could consume it and that one does not, then no path
/// consumes it, so one error at the binding replaces one at each exit.
pub fn blame_the_binding(candidates: &mut Vec<Candidate>, binding: SpanRange) {
    let mut calls = candidates.iter().filter_map(|candidate| candidate.after.as_ref());
    let only = calls.next().cloned();
    if calls.any(|call| only.as_ref().is_none_or(|only| (only.method(), &only.path) != (call.method(), &call.path)))
        || only.as_ref().is_some_and(|call| !call.path.is_empty())
    {
        return;
    }
    if candidates.iter().any(|candidate| candidate.cause == Cause::Overwritten) {
        return;
    }
    // Where the value may be empty, that error may not come, so it can stand for no other.
    let is_alone = |candidate: &Candidate| candidates.iter().all(|other| other.shape == candidate.shape);
    if candidates
        .iter()
        .any(|candidate| candidate.after == only && candidate.shape.has_evidence() && !is_alone(candidate))
    {
        return;
    }
    let same = extract(candidates, |candidate| candidate.after == only);
    for branch in candidates.iter_mut().filter(|branch| matches!(branch.cause, Cause::Branch | Cause::NoElse)) {
        let Some(only) = &only else { break };
        branch.given = vec![only.clone()];
        // A call before that one may have finished the value.
        for name in same.iter().flat_map(|other| other.histories.trails()).flat_map(|trail| &trail.called) {
            let is_shared = branch.histories.trails().all(|trail| trail.called.contains(name));
            if !is_shared && branch.given.iter().all(|call| call.method() != Some(name)) {
                let kind = ConsumerKind::Method { name: name.clone(), is_discarded: false };
                branch.given.push(Consumer { path: Vec::new(), kind });
            }
        }
    }
    merge_into(candidates, same, |merged| Candidate { cause: Cause::Never, at: binding, ..merged });
}

/// Adds `all`, if there are any, as one candidate, which `finish` may change.
fn merge_into(candidates: &mut Vec<Candidate>, all: Vec<Candidate>, finish: impl Fn(Candidate) -> Candidate) {
    let Some(&Candidate { cause, at, .. }) = all.first() else { return };
    let (mut shapes, mut merged) = (Vec::new(), None::<Candidate>);
    for mut candidate in all {
        shapes.push(std::mem::replace(&mut candidate.shape, Shape::Nothing));
        match &mut merged {
            Some(merged) => merged.absorb(candidate),
            None => merged = Some(candidate),
        }
    }
    if let Some(merged) = merged {
        candidates.push(finish(Candidate { shape: Shape::union_of(&shapes), cause, at, ..merged }));
    }
}

/// Bounds the number of obligations for a `match` with many arms.
pub fn merge_patterns(candidates: &mut Vec<Candidate>, value: SpanRange) {
    let mut patterns = extract(candidates, |candidate| candidate.cause == Cause::Pattern);
    let shells = extract(&mut patterns, |candidate| candidate.shape.is_bare_shell());
    let rest = patterns.split_off(MAX_PATTERNS.min(patterns.len()));
    candidates.append(&mut patterns);
    merge_into(candidates, rest, |rest| Candidate { at: value, ..rest });
    merge_into(candidates, shells, |shells| shells);
}

/// Drops each candidate that could only fail if a certain one does.
pub fn keep_fewest(candidates: &mut Vec<Candidate>) {
    // Each excuse costs compile time, and it is unlikely that so many calls all diverge.
    let mut excuses = 0;
    for candidate in candidates.iter_mut() {
        excuses += usize::from(!candidate.excuses.is_empty());
        if excuses > MAX_EXCUSES {
            candidate.excuses.clear();
        }
    }
    // Those that can stand for others come first.
    candidates
        .sort_by_key(|candidate| (candidate.after.is_some(), !candidate.is_certain(), candidate.shape.has_evidence()));
    // By kind of drop: the parts lost for certain, and the last uses that are asked about.
    let mut lost = [Shape::Nothing, Shape::Nothing, Shape::Nothing];
    let mut asked: BTreeMap<Consumer, (u8, Histories)> = BTreeMap::new();
    let mut ways = Histories::default();
    candidates.retain(|candidate| {
        if candidate.typed_by.is_some() {
            return true;
        }
        let bits = || (0..3).filter(|bit| candidate.kinds & (1 << bit) != 0);
        let is_asked = candidate
            .after
            .as_ref()
            .and_then(|call| asked.get(call))
            .is_some_and(|(kinds, ways)| candidate.kinds & !kinds == 0 && ways.covers(&candidate.histories));
        let is_lost = bits().all(|bit| lost[bit].union(&candidate.shape) == lost[bit]);
        if is_asked || (is_lost && ways.covers(&candidate.histories)) {
            return false;
        }
        match &candidate.after {
            _ if !candidate.is_certain() => {}
            Some(_) if candidate.shape.has_evidence() => {}
            Some(call) => {
                let (kinds, ways) = asked.entry(call.clone()).or_default();
                *kinds |= candidate.kinds;
                ways.absorb(&candidate.histories);
            }
            None => {
                bits().for_each(|bit| lost[bit] = lost[bit].union(&candidate.shape));
                ways.absorb(&candidate.histories);
            }
        }
        true
    });
}
