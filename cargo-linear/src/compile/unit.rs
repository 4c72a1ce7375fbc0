//! A crate that the wrapper has compiled.

use std::fs::File;

use anyhow::{Context, Result};
use cargo_metadata::Artifact;
use cargo_metadata::camino::Utf8Path;
use memmap2::Mmap;

use super::record::Record;
use crate::rustc::LINEAR_CORE;

/// One compiled crate: an archive of objects.
pub struct Unit {
    pub artifact: Artifact,
    pub archive: Mmap,
    pub(super) record: Record,
}

impl Unit {
    pub fn is_linear_core(&self) -> bool {
        self.artifact.target.name == LINEAR_CORE
    }

    /// Whether this is the user's own code.
    pub fn is_member(&self) -> bool {
        self.record.is_member
    }

    /// Returns `None` for what is built for the host: build scripts, macros and their dependencies.
    pub(super) fn open(artifact: &Artifact, path: &Utf8Path) -> Result<Option<Self>> {
        let file = File::open(path).with_context(|| format!("could not open `{path}`"))?;
        // SAFETY: the file is in a directory of our own, and is only ever replaced, never rewritten.
        let archive = unsafe { Mmap::map(&file) }.with_context(|| format!("could not map `{path}`"))?;
        let record = Record::find(&archive).with_context(|| format!("could not read `{path}`"))?;
        Ok(record.map(|record| Self { artifact: artifact.clone(), archive, record }))
    }
}
