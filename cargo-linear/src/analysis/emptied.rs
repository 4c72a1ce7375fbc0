//! Containers that are emptied before they are dropped, as by `slot.take()` or `queue.pop()`.
//!
//! The order of calls is not known, so this only tells that the code empties one of that type.

use std::collections::HashSet;

use crate::program::name::Name;
use crate::program::{NodeId, Program};

const EMPTIERS: &[&str] = &[
    "clear",
    "drain",
    "pop",
    "pop_back",
    "pop_first",
    "pop_front",
    "pop_last",
    "remove",
    "remove_entry",
    "swap_remove",
    "take",
    "take_if",
    "append",
];

/// How many calls deep to look. Further down, it is likely to be another container.
const DEPTH: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emptied {
    /// Its values are taken out.
    ByTaking,
    /// Its values are dropped in the same function, which is a finding of its own.
    ByClearing,
}

/// How `function`, or the `Drop` of a type on the way, empties a container on the `way` to a drop.
pub fn on_the_way(program: &Program, function: NodeId, way: &[NodeId]) -> Option<Emptied> {
    let containers = containers(program, way);
    if program.name(way[0]).glue_of().is_none() || containers.is_empty() {
        return None;
    }
    let roots: Vec<_> = way.iter().copied().chain([function]).collect();
    calls(program, &roots)
        .iter()
        .filter(|(_, name)| empties(name, &containers))
        .map(|(callee, name)| {
            let is_cleared = name.method() == "clear" && program.referents(function).contains(callee);
            if is_cleared { Emptied::ByClearing } else { Emptied::ByTaking }
        })
        .max()
}

/// Whether one of `functions` empties a container on the `way` to a drop.
pub fn by_any(program: &Program, functions: &[NodeId], way: &[NodeId]) -> bool {
    let containers = containers(program, way);
    let is_users = |&function: &NodeId| !program.name(function).is_std();
    let functions: Vec<_> = functions.iter().copied().filter(is_users).collect();
    calls(program, &functions).iter().any(|(_, name)| empties(name, &containers))
}

/// The types whose drop glue is on the `way`, but for the last, which is the linear type itself.
fn containers(program: &Program, way: &[NodeId]) -> Vec<String> {
    way[..way.len() - 1].iter().filter_map(|&node| program.name(node).glue_of().map(str::to_owned)).collect()
}

fn empties(function: &Name, containers: &[String]) -> bool {
    container_of(function).is_some_and(|ty| containers.iter().any(|container| container == ty))
}

/// The functions of std that `roots` call, themselves or through others outside std.
fn calls(program: &Program, roots: &[NodeId]) -> Vec<(NodeId, Name)> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let mut level = roots.to_vec();
    for _ in 0..DEPTH {
        let callees = level.iter().flat_map(|&node| program.referents(node));
        let named = callees.filter(|&&node| seen.insert(node)).map(|&node| (node, program.name(node)));
        let (of_std, others): (Vec<_>, Vec<_>) = named.partition(|(_, name)| name.is_std());
        found.extend(of_std);
        level = others.into_iter().map(|(node, _)| node).collect();
    }
    found
}

/// The type that this function empties.
fn container_of(name: &Name) -> Option<&str> {
    match name.path().as_str() {
        "core::mem::take" | "core::mem::replace" => name.arguments(),
        _ if name.trait_name().is_none() && EMPTIERS.contains(&name.method().as_str()) => name.self_type(),
        _ => None,
    }
}
