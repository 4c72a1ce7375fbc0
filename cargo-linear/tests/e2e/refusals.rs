//! What cannot be checked is never called clean.

use std::fs;

use crate::project::{CORRECT, LEAK, Project, scratch};

#[test]
fn a_build_error_shows_cargos_message() {
    let project = Project::new("broken", "").file("src/main.rs", "fn main() { let _: u8 = db::begin(); }");
    project.run("").exits(2).says("error[E0308]").says("could not check").never_says("Analyzed");
    assert!(project.json("").exits(2).rendered().contains("error[E0308]"));
}

#[test]
fn a_switched_off_symbol() {
    let project = Project::new("switched-off", "").file("src/main.rs", LEAK);
    project.run("--features linear-core/runtime-only").exits(2).says("`runtime-only`").never_says("Analyzed");
}

/// The objects in the cache get Mach-O's magic number, which needs no other target installed.
#[test]
fn an_object_format_that_it_cannot_read() {
    let project = Project::new("mach-o", "").file("src/main.rs", CORRECT);
    project.run("").exits(0);
    let cached = scratch().join("target/linear").join(env!("CARGO_PKG_VERSION")).join("debug/mach-o");
    let mut archive = fs::read(&cached).unwrap();
    while let Some(at) = archive.windows(4).position(|bytes| bytes == b"\x7fELF") {
        archive[at..at + 4].copy_from_slice(b"\xcf\xfa\xed\xfe");
    }
    fs::write(&cached, archive).unwrap();
    project.run("").exits(2).says("not in ELF format").never_says("Analyzed");
}

#[test]
fn a_linear_core_without_marks() {
    let manifest = "[package]\nname = 'mismatch'\n[dependencies]\nlinear-core.path = 'core'\n[workspace]";
    let project = Project::empty("mismatch")
        .file("Cargo.toml", manifest)
        .file("src/lib.rs", "")
        .file("core/Cargo.toml", "[package]\nname = 'linear-core'")
        .file("core/src/lib.rs", "");
    project.run("").exits(2).says("this version of linear-core");
}

#[test]
fn tests_and_bad_options() {
    let project = Project::new("options", "").file("src/main.rs", CORRECT);
    for option in ["--tests", "--test a", "--benches", "--bench a"] {
        project.run(option).exits(2).says("tests and benches cannot be checked");
    }
    project.run("--no-such-option").exits(2);
    project.run("-p no-such-package").exits(2).says("no-such-package");
    project.run("--manifest-path gone/Cargo.toml").exits(2).says("does not exist");
}

#[test]
fn types_that_opt_out_are_named() {
    let source = "#[linear_core::linear(runtime)] struct Job; fn main() { let _job = Job; }";
    let project = Project::new("opted-out", "").file("src/main.rs", source);
    project.run("").exits(0).says("drops of `Job` were not checked");
}

#[test]
fn a_project_without_linear_types_is_told_so() {
    let project = Project::empty("plain").file("Cargo.toml", "[package]\nname = 'plain'\n[workspace]");
    project.file("src/lib.rs", "").run("").exits(0).says("does not use linear-core");
}
