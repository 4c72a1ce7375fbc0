//! The benchmarks. Each prints ratios from one run; `docs/performance.md` has the method.

mod check;
mod cold;
mod command;
mod fallback;
mod measure;
mod scaling;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first().map(|(first, rest)| (first.as_str(), rest)) {
        Some(("check", crates)) => check::run(crates),
        Some(("scaling", [])) => scaling::run(),
        Some(("cold", [])) => cold::run(),
        Some(("command", [])) => command::run(),
        Some(("fallback", [])) => fallback::run(),
        _ => bail!("usage: linear-bench check [NAME@VERSION ...] | scaling | cold | fallback | command"),
    }
}
