//! Findings that a manifest allows, under `[[package.metadata.linear.allow]]` or `workspace`.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Metadata;
use serde::Deserialize;
use serde_json::Value;

use crate::finding::{Finding, KINDS};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Table {
    #[serde(default)]
    allow: Vec<Allowance>,
}

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
pub struct Allowance {
    file: PathBuf,
    function: Option<String>,
    #[serde(rename = "type")]
    ty: Option<String>,
    kind: Option<String>,
    reason: String,
    /// `file`, resolved from the manifest's folder.
    #[serde(skip)]
    path: PathBuf,
    #[serde(skip)]
    is_used: bool,
}

impl Allowance {
    fn covers(&self, finding: &Finding, type_name: &str) -> bool {
        let names_function = |wanted: &String| {
            let before = finding.function.strip_suffix(wanted);
            before.is_some_and(|before| before.is_empty() || before.ends_with("::"))
        };
        self.path == finding.place.file
            && self.function.as_ref().is_none_or(names_function)
            && self.ty.as_ref().is_none_or(|ty| ty == type_name)
            && self.kind.as_ref().is_none_or(|kind| kind == finding.kind())
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the allowance for ")?;
        if let Some(function) = &self.function {
            write!(f, "`{function}` in ")?;
        }
        write!(f, "`{}`", self.file.display())
    }
}

pub struct Allowances(Vec<Allowance>);

impl Allowances {
    pub fn read(metadata: &Metadata) -> Result<Self> {
        let root = (metadata.workspace_root.join("Cargo.toml"), &metadata.workspace_metadata);
        let packages = metadata.packages.iter().map(|p| (p.manifest_path.clone(), &p.metadata));
        let mut all = Vec::new();
        for (manifest, tables) in packages.chain([root]) {
            let folder = manifest.as_std_path().parent().unwrap_or(Path::new(""));
            let found = parse(tables, folder);
            all.extend(found.with_context(|| format!("invalid `metadata.linear` in `{manifest}`"))?);
        }
        Ok(Self(all))
    }

    /// Whether each type that `finding` names is allowed.
    pub fn covers(&mut self, finding: &Finding) -> bool {
        let mut covers_all = true;
        for ty in &finding.types {
            let mut is_covered = false;
            for allowance in self.0.iter_mut().filter(|allowance| allowance.covers(finding, &ty.name)) {
                allowance.is_used = true;
                is_covered = true;
            }
            covers_all &= is_covered;
        }
        covers_all
    }

    /// Those that covered nothing, although their file was checked.
    pub fn unused(&self, was_checked: impl Fn(&Path) -> bool) -> impl Iterator<Item = &Allowance> {
        self.0.iter().filter(move |allowance| !allowance.is_used && was_checked(&allowance.path))
    }
}

fn parse(tables: &Value, folder: &Path) -> Result<Vec<Allowance>> {
    let Some(table) = tables.get("linear") else { return Ok(Vec::new()) };
    let mut allowances = Table::deserialize(table)?.allow;
    for allowance in &mut allowances {
        ensure!(!allowance.reason.trim().is_empty(), "{allowance} has an empty `reason`");
        if let Some(kind) = &allowance.kind {
            ensure!(KINDS.contains(&kind.as_str()), "unknown kind `{kind}`: use {}", KINDS.join(", "));
        }
        allowance.path = fs::canonicalize(folder.join(&allowance.file))
            .ok()
            .filter(|path| path.is_file())
            .with_context(|| format!("{allowance} names no file, seen from the manifest's folder"))?;
    }
    Ok(allowances)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::finding::{LinearType, Loss, Place, Spot};

    const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

    fn read(allow: &Value) -> Result<Allowances> {
        parse(&json!({ "linear": { "allow": allow } }), Path::new(PACKAGE)).map(Allowances)
    }

    fn dropped(types: &[&str]) -> Finding {
        let file = fs::canonicalize(Path::new(PACKAGE).join("src/main.rs")).unwrap();
        let ty = |name: &&str| LinearType { name: (*name).to_owned(), declared_at: String::new() };
        Finding {
            place: Place { file, line: 1, spot: Spot::Column(1) },
            loss: Loss::Dropped,
            types: types.iter().map(ty).collect(),
            function: "app::Pool::close".to_owned(),
            way: Vec::new(),
            variables: Vec::new(),
            caller: None,
        }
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
            let error = read(&json!([entry])).err().unwrap().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
