//! Allowing a finding in a manifest.

use crate::project::{CORRECT, LEAK, Project};

fn allow(table: &str, keys: &str) -> String {
    format!("[[{table}.metadata.linear.allow]]\nfile = 'src/lib.rs'\n{keys}\n")
}

#[test]
fn covers_what_it_names_and_no_more() {
    let manifest = allow("package", "function = 'Pool::close'\ntype = 'Tx'\nreason = 'the process ends'");
    let source = format!("pub struct Pool(db::Tx); impl Pool {{ pub fn close(self) {{}} }}\n{LEAK}");
    let run = Project::new("allowed", &manifest).file("src/lib.rs", &source).json("");
    assert_eq!(run.exits(1).says("1 error, 1 allowed").diagnostics()[0].spans[0].line_start, 2);
}

#[test]
fn is_read_from_the_workspace_and_reported_once_unused() {
    let manifest = allow("workspace", "function = 'main'\nreason = 'a demonstration'");
    let project = Project::new("stale", &manifest).file("src/lib.rs", LEAK);
    project.run("").exits(0).says("no findings, 1 allowed").never_says("can be removed");
    project.file("src/lib.rs", CORRECT).run("").exits(0).says("`main` in `src/lib.rs` matches no finding");
}

#[test]
fn needs_a_reason() {
    let project = Project::new("unreasoned", &allow("package", "")).file("src/lib.rs", LEAK);
    project.run("").exits(2).says("missing field `reason`");
}
