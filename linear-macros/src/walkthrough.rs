//! Holds `docs/architecture.md` to the code: the function that it follows, and its list of `unsafe`.

use crate::base::syntax::idents;
use crate::expand;
use proc_macro2::TokenStream;
use std::collections::BTreeSet;
use std::fs;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap().replace("\r\n", "\n")
}

/// The page's code blocks.
fn blocks() -> Vec<String> {
    let page = read("../docs/architecture.md");
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1.to_owned()).collect()
}

/// The last item of the first program.
fn function() -> String {
    blocks().iter().find_map(|block| Some(block.rsplit_once("#[linear]\n")?.1.to_owned())).expect("a function")
}

#[test]
fn the_steps_and_losses_are_the_real_ones() {
    // `flow::tests` keeps this file true.
    let snapshot = read("src/flow/snapshots/architecture.txt");
    let parts: Vec<_> = snapshot.split("\n--- ").map(|part| part.split_once('\n').unwrap().1.trim_end()).collect();
    let [source, steps, losses] = parts[..] else { panic!("{snapshot}") };
    assert_eq!(source, function());
    for text in [steps, losses] {
        assert!(blocks().iter().any(|block| block == text), "docs/architecture.md must show\n{text}");
    }
}

#[test]
fn the_expansion_is_the_real_one() {
    let squeeze = |tokens: &TokenStream| tokens.to_string().replace(' ', "");
    let real = expand::linear(TokenStream::new(), function().parse().unwrap());
    let is_shown =
        blocks().iter().filter_map(|block| block.parse().ok()).any(|shown| squeeze(&shown) == squeeze(&real));
    assert!(is_shown, "docs/architecture.md must show, with any spacing and comments,\n{real}");
}

/// The Rust files under `folder`, from the workspace's root, in which a block, item or impl is `unsafe`.
fn unsafe_files(folder: &str) -> BTreeSet<String> {
    let mut found = BTreeSet::new();
    for entry in fs::read_dir(format!("{}/../{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            found.append(&mut unsafe_files(&path));
        } else if path.ends_with(".rs")
            && idents(read(&format!("../{path}")).parse().unwrap()).iter().any(|word| word == "unsafe")
        {
            found.insert(path);
        }
    }
    found
}

#[test]
fn all_the_unsafe_is_listed() {
    let page = read("../docs/architecture.md");
    let section = page.split("\n## ").find(|section| section.starts_with("All the `unsafe`")).unwrap();
    let listed: BTreeSet<_> = section.split('`').filter(|code| code.ends_with(".rs")).map(str::to_owned).collect();
    let real = ["linear-macros/src", "linear-core/src", "cargo-linear/src"].into_iter().flat_map(unsafe_files);
    assert_eq!(listed, real.collect());
}
