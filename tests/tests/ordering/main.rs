//! Generates linear types with by-value methods, and the same by hand on a plain struct with a `Drop`. Both run down
//! every path, and must do the same things in the same order. `docs/testing.md` has the method.

mod generate;
#[expect(dead_code, reason = "the other generator uses the rest")]
#[path = "../differential/random.rs"]
mod random;
mod steps;

use linear_tests::{Build, STD};
use std::process::Command;
use std::{env, thread};

const WORLD: &str = include_str!("fixtures/world.rs");

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a number"))
}

/// Compiles and runs one crate with these programs. Returns what is wrong, if anything is.
fn judge(build: &Build, programs: &[(u64, String)]) -> Result<(), String> {
    let modules: String = programs.iter().map(|(seed, source)| format!("mod seed{seed} {{ {source} }}\n")).collect();
    let compare =
        |(seed, _): &(u64, String)| format!("world::compare({seed}, seed{seed}::ours::run, seed{seed}::plain::run),");
    let all: String = programs.iter().map(compare).collect();
    let source =
        format!("#![allow(warnings)] #![forbid(unsafe_code)]\n{modules} fn main() {{ world::report(&[{all}]) }}");
    let edition = if (programs[0].0 / 25).is_multiple_of(2) { "--edition=2024" } else { "--edition=2021" };
    let compiled = build.compile(&format!("batch{}.rs", programs[0].0), &source, &[edition, "-Cdebuginfo=0"]);
    if !compiled.succeeded {
        return Err(compiled.text);
    }
    let runner = env::var("ORDERING_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(Into::into).chain([compiled.output.clone()]);
    let ran = Command::new(words.next().unwrap()).args(words).output().expect("the program runs");
    let _ = std::fs::remove_file(&compiled.output);
    if ran.status.success() { Ok(()) } else { Err(format!("{}\n{}", ran.status, String::from_utf8_lossy(&ran.stderr))) }
}

fn build() -> Build {
    Build::new(STD, &[]).with_library("world.rs", WORLD)
}

#[test]
fn a_linear_type_runs_as_the_plain_one() {
    let (first, count) = (setting("ORDERING_SEED", 0), setting("ORDERING_COUNT", 200));
    let programs: Vec<_> = (first..first + count).map(|seed| (seed, generate::program(seed))).collect();
    let (build, batches) = (build(), programs.chunks(setting("ORDERING_BATCH", 25) as usize));
    let workers = thread::available_parallelism().map_or(1, usize::from);
    let work = |worker| batches.clone().skip(worker).step_by(workers).filter_map(|batch| judge(&build, batch).err());
    let faults: Vec<String> = thread::scope(|scope| {
        let handles: Vec<_> = (0..workers).map(|worker| scope.spawn(move || Vec::from_iter(work(worker)))).collect();
        handles.into_iter().flat_map(|handle| handle.join().unwrap()).collect()
    });
    if let [(_, only)] = &programs[..] {
        println!("{only}");
    }
    assert!(faults.is_empty(), "{} of {} batches fail\n{}", faults.len(), batches.len(), faults.join("\n"));
}

#[test]
fn a_different_order_is_a_mismatch() {
    let side =
        |name, events| format!("pub mod {name} {{ pub fn run(_: u8) {{ for n in {events} {{ world::event(n) }} }} }}");
    let fault = judge(&build(), &[(0, side("ours", "[1, 2]") + &side("plain", "[2, 1]"))]).unwrap_err();
    assert!(fault.contains("ours:  1 2") && fault.contains("plain: 2 1"), "{fault}");
}
