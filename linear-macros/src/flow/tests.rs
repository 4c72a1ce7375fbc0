//! The analysis by itself, with no compiler run.
//!
//! A file in `snapshots/` is a list of functions, each followed by its steps and its losses. To see those of any
//! function, add it under a `###` heading and run `LINEAR_BLESS=1 cargo test -p linear-macros snapshots`.

use super::{analyse, lower};
use crate::parse::{item::Item, signature::Signature};
use quote::ToTokens;
use std::path::Path;
use std::{env, fs};
use syn::parse::{ParseStream, Parser};

const HEADING: &str = "### ";
const STEPS: &str = "--- steps\n";
const LOSSES: &str = "--- losses\n";

fn explain(function: &str) -> String {
    let (signature, body) = parse(function);
    let (program, _) = lower::function(&signature, &body, None, &Default::default());
    format!("{STEPS}{program}{LOSSES}{}", analyse(&signature, &body, None, &Default::default()))
}

fn parse(function: &str) -> (Signature, syn::Block) {
    let item = Item::new(function.parse().unwrap());
    let (mut signature, tokens) = Signature::start(&item);
    (|input: ParseStream| signature.parse(input)).parse2(tokens).unwrap();
    (signature, syn::parse2(item.body.into_token_stream()).unwrap())
}

#[test]
fn snapshots_are_current() {
    let (mut count, mut stale) = (0, Vec::new());
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/flow/snapshots")).unwrap() {
        let path = entry.unwrap().path();
        let mut current = Vec::new();
        for old in fs::read_to_string(&path).unwrap().replace("\r\n", "\n").split(HEADING).skip(1) {
            let (title, rest) = old.split_once('\n').unwrap();
            let function = rest.split(STEPS).next().unwrap().trim_end();
            let new = format!("{title}\n{function}\n{}", explain(function));
            if new.trim_end() != old.trim_end() {
                stale.push(format!("{}\nwas: {old}\nis now: {new}", path.display()));
            }
            current.push(format!("{HEADING}{new}"));
            count += 1;
        }
        if env::var_os("LINEAR_BLESS").is_some() {
            fs::write(&path, current.join("\n")).unwrap();
            stale.clear();
        }
    }
    assert!(count > 0, "no snapshot was found");
    assert!(stale.is_empty(), "{}\nIf the change is right, run again with LINEAR_BLESS=1", stale.join("\n"));
}
