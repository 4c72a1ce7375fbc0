//! Reads the list of a crate's source files from rustc's `.d` file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub fn sources(dep_info: &Path) -> Result<Vec<PathBuf>> {
    let text = fs::read_to_string(dep_info).with_context(|| format!("could not read `{}`", dep_info.display()))?;
    Ok(parse(&text).filter_map(|path| fs::canonicalize(path).ok()).collect())
}

/// Each source has a rule of its own, with no prerequisites.
fn parse(text: &str) -> impl Iterator<Item = String> {
    let rules = text.lines().filter(|line| !line.starts_with("# "));
    rules.filter_map(|line| line.strip_suffix(':')).map(|path| path.replace("\\ ", " "))
}

#[cfg(test)]
mod tests {
    #[test]
    fn lists_sources_and_unescapes_spaces() {
        let text = "/t/a.d: src/lib.rs my\\ é.rs\n\nsrc/lib.rs:\nmy\\ é.rs:\n\n# env-dep:A=b:\n";
        assert_eq!(super::parse(text).collect::<Vec<_>>(), ["src/lib.rs", "my é.rs"]);
    }
}
