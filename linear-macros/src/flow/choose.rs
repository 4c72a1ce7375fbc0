//! Turns what the run recorded into losses: as few as still tell every mistake, each at its best place.
//!
//! Every loss costs compile time in code that has no linear type, and two for one mistake would give
//! two errors.

use super::run::{Findings, MAX_EXCUSES, Record, Status};
use super::steps::{Ends, Held, OnlyIf, Program, SiteId, SlotId, Variable, VariableId};
use super::{At, Call, Cause, Condition, Loss, Shape, SubjectId};
use crate::known::functions::is_routine;
use crate::known::methods::any_takes_self;
use crate::table::Map;

/// How many patterns on one value get an error of their own. The rest share one.
const MAX_PATTERNS: usize = 4;

/// A way in which a variable is lost, before it is known what the variable holds.
#[derive(Clone)]
struct Candidate {
    shape: Shape,
    kinds: u8,
    after: Option<Call>,
    /// The value is lost only if the path gets past each of these.
    ends: Vec<Ends>,
    /// The kinds of drop that lose it even so.
    unexcused: u8,
    cause: Cause,
    at: At,
    typed_by: Option<SubjectId>,
    /// It is a mistake of its own only if this call, on another path, consumes.
    given: Option<Call>,
}

/// Records with one key are one mistake.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mistake {
    Exit(usize),
    Branch(usize),
    Claim(usize),
    Pattern(usize),
    Overwrite(usize, Option<Call>),
}

struct Chooser<'a> {
    program: &'a Program,
    found: &'a Findings,
    losses: Vec<Loss>,
}

pub fn choose(program: &Program, found: &Findings) -> Vec<Loss> {
    let mut chooser = Chooser { program, found, losses: Vec::new() };
    let mut groups: Map<(VariableId, Option<usize>), Vec<Record>> = Map::default();
    for record in found.records.iter() {
        let slot = &program.slots[record.slot];
        let borrowed = &program.variables[slot.variable].borrowed;
        // A borrowed capture is still the closure's to overwrite.
        let is_overwritten = program.exits[record.exit].cause == Cause::Overwritten;
        let capture = borrowed.iter().position(|(path, _)| slot.path.starts_with(path)).filter(|_| !is_overwritten);
        groups.or((slot.variable, capture), Vec::new()).push(*record);
    }
    for &((variable, capture), ref records) in groups.iter() {
        let only_if = capture.map(|capture| &program.variables[variable].borrowed[capture].1);
        if only_if.is_none_or(|only_if| only_if.site.is_some()) {
            chooser.variable(variable, only_if, records);
        }
    }
    for (index, draft) in program.drafts.iter().enumerate() {
        if found.reached[index] {
            chooser.keep(&draft.held, draft.loss.clone());
        }
    }
    for &(slot, site) in found.stranded.iter() {
        chooser.stranded(slot, site);
    }
    chooser.losses
}

