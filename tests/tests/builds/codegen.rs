//! Linearity costs nothing at run time: the optimiser's output is that of the plain program.

use linear_tests::{ABORT, Build, STD};

/// `TYPE` and `CHECKED` stand for the attributes.
const PROGRAM: &str = r#"
    use std::hint::black_box;

    TYPE pub struct Tx { id: u64, log: Vec<u8> }

    TYPE impl Tx {
        #[unsafe(no_mangle)] pub fn begin(id: u64) -> Self { Self { id, log: Vec::new() } }
        #[unsafe(no_mangle)] pub fn exec(&mut self, step: u8) { self.id = black_box(self.id) + u64::from(step) }
        #[unsafe(no_mangle)] pub fn commit(self) -> u64 { black_box(self.id) }
        #[unsafe(no_mangle)] pub fn into_log(self) -> Vec<u8> { let Self { log, .. } = self; log }
    }

    CHECKED #[unsafe(no_mangle)] pub fn transfer(steps: &[u8], open: fn() -> Option<u64>) -> Option<u64> {
        let mut tx = Tx::begin(open()?);
        for &step in steps {
            if step == 0 { return Some(tx.commit()) }
            tx.exec(step);
        }
        let finish = move || tx.commit();
        Some(finish() + 1)
    }

    CHECKED #[unsafe(no_mangle)] pub fn ordinary(words: Vec<String>, next: fn() -> Result<String, u8>) -> Result<String, u8> {
        let mut longest = next()?;
        for word in words {
            match next() {
                Ok(other) if other == word => break,
                Ok(other) => longest = if other.len() > word.len() { other } else { word },
                Err(_) => { next()?; }
            }
        }
        Ok(longest)
    }
"#;

fn is_instruction(line: &&str) -> bool {
    line.starts_with('\t') && !line.starts_with("\t.")
}

fn compile(build: &Build, source: &str) -> String {
    let compiled = build.compile("program.rs", source, &["--crate-type=lib", "--emit=asm", "-Ccodegen-units=1"]);
    compiled.assert_success();
    std::fs::read_to_string(&compiled.output).unwrap()
}

/// Each function's instructions, without the numbers and hashes in its labels.
///
/// The functions are sorted, as some compilers order them by those hashes.
fn assembly(build: &Build, on_types: &str, on_functions: &str) -> Vec<Vec<String>> {
    let text = compile(build, &PROGRAM.replace("TYPE", on_types).replace("CHECKED", on_functions));
    let is_label = |word: &str| ["_ZN", "_R", ".L", "LBB"].iter().any(|mark| word.contains(mark));
    let anonymous = |line: &str| -> String {
        line.split_whitespace().map(|word| if is_label(word) { "label" } else { word }).collect::<Vec<_>>().join(" ")
    };
    let instructions = |function: &str| function.lines().filter(is_instruction).map(anonymous).collect();
    let mut functions: Vec<Vec<_>> = text.split(".Lfunc_end").map(instructions).collect();
    functions.sort();
    assert!(functions.concat().len() > 100, "{text}");
    functions
}

const LINEAR: &str = "#[linear_core::linear]";

#[test]
fn a_checked_function_compiles_as_an_unchecked_one() {
    for strategy in [ABORT, "-Cpanic=unwind"] {
        let build = Build::new(STD, &["-Copt-level=3", strategy]);
        assert_eq!(assembly(&build, LINEAR, LINEAR), assembly(&build, LINEAR, ""), "with {strategy}");
    }
}

/// `dismantle` reads all fields at once, so a load may come earlier. Nothing is added.
#[test]
fn when_panics_abort_a_linear_struct_has_the_instructions_of_a_plain_one() {
    let build = Build::new(STD, &["-Copt-level=3", ABORT]);
    let (mut linear, mut plain) = (assembly(&build, LINEAR, LINEAR).concat(), assembly(&build, "", "").concat());
    linear.sort();
    plain.sort();
    assert_eq!(linear, plain);
}

/// Creates a `Work`, and commits it, drops it, or does either.
const USES: &str = r#"
    unsafe extern "C" { safe fn send(id: u64, is_commit: bool); }
    #[unsafe(no_mangle)] pub fn committed(id: u64) { Work::begin(id).commit() }
    #[unsafe(no_mangle)] pub fn dropped(id: u64) { Work::begin(id); }
    #[unsafe(no_mangle)] pub fn either(id: u64, step: fn(&mut Work) -> Option<()>) -> Option<()> {
        let mut work = Work::begin(id);
        step(&mut work)?;
        Some(work.commit())
    }
"#;

const WITH_A_FLAG: &str = "
    pub struct Work { id: u64, is_done: bool }
    impl Work {
        fn begin(id: u64) -> Self { Self { id, is_done: false } }
        fn commit(mut self) { self.is_done = true; send(self.id, true) }
    }
    impl Drop for Work { fn drop(&mut self) { if !self.is_done { send(self.id, false) } } }
";

const WITH_A_FALLBACK: &str = "
    #[linear_core::linear(fallback = roll_back)] pub struct Work { id: u64 }
    #[linear_core::linear] impl Work {
        fn begin(id: u64) -> Self { Self { id } }
        fn commit(self) { send(self.id, true) }
        fn roll_back(RECEIVER) { send(self.id, false) }
    }
";

/// How many instructions each of the uses has, and how many the crate has in all.
fn counts(declarations: &str) -> Vec<usize> {
    let text = compile(&Build::new(STD, &["-Copt-level=3"]), &format!("{declarations}{USES}"));
    let function = |name| {
        let (_, rest) = text.split_once(&format!("\n{name}:")).expect("the function is there");
        rest.split(".Lfunc_end").next().unwrap()
    };
    let parts = [function("committed"), function("dropped"), function("either"), &text];
    parts.iter().map(|part| part.lines().filter(is_instruction).count()).collect()
}

#[test]
fn a_borrowing_fallback_costs_no_more_than_a_flag() {
    let (ours, by_hand) = (counts(&WITH_A_FALLBACK.replace("RECEIVER", "&mut self")), counts(WITH_A_FLAG));
    assert!(ours.iter().zip(&by_hand).all(|(ours, by_hand)| (1..=*by_hand).contains(ours)), "{ours:?}, {by_hand:?}");
}

/// So it touches no thread-local.
#[test]
fn consuming_costs_the_same_under_a_by_value_fallback() {
    let [by_value, borrowing] = ["self", "&mut self"].map(|form| counts(&WITH_A_FALLBACK.replace("RECEIVER", form)));
    assert_eq!(by_value[0], borrowing[0]);
}
