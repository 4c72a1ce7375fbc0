//! The linker tier, with the type in another crate.

use linear_tests::{ABORT, Build, STD};

const BANK: &str = r#"use linear_core::linear;
#[linear] pub struct Tx { id: usize }
#[linear] pub struct Lease<T>(pub T);
#[linear(runtime)] pub struct Job;
#[linear] impl Tx {
    pub fn begin() -> Self { Self { id: std::env::args().count() } }
    pub fn id(&self) -> usize { self.id }
    pub fn commit(self) { println!("{}", self.id) }
}
#[linear] impl<T> Lease<T> { pub fn end(self) -> T { self.0 } }
"#;

const CORRECT: &str = "fn main() {
    let tx = bank::Lease(bank::Tx::begin()).end();
    let text = linear_core::MustConsume::new(tx.id().to_string());
    if tx.id() > 1 { tx.commit() } else { println!(); tx.commit() }
    assert_eq!(text.into_inner(), \"1\");
}";

/// The leak is on a path that the test never runs.
const LEAKS: &str = "fn main() {
    let tx = bank::Tx::begin();
    if tx.id() > 5 { drop(bank::Lease(1)); drop(linear_core::MustConsume::new(1)) } else { tx.commit() }
}";

const ALWAYS_LEAKS: &str = "fn main() { let _tx = bank::Tx::begin(); }";

fn links_only_correct_code(flags: &[&str], lto: &str) {
    let build = Build::new(STD, &[&[ABORT], flags].concat()).with_library("bank.rs", BANK);
    assert_eq!(build.compile("correct.rs", CORRECT, &[lto]).run(), Ok(()));
    let leaks = build.compile("leaks.rs", LEAKS, &[lto]);
    for name in ["Tx", "Lease", "MustConsume"] {
        assert!(leaks.link_refusal(name).is_some(), "{name} is not refused\n{}", leaks.text);
    }
}

#[test]
fn unoptimised() {
    links_only_correct_code(&["-Copt-level=0", "-g"], "-Clto=off");
}

#[test]
fn unoptimised_with_lto() {
    links_only_correct_code(&["-Copt-level=0"], "-Clto=fat");
}

#[test]
fn optimised() {
    links_only_correct_code(&["-Copt-level=3"], "-Clto=off");
}

#[test]
fn optimised_with_lto() {
    links_only_correct_code(&["-Copt-level=3"], "-Clto=fat");
}

#[test]
fn optimised_with_thin_lto() {
    links_only_correct_code(&["-Copt-level=3"], "-Clto=thin");
}

#[test]
fn the_symbol_names_a_path_with_spaces_and_other_letters() {
    let build = Build::new(STD, &[ABORT]).with_library("my dépôt/银行 v2/bank.rs", BANK);
    assert_eq!(build.compile("my dépôt/correct.rs", CORRECT, &[]).run(), Ok(()));
    let leaks = build.compile("my dépôt/leaks.rs", ALWAYS_LEAKS, &[]);
    let refusal = leaks.link_refusal("Tx").unwrap_or_else(|| panic!("{}", leaks.text));
    assert!(refusal.contains("my dépôt/银行 v2/bank.rs:2, is dropped without being consumed"), "{refusal}");
}

#[test]
fn a_type_marked_runtime_links_and_panics() {
    let build = Build::new(STD, &[ABORT]).with_library("bank.rs", BANK);
    let stderr = build.compile("job.rs", "fn main() { let _job = bank::Job; }", &[]).run().unwrap_err();
    assert!(stderr.contains("linear type Job, declared at"), "{stderr}");
}

#[test]
fn with_runtime_only_every_leak_links_and_panics() {
    let build = Build::new(&[STD, &["runtime-only"]].concat(), &[ABORT]).with_library("bank.rs", BANK);
    assert_eq!(build.compile("leaks.rs", LEAKS, &[]).run(), Ok(()));
    let stderr = build.compile("always.rs", ALWAYS_LEAKS, &[]).run().unwrap_err();
    assert!(stderr.contains("linear type Tx, declared at"), "{stderr}");
}

#[test]
fn with_unwinding_every_leak_links_and_panics() {
    let build = Build::new(STD, &["-Copt-level=3"]).with_library("bank.rs", BANK);
    assert_eq!(build.compile("leaks.rs", LEAKS, &[]).run(), Ok(()));
    let stderr = build.compile("always.rs", ALWAYS_LEAKS, &[]).run().unwrap_err();
    assert!(stderr.contains("linear type Tx, declared at"), "{stderr}");
}
