//! Turns a program into findings.
//!
//! [`trace`] walks back from each link symbol, and from each `mem::forget` of a linear type, until
//! it meets the user's code. On the way [`rules`] decide how sure the loss is. The other modules
//! each know one thing that the graph alone does not say.

mod declared;
mod effect;
mod emptied;
mod erased;
mod futures;
mod matched;
mod ownership;
mod rules;
mod sites;
mod trace;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::Result;

use self::declared::Declared;
use crate::finding::Finding;
use crate::program::Program;

pub struct Analysis {
    /// In order of file and line.
    pub findings: Vec<Finding>,
    pub linear_types: usize,
    /// One sentence for each thing that could not be checked.
    pub gaps: Vec<String>,
}

pub fn run(program: &Program) -> Result<Analysis> {
    let declared = Declared::find(program)?;
    let trace = trace::run(program, &declared)?;
    let findings = one_per_place(sites::findings(program, &declared, &trace)?);

    Ok(Analysis { findings, linear_types: declared.count(), gaps: gaps(program, &declared) })
}

fn gaps(program: &Program, declared: &Declared) -> Vec<String> {
    let mut gaps = Vec::new();
    if !program.has_linear_core() {
        gaps.push("there is nothing to find: this build does not use linear-core".to_owned());
    }
    let runtime: Vec<_> = declared.runtime_types().iter().map(|name| format!("`{name}`")).collect();
    if !runtime.is_empty() {
        let names = runtime.join(", ");
        gaps.push(format!("drops of {names} were not checked: `runtime` and `allow` leave them to run time"));
    }
    gaps
}

/// Keeps the gravest finding at each place, with the types of all that are as grave.
fn one_per_place(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_cached_key(|f| (f.loss, f.way.len(), f.types.clone(), f.caller.clone()));
    let mut places = BTreeMap::new();
    for finding in findings {
        match places.entry(finding.place.clone()) {
            Entry::Vacant(place) => {
                place.insert(finding);
            }
            Entry::Occupied(kept) if kept.get().kind() == finding.kind() => {
                let kept = kept.into_mut();
                kept.types.extend(finding.types);
                kept.variables.extend(finding.variables);
                kept.variables.sort();
                kept.variables.dedup();
            }
            Entry::Occupied(_) => {}
        }
    }
    places.into_values().collect()
}
