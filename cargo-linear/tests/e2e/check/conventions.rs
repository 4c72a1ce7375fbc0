//! Behaving as a cargo command does.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use super::{CORRECT, LEAK};
use crate::project::{Project, Run, fixture};

#[test]
fn selects_targets() {
    let main = format!("{LEAK} fn main() {{}}");
    let project = Project::untouched("check-kinds", "")
        .file("src/lib.rs", &format!("{LEAK} #[cfg(test)] mod tests {{\n#[test] {LEAK} }}"))
        .file("src/main.rs", &main)
        .file("examples/demo.rs", &main)
        .file("tests/outer.rs", &format!("#[test] {LEAK}"))
        .file("benches/speed.rs", LEAK);

    let usual = project.json("check").exits(1);
    assert_eq!(usual.files(), ["examples/demo.rs", "src/lib.rs", "src/main.rs"]);
    assert_eq!(project.json("check --lib").files(), ["src/lib.rs"]);
    assert_eq!(project.json("check --test outer").files(), ["src/lib.rs", "tests/outer.rs"]);
    assert_eq!(
        project.json("check --all-targets").says("8 functions").files(),
        ["benches/speed.rs", "examples/demo.rs", "src/lib.rs", "src/lib.rs", "src/main.rs", "tests/outer.rs"]
    );
}

#[test]
fn compiles_only_what_changed() {
    let project = Project::untouched("check-cached", "").file("src/lib.rs", "mod a;").file("src/a.rs", LEAK);
    project.run("check").exits(1).says("Checking check-cached");
    project.run("check").exits(1).never_says("Checking").says("1 error");

    let project = project.file("src/a.rs", CORRECT);
    project.run("check").exits(0).says("Checking check-cached");
    let project = project.file("src/lib.rs", "mod a; mod b;").file("src/b.rs", LEAK);
    assert_eq!(project.json("check").exits(1).files(), ["src/b.rs"]);
    project.file("src/lib.rs", "mod a;").run("check").exits(0).says("1 function in 1 target");
}

fn snapshot(path: &Path, files: &mut BTreeMap<PathBuf, (Vec<u8>, SystemTime)>) {
    if path.is_file() {
        files.insert(path.to_owned(), (fs::read(path).unwrap(), path.metadata().unwrap().modified().unwrap()));
    } else if !path.ends_with("target/linear") {
        fs::read_dir(path).unwrap().for_each(|entry| snapshot(&entry.unwrap().path(), files));
    }
}

#[test]
fn leaves_the_workspace_as_it_was() {
    let project = Project::untouched("check-tidy", "").file("src/lib.rs", LEAK);
    let assert_unchanged = |project: &Project| {
        let (mut before, mut after) = Default::default();
        snapshot(&project.root, &mut before);
        Run::of(project.command("check").env_remove("CARGO_TARGET_DIR")).exits(1);
        snapshot(&project.root, &mut after);
        assert_eq!(before, after);
    };
    // With no lock file, with the user's own build, and with a lock file that is out of date.
    assert_unchanged(&project);
    let mut cargo = Command::new(env!("CARGO"));
    Run::of(cargo.args(["check", "--target-dir=target"]).current_dir(&project.root)).exits(0);
    assert_unchanged(&project);
    let project = project.file("Cargo.lock", "version = 4\n");
    assert_unchanged(&project);
    project.run("check --locked").exits(2).says("--locked");
}

#[test]
fn the_projects_own_errors_are_cargos() {
    let project = Project::untouched("check-broken", "").file("src/lib.rs", LEAK);
    project.run("check").exits(1);
    for (mistake, code) in [
        ("fn f() -> u8 { \"text\" }", "E0308"),
        ("fn f(text: String) { drop(text); drop(text) }", "E0382"),
        ("mod gone;", "E0583"),
        ("fn f() {", "unclosed delimiter"),
    ] {
        fs::write(project.root.join("src/lib.rs"), format!("{LEAK}{mistake}")).unwrap();
        project.run("check").exits(2).says(code).says("--> src/lib.rs:2:").never_says("linear::");
    }
}

#[test]
fn counts_what_it_could_not_check() {
    let deep = format!("pub fn deep() -> u8 {{ {}1{} }}", "(".repeat(300), ")".repeat(300));
    let run = Project::untouched("check-deep", "").file("src/lib.rs", &format!("{LEAK}{deep}")).run("check");
    run.exits(1).says("`check_deep::deep` at src/lib.rs:2 was not checked").says("1 error, 1 function not checked");
}

/// `.ci/targets` runs this, and names a compiler that has them if the usual one does not.
#[test]
#[ignore = "needs std for macOS, Windows and wasm32"]
fn finds_the_same_for_other_targets() {
    for target in ["aarch64-apple-darwin", "x86_64-pc-windows-msvc", "wasm32-unknown-unknown"] {
        let check = |source: &str| {
            let project = Project::untouched("check-targets", "").file("src/lib.rs", source);
            let mut command = project.command(&format!("check --target {target} --message-format=json"));
            Run::of(command.envs(env::var_os("LINEAR_CROSS_RUSTC").map(|rustc| ("RUSTC", rustc))))
        };
        for source in ["std_types", "inferred", "idioms"].map(|name| fixture(&format!("check/{name}.rs"))) {
            check(&source).finds_the_marks_of(&source).exits(1).never_says("not checked");
        }
        check(&format!("#[cfg(windows)] {LEAK}")).exits(target.contains("windows").into());
    }
}
