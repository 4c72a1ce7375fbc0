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

/// The correct library shares an object file with a drop, which the linker discards.
#[test]
#[cfg(target_os = "linux")]
fn a_shared_library_is_refused_as_a_program_is() {
    let helper = "#![forbid(unsafe_code)] #[linear_core::linear] pub struct Reçu;
        pub fn lose() { drop((bank::Tx::begin(), Reçu)) } pub fn keep() { bank::Tx::begin().commit() }";
    let library = |call| format!("#[unsafe(no_mangle)] pub extern \"C\" fn entry() {{ helper::{call}() }}");
    for (level, lto) in [("-Copt-level=0", "-Clto=off"), ("-Copt-level=3", "-Clto=off"), ("-Copt-level=3", "-Clto=fat")]
    {
        let build =
            Build::new(STD, &[ABORT, level]).with_library("bank.rs", BANK).with_library("{a b}/helper.rs", helper);
        // Rust's own choice of linker, and GNU's.
        for linker in [&[][..], &["-Clink-arg=-fuse-ld=bfd"]] {
            let flags = [&["--crate-type=cdylib", lto], linker].concat();
            build.compile("correct.rs", &library("keep"), &flags).assert_success();
            let leaks = build.compile("leaks.rs", &library("lose"), &flags);
            assert!(leaks.link_refusal("Tx").is_some(), "{level} {flags:?}\n{}", leaks.text);
        }
    }
}

/// Counts the bytes that are allocated, ends containers of a type with the link symbol, and expects all back.
#[test]
fn ended_containers_are_freed() {
    let build = Build::new(STD, &[ABORT]).with_library("bank.rs", BANK);
    for level in ["-Copt-level=0", "-Copt-level=3"] {
        assert_eq!(build.compile("freed.rs", include_str!("programs/freed.rs"), &[level]).run(), Ok(()));
    }
}

/// No hash table can be filled with such values in an unoptimised build, as growing one names their drop.
#[test]
fn a_filled_hash_table_can_be_ended() {
    let program = "use linear_core::prelude::*;
        fn filled() -> std::collections::HashMap<String, bank::Tx> {
            let mut all = std::collections::HashMap::new();
            std::env::args().for_each(|name| all.insert(name, bank::Tx::begin()).expect_none());
            std::hint::black_box(all)
        }
        fn main() {
            filled().consume_each(|(_, tx)| tx.commit());
            filled().consume_each(|(name, tx)| { println!(\"{name}\"); tx.commit() });
        }";
    let build = Build::new(STD, &[ABORT]).with_library("bank.rs", BANK);
    for level in ["-Copt-level=1", "-Copt-level=3", "-Copt-level=z"] {
        assert_eq!(build.compile("table.rs", program, &[level]).run(), Ok(()));
    }
}

#[test]
fn wasm_uses_the_run_time_tier() {
    let Some(build) = Build::for_target(STD, "wasm32-unknown-unknown") else { return };
    let program = "#[unsafe(no_mangle)] pub extern \"C\" fn entry(count: usize) {
        for tx in (0..count).map(|_| bank::Tx::begin()).collect::<Vec<_>>() { tx.commit() }
    }";
    let build = build.with_library("bank.rs", BANK);
    let compiled = build.compile("each.rs", program, &["--crate-type=cdylib"]);
    compiled.assert_success();
    let module = std::fs::read(&compiled.output).unwrap();
    // Sections stand in a fixed order, so imports (2) would come straight after types (1).
    let types = module.strip_prefix(b"\0asm\x01\0\0\0\x01").expect("a module that opens with its types");
    let digits = types.iter().position(|byte| byte & 0x80 == 0).unwrap() + 1;
    let length = types[..digits].iter().rev().fold(0, |length, byte| length << 7 | usize::from(byte & 0x7f));
    assert_ne!(types[digits + length], 2, "the module has an import, which no host can give");
}
