//! Holds the crate to its layering: a module imports only those listed before it.

use std::fs;
use std::path::Path;

/// The modules of `lib.rs`, lowest first.
const LAYERS: &[&str] = &["base", "known", "parse", "flow", "emit", "types", "receiver", "function", "impls", "expand"];

fn sources(path: &Path) -> Vec<(String, String)> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).map(|text| (path.display().to_string(), text)).into_iter().collect(),
    }
}

/// The first segment of each path that starts at `crate::`, outside comments.
fn imports(source: &str) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let first_word = |path: &str| path.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let roots = |path: &str| match path.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').map(first_word).collect(),
        None => vec![first_word(path)],
    };
    code.split("crate::").skip(1).flat_map(roots).collect()
}

#[test]
fn imports_run_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (level, layer) in LAYERS.iter().enumerate() {
        let files = [sources(&root.join(layer)), sources(&root.join(format!("{layer}.rs")))].concat();
        assert!(!files.is_empty(), "there is no module `{layer}`");
        for (file, source) in files {
            let above = imports(&source).into_iter().find(|import| LAYERS[level + 1..].contains(&import.as_str()));
            assert_eq!(above, None, "{file} imports a module above it");
        }
    }
}

#[test]
fn every_module_has_a_layer() {
    let library = include_str!("lib.rs").replace("\r\n", "\n").replace("#[cfg(test)]\nmod", "");
    for module in library.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')) {
        assert!(LAYERS.contains(&module), "add `{module}` to `LAYERS`");
    }
}

#[test]
fn grouped_and_inline_imports_are_seen() {
    assert_eq!(
        imports("use crate::{emit, flow::Key};\n// crate::no\nlet a = crate::types::f();"),
        ["emit", "flow", "types"]
    );
}
