//! How findings look.

use crate::project::{LEAK, Project, fixture};

#[test]
fn reads_like_a_rustc_error() {
    let source = fixture("output/lib.rs");
    let run = Project::new("sample", "").file("src/lib.rs", &source).run("--quiet").exits(1);
    assert_eq!(run.stderr.trim_end(), fixture("output/lib.stderr").trim_end());
    assert_eq!(run.stdout, "");
}

#[test]
fn takes_source_as_people_save_it() {
    let source = "\u{feff}#[linear_core::linear] pub struct Reçu; pub fn a() { drop(Reçu) }\r\n\
                  pub fn b() {\r\n\t/* 猫 */ std::mem::forget(Reçu)\r\n}\r\n";
    let project = Project::empty("dossier à moi, 猫")
        .package(".", "unicode", "[workspace]")
        .file("src/lib.rs", "#[path = \"mes reçus.rs\"] pub mod reçus;")
        .file("src/mes reçus.rs", source);

    let run = project.json("").exits(1);
    let found: Vec<_> = (run.diagnostics().iter())
        .map(|found| &found.spans[0])
        .map(|span| (span.line_start, span.column_start, &source[span.byte_start as usize..span.byte_end as usize]))
        .collect();
    assert_eq!(found, [(1, 54, "drop"), (3, 10, "std::mem::forget")]);
    project.run("").says("--> src/mes reçus.rs:3:10").says("type `Reçu`").never_says("\r").never_says("\u{feff}");
}

#[test]
fn has_cargos_formats_and_colors() {
    let project = Project::new("formats", "").file("src/main.rs", LEAK);
    project.run("").never_says("\x1b[").says("Finished").says("Analyzed");
    project.run("--color always").says("\x1b[1m\x1b[91merror[linear::dropped]");
    project.run("--message-format short").says("src/main.rs:1:40: error[linear::dropped]").never_says("-->");

    let json = project.json("").exits(1).never_says("-->");
    assert!(json.rendered().contains("--> src/main.rs:1:40"));
    assert_eq!(json.stdout.lines().last(), Some(r#"{"reason":"build-finished","success":false}"#));
    assert!(project.run("--message-format json-diagnostic-rendered-ansi").rendered().contains("\x1b["));
}

#[test]
fn warnings_fail_only_when_denied() {
    let project = Project::new("denied", "").file("src/main.rs", "fn main() { for tx in db::many() { tx.commit() } }");
    project.run("").exits(0).says("warning[linear::maybe_dropped]").says("1 warning");
    project.run("-D warnings").exits(1).says("error[linear::maybe_dropped]").says("1 error");
}
