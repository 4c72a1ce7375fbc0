//! The attribute adds no warning, and hides none.

use crate::EVERYTHING;
use linear_tests::{ABORT, Build, Compiled, STD};

/// rustc's lints that are off by default, and that projects turn on.
const STRICT: &str = "#![forbid(unsafe_code)]
#![warn(future_incompatible, let_underscore, nonstandard_style, rust_2018_idioms, unused)]
#![warn(missing_debug_implementations, missing_docs, single_use_lifetimes, trivial_casts, trivial_numeric_casts)]
#![warn(unreachable_pub, unnameable_types, unused_import_braces, unused_lifetimes, unused_qualifications, unused_results)]
#![warn(redundant_lifetimes, variant_size_differences, meta_variable_misuse, unit_bindings)]
//! A crate.
";

#[track_caller]
fn assert_silent(compiled: &Compiled) {
    assert!(compiled.succeeded && compiled.text.is_empty(), "{}", compiled.text);
}

#[test]
fn rustc_is_silent_in_every_edition() {
    let build = Build::new(STD, &[]);
    for edition in ["--edition=2018", "--edition=2021", "--edition=2024"] {
        for strategy in [ABORT, "-Cpanic=unwind"] {
            let flags = ["--crate-type=lib", edition, strategy];
            assert_silent(&build.check("strict.rs", &format!("{STRICT}{EVERYTHING}"), &flags));
        }
    }
}

#[test]
fn edition_migration_lints_are_silent() {
    let flags = ["--crate-type=lib", "--edition=2021", "-Wrust-2024-compatibility"];
    assert_silent(&Build::new(STD, &[]).check("migrating.rs", EVERYTHING, &flags));
}

#[test]
fn unused_code_may_be_denied() {
    let source = format!("#![deny(unused)]\n{EVERYTHING}");
    assert_silent(&Build::new(STD, &[]).check("denying.rs", &source, &["--crate-type=lib"]));
}

/// An `allow` in generated code is an error where the user forbids that lint.
#[test]
fn a_lint_that_generated_code_allows_may_not_be_forbidden() {
    let source = format!("#![forbid(unreachable_code)]\n{EVERYTHING}");
    let checked = Build::new(STD, &[]).check("forbidding.rs", &source, &["--crate-type=lib"]);
    assert!(checked.errors().iter().any(|error| error.code() == "E0453"), "{}", checked.text);
}

#[test]
fn common_lints_may_be_forbidden() {
    let build = Build::new(STD, &[]);
    for lint in ["unsafe_code", "unused_must_use"] {
        let source = format!("#![forbid({lint})]\n{EVERYTHING}");
        assert_silent(&build.check("forbidding.rs", &source, &["--crate-type=lib"]));
    }
}

#[test]
fn pedantic_clippy_is_silent() {
    let build = Build::new(STD, &[]);
    for strategy in [ABORT, "-Cpanic=unwind"] {
        assert_silent(&build.clippy("pedantic.rs", EVERYTHING, &["--crate-type=lib", "-Wclippy::pedantic", strategy]));
    }
}

/// Each warning's line and lint.
fn warnings(compiled: &Compiled) -> Vec<(usize, String)> {
    compiled.assert_success();
    let mut found: Vec<_> =
        compiled.warnings().iter().map(|warning| (warning.lines().min().unwrap(), warning.code().to_owned())).collect();
    found.sort();
    found
}

/// Compiles `source` with and without its attributes. A line ending in `// lint` must get that lint.
fn assert_same_warnings(source: &str, compile: impl Fn(&str) -> Compiled) {
    let (plain, checked) = (compile(&source.replace("#[linear_core::linear]", "")), compile(source));
    let (before, after) = (warnings(&plain), warnings(&checked));
    for (line, number) in source.lines().zip(1..) {
        let Some((_, lint)) = line.split_once("; // ").or(line.split_once("{ // ")).or(line.split_once("} // ")) else {
            continue;
        };
        assert!(before.contains(&(number, lint.into())), "line {number} does not earn {lint}\n{}", plain.text);
    }
    // A known limit: clippy does not see through the code around a temporary.
    let is_known =
        |(line, lint): &(usize, String)| source.lines().nth(line - 1).unwrap().contains(&format!("hidden: {lint}"));
    let (known, before): (Vec<_>, Vec<_>) = before.into_iter().partition(is_known);
    assert_eq!(known.len(), source.matches("hidden: ").count());
    let hidden: Vec<_> = before.iter().filter(|warning| !after.contains(warning)).collect();
    let added: Vec<_> = after.iter().filter(|warning| !before.contains(warning)).collect();
    assert!(before == after, "hidden: {hidden:?}\nadded: {added:?}\n{}", checked.text);
}

#[test]
fn rustc_warns_as_it_did() {
    let build = Build::new(STD, &[]);
    assert_same_warnings(include_str!("programs/sloppy.rs"), |source| {
        build.check("sloppy.rs", source, &["--crate-type=lib"])
    });
}

#[test]
fn clippy_warns_as_it_did() {
    let build = Build::new(STD, &[]);
    assert_same_warnings(include_str!("programs/unidiomatic.rs"), |source| {
        build.clippy("unidiomatic.rs", source, &["--crate-type=lib", "-Wclippy::pedantic"])
    });
}

#[test]
fn an_unused_value_warns_in_unchecked_code() {
    let source = "#[linear_core::linear] pub struct Permit;
        #[linear_core::affine] pub struct Coupon;
        pub fn f(permit: fn() -> Permit, coupon: fn() -> Coupon) {
            permit();
            coupon();
        }";
    let compiled = Build::new(STD, &[]).check("unused.rs", source, &["--crate-type=lib"]);
    assert_eq!(warnings(&compiled), [4, 5].map(|line| (line, "unused_must_use".into())));
}
