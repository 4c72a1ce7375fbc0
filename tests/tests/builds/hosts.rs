//! The tools that run the compiler: each checks as rustc does, and sees the user's code where it was written.

use crate::EVERYTHING;
use linear_tests::{Build, Compiled, STD};
use std::fs;

const ATTRIBUTE: &str = "#[linear_core::linear]";
const LEAK: &str = "#[linear_core::linear] pub struct Tx;
    #[linear_core::linear] pub fn ignore(begin: fn() -> Tx) { begin(); }";

/// The source with every other token where it was.
fn unchecked(source: &str) -> String {
    source.replace(ATTRIBUTE, &" ".repeat(ATTRIBUTE.len()))
}

#[track_caller]
fn assert_leak_is_refused(compiled: &Compiled) {
    assert!(matches!(compiled.errors()[..], [only] if only.says("is not consumed")), "{}", compiled.text);
}

/// This is the real compiler, with the name, the `cfg` and the environment that rust-analyzer's server has.
#[cfg(unix)]
#[test]
fn a_build_cannot_be_taken_for_the_editor() {
    use std::os::unix::fs::PermissionsExt;

    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let script = folder.join("disguised-rustc");
    let disguise = "#!/usr/bin/env bash
        export RUST_ANALYZER_INTERNALS_DO_NOT_USE='this is unstable'
        exec -a rust-analyzer-proc-macro-srv \"$(rustc --print sysroot)/bin/rustc\" \"$@\"";
    fs::write(&script, disguise).unwrap();
    fs::set_permissions(&script, fs::Permissions::from_mode(0o755)).unwrap();
    let flags = ["--crate-type=lib", "--cfg=rust_analyzer"];
    assert_leak_is_refused(&Build::new(STD, &[]).check_with(&script, "leak.rs", LEAK, &flags));
}

#[test]
fn clippy_checks_too() {
    let build = Build::new(STD, &[]);
    assert_leak_is_refused(&build.clippy("leak.rs", LEAK, &["--crate-type=lib"]));
    for edition in ["--edition=2018", "--edition=2021"] {
        build.clippy("everything.rs", EVERYTHING, &["--crate-type=lib", edition]).assert_success();
    }
}

#[test]
fn clippy_takes_deep_nesting() {
    let nested = (0..80).fold("text()".to_owned(), |inner, _| format!("wrap({inner}.trim())"));
    let source = format!(
        "fn text() -> String {{ String::new() }} fn wrap(text: &str) -> String {{ text.into() }}
        {ATTRIBUTE} pub fn deep() -> String {{ {nested} }}"
    );
    Build::new(STD, &[]).clippy("deep.rs", &source, &["--crate-type=lib"]).assert_success();
}

#[test]
fn clippy_suggests_the_same_fixes() {
    let (build, source) = (Build::new(STD, &[]), include_str!("programs/fixable.rs"));
    let [plain, checked] = [&unchecked(source), source].map(|source| {
        let compiled = build.clippy("fixable.rs", source, &["--crate-type=lib", "-Wclippy::pedantic"]);
        compiled.assert_success();
        let mut fixes = Vec::new();
        for warning in compiled.warnings().iter().filter(|warning| warning.code() != "clippy::must_use_candidate") {
            fixes.extend(warning.fixes().map(|(old, new)| format!("{}: {} -> {new}", warning.code(), &source[old])));
        }
        fixes.sort();
        fixes
    });
    assert!(plain.len() >= 12, "{plain:#?}");
    assert_eq!(checked, plain);
}

#[test]
fn coverage_lists_the_same_functions() {
    let (build, source) = (Build::new(STD, &[]), include_str!("programs/closures.rs"));
    let counts = [&unchecked(source), source].map(|source| {
        let compiled =
            build.compile("closures.rs", source, &["--crate-type=lib", "-Cinstrument-coverage", "--emit=llvm-ir"]);
        compiled.assert_success();
        fs::read_to_string(&compiled.output).unwrap().lines().filter(|line| line.starts_with("@__covrec_")).count()
    });
    assert_eq!(counts, [11, 11]);
}

#[test]
fn rustcs_own_errors_stay_on_their_lines() {
    let (build, source) = (Build::new(STD, &[]), include_str!("programs/mistyped.rs"));
    let [plain, checked] = [&unchecked(source), source].map(|source| {
        let compiled = build.check("mistyped.rs", source, &["--crate-type=lib"]);
        assert!(!compiled.text.contains("attribute macro"), "{}", compiled.text);
        compiled.errors().iter().map(|error| (error.lines().min(), error.code().to_owned())).collect::<Vec<_>>()
    });
    assert_eq!(plain.len(), 8);
    assert_eq!(checked, plain);
}

#[test]
fn a_bad_option_is_explained_in_edition_2015() {
    let source = "extern crate linear_core; #[::linear_core::linear(nonsense)] fn main() {}";
    let compiled = Build::new(STD, &[]).check("old.rs", source, &["--edition=2015"]);
    assert!(matches!(compiled.errors()[..], [only] if only.says("unknown option")), "{}", compiled.text);
}
