//! What each form of fallback costs at run time, over a hand-written `Drop` with a flag.

use crate::measure;
use anyhow::Result;
use std::process::Command;

const BY_HAND: &str = "
    struct Work { id: u64, is_open: bool }
    impl Drop for Work { fn drop(&mut self) { if self.is_open { send(self.id, false) } } }
    impl Work {
        fn begin(id: u64) -> Self { Self { id, is_open: true } }
        fn commit(mut self) { self.is_open = false; send(self.id, true) }
    }
";

const LINEAR: &str = "
    #[linear_core::linear(fallback = roll_back)] struct Work { id: FIELD }
    #[linear_core::linear] impl Work {
        fn begin(id: u64) -> Self { Self { id: id.into() } }
        fn commit(self) { send(self.id.into(), true) }
        fn roll_back(RECEIVER) { send(self.id.into(), false) }
    }
";

const MAIN: &str = "
    #[derive(Clone, Copy)] struct Own(u64);
    impl From<u64> for Own { fn from(id: u64) -> Self { Self(id) } }
    impl From<Own> for u64 { fn from(own: Own) -> Self { own.0 } }
    #[inline(never)] fn send(id: u64, commits: bool) { std::hint::black_box((id, commits)); }
    #[inline(never)] fn commit(id: u64) { Work::begin(id).commit() }
    #[inline(never)] fn lose(id: u64) { drop(Work::begin(id)) }
    fn main() {
        let end = if std::env::args().any(|word| word == \"commit\") { commit } else { lose };
        (0..100_000_000).for_each(end)
    }
";

pub fn run() -> Result<()> {
    let linear = |receiver, field| LINEAR.replace("RECEIVER", receiver).replace("FIELD", field);
    let forms = [
        ("by hand", BY_HAND.to_owned()),
        ("`&mut self`", linear("&mut self", "u64")),
        ("`self`, in place", linear("self", "Own")),
        ("`self`, with the real fields", linear("self", "u64")),
    ];
    let mut programs = Vec::new();
    for (index, (_, declarations)) in forms.iter().enumerate() {
        let name = format!("fallback{index}");
        let folder = measure::package(&name, &measure::linear_core())?;
        std::fs::write(folder.join("src/main.rs"), format!("{declarations}{MAIN}"))?;
        measure::cost(&mut measure::cargo(&folder, &["build", "--release"]))?;
        programs.push(measure::target().join("release").join(name));
    }
    for end in ["commit", "drop"] {
        let costs = measure::least(7, &programs, |program| measure::cost(Command::new(program).arg(end)))?;
        for ((name, _), cost) in forms.iter().zip(&costs).skip(1) {
            println!("create and {end}, {name}: {:.2}x", cost.seconds / costs[0].seconds);
        }
    }
    Ok(())
}
