//! The table `metadata.linear`, of a package or of the workspace.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Metadata;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub const KINDS: [&str; 4] = ["dropped", "maybe_dropped", "forgotten", "cancelled"];
/// Follows the name of a method that `#[linear]` cannot look up, such as a generic one.
pub const NOT_LOOKED_UP: &str = "::<_>";

#[derive(Deserialize, Default)]
#[serde(deny_unknown_fields, default)]
pub struct Table {
    pub allow: Vec<Allowance>,
    pub allow_kinds: Vec<String>,
    pub types: Vec<AdoptedType>,
    pub ignore_types: Vec<String>,
    /// The manifest that has this table.
    #[serde(skip)]
    pub manifest: PathBuf,
    /// Whether it holds for every member, and not for one package.
    #[serde(skip)]
    pub is_workspace: bool,
}

#[derive(Deserialize, Clone, Debug)]
#[serde(deny_unknown_fields)]
pub struct Allowance {
    pub file: PathBuf,
    pub function: Option<String>,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub kind: Option<String>,
    pub reason: String,
}

/// What `#[linear]` on an alias would say of a type.
#[derive(Serialize, Deserialize, Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
#[serde(deny_unknown_fields)]
pub struct AdoptedType {
    /// From the crate's name on, with the type's generic parameters as it declares them.
    pub path: String,
    #[serde(default)]
    pub consumed_by: Vec<String>,
    #[serde(default)]
    pub finished_by: Vec<String>,
    /// The traits that have some of those methods.
    #[serde(default)]
    pub traits: Vec<String>,
    #[serde(default)]
    pub allow: Vec<String>,
    #[serde(default)]
    pub inherit: Vec<String>,
    /// Completes "dropping it ..".
    pub loses: Option<String>,
    /// It writes to its first type argument, and its drop loses nothing but an error of that.
    #[serde(default)]
    pub finishes_on_drop: bool,
}

impl AdoptedType {
    /// The path with no generic parameters.
    pub fn bare_path(&self) -> &str {
        self.path.split('<').next().unwrap_or_default().trim()
    }

    pub fn crate_name(&self) -> &str {
        self.path.split("::").next().unwrap_or_default()
    }

    pub fn name(&self) -> &str {
        self.bare_path().rsplit("::").next().unwrap_or_default()
    }

    pub fn generics(&self) -> syn::Result<syn::Generics> {
        syn::parse_str(self.path.find('<').map_or("", |start| &self.path[start..]))
    }

    /// The names of its finishers, the usual one first.
    pub fn methods(&self) -> impl Iterator<Item = &str> {
        self.consumed_by.iter().chain(&self.finished_by).map(|name| name.strip_suffix(NOT_LOOKED_UP).unwrap_or(name))
    }

    /// Whether its duty is to be flushed, and so is none while nothing is buffered.
    pub fn is_buffer(&self) -> bool {
        self.methods().next() == Some("flush")
    }

    /// Whether `pattern` is this type's name, its path, or the name of its crate or module.
    pub fn is_named_by(&self, pattern: &str) -> bool {
        let rest = self.bare_path().strip_prefix(pattern);
        self.name() == pattern || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
    }

    /// All of it is written into source code, where it must stay what it is here.
    fn validate(&self) -> Result<()> {
        for path in self.traits.iter().map(String::as_str).chain([self.bare_path()]) {
            let is_path = path.contains("::") && path.split("::").all(is_name);
            ensure!(is_path, "`{path}` is not a path that starts with a crate's name");
        }
        self.generics().context("its generic parameters cannot be read")?;
        for name in self.methods().chain(self.inherit.iter().map(String::as_str)) {
            ensure!(is_name(name), "`{name}` is not a name");
        }
        for kind in &self.allow {
            let is_known = ["error", "cancel", "scope_end"].contains(&kind.as_str());
            ensure!(is_known, "unknown drop `{kind}`: `allow` takes error, cancel and scope_end");
        }
        let has_methods = self.methods().next().is_some();
        ensure!(has_methods == self.inherit.is_empty(), "it needs `consumed_by` or `finished_by`, or else `inherit`");
        Ok(())
    }
}

fn is_name(text: &str) -> bool {
    syn::parse_str::<syn::Ident>(text).is_ok_and(|name| name == text)
}

impl Table {
    pub fn parse(tables: &Value, manifest: &Path, is_workspace: bool) -> Result<Self> {
        let table = tables.get("linear").map(Self::deserialize).transpose()?.unwrap_or_default();
        for kind in table.allow.iter().filter_map(|allowance| allowance.kind.as_ref()).chain(&table.allow_kinds) {
            ensure!(KINDS.contains(&kind.as_str()), "unknown kind `{kind}`: use {}", KINDS.join(", "));
        }
        for ty in &table.types {
            ty.validate().with_context(|| format!("in the type `{}`", ty.path))?;
        }
        Ok(Self { manifest: manifest.to_owned(), is_workspace, ..table })
    }

    /// What an error in this table starts with.
    pub fn complaint(&self) -> String {
        complaint(&self.manifest)
    }
}

fn complaint(manifest: &Path) -> String {
    format!("invalid `metadata.linear` in `{}`", manifest.display())
}

pub fn read(metadata: &Metadata) -> Result<Vec<Table>> {
    let root = (metadata.workspace_root.join("Cargo.toml"), &metadata.workspace_metadata, true);
    let packages = metadata.packages.iter().map(|package| (package.manifest_path.clone(), &package.metadata, false));
    (packages.chain([root]))
        .filter(|(_, tables, _)| tables.get("linear").is_some())
        .map(|(manifest, tables, is_workspace)| {
            Table::parse(tables, manifest.as_ref(), is_workspace).with_context(|| complaint(manifest.as_ref()))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn refuses_a_type_that_would_not_stay_text() {
        for (entry, message) in [
            (json!({ "path": "Lease", "consumed_by": ["end"] }), "starts with a crate's name"),
            (json!({ "path": "a::B; fn f() {}", "consumed_by": ["end"] }), "starts with a crate's name"),
            (json!({ "path": "a::B<T> = u8; type C<T>", "consumed_by": ["end"] }), "generic parameters"),
            (json!({ "path": "a::B", "consumed_by": ["end)] fn"] }), "is not a name"),
            (json!({ "path": "a::B", "consumed_by": ["end"], "allow": ["all"] }), "unknown drop `all`"),
            (json!({ "path": "a::B" }), "needs `consumed_by`"),
        ] {
            let error = Table::parse(&json!({ "linear": { "types": [entry] } }), Path::new(""), true).err().unwrap();
            assert!(format!("{error:#}").contains(message), "{error:#}");
        }
    }
}
