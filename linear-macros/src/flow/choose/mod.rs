//! Turns what the run recorded into losses: as few as still tell every mistake, each at its best place.
//!
//! Every loss costs compile time in code that has no linear type, and two for one mistake would give
//! two errors.

mod candidates;
mod emptiness;

use super::history::{Histories, History};
use super::run::{ClaimId, FactId, Findings, MAX_EXCUSES, Record, Status};
use super::steps::{Divergence, ExitId, MovePathId, OnlyIf, Program, Tracked, UseSiteId, Variable, VariableId};
use super::{Annotation, Cause, Condition, Consumer, Loss, Owner, Shape, SubjectId};
use crate::base::protocol::kinds::{CANCEL, CANCEL_ALONE, FORGET, SCOPE_END};
use crate::known::functions::is_routine;
use crate::known::methods::{any_takes_self, is_getter};
use candidates::{Candidate, blame_the_binding, has, keep_fewest, merge_patterns};
use std::collections::BTreeMap;

/// How many losses in one function get a message of their own (see `Loss::is_suspect`). Each declares three items, and
/// thousands of them add a third to the time that a generated function takes to check.
const MAX_SUSPECTS: usize = 256;

/// Records with one key are one mistake.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mistake {
    Exit(ExitId),
    Branch(ExitId),
    Claim(ClaimId),
    Pattern(FactId),
    Overwrite(ExitId, Option<Consumer>),
}

struct Chooser<'a> {
    program: &'a Program,
    found: &'a Findings,
    losses: Vec<Loss>,
}

pub fn choose(program: &Program, found: &Findings) -> Vec<Loss> {
    let mut chooser = Chooser { program, found, losses: Vec::new() };
    let mut groups: BTreeMap<(VariableId, Option<usize>, Option<SubjectId>), Vec<Record>> = BTreeMap::new();
    for record in found.records.iter() {
        let move_path = &program.move_paths[record.move_path];
        let borrowed = &program.variables[move_path.variable].borrowed;
        // A borrowed capture is still the closure's to overwrite.
        let is_overwritten = program.exits[record.exit].cause == Cause::Overwritten;
        let capture =
            borrowed.iter().position(|(path, _)| move_path.path.starts_with(path)).filter(|_| !is_overwritten);
        groups.entry((move_path.variable, capture, program.exits[record.exit].shield)).or_default().push(*record);
    }
    for (&(variable, capture, shield), records) in &groups {
        let only_if = capture.map(|capture| &program.variables[variable].borrowed[capture].1);
        if only_if.is_none_or(|only_if| only_if.site.is_some()) {
            let first = chooser.losses.len();
            chooser.variable(variable, only_if, records);
            for loss in &mut chooser.losses[first..] {
                loss.conditions.extend(shield.map(Condition::Cancellable));
            }
        }
    }
    for (index, direct_loss) in program.direct_losses.iter_enumerated() {
        if found.reached[index] {
            chooser.keep(&direct_loss.tracked, direct_loss.loss.clone());
        }
    }
    for &(move_path, site) in found.stranded.iter() {
        chooser.stranded(move_path, site);
    }
    let mut suspects = 0;
    for loss in &mut chooser.losses {
        suspects += usize::from(loss.is_suspect && loss.name.is_some());
        loss.is_suspect &= suspects <= MAX_SUSPECTS;
    }
    chooser.losses
}

