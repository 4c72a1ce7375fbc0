//! Enums whose linear variant a pattern has already taken.
//!
//! After `if let Ok(tx) = result`, rustc drops the `Err` by calling the drop glue of the whole
//! `Result`, which names the drop of `tx` as well. It does so only if another variant needs a drop.

use anyhow::Result;

use super::declared::{Declared, TypeId};
use super::ownership;
use crate::program::entries::Entry;
use crate::program::{Program, Reference};

/// Whether `call` drops such an enum, in a function that has a variable for its linear payload.
pub fn is_leftover(program: &Program, declared: &Declared, call: Reference, ty: TypeId) -> Result<bool> {
    let Some(dropped) = program.dropped_type(call.to)? else { return Ok(false) };
    let is_enum = dropped.variants().next().is_some() && declared.id_of(dropped).is_none();
    let callees = program.referents(call.to);
    if !is_enum || callees.iter().all(|callee| Some(callee) == callees.first()) {
        return Ok(false);
    }
    let inside = ownership::owned(dropped, |part| declared.id_of(part).is_none()).into_iter().skip(1);
    let payloads = inside.filter(|&part| ownership::linear_types(part, declared).contains(&ty));
    let payloads: Vec<_> = payloads.map(Entry::qualified_name).collect();
    let mut types = program.entry(call.from)?.into_iter().flat_map(Entry::variables).filter_map(Entry::ty);
    Ok(types.any(|ty| payloads.contains(&ty.qualified_name())))
}
