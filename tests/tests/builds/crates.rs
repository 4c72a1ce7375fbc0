//! Without std, and with `linear-core` under another name.

use crate::EVERYTHING;
use linear_tests::{ABORT, Build, STD};

const RUN: &str = "fn main() {
    let mut state = 9;
    assert!(everything::total(Err(everything::Fail), &mut state).is_err());
    assert_eq!(state, 0, \"the fallback has run\");
    assert_eq!((everything::total(Ok(4), &mut state).unwrap(), state), (10, 1));
}";

/// A library with a panic handler of its own does not compile if anything in it brings in std.
const BARE: &str = "#![no_std] #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";

fn works_without_std(features: &[&str]) -> Build {
    let build = Build::new(features, &[ABORT]).with_library("everything.rs", &format!("#![no_std]\n{EVERYTHING}"));
    assert_eq!(build.compile("run.rs", RUN, &[]).run(), Ok(()));
    build.check("bare.rs", &format!("{BARE} pub use everything::*;"), &["--crate-type=lib"]).assert_success();
    build
}

#[track_caller]
fn assert_one_leak(build: &Build, source: &str) {
    let checked = build.check("leak.rs", source, &["--crate-type=lib"]);
    assert!(matches!(checked.errors()[..], [error] if error.says("linear value `lost`")), "{}", checked.text);
}

#[test]
fn with_core_alone() {
    let build = works_without_std(&[]);
    assert_one_leak(&build, "#![no_std] #[linear_core::linear] pub fn f(lost: Option<everything::Token>) {}");
    assert!(build.compile("drops.rs", "fn main() { everything::Token::new(1); }", &[]).link_refusal("Token").is_some());
}

#[test]
fn with_alloc() {
    let build = works_without_std(&["alloc"]);
    let header = "#![no_std] extern crate alloc; use {alloc::vec::Vec, everything::Token, linear_core::prelude::*};";
    let correct = format!("{header} #[linear] pub fn f(all: Vec<Token>) {{ all.consume_each(Token::burn) }}");
    build.check("correct.rs", &correct, &["--crate-type=lib"]).assert_success();
    assert_one_leak(&build, &format!("{header} #[linear] pub fn f(lost: Vec<Token>) {{}}"));
}

/// [`EVERYTHING`], for a crate that knows `linear-core` only as `path`.
fn everything_through(path: &str) -> String {
    EVERYTHING
        .replace("linear_core", path)
        .replace("\n#[linear(", &format!("\n#[linear(crate = {path}, "))
        .replace("#[linear]\n", &format!("#[linear(crate = {path})]\n"))
        .replace("\n#[affine]", &format!("\n#[affine(crate = {path})]"))
        .replace("linear_fn! {", &format!("linear_fn! {{ #![linear(crate = {path})]"))
}

fn works_through(build: Build, path: &str) {
    let build = build.with_library("everything.rs", &everything_through(path));
    assert_eq!(build.compile("run.rs", RUN, &[]).run(), Ok(()));
    // The path reaches the items of a module, and a function that has to wait for a `cfg`.
    let module = format!(
        "#[{path}::linear(crate = {path})] pub mod inner {{
            #[{path}::linear] pub struct Permit;
            impl Permit {{ pub fn spend(self) {{}} }}
            pub fn f(kept: Permit, lost: Permit) {{ #[cfg(all())] kept.spend(); }}
        }}"
    );
    assert_one_leak(&build, &module);
}

#[test]
fn renamed() {
    works_through(Build::new(STD, &[ABORT]).renaming("linear_core", "lin"), "::lin");
}

#[test]
fn re_exported() {
    let build = Build::new(STD, &[]).with_library("framework.rs", "pub mod deps { pub use linear_core as lin; }");
    works_through(build.hiding("linear_core"), "framework::deps::lin");
}

#[test]
fn inside_another_crates_macro() {
    let framework = "pub use linear_core as lin;
        #[macro_export] macro_rules! checked { ($($item:item)*) => { $(#[$crate::lin::linear(crate = $crate::lin)] $item)* } }";
    let build = Build::new(STD, &[]).with_library("framework.rs", framework).hiding("linear_core");
    let source = "framework::checked! {
        pub struct Permit(u8);
        impl Permit { pub fn spend(self) -> u8 { self.0 } }
        pub fn f(kept: Permit, lost: Permit) -> u8 { kept.spend() }
    }";
    assert_one_leak(&build, source);
}

#[test]
fn with_std_names_taken() {
    let hostile = "#![allow(nonstandard_style)]
        use ::linear_core::{affine, linear};
        mod core {} mod std {} mod linear_core {}
        struct Option; struct Some; struct None; struct Default; struct Drop; struct Sized; struct Clone; struct u8;
        fn drop() {}
        macro_rules! unreachable { () => { compile_error!() } }
        #[linear] pub struct Permit<T>(T);
        #[linear(fallback = end)] pub enum Guard<T> { On(T), Off }
        #[linear(inherit)] pub struct Both<T>(T, Permit<T>);
        #[affine] pub struct Coupon;
        #[linear] impl<T> Permit<T> { pub fn spend(self) -> T { self.0 } }
        #[linear] impl<T> Guard<T> { fn end(self) { self.close() } fn close(self) {} }
        ::linear_core::assert_linear!(Permit<()>);
        #[linear] pub async fn f(kept: Permit<()>, lost: Permit<()>) { let later = || kept.spend(); later() }";
    assert_one_leak(&Build::new(STD, &[]), hostile);
}
