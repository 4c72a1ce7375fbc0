//! Adopted types across crates, in each edition, and under strict lints.

use linear_tests::{Build, STD};

const LIBRARY: &[&str] = &["--crate-type=lib"];

/// A private alias, which is all that the library does.
const ADOPTS: &str = "#[linear_core::linear(finished_by(wait))] type Child = std::process::Child; pub fn f() {}";

#[test]
fn an_alias_holds_in_a_dependent_crate() {
    let leak = "#[linear_core::linear] pub fn f(lost: std::process::Child) { one::f() }";
    let build = Build::new(STD, &[]).with_library("one.rs", ADOPTS);
    let checked = build.check("leak.rs", leak, LIBRARY);
    let is_refused = matches!(checked.errors()[..], [error] if error.says("`lost`") && error.says("call_wait"));
    assert!(is_refused, "{}", checked.text);
    // rustc loads only the crates that are named.
    build.check("unaware.rs", &leak.replace("one::f()", ""), LIBRARY).assert_success();
}

#[test]
fn aliases_in_three_crates_do_not_clash() {
    let build = Build::new(STD, &[]).with_library("one.rs", ADOPTS).with_library("two.rs", ADOPTS);
    let program =
        |body| format!("{ADOPTS} #[linear_core::linear] pub fn g(mut child: Child) {{ one::f(); two::f(); {body} }}");
    build.check("waits.rs", &program("let _ = child.wait();"), LIBRARY).assert_success();
    build.check("uses.rs", &program("let _ = child.wait(); child.id();"), LIBRARY).assert_success();
    let checked = build.check("kills.rs", &program("let _ = child.kill();"), LIBRARY);
    assert!(matches!(checked.errors()[..], [error] if error.says("`child`")), "{}", checked.text);
}

const EACH_FORM: &str = "//! A crate.
#![forbid(unsafe_code)]
#![warn(future_incompatible, let_underscore, nonstandard_style, unused, missing_debug_implementations, missing_docs)]
#![warn(single_use_lifetimes, unreachable_pub, unnameable_types, unused_lifetimes, unused_qualifications, unused_results)]
#[allow(unused_extern_crates)]
extern crate linear_core;
use linear_core::linear;
use std::io::{BufWriter, Result, Write};

#[linear(consumed_by(flush, into_inner), allow(error))]
type Buffered<W: Write> = BufWriter<W>;

/// Holds a value.
#[derive(Debug)]
pub struct Slot<T>(T);
#[linear(inherit(T))]
type Held<T> = Slot<T>;

/// Ends a stream.
#[derive(Debug)]
#[linear(finished_by(finish))]
pub struct Encoder<'a>(&'a mut u8);

impl Encoder<'_> {
    /// Ends it.
    pub fn finish(&mut self) {
        *self.0 = 1;
    }
}

/// Writes.
///
/// # Errors
///
/// Those of the sink.
#[linear]
pub fn write(sink: &mut [u8], mut encoder: Encoder<'_>) -> Result<()> {
    #[linear(finished_by(wait))]
    type Child = std::process::Child;

    encoder.finish();
    let mut out = BufWriter::new(sink);
    out.write_all(&[*encoder.0])?;
    out.flush()
}
";

#[test]
fn no_edition_and_no_lint_objects() {
    let build = Build::new(STD, &[]);
    for edition in ["--edition=2015", "--edition=2018", "--edition=2024"] {
        let checked = build.clippy("forms.rs", EACH_FORM, &["--crate-type=lib", "-Wclippy::pedantic", edition]);
        assert!(checked.succeeded && checked.text.is_empty(), "{edition}: {}", checked.text);
    }
}
