//! Walks the graph backwards, breadth first, from where a value ends to the user's code.

use std::collections::HashSet;

use anyhow::Result;

use super::declared::{Declared, TypeId};
use super::effect::Effect;
use super::erased::Vtable;
use super::futures::Future;
use super::{matched, ownership, rules};
use crate::finding::Doubt;
use crate::program::name::Name;
use crate::program::{NodeId, Program, Reference};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    pub node: NodeId,
    pub ty: TypeId,
    pub effect: Effect,
}

/// Identifies a state, and with it the shortest way on to the value's end.
#[derive(Clone, Copy)]
pub struct Visit(usize);

#[derive(Default)]
pub struct Trace {
    /// Each state, with the one that it leads to.
    visits: Vec<(State, Option<Visit>)>,
    seen: HashSet<State>,
    /// References in the user's code.
    pub sites: Vec<(Reference, Visit)>,
    /// The drop glue of the user's futures, with what each drops.
    pub futures: Vec<(NodeId, Visit)>,
}

impl Trace {
    pub fn state(&self, visit: Visit) -> State {
        self.visits[visit.0].0
    }

    /// The nodes from `visit` to the value's end.
    pub fn way(&self, visit: Visit) -> Vec<NodeId> {
        std::iter::successors(Some(visit), |visit| self.visits[visit.0].1).map(|visit| self.state(visit).node).collect()
    }

    fn add(&mut self, state: State, next: Option<Visit>) {
        if self.seen.insert(state) {
            self.visits.push((state, next));
        }
    }
}

pub fn run(program: &Program, declared: &Declared) -> Result<Trace> {
    let mut tracer = Tracer { program, declared, trace: Trace::default() };
    tracer.seed_drops();
    tracer.seed_forgetters()?;
    let mut visit = Visit(0);
    while visit.0 < tracer.trace.visits.len() {
        let state = tracer.trace.state(visit);
        for &reference in program.referrers(state.node) {
            if let Some(effect) = tracer.step(reference, visit)? {
                tracer.trace.add(State { node: reference.from, effect, ..state }, Some(visit));
            }
        }
        visit.0 += 1;
    }
    Ok(tracer.trace)
}

struct Tracer<'a> {
    program: &'a Program<'a>,
    declared: &'a Declared,
    trace: Trace,
}

impl Tracer<'_> {
    /// Starts from each linear type's drop glue, which is all that may call its `Drop`.
    fn seed_drops(&mut self) {
        for &(symbol, ty) in self.declared.link_symbols() {
            let drops = self.program.referrers(symbol).iter();
            for glue in drops.flat_map(|drop| self.program.referrers(drop.from)) {
                self.trace.add(State { node: glue.from, ty, effect: Effect::Drops(None) }, None);
            }
        }
    }

    fn seed_forgetters(&mut self) -> Result<()> {
        let program = self.program;
        for (node, _) in program.symbols().filter(|(_, symbol)| rules::may_be_forgetter(symbol)) {
            let is_used = program.referrers(node).iter().any(|call| program.is_in_member(call.from));
            if !is_used || !rules::is_forgetter(&program.name(node)) {
                continue;
            }
            let Some(value) = program.entry(node)?.and_then(|f| f.type_arguments().next()) else { continue };
            for ty in ownership::linear_types(value, self.declared) {
                self.trace.add(State { node, ty, effect: Effect::Forgets }, None);
            }
        }
        Ok(())
    }

    /// Follows one reference to the node of `visit`. Returns the referrer's effect, to go on.
    fn step(&mut self, reference: Reference, visit: Visit) -> Result<Option<Effect>> {
        let (program, from) = (self.program, reference.from);
        let mut effect = self.trace.state(visit).effect;
        if program.is_data(from) {
            return self.through_data(reference, effect);
        }
        if let Effect::Erases(doubt) = effect {
            let Some(vtable) = Vtable::at(program, reference.to)? else { return Ok(None) };
            let Some(owned) = vtable.effect_in(from, doubt, &self.trace.way(visit))? else { return Ok(None) };
            effect = owned;
        }
        if let Some(future) = Future::dropped_by(program, from)? {
            if future.is_users() && matches!(effect, Effect::Drops(_)) {
                self.trace.futures.push((from, visit));
            }
            return Ok((!self.is_reported(effect)?).then_some(Effect::DropsFuture(from)));
        }
        if program.user_row(reference)?.is_some() {
            self.trace.sites.push((reference, visit));
            return Ok(None);
        }
        self.through_function(reference, effect, self.trace.state(visit).ty)
    }

    /// A future of the user's is reported where it holds the value, and not wherever it goes.
    fn is_reported(&self, effect: Effect) -> Result<bool> {
        let Effect::DropsFuture(glue) = effect else { return Ok(false) };
        Ok(Future::dropped_by(self.program, glue)?.is_some_and(|future| future.is_users()))
    }

    fn through_data(&self, reference: Reference, effect: Effect) -> Result<Option<Effect>> {
        let doubt = match effect {
            Effect::Drops(doubt) => doubt,
            Effect::DropsFuture(_) if !self.is_reported(effect)? => Some(Doubt::Cancelled),
            // A vtable in a constant is beside a reference, which owns nothing.
            _ => return Ok(None),
        };
        let is_vtable = Vtable::at(self.program, reference.from)?.is_some();
        let callee = self.program.name(reference.to);
        let needs_owner = callee.glue_of().is_some() || callee.as_str().contains("{shim:vtable");
        Ok(Some(if is_vtable && needs_owner {
            Effect::Erases(doubt)
        } else {
            Effect::Drops(doubt.or(Some(Doubt::Dependency)))
        }))
    }

    fn through_function(&self, reference: Reference, effect: Effect, ty: TypeId) -> Result<Option<Effect>> {
        let (caller, callee) = (self.program.name(reference.from), self.program.name(reference.to));
        let is_mem_drop = |name: &Name| name.path() == "core::mem::drop";
        Ok(match effect {
            Effect::Forgets => rules::is_call_shim(&caller).then_some(Effect::Calls { forgets: true }),
            Effect::Drops(None) if rules::is_call_shim(&caller) && is_mem_drop(&callee) => {
                Some(Effect::Calls { forgets: false })
            }
            Effect::Calls { .. } => caller.is_std().then_some(effect),
            _ if self.answers_for_fields(reference.from)? => None,
            Effect::Drops(None) if matched::is_leftover(self.program, self.declared, reference, ty)? => {
                Some(Effect::Drops(Some(if caller.is_std() { Doubt::Std } else { Doubt::Dependency })))
            }
            Effect::Drops(doubt) => {
                let is_direct = self.is_linear_glue(reference.to)?;
                Some(Effect::Drops(rules::through(&caller, doubt, is_direct)))
            }
            Effect::DropsFuture(_) if is_mem_drop(&caller) => Some(effect),
            _ => (!self.is_reported(effect)?).then_some(Effect::Drops(Some(Doubt::Cancelled))),
        })
    }

    /// Whether `node` is the drop glue of a linear type.
    fn is_linear_glue(&self, node: NodeId) -> Result<bool> {
        Ok(self.program.dropped_type(node)?.is_some_and(|ty| self.declared.id_of(ty).is_some()))
    }

    /// A linear type with a link symbol is reported in place of its fields, and one with a fallback
    /// consumes them.
    fn answers_for_fields(&self, glue: NodeId) -> Result<bool> {
        let is_runtime = self.program.referents(glue).iter().any(|&f| self.declared.panics_at_run_time(f));
        Ok(!is_runtime && self.is_linear_glue(glue)?)
    }
}
