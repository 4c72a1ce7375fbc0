//! What the wrapper knows about a crate, and cargo's messages do not say.
//!
//! It travels as one more member of the crate's archive, so it is cached, copied and replaced
//! together with the code that it describes.

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use object::read::archive::ArchiveFile;
use serde::{Deserialize, Serialize};

const MEMBER: &str = "cargo-linear";

#[derive(Serialize, Deserialize, Debug, PartialEq)]
pub struct Record {
    pub name: String,
    /// The `name` of each direct dependency.
    pub uses: Vec<String>,
    pub features: Vec<String>,
    pub is_member: bool,
    /// The canonical path of each source file, the crate's root first. Empty outside the workspace.
    pub sources: Vec<PathBuf>,
}

impl Record {
    pub fn append_to(&self, archive: &Path) -> Result<()> {
        Ok(OpenOptions::new().append(true).open(archive)?.write_all(&self.as_member()?)?)
    }

    fn as_member(&self) -> Result<Vec<u8>> {
        let mut json = serde_json::to_string(self)?;
        if json.len() % 2 == 1 {
            json.push('\n');
        }
        // Name, time, owner, group, mode and size.
        let header = format!("{MEMBER:<16}{0:<12}{0:<6}{0:<6}{1:<8}{2:<10}`\n", 0, 644, json.len());
        Ok((header + &json).into_bytes())
    }

    pub fn find(file: &[u8]) -> Result<Option<Self>> {
        if !file.starts_with(&object::archive::MAGIC) {
            return Ok(None);
        }
        for member in ArchiveFile::parse(file)?.members() {
            let member = member?;
            if member.name() == MEMBER.as_bytes() {
                return Ok(Some(serde_json::from_slice(member.data(file)?)?));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_found_again_at_odd_and_even_lengths() {
        for name in ["a", "ab"] {
            let sources = vec!["/é è/lib.rs".into()];
            let record = Record { name: name.into(), uses: Vec::new(), features: Vec::new(), is_member: true, sources };
            let archive = [&object::archive::MAGIC[..], &record.as_member().unwrap()].concat();
            assert_eq!(Record::find(&archive).unwrap(), Some(record));
        }
    }

    #[test]
    fn is_absent_from_other_files() {
        assert_eq!(Record::find(&object::archive::MAGIC).unwrap(), None);
        assert_eq!(Record::find(b"\x7fELF").unwrap(), None);
    }
}
