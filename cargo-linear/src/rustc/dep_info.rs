//! rustc's `.d` file, which lists the files that a crate reads.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// As rustc spells them, the crate's root first.
pub fn inputs(dep_info: &Path) -> Result<Vec<PathBuf>> {
    Ok(parse(&read(dep_info)?).map(PathBuf::from).collect())
}

/// Makes it list `inputs`, and one more environment variable with its value.
pub fn rewrite(dep_info: &Path, inputs: &[PathBuf], (variable, value): (&str, &str)) -> Result<()> {
    let escaped = |path: &Path| path.display().to_string().replace(' ', "\\ ");
    let inputs: Vec<_> = inputs.iter().map(|path| escaped(path)).collect();
    let mut lines = vec![format!("{}: {}", escaped(dep_info), inputs.join(" "))];
    lines.extend(inputs.iter().map(|input| format!("{input}:")));
    lines.extend(read(dep_info)?.lines().filter(|line| line.starts_with("# env-dep:")).map(str::to_owned));
    lines.push(format!("# env-dep:{variable}={}\n", value.replace('\\', "\\\\")));
    Ok(fs::write(dep_info, lines.join("\n"))?)
}

fn read(dep_info: &Path) -> Result<String> {
    fs::read_to_string(dep_info).with_context(|| format!("could not read `{}`", dep_info.display()))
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
