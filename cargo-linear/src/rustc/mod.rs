//! One of cargo's calls to rustc, as both wrappers see it.

pub mod dep_info;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// The crate that defines the link symbol. It may forget linear values, so it is never user code.
pub const LINEAR_CORE: &str = "linear_core";

#[derive(Clone)]
pub struct Arguments(pub Vec<String>);

impl Arguments {
    /// Cargo moves the arguments to an `@file` when the command line gets too long.
    pub fn read(args: &[OsString]) -> Result<Self> {
        let mut all = Vec::new();
        for arg in args {
            let arg = arg.to_str().context("an argument to rustc is not UTF-8")?;
            match arg.strip_prefix('@') {
                Some(file) => all.extend(fs::read_to_string(file)?.lines().map(str::to_owned)),
                None => all.push(arg.to_owned()),
            }
        }
        Ok(Self(all))
    }

    /// Writes them to `path`, and returns the one argument that stands for them.
    pub fn as_file(&self, path: &Path) -> Result<OsString> {
        fs::write(path, self.0.join("\n")).with_context(|| format!("could not write `{}`", path.display()))?;
        Ok([OsString::from("@"), path.into()].into_iter().collect())
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0.iter().any(|arg| arg == flag)
    }

    /// The values of a flag, whether written `--flag value`, `--flag=value` or `-Fvalue`.
    pub fn values<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().enumerate().filter_map(move |(index, arg)| match arg.strip_prefix(flag)? {
            "" => self.0.get(index + 1).map(String::as_str),
            value if flag.starts_with("--") => value.strip_prefix('='),
            value => Some(value),
        })
    }

    pub fn crate_name(&self) -> &str {
        self.values("--crate-name").next().unwrap_or_default()
    }

    pub fn out_dir(&self) -> &Path {
        Path::new(self.values("--out-dir").next().unwrap_or_default())
    }

    /// The crate's name with cargo's hash, as in the names of its files.
    pub fn unit_name(&self) -> String {
        let hash = self.values("-C").find_map(|option| option.strip_prefix("extra-filename="));
        format!("{}{}", self.crate_name(), hash.unwrap_or_default())
    }

    pub fn output(&self, prefix: &str, extension: &str) -> PathBuf {
        self.out_dir().join(format!("{prefix}{}.{extension}", self.unit_name()))
    }

    /// The name and file of each direct dependency.
    pub fn externs(&self) -> impl Iterator<Item = (&str, &Path)> {
        self.values("--extern").filter_map(|value| value.split_once('=')).map(|(name, path)| (name, Path::new(path)))
    }

    pub fn features(&self) -> Vec<String> {
        let names = self.values("--cfg").filter_map(|cfg| cfg.strip_prefix("feature=\"")?.strip_suffix('"'));
        names.map(str::to_owned).collect()
    }

    /// Cargo puts it after the crate's name and edition.
    fn root_index(&self) -> Option<usize> {
        let name = self.0.iter().position(|arg| arg == "--crate-name")? + 1;
        (name + 1..self.0.len()).find(|&index| !self.0[index].starts_with('-'))
    }

    pub fn root(&self) -> Option<&str> {
        self.root_index().map(|index| self.0[index].as_str())
    }

    pub fn set_root(&mut self, root: &str) {
        if let Some(index) = self.root_index() {
            root.clone_into(&mut self.0[index]);
        }
    }

    /// Without each flag that `is_removed`, given its name and its value.
    pub fn without(&self, is_removed: impl Fn(&str, &str) -> bool) -> Self {
        let (mut kept, mut rest) = (Vec::new(), self.0.iter().peekable());
        while let Some(arg) = rest.next() {
            let joined = if arg.starts_with("--") { arg.split_once('=') } else { arg.split_at_checked(2) };
            match joined.filter(|(_, value)| !value.is_empty()) {
                Some((flag, value)) if is_removed(flag, value) => {}
                None if rest.next_if(|value| is_removed(arg, value)).is_some() => {}
                _ => kept.push(arg.clone()),
            }
        }
        Self(kept)
    }
}
