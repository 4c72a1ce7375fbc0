//! Targets of two packages that share a name, such as two `examples/basic.rs`.
//!
//! Cargo reports one path for both, and only one of them ends up there. Each is still in the
//! cache under its hash, among the builds of other feature sets.

use std::collections::HashSet;

use anyhow::{Context, Result};
use cargo_metadata::Artifact;

use super::unit::Unit;

/// Gives each unit in a collision its own archive. `built` has every artifact of this build.
pub fn resolve(units: &mut [Unit], built: &[Artifact]) -> Result<()> {
    let files = built.iter().flat_map(|artifact| &artifact.filenames);
    let stems = files.filter_map(|file| file.file_stem()).map(|stem| stem.strip_prefix("lib").unwrap_or(stem));
    let current: HashSet<_> =
        stems.map(str::to_owned).chain(units.iter().map(|unit| unit.record.name.clone())).collect();

    for unit in units {
        let artifact = &unit.artifact;
        if built.iter().filter(|other| other.filenames.first() == artifact.filenames.first()).count() > 1 {
            let name = &artifact.target.name;
            *unit = find_cached(artifact, &current)?
                .with_context(|| format!("two packages have a target named `{name}`; check each with `-p`"))?;
        }
    }
    Ok(())
}

fn find_cached(artifact: &Artifact, current: &HashSet<String>) -> Result<Option<Unit>> {
    let Some(reported) = artifact.filenames.first().and_then(|file| file.parent()) else { return Ok(None) };
    let cache = if artifact.target.is_example() { reported.to_owned() } else { reported.join("deps") };
    let prefix = format!("lib{}-", artifact.target.name.replace('-', "_"));
    let root = artifact.target.src_path.canonicalize()?;
    let mut found = Vec::new();
    for entry in cache.read_dir_utf8()? {
        let entry = entry?;
        if entry.file_name().starts_with(&prefix) && entry.path().extension() == Some("rlib") {
            found.extend(Unit::open(artifact, entry.path())?.filter(|Unit { record, .. }| {
                record.sources.first() == Some(&root)
                    && record.features == artifact.features
                    && record.uses.iter().all(|name| current.contains(name))
            }));
        }
    }
    Ok(found.pop().filter(|_| found.is_empty()))
}
