//! A cold build of `linear-core` with its dependencies, over one of `tracing-attributes`.

use crate::measure;
use anyhow::Result;

pub fn run() -> Result<()> {
    let packages = [
        measure::package("cold-linear", &measure::linear_core())?,
        measure::package("cold-tracing", "[dependencies]\ntracing-attributes = \"0.1\"\n")?,
    ];
    let costs = measure::least(9, &packages, |folder| {
        let target = folder.join("target");
        if target.exists() {
            std::fs::remove_dir_all(&target)?;
        }
        measure::cost(measure::cargo(folder, &["build"]).env("CARGO_TARGET_DIR", target))
    })?;
    let (ours, theirs) = (costs[0].seconds, costs[1].seconds);
    println!("linear-core {ours:.1} s, tracing-attributes {theirs:.1} s: {:.2}x", ours / theirs);
    Ok(())
}