impl Chooser<'_> {
    fn is_copy(&self, slot: SlotId) -> bool {
        self.found.copied[slot] || self.program.slots[slot].parent.is_some_and(|parent| self.is_copy(parent))
    }

    /// Adds the loss, if `held` can be linear.
    fn keep(&mut self, held: &Held, loss: Loss) {
        let is_ordinary = held.duty.is_none() && held.slot.is_some_and(|slot| self.is_copy(slot));
        // The use that would take the value into a closure is the very one that would then end it.
        let is_ended = |condition: &Condition| matches!(condition, Condition::Consumes(calls) if calls.iter().all(|call| Some(call) == loss.after.as_ref()));
        let is_elsewhere =
            held.sites.iter().any(|&site| self.found.disproved[site]) || loss.conditions.iter().any(is_ended);
        if !is_ordinary && !is_elsewhere && loss.kinds != 0 {
            self.losses.push(loss);
        }
    }

    fn variable(&mut self, id: VariableId, only_if: Option<&OnlyIf>, records: &[Record]) {
        let variable = &self.program.variables[id];
        let mut mistakes: Map<Mistake, Candidate> = Map::default();
        for record in records {
            let Some((mistake, new)) = self.candidate(variable, record) else { continue };
            match mistakes.get_mut(&mistake) {
                Some(old) => old.absorb(new),
                None => mistakes.insert(mistake, new),
            }
        }
        let mut candidates = mistakes.into_values();
        if variable.name.is_some() && variable.captures.is_none() && !self.found.moved[id] {
            blame_the_binding(&mut candidates, variable.at);
        }
        for candidate in fewest(merge_patterns(candidates, variable.at)) {
            self.emit(variable, only_if, &candidate);
        }
    }

    fn candidate(&self, variable: &Variable, record: &Record) -> Option<(Mistake, Candidate)> {
        let program = self.program;
        let (exit, slot) = (&program.exits[record.exit], &program.slots[record.slot]);
        let duty = variable.own.as_ref().and_then(|own| own.duty.as_ref());
        if duty.is_none() && record.typed_by.is_none() && self.is_copy(record.slot) {
            return None;
        }
        let blame = self.found.blame(record.fate);
        let passed = self.found.passed(record.fate);
        let ends = [&record.exit].into_iter().chain(passed).map(|exit| program.exits[*exit].ends.clone());
        let mut ends: Vec<Ends> = ends.filter(|ends| !ends.calls().is_empty()).collect();
        ends.dedup_by(|a, b| a.calls() == b.calls());
        let mut candidate = Candidate {
            shape: Shape::All,
            kinds: exit.kinds,
            after: None,
            ends,
            unexcused: 0,
            cause: exit.cause,
            at: exit.at,
            typed_by: record.typed_by,
            given: None,
        };
        let is_implicit = matches!(
            exit.cause,
            Cause::ScopeEnd | Cause::Branch | Cause::NoElse | Cause::NotEvaluated | Cause::LoopEnd
        );
        let mut point = |cause, at| {
            if is_implicit || (variable.name.is_none() && exit.cause != Cause::Overwritten) {
                (candidate.cause, candidate.at) = (cause, at);
            }
        };
        let mistake = match &self.found.fates[record.fate].status {
            Status::Claimed(site, claim) if !self.found.disproved[*claim] => {
                let site = &program.sites[site.filter(|site| !program.is_trusted(*site))?];
                let call = site.call.as_ref().filter(|_| site.slot == record.slot)?;
                // A `Box` may be filled again once its contents have been moved out.
                if record.typed_by.is_some() && call.method().is_none() {
                    return None;
                }
                point(Cause::LastUse, site.at);
                candidate.after = Some(call.clone());
                Mistake::Claim(*claim)
            }
            Status::Opened(shape, at) => {
                point(Cause::Pattern, *at);
                candidate.shape = shape.clone();
                Mistake::Pattern(record.fate)
            }
            status => {
                point(
                    if variable.name.is_some() { Cause::ScopeEnd } else { Cause::Discarded },
                    match status {
                        Status::Live(at) => *at,
                        _ => variable.at,
                    },
                );
                candidate.shape = program.own_part(record.slot, &Shape::All);
                match blame.filter(|_| exit.cause != Cause::Overwritten) {
                    Some(branch) => {
                        (candidate.cause, candidate.at) = (program.exits[branch].cause, program.exits[branch].at);
                        Mistake::Branch(branch)
                    }
                    None => Mistake::Exit(record.exit),
                }
            }
        };
        if record.typed_by.is_some() {
            // The subject is the place itself, so the path to it is left out.
            if let Some(call) = &mut candidate.after {
                call.path.clear();
            }
            return Some((Mistake::Overwrite(record.exit, candidate.after.clone()), candidate));
        }
        candidate.shape = candidate.shape.within(&slot.path);
        Some((
            if exit.cause == Cause::Overwritten && candidate.after.is_none() {
                Mistake::Exit(record.exit)
            } else {
                mistake
            },
            candidate,
        ))
    }

    fn emit(&mut self, variable: &Variable, only_if: Option<&OnlyIf>, candidate: &Candidate) {
        let finish = |held: &Held, shape: Shape| {
            let loss = held.loss(shape, candidate.kinds, candidate.cause, candidate.at);
            Loss {
                after: candidate.after.clone(),
                unless: candidate.ends.iter().map(|ends| ends.calls().to_vec()).collect(),
                unexcused: candidate.unexcused & loss.kinds,
                ..loss
            }
        };
        if let Some(subject) = candidate.typed_by {
            let held = Held::new(subject);
            return self.keep(&held, finish(&held, candidate.shape.clone()));
        }
        let restrict = |held: &Held| only_if.map_or_else(|| held.clone(), |only_if| only_if.restrict(held));
        if let Some(own) = variable.own.as_ref().map(restrict) {
            let mut loss =
                Loss { is_suspect: self.is_suspect(variable, candidate), ..finish(&own, candidate.shape.clone()) };
            loss.conditions.extend(candidate.given.clone().map(|call| Condition::Consumes(vec![call])));
            if let Some(call) = &mut loss.after {
                call.path.splice(..0, own.path.iter().cloned());
            }
            self.keep(&own, loss);
        }
        // A method or a pattern is trusted with cargo, as no type says what it does with it.
        if candidate.shape == Shape::All && candidate.after.is_none() {
            for cargo in
                variable.cargo.iter().filter(|held| !(variable.is_inspected && held.is_in_future())).map(restrict)
            {
                let owner = variable.name.as_ref().map_or("a closure or future".into(), |name| format!("`{name}`"));
                self.keep(&cargo, Loss { owner: Some(owner), ..finish(&cargo, Shape::All) });
            }
        }
    }

    fn is_suspect(&self, variable: &Variable, candidate: &Candidate) -> bool {
        let method = candidate.after.as_ref().and_then(|call| call.method());
        let is_consumable = match method {
            Some(method) => !is_routine(method) && !any_takes_self(method) && !is_getter(method),
            None => !variable.is_inspected || candidate.cause != Cause::Never,
        };
        is_consumable && candidate.shape == Shape::All && !variable.looks_ordinary
    }

    fn stranded(&mut self, slot: SlotId, site: Option<SiteId>) {
        let slot = &self.program.slots[slot];
        let variable = &self.program.variables[slot.variable];
        let Some(own) = &variable.own else { return };
        let site = site.map(|site| &self.program.sites[site]);
        let at = site.map_or(variable.at, |site| site.at);
        let mut loss = own.loss(Shape::All.within(&slot.path), super::kinds::FORGET, Cause::Unreachable, at);
        match site.map(|site| &site.call) {
            Some(Some(call)) => loss.conditions.push(Condition::Consumes(vec![call.clone()])),
            Some(None) => return,
            None => {}
        }
        self.keep(own, loss);
    }
}

