//! Workspaces as people have them.

use super::LEAK;
use crate::project::Project;

#[test]
fn every_edition() {
    let editions = ["2015", "2018", "2021", "2024"];
    let mut project = Project::empty("editions").file("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['e*']");
    for edition in editions {
        project = project
            .file(&format!("e{edition}/Cargo.toml"), &format!("[package]\nname = 'e{edition}'\nedition = '{edition}'"))
            .file(&format!("e{edition}/src/lib.rs"), &format!("pub mod inner {{ {LEAK} }}"));
    }
    let old = "
        use std::{io, process::Child};
        pub trait Visit { fn visit(&self, u8) {} }
        pub fn old(mut async: Child, dyn: &Fn() -> io::Result<u8>) -> io::Result<()> {
            if let 0...9 = try!(dyn()) { return Ok(()); }
            try!(async.wait());
            Ok(())
        }
        fn main() {}";
    let run = project.file("e2015/src/main.rs", old).json("check").exits(1);
    let (stderr, mut files) = (run.stderr.clone(), run.files());
    files.retain(|file| file.ends_with("lib.rs"));
    assert_eq!(files, editions.map(|edition| format!("e{edition}/src/lib.rs")));
    assert!(run.files().contains(&"e2015/src/main.rs".to_owned()) || stderr.contains("`e2015::old`"), "{stderr}");
}

