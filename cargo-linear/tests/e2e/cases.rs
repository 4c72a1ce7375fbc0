//! What is found, and what is not.

use crate::project::{Project, fixture};

/// Checks a library in which `//~ kind` or `//~ kind: text` marks each line that has a finding.
fn check(name: &str, exit_code: i32) {
    let source = fixture(&format!("cases/{name}.rs"));
    let run = Project::new(name, "").file("src/lib.rs", &source).json("").exits(exit_code);

    let marks = source.lines().zip(1..).filter_map(|(line, number)| {
        let mark = line.split_once("//~ ")?.1;
        Some((number, mark.split_once(": ").unwrap_or((mark, ""))))
    });
    let marks: Vec<_> = marks.collect();
    let mut diagnostics = run.diagnostics();
    diagnostics.sort_by_key(|found| found.spans[0].line_start);
    let expected: Vec<_> = marks.iter().map(|(line, (kind, _))| format!("{line} linear::{kind}")).collect();
    let found: Vec<_> = (diagnostics.iter())
        .map(|found| format!("{} {}", found.spans[0].line_start, found.code.as_ref().unwrap().code))
        .collect();
    assert_eq!(found, expected, "{}", run.rendered());

    for ((_, (_, text)), found) in marks.iter().zip(&diagnostics) {
        // The rendered text would not do: it quotes the mark.
        let labels = found.spans.iter().filter_map(|span| span.label.as_ref());
        let mut words = labels.chain(found.children.iter().map(|child| &child.message)).chain([&found.message]);
        assert!(words.any(|words| words.contains(text)), "no `{text}` in:\n{found}");
    }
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
