//! Behaving as a cargo command does.

use std::fs;
use std::process::Command;

use crate::project::{CORRECT, LEAK, Project, Run};

#[test]
fn selects_targets() {
    let project =
        Project::new("kinds", "[features]\nextra = []\n[[bin]]\nname = 'gated'\nrequired-features = ['extra']")
            .file("src/lib.rs", LEAK)
            .file("src/main.rs", LEAK)
            .file("src/bin/gated.rs", LEAK)
            .file("examples/demo.rs", LEAK)
            .file("build.rs", "fn main() {}");

    let all = project.json("").exits(1).says("`gated` was not checked: it needs `--features extra`");
    assert_eq!(all.files(), ["examples/demo.rs", "src/lib.rs", "src/main.rs"]);
    assert_eq!(project.json("--lib").files(), ["src/lib.rs"]);
    assert_eq!(project.json("--example demo").files(), ["examples/demo.rs", "src/lib.rs"]);
    assert_eq!(project.json("--bin gated --features extra").files(), ["src/bin/gated.rs", "src/lib.rs"]);
    project.run("--all-targets --all-features").exits(1).says("tests and benches cannot").says("4 errors");
}

#[test]
fn selects_packages_of_every_crate_type() {
    let members = "[workspace]\nresolver = '3'\nmembers = ['*-*']\ndefault-members = ['ws-tidy']";
    let mut project = Project::empty("members").file("Cargo.toml", members);
    for kind in ["cdylib", "dylib", "staticlib"] {
        let name = format!("ws-{kind}");
        project = project
            .package(&name, &name, &format!("[lib]\ncrate-type = ['{kind}']"))
            .file(&format!("{name}/src/lib.rs"), LEAK);
    }
    let project = project
        .package("ws-tidy", "ws-tidy", "ws-macro.path = '../ws-macro'")
        .file("ws-tidy/src/main.rs", CORRECT)
        .package("ws-user", "ws-user", "ws-dylib.path = '../ws-dylib'")
        .file("ws-user/src/main.rs", "fn main() { ws_dylib::main() }")
        .package("ws-macro", "ws-macro", "[lib]\nproc-macro = true")
        .file("ws-macro/src/lib.rs", "");

    let leaks = ["ws-cdylib/src/lib.rs", "ws-dylib/src/lib.rs", "ws-staticlib/src/lib.rs"];
    project.run("").exits(0).says("1 target with 1 linear type").says("no findings");
    assert_eq!(project.json("--workspace").exits(1).files(), leaks);
    assert_eq!(project.json("--workspace --exclude ws-c*").files(), leaks[1..]);
    assert_eq!(project.json("-p ws-user").files(), leaks[1..2]);
    assert_eq!(project.json("-p ws-static*").files(), leaks[2..]);
    assert_eq!(project.json("--manifest-path ws-cdylib/Cargo.toml").files(), leaks[..1]);
    project.run("-p ws-macro").exits(2).says("no library, binary or example");
}

#[test]
fn checks_both_targets_of_one_name() {
    let mut project =
        Project::empty("namesakes").file("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['twin-*']");
    project = project.package("twin-macro", "twin-macro", "[lib]\nproc-macro = true").file("twin-macro/src/lib.rs", "");
    for name in ["twin-a", "twin-b"] {
        project = project
            .package(name, name, "twin-macro.path = '../twin-macro'\n[features]\nleaky = []")
            .file(&format!("{name}/examples/twin.rs"), LEAK)
            .file(
                &format!("{name}/src/bin/twin-bin.rs"),
                &format!("#[cfg(feature = \"leaky\")] mod a {{ {LEAK} }} {CORRECT}"),
            );
    }
    assert_eq!(project.json("--all-features").exits(1).files().len(), 4);
    assert_eq!(project.json("").exits(1).files(), ["twin-a/examples/twin.rs", "twin-b/examples/twin.rs"]);
}

#[test]
fn rebuilds_only_what_changed() {
    let project = Project::new("cached", "").file("src/lib.rs", CORRECT).file("src/main.rs", LEAK);
    project.run("").exits(1).says("Compiling cached");
    project.run("").exits(1).never_says("Compiling").says("1 error");
    project.file("src/main.rs", CORRECT).run("").exits(0).says("Compiling cached");
}

#[test]
fn follows_the_profiles_cfg() {
    let source = format!("#[cfg(not(debug_assertions))] {LEAK}");
    let project = Project::new("profiles", "[profile.release]\nlto = 'fat'\nstrip = true").file("src/lib.rs", &source);
    project.run("").exits(0);
    assert_eq!(project.json("--release").exits(1).files(), ["src/lib.rs"]);
}

/// Each of these settings would hide the leak, or its place, if it were obeyed.
#[test]
fn works_under_the_users_settings_and_leaves_them_alone() {
    let manifest = "[profile.dev]\npanic = 'unwind'\nopt-level = 3\ndebug = false\nlto = true\n\
                    [profile.dev.package.db]\nopt-level = 3\ndebug = false";
    let config = "[build]\nbuild-dir = 'users-cache'\nrustc-wrapper = 'no-such-wrapper'\nrustflags = [\
                  '--cfg=leaky', '-Cpanic=unwind', '-O', '-Cdebuginfo=0', '-Dwarnings', '--remap-path-prefix=src=gone']";
    let project = Project::new("settings", manifest)
        .file(".cargo/config.toml", config)
        .file("src/lib.rs", &format!("#[cfg(leaky)] {LEAK}"));
    let manifest = fs::read(project.root.join("Cargo.toml")).unwrap();

    // With a `--target`, the flags spare the macros, which would take long to optimise.
    let host = Run::of(Command::new("rustc").arg("--print=host-tuple")).stdout;
    let run =
        Run::of(project.command(&format!("--message-format=json --target {host}")).env_remove("CARGO_TARGET_DIR"));
    assert_eq!(run.exits(1).files(), ["src/lib.rs"]);

    assert_eq!(fs::read(project.root.join("Cargo.toml")).unwrap(), manifest);
    assert!(!project.root.join("users-cache").exists());
    assert!(project.root.join("target/linear").exists() && !project.root.join("target/debug").exists());
}

#[test]
fn checks_a_binary_without_std() {
    let source = "#![no_std] #![no_main]\n#[linear_core::linear] struct Pin;\n\
                  #[unsafe(no_mangle)] extern \"C\" fn _start() { let _pin = Pin; }";
    let run = Project::new("firmware", "").file("src/main.rs", source).json("").exits(1);
    assert_eq!(run.diagnostics()[0].spans[0].line_start, 3);
}