impl Chooser<'_> {
    fn is_copy(&self, move_path: MovePathId) -> bool {
        self.found.copied[move_path]
            || self.program.move_paths[move_path].parent.is_some_and(|parent| self.is_copy(parent))
    }

    /// Adds the loss, if `tracked` can be linear.
    fn keep(&mut self, tracked: &Tracked, mut loss: Loss) {
        if let Some(past) = tracked.past {
            let histories = &self.found.pasts[past];
            let is_met =
                |annotation: &Annotation| histories.at(&[]).trails().iter().all(|way| annotation.is_met_by(way));
            if tracked.annotation.as_deref().is_some_and(is_met) {
                return;
            }
            loss.histories = histories.within(&tracked.path);
        }
        if loss.name.as_deref() == Some("self") {
            loss.within = Some(self.program.name.clone());
        }
        if loss.kinds & CANCEL_ALONE == 0 {
            loss.kinds &= !self.program.allow;
        }
        let is_ordinary =
            tracked.annotation.is_none() && tracked.move_path.is_some_and(|move_path| self.is_copy(move_path));
        // The loss needs a use to consume the value (else the closure only borrows it), and that same use not to.
        let is_ended = |condition: &Condition| match condition {
            Condition::Consumes(calls) => calls.iter().all(|call| Some(call) == loss.after.as_ref()),
            _ => false,
        };
        let is_elsewhere = tracked.sites.iter().any(|&site| self.found.disproved[ClaimId::of(site)])
            || loss.conditions.iter().any(is_ended);
        if !is_ordinary && !is_elsewhere && loss.kinds != 0 {
            self.losses.append(&mut self.narrow(tracked, loss));
        }
    }

    fn variable(&mut self, id: VariableId, only_if: Option<&OnlyIf>, records: &[Record]) {
        let variable = &self.program.variables[id];
        let mut mistakes: BTreeMap<(Mistake, usize), Candidate> = BTreeMap::new();
        for record in records {
            let Some((mistake, new)) = self.candidate(variable, record) else { continue };
            let mut key = (mistake, 0);
            while key.1 < MAX_EXCUSES && mistakes.get(&key).is_some_and(|old| !old.can_absorb(&new)) {
                key.1 += 1;
            }
            match mistakes.get_mut(&key) {
                Some(old) => old.absorb(new),
                None => drop(mistakes.insert(key, new)),
            }
        }
        let mut candidates = mistakes.into_values().collect();
        // What only an `.await` loses is blamed there.
        let is_only_cancelled = records.iter().all(|record| self.kinds(variable, record) & !CANCEL == 0);
        if variable.name.is_some() && variable.capture_of.is_none() && !self.found.moved[id] && !is_only_cancelled {
            blame_the_binding(&mut candidates, variable.at);
        }
        if candidates.len() > 1 {
            merge_patterns(&mut candidates, variable.at);
            keep_fewest(&mut candidates);
        }
        let is_annotated = variable.own.as_ref().is_some_and(|own| own.annotation.is_some());
        for mut candidate in candidates {
            let cancelled =
                if is_annotated || !variable.captures.is_empty() { None } else { candidate.split_off_cancellation() };
            self.emit(variable, only_if, &candidate);
            cancelled.iter().for_each(|cancelled| self.emit(variable, only_if, cancelled));
        }
    }

    /// The kinds of drop at the record's exit that neither the function nor the binding lets by.
    fn kinds(&self, variable: &Variable, record: &Record) -> u8 {
        let annotation = variable.own.as_ref().and_then(|own| own.annotation.as_ref());
        let own = annotation.filter(|_| variable.captures.is_empty()).map_or(0, |annotation| annotation.allow);
        self.program.exits[record.exit].kinds & !self.program.allow & !own
    }

    /// The calls before the record's exit, unless they are known to have ended the value on every way.
    fn history(&self, annotation: Option<&Annotation>, record: &Record, kinds: u8) -> Option<History> {
        let fact = &self.found.facts[record.fact];
        if let Some(annotation) = annotation {
            let is_met = fact.history.trails().iter().all(|trail| annotation.is_met_by(trail));
            return (!is_met).then(|| History::default().ending_in(kinds));
        }
        // Else each `?` between two calls would need an obligation of its own.
        let is_midway =
            kinds != SCOPE_END && matches!(fact.status, Status::Claimed(_, claim) if self.found.disproved[claim]);
        Some(if is_midway { fact.history.used() } else { fact.history.clone() }.ending_in(kinds))
    }

    /// How the record loses the variable, unless it cannot.
    fn candidate(&self, variable: &Variable, record: &Record) -> Option<(Mistake, Candidate)> {
        let program = self.program;
        let (exit, move_path) = (&program.exits[record.exit], &program.move_paths[record.move_path]);
        let annotation = variable.own.as_ref().and_then(|own| own.annotation.as_ref());
        if annotation.is_none() && record.typed_by.is_none() && self.is_copy(record.move_path) {
            return None;
        }
        let kinds = Some(self.kinds(variable, record)).filter(|kinds| *kinds != 0)?;
        let history = self.history(annotation.map(|annotation| &**annotation), record, kinds)?;
        let blame = self.found.blame(record.fact);
        let mut excuses: Vec<Divergence> = Vec::new();
        for exit in [&[record.exit], self.found.passed(record.fact)].concat() {
            let next = &program.exits[exit].divergence;
            if !next.calls().is_empty() && !has(&excuses, next) {
                excuses.push(next.clone());
            }
        }
        let mut candidate = Candidate {
            shape: Shape::emptied(&self.found.facts[record.fact].evidence),
            kinds,
            after: None,
            excuses,
            unexcused: 0,
            cause: exit.cause,
            at: exit.at,
            typed_by: record.typed_by,
            given: Vec::new(),
            histories: Histories::one(
                if record.typed_by.is_some() { Vec::new() } else { move_path.path.clone() },
                history,
            ),
            awaited: (exit.cause == Cause::Await).then_some(exit.at),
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
        let mistake = match &self.found.facts[record.fact].status {
            Status::Claimed(site, claim) if !self.found.disproved[*claim] => {
                let site = &program.sites[site.filter(|site| !program.is_trusted(*site))?];
                // A field of the receiver adds only its history.
                let is_receiver = site.move_path == record.move_path;
                let call = site.call.as_ref().filter(|_| is_receiver || exit.cause != Cause::Overwritten)?;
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
                Mistake::Pattern(record.fact)
            }
            status => {
                point(
                    if variable.name.is_some() { Cause::ScopeEnd } else { Cause::Discarded },
                    match status {
                        Status::Live(at) => *at,
                        _ => variable.at,
                    },
                );
                candidate.shape = program.own_part(record.move_path, &candidate.shape);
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
        candidate.shape = candidate.shape.within(&move_path.path);
        Some((
            if exit.cause == Cause::Overwritten && candidate.after.is_none() {
                Mistake::Exit(record.exit)
            } else {
                mistake
            },
            candidate,
        ))
    }

    /// Turns a candidate into a loss of the variable's own value, and one of each value that it has captured.
    fn emit(&mut self, variable: &Variable, only_if: Option<&OnlyIf>, candidate: &Candidate) {
        let finish = |tracked: &Tracked, shape: Shape| {
            let loss = tracked.loss(shape, candidate.kinds, candidate.cause, candidate.at);
            let unless = candidate.excuses.iter().map(|excuse| excuse.calls().to_vec()).collect();
            Loss { after: candidate.after.clone(), unless, unexcused: candidate.unexcused & loss.kinds, ..loss }
        };
        if let Some(subject) = candidate.typed_by {
            let tracked = Tracked::new(subject);
            let histories = candidate.histories.clone();
            return self.keep(&tracked, Loss { histories, ..finish(&tracked, candidate.shape.clone()) });
        }
        let restrict = |tracked: &Tracked| only_if.map_or_else(|| tracked.clone(), |only_if| only_if.restrict(tracked));
        if let Some(own) = variable.own.as_ref().map(restrict) {
            let mut loss =
                Loss { is_suspect: self.is_suspect(variable, candidate), ..finish(&own, candidate.shape.clone()) };
            loss.histories = candidate.histories.within(&own.path);
            if !candidate.given.is_empty() {
                loss.conditions.push(Condition::Consumes(candidate.given.clone()));
            }
            if let Some(call) = &mut loss.after {
                call.path = [&own.path[..], &call.path].concat();
            }
            self.keep(&Tracked { past: None, ..own }, loss);
        }
        // No type says what a method does with the captures of its receiver, so it is trusted to consume them.
        for captures in &variable.captures {
            let is_trusted = candidate.after.is_some() || (variable.is_inspected && captures.is_in_future());
            if !is_trusted && candidate.shape.without_evidence().has_all_of(&captures.inside) {
                let captures = restrict(captures);
                let owner = variable.name.clone().map_or(Owner::ClosureOrFuture, Owner::Variable);
                self.keep(&captures, Loss { owner: Some(owner), ..finish(&captures, Shape::All) });
            }
        }
    }

    fn is_suspect(&self, variable: &Variable, candidate: &Candidate) -> bool {
        let method = candidate.after.as_ref().and_then(|call| call.method());
        let is_consumable = match method {
            Some(method) => !is_routine(method) && !any_takes_self(method) && !is_getter(method),
            None => !variable.is_inspected || candidate.cause != Cause::Never,
        };
        is_consumable && candidate.shape.is_whole() && !variable.looks_ordinary
    }

    fn stranded(&mut self, move_path: MovePathId, site: Option<UseSiteId>) {
        let move_path = &self.program.move_paths[move_path];
        let variable = &self.program.variables[move_path.variable];
        let Some(own) = &variable.own else { return };
        let site = site.map(|site| &self.program.sites[site]);
        let at = site.map_or(variable.at, |site| site.at);
        let mut loss = own.loss(Shape::All.within(&move_path.path), FORGET, Cause::Unreachable, at);
        match site.map(|site| &site.call) {
            Some(Some(call)) => loss.conditions.push(Condition::Consumes(vec![call.clone()])),
            Some(None) => return,
            None => {}
        }
        self.keep(own, loss);
    }
}