fn is_getter(method: &str) -> bool {
    ["get", "is_", "as_", "to_", "into_"].iter().any(|prefix| method.starts_with(prefix))
}

impl Candidate {
    fn absorb(&mut self, other: Self) {
        // If the end of the scope loses it too, an early exit on the way is not the mistake.
        if matches!(other.cause, Cause::LastUse | Cause::Pattern) {
            (self.cause, self.at) = (other.cause, other.at);
        }
        if self.after != other.after {
            self.after = None;
        }
        self.shape = self.shape.union(&other.shape);
        self.unexcused = self.certain_kinds() | other.certain_kinds();
        // A path whose kinds of drop are all certain needs no excuse.
        let is_covered = |candidate: &Self| candidate.kinds & !self.unexcused == 0;
        self.ends = match (is_covered(self), is_covered(&other)) {
            (true, true) => Vec::new(),
            (true, false) => other.ends,
            (false, true) => std::mem::take(&mut self.ends),
            (false, false) => either(std::mem::take(&mut self.ends), &other.ends),
        };
        self.kinds |= other.kinds;
    }

    fn certain_kinds(&self) -> u8 {
        if self.ends.is_empty() { self.kinds } else { self.unexcused }
    }

    fn is_certain(&self) -> bool {
        self.ends.is_empty() && self.given.is_none()
    }
}

/// The excuses of two paths as one's. Those that both have stay as they are, and the others are paired off.
fn either(ours: Vec<Ends>, theirs: &[Ends]) -> Vec<Ends> {
    let has = |all: &[Ends], one: &Ends| all.iter().any(|ends| ends.calls() == one.calls());
    let (mut shared, ours): (Vec<_>, Vec<_>) = ours.into_iter().partition(|ends| has(theirs, ends));
    let theirs: Vec<&Ends> = theirs.iter().filter(|ends| !has(&shared, ends)).collect();
    shared.extend(
        ours.into_iter().zip(theirs).map(|(ours, theirs)| ours.or(theirs)).filter(|ends| !ends.calls().is_empty()),
    );
    shared
}

