//! The workspace as cargo describes it, and the part of it that the command line selects.

use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, Package, Target};

use crate::cli::Options;

pub struct Workspace {
    metadata: Metadata,
    /// Canonical, as the paths of findings are.
    root: PathBuf,
}

impl Workspace {
    pub fn load(options: &Options) -> Result<Self> {
        let output = options
            .cargo("metadata")
            .args(["--format-version=1", "--no-deps"])
            .stderr(Stdio::inherit())
            .output()
            .context("could not start cargo")?;
        ensure!(output.status.success(), "cargo could not read the workspace");
        let metadata: Metadata = serde_json::from_slice(&output.stdout).context("could not read `cargo metadata`")?;
        Ok(Self { root: metadata.workspace_root.canonicalize()?, metadata })
    }

    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Cargo cannot see the flags that the wrapper adds, so each version has its own cache.
    pub fn target_dir(&self, options: &Options) -> Result<PathBuf> {
        let base = match &options.compilation.target_dir {
            Some(chosen) => std::path::absolute(chosen)?,
            None => self.metadata.target_directory.clone().into(),
        };
        Ok(base.join("linear").join(env!("CARGO_PKG_VERSION")))
    }

    /// The flags for "library, binaries and examples". Cargo refuses `--lib` where there is none.
    pub fn default_target_args(&self, options: &Options) -> Vec<&'static str> {
        let asked = &options.targets;
        let has_lib = self.selected(options).flat_map(|package| &package.targets).any(is_library);
        [("--lib", has_lib && !asked.lib), ("--bins", !asked.bins), ("--examples", !asked.examples)]
            .into_iter()
            .filter_map(|(flag, wanted)| (wanted && asked.is_everything()).then_some(flag))
            .collect()
    }

    /// One sentence for each target that was asked for, and that cargo left out for want of a feature.
    pub fn gated_targets(&self, options: &Options, was_built: impl Fn(&Target) -> bool) -> Vec<String> {
        let asked = &options.targets;
        let mut gaps = Vec::new();
        for target in self.selected(options).flat_map(|package| &package.targets) {
            let wanted = target.is_bin() && (asked.is_everything() || asked.bins)
                || target.is_example() && (asked.is_everything() || asked.examples)
                || target.is_test() && options.is_check() && (asked.all_targets || asked.tests)
                || target.is_bench() && options.is_check() && (asked.all_targets || asked.benches);
            if wanted && !target.required_features.is_empty() && !was_built(target) {
                let features = target.required_features.join(",");
                gaps.push(format!("`{}` was not checked: it needs `--features {features}`", target.name));
            }
        }
        gaps
    }

    fn selected(&self, options: &Options) -> impl Iterator<Item = &Package> {
        let asked = &options.packages;
        self.metadata.packages.iter().filter(move |package| {
            let among = |specs: &[String]| specs.iter().any(|spec| names(spec, package));
            if asked.workspace {
                !among(&asked.exclude)
            } else if asked.package.is_empty() {
                self.metadata.workspace_default_members.contains(&package.id)
            } else {
                among(&asked.package)
            }
        })
    }
}

fn is_library(target: &Target) -> bool {
    let other = target.is_bin() || target.is_example() || target.is_test() || target.is_bench();
    !other && !target.is_custom_build()
}

/// Whether a package specification (a name, `name@version`, an id or a glob) names `package`.
fn names(spec: &str, package: &Package) -> bool {
    let name = spec.split('@').next().unwrap_or(spec);
    package.id.repr.ends_with(spec) && spec.contains('#') || glob(name, &package.name)
}

fn glob(pattern: &str, text: &str) -> bool {
    let mut rest = text.chars();
    match pattern.chars().next() {
        None => text.is_empty(),
        Some('*') => glob(&pattern[1..], text) || rest.next().is_some() && glob(pattern, rest.as_str()),
        Some('[') => pattern[1..].split_once(']').is_some_and(|(class, after)| {
            rest.next().is_some_and(|c| in_class(class, c)) && glob(after, rest.as_str())
        }),
        Some(wanted) => {
            rest.next().is_some_and(|c| wanted == '?' || c == wanted)
                && glob(&pattern[wanted.len_utf8()..], rest.as_str())
        }
    }
}

fn in_class(class: &str, c: char) -> bool {
    if let Some(negated) = class.strip_prefix('!') {
        return !in_class(negated, c);
    }
    let class: Vec<char> = class.chars().collect();
    class.contains(&c) || class.windows(3).any(|r| r[1] == '-' && (r[0]..=r[2]).contains(&c))
}

#[cfg(test)]
mod tests {
    use super::glob;

    #[test]
    fn globs_match_whole_names() {
        for pattern in ["bank-core", "bank-*", "*", "b?nk*e", "[a-c]ank-core", "[!x]ank*"] {
            assert!(glob(pattern, "bank-core"), "{pattern}");
        }
        for pattern in ["bank", "bank-core?", "*-cli", "[!b]ank*", "[b"] {
            assert!(!glob(pattern, "bank-core"), "{pattern}");
        }
    }
}
