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

/// Each function's instructions, without the numbers and hashes in its labels.
///
/// The functions are sorted, as some compilers order them by those hashes.
fn assembly(build: &Build, on_types: &str, on_functions: &str) -> Vec<Vec<String>> {
    let source = PROGRAM.replace("TYPE", on_types).replace("CHECKED", on_functions);
    let compiled = build.compile("program.rs", &source, &["--crate-type=lib", "--emit=asm", "-Ccodegen-units=1"]);
    compiled.assert_success();
    let text = std::fs::read_to_string(&compiled.output).unwrap();
    let is_instruction = |line: &&str| line.starts_with('\t') && !line.starts_with("\t.");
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
