//! The errors that the docs show are the real ones.

use linear_ui_tests::{Package, compares_snapshots};
use std::fs;
use std::path::Path;

/// The page's code blocks, each with the word that says its language.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(page)).unwrap();
    let text = text.replace("\r\n", "\n");
    let block = |fenced: &str| {
        let (info, code) = fenced.split_once('\n').unwrap();
        (info.split(',').next().unwrap().to_owned(), format!("{code}\n"))
    };
    text.split("\n```").skip(1).step_by(2).map(block).collect()
}

/// Compiles the page's first program, and returns the error that it gets, which the page must show whole.
fn assert_shows_its_error(page: &str, name: &str) -> String {
    let (blocks, package) = (blocks(page), Package::new(name));
    package.write("src/lib.rs", &blocks.iter().find(|(language, _)| language == "rust").expect("a program").1);
    let printed = String::from_utf8(package.cargo(&["check", "--quiet"], false).stderr).unwrap();
    let error = format!("{}\n", printed.split("\n\n").next().unwrap());
    assert!(error.starts_with("error[E0277]: linear value") && printed.contains("1 previous error"), "{printed}");
    if compares_snapshots(page) {
        assert!(blocks.iter().any(|(_, shown)| *shown == error), "{page} must show\n{error}");
    }
    error
}

#[test]
fn the_readme_shows_its_error_whole() {
    assert!(assert_shows_its_error("README.md", "readme").lines().count() <= 12);
}

#[test]
fn the_architecture_shows_its_verdict() {
    assert_shows_its_error("docs/architecture.md", "architecture");
}

#[test]
fn a_library_can_pin_its_refusals_as_the_page_says() {
    let (page, package) = ("docs/compile-fail.md", Package::new("uploads"));
    for (_, code) in blocks(page) {
        let (path, text) = code.strip_prefix("// ").and_then(|code| code.split_once('\n')).expect("a file's name");
        package.write(path, text);
    }
    let tested = package.cargo(&["test"], !compares_snapshots(page));
    let printed = [tested.stdout, tested.stderr].concat();
    let printed = String::from_utf8_lossy(&printed);
    assert!(tested.status.success(), "{printed}");
    for ran in ["test refusals ... ok", "forgotten.rs", "compile fail ... ok"] {
        assert!(printed.contains(ran), "{printed}");
    }
}

#[test]
fn every_page_is_in_the_rustdoc() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let manual = fs::read_to_string(workspace.join("linear-core/src/manual.rs")).unwrap();
    for page in fs::read_dir(workspace.join("docs")).unwrap() {
        let file = page.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".md") else { continue };
        let entry = format!("{}: \"{file}\"", name.replace('-', "_"));
        assert!(manual.contains(&entry), "add `{entry}` to linear-core/src/manual.rs");
        assert!(workspace.join("linear-core/docs").join(&file).exists(), "add a link to {file} in linear-core/docs");
    }
}
