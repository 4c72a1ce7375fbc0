//! The copy of a crate's files that rustc is given in place of the user's.
//!
//! Each file has its whole absolute path again under the view's root. So `mod`, `#[path]` and the
//! `include` macros find their neighbours with no help, however far up they reach.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};

use super::edits::{Edits, OffsetMap, Part};
use super::files::write;
use super::source::{self, Cfg, Items};

/// A file that the crate reads.
pub struct File {
    /// Absolute, and spelled as rustc reaches it.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    /// Empty unless it is Rust code.
    pub items: Items,
}

/// Reads and scans `paths`, of which the crate's root is the first. One that is gone is left out.
pub fn read(paths: &[PathBuf], crate_name: &str, cfg: &Cfg) -> Vec<File> {
    let mut files: Vec<File> = Vec::new();
    let folder = paths[0].parent().unwrap_or(Path::new(""));
    let mut data = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let Ok(bytes) = fs::read(path) else { continue };
        // A file comes after the one that includes it.
        let is_code =
            !data.contains(path) && (path.extension().is_some_and(|end| end == "rs") || looks_like_code(path, &bytes));
        let module = module_of(path.strip_prefix(folder).ok().filter(|_| index > 0), crate_name);
        let text = str::from_utf8(&bytes).ok().filter(|_| is_code || index == 0);
        let items = text.and_then(|text| source::scan(text, module, cfg).ok()).unwrap_or_default();
        data.extend(items.data_files.iter().map(|name| path.with_file_name("").join(name)));
        files.push(File { path: path.clone(), bytes, items });
    }
    files
}

/// `include!` and `#[path]` take a file of any name.
fn looks_like_code(path: &Path, bytes: &[u8]) -> bool {
    path.extension().is_none_or(|end| end != "md") && str::from_utf8(bytes).is_ok_and(|text| text.contains("fn "))
}

/// The module that a file holds, by the usual layout.
fn module_of(relative: Option<&Path>, crate_name: &str) -> Vec<String> {
    let relative = relative.unwrap_or(Path::new("")).with_extension("");
    let names = relative.iter().map(|name| name.to_string_lossy().into_owned());
    [crate_name.to_owned()].into_iter().chain(names.filter(|name| name != "mod" && name != "..")).collect()
}

pub struct View {
    root: PathBuf,
    /// By canonical path in the view, a file's index and its offsets.
    written: HashMap<PathBuf, (usize, OffsetMap)>,
}

/// A place in the user's files.
#[derive(Clone)]
pub struct Location {
    pub file: usize,
    pub range: Range<usize>,
    /// Whose inserted text rustc was pointing at.
    pub inserted_by: Option<Part>,
}

impl View {
    pub fn write(root: &Path, files: &[File], mut edits: impl FnMut(usize) -> Edits) -> Result<Self> {
        // A file that the user has deleted must not live on here.
        if root.exists() {
            fs::remove_dir_all(root).with_context(|| format!("could not clear `{}`", root.display()))?;
        }
        let mut view = Self { root: root.to_owned(), written: HashMap::new() };
        for (index, file) in files.iter().enumerate() {
            let (path, (text, map)) = (view.path_of(&file.path), edits(index).apply(&file.bytes));
            write(&path, text)?;
            view.written.insert(fs::canonicalize(path)?, (index, map));
        }
        Ok(view)
    }

    pub fn path_of(&self, original: &Path) -> PathBuf {
        let parts = original.components().filter_map(|part| match part {
            Component::RootDir => None,
            Component::Prefix(drive) => Some(drive.as_os_str().to_string_lossy().replace([':', '\\', '?'], "").into()),
            part => Some(part.as_os_str().to_owned()),
        });
        self.root.join(parts.collect::<PathBuf>())
    }

    /// The index of the file that `path` is the view of.
    pub fn file_at(&self, path: &Path) -> Option<usize> {
        self.written.get(&fs::canonicalize(path).ok()?).map(|&(index, _)| index)
    }

    pub fn locate(&self, path: &str, range: &Range<usize>) -> Option<Location> {
        let (file, map) = self.written.get(&fs::canonicalize(path).ok()?)?;
        let (range, inserted_by) = map.original(range);
        Some(Location { file: *file, range, inserted_by })
    }
}
