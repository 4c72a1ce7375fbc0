//! The README's limit on loops, and its way out.

use linear_tests::{ABORT, Build, STD};

#[test]
fn a_loop_over_a_vec_does_not_link_and_its_replacement_does() {
    let build = Build::new(STD, &[ABORT]);
    let [looped, replaced] = ["for tx in all { tx.commit() }", "all.consume_each(|tx| tx.commit())"].map(|code| {
        assert!(include_str!("../../../README.md").contains(code), "{code}");
        let source = format!(
            "use linear_core::prelude::*;
            #[linear] struct Tx;
            #[linear] impl Tx {{ fn commit(self) {{}} }}
            #[linear] fn main() {{ let all = vec![Tx, Tx]; {code} }}"
        );
        build.compile("looping.rs", &source, &[])
    });
    assert!(looped.link_refusal("Tx").is_some(), "{}", looped.text);
    assert_eq!(replaced.run(), Ok(()));
}
