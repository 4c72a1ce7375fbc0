//! Makes a finding of each place where the trace met the user's code.

use anyhow::Result;

use super::declared::Declared;
use super::effect::Effect;
use super::emptied::{self, Emptied};
use super::erased::Vtable;
use super::futures::{Bodies, Future};
use super::trace::{State, Trace, Visit};
use super::{matched, rules};
use crate::finding::{Doubt, Finding, Loss, Place, Spot, Step};
use crate::program::entries::Entry;
use crate::program::name::{short_type, without_arguments};
use crate::program::{NodeId, Program, Reference};

pub fn findings(program: &Program, declared: &Declared, trace: &Trace) -> Result<Vec<Finding>> {
    let sites = Sites { program, declared, trace, bodies: Bodies::default() };
    let in_code = trace.sites.iter().map(|&(reference, visit)| sites.in_code(reference, visit));
    let in_futures = trace.futures.iter().map(|&(glue, visit)| sites.in_future(glue, visit));
    in_code.chain(in_futures).filter_map(Result::transpose).collect()
}

struct Sites<'a> {
    program: &'a Program<'a>,
    declared: &'a Declared,
    trace: &'a Trace,
    bodies: Bodies,
}

impl Sites<'_> {
    fn in_code(&self, reference: Reference, visit: Visit) -> Result<Option<Finding>> {
        let shown = match self.trace.state(visit).effect {
            Effect::Erases(_) => {
                Vtable::at(self.program, reference.to)?.map(|vtable| vtable.origin(reference)).transpose()?
            }
            _ => None,
        };
        let (Some(place), Some(loss)) = (self.place(shown.unwrap_or(reference))?, self.loss(reference, visit)?) else {
            return Ok(None);
        };
        Ok(Some(Finding {
            variables: self.variables(reference, &place)?,
            caller: self.caller(reference.from)?,
            ..self.finding(place, loss, self.program.name(reference.from).path(), visit)?
        }))
    }

    fn in_future(&self, glue: NodeId, visit: Visit) -> Result<Option<Finding>> {
        let Some(future) = Future::dropped_by(self.program, glue)? else { return Ok(None) };
        let state = self.trace.state(visit);
        let held = future.first_await_with(state.ty, self.declared);
        // What may hold no value at all, such as a channel, is reported where the body drops it.
        if held.is_none() && state.effect != Effect::Drops(None) {
            return Ok(None);
        }
        let doubt = if future.awaits() { Doubt::Cancelled } else { Doubt::Unstarted };
        let Some(place) = held.or(future.start()) else { return Ok(None) };
        self.finding(place, Loss::Maybe(doubt), future.body.path(), visit).map(Some)
    }

    fn finding(&self, place: Place, loss: Loss, function: String, visit: Visit) -> Result<Finding> {
        let types = [self.declared.get(self.trace.state(visit).ty).clone()].into();
        let steps = self.trace.way(visit).into_iter().filter_map(|node| self.step(node).transpose());
        let mut way = steps.collect::<Result<Vec<_>>>()?;
        way.dedup();
        Ok(Finding { place, loss, types, function, way, variables: Vec::new(), caller: None })
    }

    fn step(&self, node: NodeId) -> Result<Option<Step>> {
        if self.program.is_data(node) {
            return Ok(Vtable::at(self.program, node)?.map(|vtable| Step::Dyn(short_type(&vtable.trait_path))));
        }
        let name = self.program.name(node);
        Ok(match name.glue_of() {
            Some(_) => Some(Step::Drop(name.short())),
            None if name.implements(rules::DROP) || rules::is_call_shim(&name) => None,
            None => Some(Step::Call(name.short())),
        })
    }

    /// How `reference`, which is to the node of `visit`, loses the value, if it does.
    fn loss(&self, reference: Reference, visit: Visit) -> Result<Option<Loss>> {
        let (function, state) = (reference.from, self.trace.state(visit));
        Ok(match state.effect {
            Effect::Forgets if self.is_dismantle(function, state) => None,
            Effect::Forgets | Effect::Calls { forgets: true } => Some(Loss::Forgotten),
            Effect::Calls { forgets: false } => Some(Loss::Dropped),
            Effect::Drops(Some(doubt)) => Some(Loss::Maybe(doubt)),
            Effect::Drops(None) if matched::is_leftover(self.program, self.declared, reference, state.ty)? => {
                Some(Loss::Maybe(Doubt::Matched))
            }
            Effect::Drops(None) => match emptied::on_the_way(self.program, function, &self.trace.way(visit)) {
                None => Some(Loss::Dropped),
                Some(Emptied::ByTaking) => Some(Loss::Maybe(Doubt::Emptied)),
                Some(Emptied::ByClearing) => None,
            },
            Effect::Erases(doubt) => match Vtable::at(self.program, state.node)? {
                Some(vtable) => vtable.effect_in(function, doubt, &self.trace.way(visit))?.map(|effect| match effect {
                    Effect::Drops(Some(doubt)) => Loss::Maybe(doubt),
                    _ => Loss::Erased,
                }),
                None => None,
            },
            Effect::DropsFuture(glue) => Future::dropped_by(self.program, glue)?.and_then(|future| {
                if future.captures(state.ty, self.declared) && !self.bodies.is_polled_by(&future, function) {
                    Some(Loss::NeverPolled)
                } else {
                    (!future.is_users()).then_some(Loss::Maybe(Doubt::Cancelled))
                }
            }),
        })
    }

    /// Whether `function` is the one that `#[linear]` generates to end a value of this type.
    fn is_dismantle(&self, function: NodeId, state: State) -> bool {
        let name = self.program.name(function);
        let ty = name.self_type().map(without_arguments);
        let ty = ty.as_deref().and_then(|ty| ty.rsplit("::").next());
        name.method() == "dismantle" && ty == Some(&self.declared.get(state.ty).name)
    }

    fn place(&self, reference: Reference) -> Result<Option<Place>> {
        let row = self.program.user_row(reference)?;
        Ok(row.map(|row| Place { file: row.file.to_path_buf(), line: row.line, spot: Spot::Column(row.column) }))
    }

    /// The variables above `place` that have the type which `reference` drops.
    fn variables(&self, reference: Reference, place: &Place) -> Result<Vec<Place>> {
        let Some(dropped) = self.program.dropped_type(reference.to)? else { return Ok(Vec::new()) };
        let dropped = Some(dropped.qualified_name());
        let all = self.program.entry(reference.from)?.into_iter().flat_map(Entry::variables);
        let mut variables: Vec<_> = all
            .filter(|variable| !variable.name().is_empty() && variable.ty().map(Entry::qualified_name) == dropped)
            .filter_map(|variable| {
                let (file, line) = variable.position()?;
                let spot = Spot::Word(variable.name().to_owned());
                (file == place.file && line <= place.line).then(|| Place { file: file.to_owned(), line, spot })
            })
            .collect();
        variables.sort();
        variables.dedup();
        Ok(variables)
    }

    /// The first call of a generic function's instance.
    fn caller(&self, function: NodeId) -> Result<Option<Place>> {
        let name = self.program.name(function);
        if !name.is_generic() || name.as_str().ends_with('}') {
            return Ok(None);
        }
        let calls = self.program.referrers(function).iter().map(|&call| self.place(call));
        Ok(calls.collect::<Result<Vec<_>>>()?.into_iter().flatten().min())
    }
}