#[test]
fn files_that_are_reached_in_any_way() {
    let root = "#![doc = include_str!(\"../README.md\")]
        #[path = \"../../shared/far.rs\"] pub mod far;
        pub mod nested { pub mod deep; }
        pub mod pasted { include!(\"pasted.in\"); }
        pub mod generated { include!(concat!(env!(\"OUT_DIR\"), \"/generated.rs\")); }
        pub mod rooted { include!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/rooted.rs\")); }
        const _: () = assert!(include_str!(\"template.rs\").len() == include_bytes!(\"template.rs\").len());
        const _: () = assert!(include_str!(\"template.rs\").len() == 9);";
    let build = format!(
        "fn main() {{ std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/generated.rs\", {LEAK:?}).unwrap() }}"
    );
    let project = Project::empty("reached")
        .file("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['app']")
        .file("app/Cargo.toml", "[package]\nname = 'reached'\nedition = '2021'")
        .file("app/build.rs", &build)
        .file("app/README.md", "fn not_code() {}")
        .file("app/src/lib.rs", root)
        .file("app/src/template.rs", "fn a() {}")
        .file("app/src/nested/deep.rs", LEAK)
        .file("app/src/pasted.in", LEAK)
        .file("app/rooted.rs", LEAK)
        .file("shared/far.rs", LEAK);

    let (generated, written): (Vec<_>, Vec<_>) = (project.json("check").exits(1).never_says("not checked").files())
        .into_iter()
        .partition(|file| file.ends_with("out/generated.rs"));
    assert_eq!(written, ["app/rooted.rs", "app/src/nested/deep.rs", "app/src/pasted.in", "shared/far.rs"]);
    assert_eq!(generated.len(), 1);
}

#[test]
fn a_proc_macro_member_and_the_code_that_it_wraps() {
    let macros = format!(
        "use proc_macro::TokenStream;
        #[proc_macro_attribute] pub fn same(_: TokenStream, item: TokenStream) -> TokenStream {{ item }}
        #[allow(dead_code)] mod inner {{ {LEAK} }}"
    );
    let source = format!(
        "#[wrap::same] {LEAK}
        pub struct Runner;
        #[wrap::same] impl Runner {{ {LEAK} }}"
    );
    let project = Project::untouched("wrapped", "[dependencies]\nwrap.path = 'wrap'")
        .file("src/lib.rs", &source)
        .file("wrap/Cargo.toml", "[package]\nname = 'wrap'\nedition = '2021'\n[lib]\nproc-macro = true")
        .file("wrap/src/lib.rs", &macros);
    let run = project.json("check --workspace").exits(1).never_says("not checked");
    assert_eq!(run.files(), ["src/lib.rs", "src/lib.rs", "wrap/src/lib.rs"]);
}

#[test]
fn functions_inside_macros() {
    let source = "
        macro_rules! items { ($($item:item)*) => { $($item)* } }
        items! { pub fn given(_child: std::process::Child) {} } //~ dropped
        macro_rules! define { ($name:ident) => { pub fn $name(_child: std::process::Child) {} } } //~ dropped
        define!(first);
        define!(second);
        macro_rules! picky { (fn $name:ident() $body:block) => { pub fn $name() $body } }
        picky! { fn bare() {} }";
    let project = Project::untouched("in-macros", "").file("src/lib.rs", source);
    project.json("check").finds_the_marks_of(source).exits(1);
}

#[test]
fn follows_cfg() {
    let source = format!(
        "#[cfg(feature = \"leaky\")] {LEAK}
        #[cfg(any())] pub fn never() {{ no_such_function() }}
        pub fn inside(mut child: std::process::Child) {{ #[cfg(not(feature = \"leaky\"))] let _ = child.wait(); }}"
    );
    let project = Project::untouched("gated", "[features]\nleaky = []").file("src/lib.rs", &source);
    project.run("check").exits(0).says("1 function in");
    project.run("check -F leaky").exits(1).says("2 functions in").says("2 errors");
}

#[test]
fn a_binary_beside_a_library_that_is_switched_off() {
    let project = Project::untouched("hollow", "")
        .file("src/lib.rs", &format!("#![cfg(test)] {LEAK}"))
        .file("src/main.rs", &format!("{LEAK} fn main() {{}}"));
    assert_eq!(project.json("check").exits(1).files(), ["src/main.rs"]);
}

#[test]
fn without_std() {
    let source = "#![no_std] #![no_main]
        #[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }
        pub struct Pin;
        impl Pin { pub fn release(self) {} }
        #[unsafe(no_mangle)] extern \"C\" fn _start() { let _pin = Pin; } //~ dropped: `release`";
    let manifest = "[profile.dev]\npanic = 'abort'\n\
                    [[package.metadata.linear.types]]\npath = 'bare::Pin'\nconsumed_by = ['release']";
    let run = Project::untouched("bare", manifest).file("src/main.rs", source).json("check");
    run.finds_the_marks_of(source).never_says("not checked");
}

#[test]
fn under_the_strictest_lints() {
    let lints = "#![forbid(unsafe_code, dead_code, unreachable_code, unused, deprecated)] #![deny(warnings)]";
    let project = Project::untouched("strict", "[lints.rust]\nunused_extern_crates = 'forbid'")
        .file(".cargo/config.toml", "[build]\nrustflags = ['-Dwarnings', '--remap-path-prefix=src=gone']")
        .file("src/lib.rs", &format!("{lints}\n{LEAK}"));
    assert_eq!(project.json("check").exits(1).never_says("not checked").places(), ["src/lib.rs:2:21"]);
}

#[test]
fn takes_source_as_people_save_it() {
    let source = "\u{feff}pub fn a(reçu: std::process::Child) {}\r\n\
                  pub fn b() {\r\n\t/* 猫 */ let enfant = std::process::Command::new(\"\r\n\").spawn();\r\n}\r\n// The end";
    let project = Project::empty("vérifié à moi, 猫")
        .file("Cargo.toml", "[workspace]\n[package]\nname = 'saved'\nedition = '2024'")
        .file("src/lib.rs", "\u{feff}#!/usr/bin/env run\r\n#[path = \"mes reçus.rs\"] pub mod reçus; // The end")
        .file("src/mes reçus.rs", source);

    let run = project.json("check").exits(1);
    assert_eq!(run.places(), ["src/mes reçus.rs:1:10", "src/mes reçus.rs:3:14"]);
    let spans = run.diagnostics().into_iter().map(|found| found.spans[0].clone());
    let texts: Vec<_> = spans.map(|span| &source[span.byte_start as usize..span.byte_end as usize]).collect();
    assert_eq!(texts, ["reçu", "enfant"]);
    project.run("check").never_says("Checking").never_says("\r").never_says("\u{feff}");
}
