//! The typical mistake in each of the examples, on a stand-in for its type.
//!
//! In a folder named `examples`, cargo would take these for targets and try to build them.

#[test]
fn each_typical_mistake_is_refused() {
    linear_ui_tests::compile_fail("mistakes/*.rs");
}
