//! The typical mistake in each of the examples, on a stand-in for its type.

#[test]
fn each_typical_mistake_is_refused() {
    linear_ui_tests::compile_fail("examples/*.rs");
}
