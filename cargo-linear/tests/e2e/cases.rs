//! What is found, and what is not.

use crate::project::{Project, fixture};

fn check(name: &str, exit_code: i32) {
    let source = fixture(&format!("cases/{name}.rs"));
    Project::new(name, "").file("src/lib.rs", &source).json("").finds_the_marks_of(&source).exits(exit_code);
}

#[test]
fn drops() {
    check("drops", 1);
}

#[test]
fn forgets() {
    check("forgets", 1);
}

#[test]
fn doubts_are_warnings() {
    check("doubts", 0);
}

#[test]
fn values_behind_dyn() {
    check("erased", 1);
}

#[test]
fn futures() {
    check("futures", 1);
}

#[test]
fn correct_code_is_clean() {
    check("correct", 0);
}

#[test]
fn stated_limits() {
    check("limits", 1);
}

/// Each case of the link tier, as a binary. What that tier refuses or leaves to a panic is an error.
#[test]
fn agrees_with_the_other_tiers() {
    let cases = fixture("backstop.rs");
    let mut project = Project::new("backstop", "");
    let mut binaries = Vec::new();
    for case in cases.split("//# ").skip(1) {
        let (title, code) = case.split_once('\n').unwrap();
        let name = title.replace(' ', "-");
        let source = format!("use {{db::*, linear_core::linear}};\n{code}fn main() {{ let _ = case(); }}");
        project = project.file(&format!("src/bin/{name}.rs"), &source);
        binaries.push(name);
    }
    assert_eq!(binaries.len(), 12);
    for name in binaries {
        let run = project.json(&format!("--bin {name}"));
        if name.contains("accept") {
            run.exits(0).says("no findings");
        } else {
            assert_eq!(run.exits(1).files(), [format!("src/bin/{name}.rs")]);
        }
    }
}