/// For a variable that is never moved: if at most one method could consume it, and that one does
/// not, then no path does.
fn blame_the_binding(candidates: &mut Vec<Candidate>, binding: At) {
    let mut calls = candidates.iter().filter_map(|candidate| candidate.after.as_ref());
    let only = calls.next().cloned();
    if calls.any(|call| only.as_ref().is_none_or(|only| (only.method(), &only.path) != (call.method(), &call.path)))
        || only.as_ref().is_some_and(|call| !call.path.is_empty())
    {
        return;
    }
    let (same, mut rest): (Vec<_>, Vec<_>) = std::mem::take(candidates)
        .into_iter()
        .partition(|candidate| candidate.after == only && candidate.cause != Cause::Overwritten);
    let is_overwritten = rest.iter().any(|candidate| candidate.cause == Cause::Overwritten);
    if is_overwritten {
        rest.extend(same);
    } else {
        for branch in rest.iter_mut().filter(|candidate| matches!(candidate.cause, Cause::Branch | Cause::NoElse)) {
            branch.given.clone_from(&only);
        }
        rest.extend(merge(same).map(|merged| Candidate { cause: Cause::Never, at: binding, ..merged }));
    }
    *candidates = rest;
}

fn merge(candidates: Vec<Candidate>) -> Option<Candidate> {
    let shapes: Vec<Shape> = candidates.iter().map(|candidate| candidate.shape.clone()).collect();
    let mut bare = candidates.into_iter().map(|candidate| Candidate { shape: Shape::Nothing, ..candidate });
    let mut merged = bare.next()?;
    let (cause, at) = (merged.cause, merged.at);
    bare.for_each(|other| merged.absorb(other));
    Some(Candidate { shape: Shape::union_of(&shapes), cause, at, ..merged })
}

fn merge_patterns(candidates: Vec<Candidate>, value: At) -> Vec<Candidate> {
    let (patterns, mut kept): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|candidate| candidate.cause == Cause::Pattern);
    let (shells, mut patterns): (Vec<_>, Vec<_>) =
        patterns.into_iter().partition(|candidate| candidate.shape.is_bare_shell());
    if patterns.len() > MAX_PATTERNS {
        let rest = merge(patterns.split_off(MAX_PATTERNS));
        patterns.extend(rest.map(|rest| Candidate { at: value, ..rest }));
    }
    kept.extend(patterns.into_iter().chain(merge(shells)));
    kept
}

/// Drops each candidate that could only fail if a certain one does.
fn fewest(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    if candidates.len() < 2 {
        return candidates;
    }
    // Each excuse costs, and so many calls do not all diverge.
    for candidate in candidates.iter_mut().filter(|candidate| !candidate.ends.is_empty()).skip(MAX_EXCUSES) {
        candidate.ends.clear();
    }
    // Those that can stand for others come first.
    let mut ranks: [Vec<Candidate>; 4] = Default::default();
    for candidate in std::mem::take(&mut candidates) {
        ranks[2 * usize::from(candidate.after.is_some()) + usize::from(!candidate.is_certain())].push(candidate);
    }
    ranks.iter_mut().for_each(|rank| candidates.append(rank));
    // By kind of drop: the parts lost for certain, and the last uses that are asked about.
    let mut lost = [Shape::Nothing, Shape::Nothing, Shape::Nothing];
    let mut asked: Map<Call, u8> = Map::default();
    candidates.retain(|candidate| {
        if candidate.typed_by.is_some() {
            return true;
        }
        let bits = || (0..3).filter(|bit| candidate.kinds & (1 << bit) != 0);
        let is_asked = candidate
            .after
            .as_ref()
            .and_then(|call| asked.get(call))
            .is_some_and(|kinds| candidate.kinds & !kinds == 0);
        if is_asked || bits().all(|bit| lost[bit].union(&candidate.shape) == lost[bit]) {
            return false;
        }
        match &candidate.after {
            _ if !candidate.is_certain() => {}
            Some(call) => *asked.or(call.clone(), 0) |= candidate.kinds,
            None => bits().for_each(|bit| lost[bit] = lost[bit].union(&candidate.shape)),
        }
        true
    });
    candidates
}
