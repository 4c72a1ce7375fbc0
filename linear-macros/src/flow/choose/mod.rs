//! Turns what the run recorded into losses: as few as still tell every mistake, each at its best place.
//!
//! Every loss costs compile time in code that has no linear type, and two for one mistake would give
//! two errors.

mod candidates;

use super::run::{Findings, MAX_EXCUSES, Record, Status};
use super::steps::{Ends, Held, OnlyIf, Program, SiteId, SlotId, Variable, VariableId};
use super::{Call, Cause, Condition, Loss, Shape};
use crate::base::table::Map;
use crate::known::functions::is_routine;
use crate::known::methods::{any_takes_self, is_getter};
use candidates::{Candidate, blame_the_binding, has, keep_fewest, merge_patterns};

/// How many losses of named values stay suspect in one function. A suspect's message is three items, and
/// thousands of them add a third to the time that a generated function takes to check.
const MAX_SUSPECTS: usize = 256;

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
    let mut suspects = 0;
    for loss in &mut chooser.losses {
        suspects += usize::from(loss.is_suspect && loss.name.is_some());
        loss.is_suspect &= suspects <= MAX_SUSPECTS;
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
        let is_ended = |condition: &Condition| match condition {
            Condition::Consumes(calls) => calls.iter().all(|call| Some(call) == loss.after.as_ref()),
            _ => false,
        };
        let is_elsewhere =
            held.sites.iter().any(|&site| self.found.disproved[site]) || loss.conditions.iter().any(is_ended);
        if !is_ordinary && !is_elsewhere && loss.kinds != 0 {
            self.losses.push(loss);
        }
    }

    fn variable(&mut self, id: VariableId, only_if: Option<&OnlyIf>, records: &[Record]) {
        let variable = &self.program.variables[id];
        let mut mistakes: Map<(Mistake, usize), Candidate> = Map::default();
        for record in records {
            let Some((mistake, new)) = self.candidate(variable, record) else { continue };
            let mut key = (mistake, 0);
            while key.1 < MAX_EXCUSES && mistakes.get(&key).is_some_and(|old| !old.can_absorb(&new)) {
                key.1 += 1;
            }
            match mistakes.get_mut(&key) {
                Some(old) => old.absorb(new),
                None => mistakes.insert(key, new),
            }
        }
        let mut candidates = mistakes.into_values();
        if variable.name.is_some() && variable.captures.is_none() && !self.found.moved[id] {
            blame_the_binding(&mut candidates, variable.at);
        }
        if candidates.len() > 1 {
            merge_patterns(&mut candidates, variable.at);
            keep_fewest(&mut candidates);
        }
        for candidate in candidates {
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
        let mut ends: Vec<Ends> = Vec::new();
        for exit in [&[record.exit], self.found.passed(record.fate)].concat() {
            let next = &program.exits[exit].ends;
            if !next.calls().is_empty() && !has(&ends, next) {
                ends.push(next.clone());
            }
        }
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
            let mut unless = Vec::new();
            candidate.ends.iter().for_each(|ends| unless.push(ends.calls().to_vec()));
            Loss { after: candidate.after.clone(), unless, unexcused: candidate.unexcused & loss.kinds, ..loss }
        };
        if let Some(subject) = candidate.typed_by {
            let held = Held::new(subject);
            return self.keep(&held, finish(&held, candidate.shape.clone()));
        }
        let restrict = |held: &Held| only_if.map_or_else(|| held.clone(), |only_if| only_if.restrict(held));
        if let Some(own) = variable.own.as_ref().map(restrict) {
            let mut loss =
                Loss { is_suspect: self.is_suspect(variable, candidate), ..finish(&own, candidate.shape.clone()) };
            if let Some(call) = &candidate.given {
                loss.conditions.push(Condition::Consumes(vec![call.clone()]));
            }
            if let Some(call) = &mut loss.after {
                call.path = [&own.path[..], &call.path].concat();
            }
            self.keep(&own, loss);
        }
        // A method is trusted with cargo, as no type says what it does with it.
        for cargo in &variable.cargo {
            let is_trusted = candidate.after.is_some() || (variable.is_inspected && cargo.is_in_future());
            if !is_trusted && candidate.shape.has_all_of(&cargo.inside) {
                let cargo = restrict(cargo);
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
        let mut loss =
            own.loss(Shape::All.within(&slot.path), crate::base::protocol::kinds::FORGET, Cause::Unreachable, at);
        match site.map(|site| &site.call) {
            Some(Some(call)) => loss.conditions.push(Condition::Consumes(vec![call.clone()])),
            Some(None) => return,
            None => {}
        }
        self.keep(own, loss);
    }
}
