//! Pins the wording of every error. The programs share `ui/bank.rs`.

use linear_ui_tests::compile_fail;

#[test]
fn every_message() {
    compile_fail("ui/*/*.rs");
}
