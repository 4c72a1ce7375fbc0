//! Leaves the user's `Cargo.lock` as it was, also where that is missing or out of date.
//!
//! Stable cargo cannot be told to write its lock file elsewhere. So the old one is put back, and what
//! cargo resolved is kept for the next run, which then needs no registry and compiles nothing anew.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::files::{digest, write};

pub struct LockFile {
    path: PathBuf,
    original: Option<(Vec<u8>, SystemTime)>,
    /// Where the tool keeps what cargo made of `original`.
    resolved: PathBuf,
    is_released: bool,
}

impl LockFile {
    /// With `is_locked`, cargo must see the user's own file, and judge that.
    pub fn guard(root: &Path, target_dir: &Path, is_locked: bool) -> Self {
        let path = root.join("Cargo.lock");
        let original = fs::read(&path).ok().zip(fs::metadata(&path).and_then(|file| file.modified()).ok());
        let key = digest(&(root, original.as_ref().map(|(bytes, _)| bytes)));
        let resolved = target_dir.join("locks").join(key);
        if !is_locked && let Ok(bytes) = fs::read(&resolved) {
            // If this fails, cargo resolves anew, or says why it cannot.
            let _ = fs::write(&path, bytes);
        }
        Self { path, original, resolved, is_released: false }
    }

    /// Puts the user's file back. Cargo is done with it by its first message, and a run that is
    /// interrupted after that leaves nothing behind.
    pub fn release(&mut self) {
        if std::mem::replace(&mut self.is_released, true) {
            return;
        }
        let Ok(current) = fs::read(&self.path) else { return };
        if self.original.as_ref().is_some_and(|(bytes, _)| *bytes == current) {
            return;
        }
        let _ = write(&self.resolved, current);
        let _ = match &self.original {
            None => fs::remove_file(&self.path),
            Some((bytes, modified)) => fs::write(&self.path, bytes)
                .and_then(|()| File::options().write(true).open(&self.path)?.set_modified(*modified)),
        };
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        self.release();
    }
}
