//! Findings that a manifest allows, under `[[package.metadata.linear.allow]]` or `workspace`.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};

use crate::settings::{self, Table};

/// A finding, as far as an allowance can tell one from another.
pub struct Subject<'a> {
    /// Canonical.
    pub file: &'a Path,
    pub function: &'a str,
    pub kind: &'a str,
    pub types: Vec<&'a str>,
    /// That of its package.
    pub manifest: Option<&'a Path>,
}

pub struct Allowance {
    written: settings::Allowance,
    /// Its `file`, resolved from the manifest's folder.
    path: PathBuf,
    is_used: bool,
}

impl Allowance {
    fn new(written: &settings::Allowance, manifest: &Path) -> Result<Self> {
        let mut allowance = Self { written: written.clone(), path: PathBuf::new(), is_used: false };
        ensure!(!written.reason.trim().is_empty(), "{allowance} has an empty `reason`");
        allowance.path = fs::canonicalize(manifest.with_file_name("").join(&written.file))
            .ok()
            .filter(|path| path.is_file())
            .with_context(|| format!("{allowance} names no file, seen from the manifest's folder"))?;
        Ok(allowance)
    }

    fn covers(&self, finding: &Subject, type_name: &str) -> bool {
        let names_function = |wanted: &String| {
            let before = finding.function.strip_suffix(wanted);
            before.is_some_and(|before| before.is_empty() || before.ends_with("::"))
        };
        self.path == finding.file
            && self.written.function.as_ref().is_none_or(names_function)
            && self.written.ty.as_ref().is_none_or(|ty| ty == type_name)
            && self.written.kind.as_ref().is_none_or(|kind| kind == finding.kind)
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the allowance for ")?;
        if let Some(function) = &self.written.function {
            write!(f, "`{function}` in ")?;
        }
        write!(f, "`{}`", self.written.file.display())
    }
}

#[derive(Default)]
pub struct Allowances {
    places: Vec<Allowance>,
    /// Each kind that is allowed throughout the package with this manifest, or else the workspace.
    kinds: Vec<(String, Option<PathBuf>)>,
}

impl Allowances {
    pub fn new(tables: &[Table]) -> Result<Self> {
        let mut all = Self::default();
        for table in tables {
            for written in &table.allow {
                all.places.push(Allowance::new(written, &table.manifest).with_context(|| table.complaint())?);
            }
            let package = (!table.is_workspace).then(|| table.manifest.clone());
            all.kinds.extend(table.allow_kinds.iter().map(|kind| (kind.clone(), package.clone())));
        }
        Ok(all)
    }

    /// Whether the finding's kind is allowed, or each type that it names.
    pub fn covers(&mut self, finding: &Subject) -> bool {
        let mut covers_all = true;
        for ty in &finding.types {
            let mut is_covered = false;
            for allowance in self.places.iter_mut().filter(|allowance| allowance.covers(finding, ty)) {
                allowance.is_used = true;
                is_covered = true;
            }
            covers_all &= is_covered;
        }
        let is_in_scope = |package: &Option<PathBuf>| package.is_none() || package.as_deref() == finding.manifest;
        covers_all || self.kinds.iter().any(|(kind, package)| kind == finding.kind && is_in_scope(package))
    }

    /// Those that covered nothing, although their file was checked.
    pub fn unused(&self, was_checked: impl Fn(&Path) -> bool) -> impl Iterator<Item = &Allowance> {
        self.places.iter().filter(move |allowance| !allowance.is_used && was_checked(&allowance.path))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::LazyLock;

    use serde_json::{Value, json};

    use super::*;

    const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");
    static FILE: LazyLock<PathBuf> = LazyLock::new(|| Path::new(PACKAGE).join("src/main.rs").canonicalize().unwrap());

    fn read(allow: &Value) -> Result<Allowances> {
        let manifest = Path::new(PACKAGE).join("Cargo.toml");
        Allowances::new(&[Table::parse(&json!({ "linear": { "allow": allow } }), &manifest, false)?])
    }

    fn dropped<'a>(types: &[&'a str]) -> Subject<'a> {
        Subject { file: &FILE, function: "app::Pool::close", kind: "dropped", types: types.to_vec(), manifest: None }
    }

    #[test]
    fn every_key_narrows_an_allowance() {
        for (key, value, expected) in [
            ("function", "close", true),
            ("function", "app::Pool::close", true),
            ("function", "lose", false),
            ("type", "Tx", true),
            ("type", "Job", false),
            ("kind", "dropped", true),
            ("kind", "maybe_dropped", false),
            ("file", "src/cli.rs", false),
        ] {
            let mut entry = json!({ "file": "src/main.rs", "reason": "why" });
            entry[key] = value.into();
            let mut allowances = read(&json!([entry])).unwrap();
            assert_eq!(allowances.covers(&dropped(&["Tx"])), expected, "{key} = {value}");
            assert_eq!(allowances.unused(|_| true).count(), usize::from(!expected));
        }
    }

    #[test]
    fn allowing_one_type_does_not_hide_another() {
        let entry = |ty| json!({ "file": "src/main.rs", "type": ty, "reason": "why" });
        let both = dropped(&["Tx", "Job"]);
        assert!(!read(&json!([entry("Tx")])).unwrap().covers(&both));
        assert!(read(&json!([entry("Tx"), entry("Job")])).unwrap().covers(&both));
    }

    #[test]
    fn refuses_what_would_silently_allow_too_much_or_nothing() {
        for (entry, message) in [
            (json!({ "file": "src/main.rs" }), "missing field `reason`"),
            (json!({ "file": "src/main.rs", "reason": " " }), "empty `reason`"),
            (json!({ "file": "src/main.rs", "reason": "r", "fn": "f" }), "unknown field `fn`"),
            (json!({ "file": "src/main.rs", "reason": "r", "kind": "k" }), "unknown kind `k`"),
            (json!({ "file": "src/gone.rs", "reason": "r" }), "names no file"),
        ] {
            let error = format!("{:#}", read(&json!([entry])).err().unwrap());
            assert!(error.contains(message), "{error}");
        }
    }
}
