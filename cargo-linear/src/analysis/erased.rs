//! Values behind `dyn`.
//!
//! Every vtable names the value's drop, even that of a `&dyn Debug`, which never calls it. And a
//! call through a vtable names nothing. So a value is judged where it becomes a `dyn`.

use anyhow::Result;

use super::effect::Effect;
use super::{emptied, ownership};
use crate::finding::Doubt;
use crate::program::entries::Entry;
use crate::program::name::{Name, is_std_path, without_arguments};
use crate::program::{NodeId, Program, Reference};

/// std's traits whose boxes can be consumed, by a call or a downcast.
const CONSUMABLE: &[&str] = &["core::ops::function::FnOnce", "core::any::Any", "core::error::Error"];

pub struct Vtable<'a> {
    program: &'a Program<'a>,
    node: NodeId,
    /// Qualified, as debug info has it.
    concrete: String,
    pub trait_path: String,
}

impl<'a> Vtable<'a> {
    pub fn at(program: &'a Program<'a>, node: NodeId) -> Result<Option<Self>> {
        let name = program.entry(node)?.map(Entry::name).filter(|name| name.ends_with("::{vtable}"));
        Ok(name.map(Name::new).and_then(|name| {
            let (concrete, trait_path) = (name.self_type()?.to_owned(), name.trait_name()?);
            Some(Self { program, node, concrete, trait_path: without_arguments(trait_path) })
        }))
    }

    /// What becomes of a value that `function` puts behind this vtable, given the doubt about its
    /// drop and the `way` there. `None` if it is not dropped.
    pub fn effect_in(&self, function: NodeId, so_far: Option<Doubt>, way: &[NodeId]) -> Result<Option<Effect>> {
        let program = self.program;
        if !self.is_owned_in(function)? {
            return Ok(None);
        }
        let methods = program.referents(self.node);
        if !self.is_consumable()? {
            let is_emptied = emptied::by_any(program, methods, way);
            return Ok(Some(Effect::Drops(so_far.or(is_emptied.then_some(Doubt::Emptied)))));
        }
        if program.referents(function).iter().any(|&callee| self.is_glue(callee, "alloc::boxed::Box<dyn ")) {
            return Ok(Some(Effect::Drops(so_far)));
        }
        // std's own drops of a `dyn` are not in the graph.
        let may_be_dropped = is_std_path(&self.trait_path) || self.is_dropped_anywhere();
        Ok(may_be_dropped.then_some(Effect::Drops(so_far.or(Some(Doubt::Erased)))))
    }

    /// Whether `function` has an owning pointer to the value, or gets one from a function it calls.
    fn is_owned_in(&self, function: NodeId) -> Result<bool> {
        let mut variables = self.program.entry(function)?.into_iter().flat_map(Entry::variables);
        Ok(variables.any(|variable| self.owns(variable)) || !self.boxing_calls(function)?.is_empty())
    }

    /// Whether a variable, or what a function returns, has an owning pointer to the value.
    fn owns(&self, entry: Entry) -> bool {
        entry.ty().is_some_and(|ty| ownership::owns_pointer_to(ty, &self.concrete))
    }

    fn boxing_calls(&self, function: NodeId) -> Result<Vec<Reference>> {
        let mut calls = Vec::new();
        for &callee in self.program.referents(function).iter().filter(|&&node| !self.program.is_data(node)) {
            if self.program.entry(callee)?.is_some_and(|callee| self.owns(callee)) {
                calls.extend(self.program.referrers(callee).iter().filter(|call| call.from == function));
            }
        }
        Ok(calls)
    }

    /// The call that boxed the value which `usage` erases, or else the vtable's first use.
    ///
    /// A coercion has no code, so the vtable turns up wherever the `dyn` is used next.
    pub fn origin(&self, usage: Reference) -> Result<Reference> {
        let before = self.boxing_calls(usage.from)?.into_iter().filter(|call| call.offset < usage.offset);
        let first = self.program.referrers(self.node).iter().find(|other| other.from == usage.from);
        Ok(before.max_by_key(|call| call.offset).or(first.copied()).unwrap_or(usage))
    }

    /// Whether the trait gives the value back, as a method that takes `self: Box<Self>` does.
    fn is_consumable(&self) -> Result<bool> {
        for &method in self.program.referents(self.node) {
            let receiver = self.program.entry(method)?.and_then(|method| method.variables().next());
            if receiver.is_some_and(|receiver| self.owns(receiver))
                || self.program.name(method).implements("core::any::Any")
            {
                return Ok(true);
            }
        }
        Ok(CONSUMABLE.contains(&self.trait_path.as_str()))
    }

    fn is_dropped_anywhere(&self) -> bool {
        let program = self.program;
        let name = self.trait_path.rsplit("::").next().unwrap_or_default();
        // Mangling keeps an ASCII name as it is, so most symbols need no demangling.
        let mut candidates = program.symbols().filter(|(_, symbol)| !name.is_ascii() || symbol.contains(name));
        candidates.any(|(node, _)| {
            !program.referrers(node).is_empty()
                && ["alloc::boxed::Box<dyn ", "dyn "].iter().any(|pointer| self.is_glue(node, pointer))
        })
    }

    /// Whether `node` drops `pointer` followed by this trait.
    fn is_glue(&self, node: NodeId, pointer: &str) -> bool {
        let name = self.program.name(node);
        let rest = name.glue_of().and_then(|ty| ty.strip_prefix(pointer)?.strip_prefix(&self.trait_path));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['<', '>', ' ']))
    }
}
