//! What the wrapper leaves beside each crate's metadata, so that cargo's cache covers it too.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{digest, write};
use super::infer::Facts;
use super::known;
use super::reuse::Verdicts;
use super::support::Level;
use super::wording::Words;

pub trait Sidecar: Serialize + DeserializeOwned {
    const EXTENSION: &str;

    fn read(metadata: &Path) -> Result<Option<Self>> {
        let path = metadata.with_extension(Self::EXTENSION);
        let read = match fs::read(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            bytes => bytes.and_then(|bytes| Ok(Some(serde_json::from_slice(&bytes)?))),
        };
        read.with_context(|| format!("could not read `{}`", path.display()))
    }

    fn write(&self, metadata: &Path) -> Result<()> {
        write(&metadata.with_extension(Self::EXTENSION), serde_json::to_vec(self)?)
    }
}

/// For the crates that depend on this one. It covers all that this one depends on in turn.
#[derive(Serialize, Deserialize, Default)]
#[serde(default)]
pub struct Record {
    /// The crates that the table of known types names.
    pub libraries: BTreeSet<Library>,
    /// The level of the project's own `linear-core`.
    pub core: Option<Level>,
    /// The highest level of the tool's `linear-core` that is linked.
    pub linked: Option<Level>,
    pub is_linear_core: bool,
    pub facts: Facts,
    /// For a member, the keys of the adoptions that hold wherever it is loaded.
    pub adoptions: Vec<u64>,
    /// For a member, [`Keys::interface`](super::reuse::Keys::interface).
    pub interface: Option<u64>,
}

impl Sidecar for Record {
    const EXTENSION: &str = "record";
}

impl Record {
    /// Cargo keeps a dependency's record for as long as its metadata. A tool that would write another one
    /// must therefore build in another folder, and this names it.
    pub fn edition() -> String {
        let crates: BTreeSet<_> = known::TABLE.iter().map(known::Row::crate_name).collect();
        digest(&(env!("CARGO_PKG_VERSION"), crates))
    }

    pub fn absorb(&mut self, dependency: Self) {
        self.libraries.extend(dependency.libraries);
        self.core = self.core.max(dependency.core);
        self.linked = self.linked.max(dependency.linked);
        self.facts.absorb(dependency.facts);
    }
}

#[derive(Serialize, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Library {
    pub name: String,
    /// Major and minor.
    pub version: (u64, u64),
    pub features: Vec<String>,
    pub metadata: PathBuf,
}

/// The result for one target of the workspace. Its paths are canonical.
#[derive(Serialize, Deserialize, Default)]
pub struct Outcome {
    pub findings: Vec<Finding>,
    pub verdicts: Verdicts,
    /// For each file, the offsets of the functions that were checked.
    pub checked: BTreeMap<PathBuf, Vec<usize>>,
    pub unchecked: Vec<Unchecked>,
    pub notes: Vec<String>,
    /// Every adoption is in the crate's metadata.
    pub has_adopted: bool,
    /// The paths of the manifests' types that the target can name.
    pub users_types: Vec<String>,
    /// Why rustc refuses a type that a manifest names.
    pub bad_type: Option<String>,
    /// The files that the target reads, as [`File::path`](super::view::File::path) has them.
    pub inputs: Vec<PathBuf>,
}

impl Sidecar for Outcome {
    const EXTENSION: &str = "outcome";
}

#[derive(Serialize, Deserialize, Clone)]
pub struct Finding {
    pub file: PathBuf,
    /// In bytes of the file as it was saved.
    pub range: Range<usize>,
    pub kind: String,
    pub function: String,
    pub words: Words,
}

#[derive(Serialize, Deserialize)]
pub struct Unchecked {
    pub file: PathBuf,
    pub offset: usize,
    pub function: String,
    /// `None` where the user has asked for it, with `#[linear(skip)]`.
    pub reason: Option<String>,
}
