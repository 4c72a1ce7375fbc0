//! Compares the checker's verdict on generated functions with what happens when they run.
//!
//! `docs/testing.md` describes the method, and the `DIFFERENTIAL_*` variables.
mod generate;
mod judge;
mod random;
mod shrink;

use generate::{Program, Recipe, Subject};
use judge::{Judge, Judgement, Outcome};
use std::collections::BTreeMap;
use std::thread;

/// How many programs go to one run of the compiler.
const BATCH: usize = 200;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Judges the program of each seed, on every core.
fn judge_all(judge: &Judge, subject: Subject, seeds: &[u64]) -> Vec<(u64, Program, Judgement)> {
    let judge_batch = |seeds: &[u64]| {
        let programs: Vec<_> = seeds.iter().map(|&seed| Recipe::new(subject, seed).program()).collect();
        let judgements = judge.judge(&programs);
        seeds.iter().zip(programs).zip(judgements).map(|((&seed, program), it)| (seed, program, it)).collect::<Vec<_>>()
    };
    let share = seeds.len().div_ceil(thread::available_parallelism().map_or(1, usize::from)).max(BATCH);
    thread::scope(|scope| {
        let work = |seeds: &[u64]| seeds.chunks(BATCH).flat_map(judge_batch).collect::<Vec<_>>();
        let workers: Vec<_> = seeds.chunks(share).map(|seeds| scope.spawn(move || work(seeds))).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

#[test]
fn moves() {
    the_checker_refuses_exactly_the_programs_that_leak(Subject::Moves);
}

#[test]
fn emptiness() {
    the_checker_refuses_exactly_the_programs_that_leak(Subject::Emptiness);
}

fn the_checker_refuses_exactly_the_programs_that_leak(subject: Subject) {
    let (first, count) = (setting("DIFFERENTIAL_SEED", 0), setting("DIFFERENTIAL_COUNT", 400));
    let judge = Judge::new(&format!("{subject:?}"));
    let mut outcomes = BTreeMap::<_, u64>::new();
    let mut mistakes = BTreeMap::<_, u64>::new();
    let mut faults = Vec::new();
    for (seed, program, Judgement { outcome, errors }) in
        judge_all(&judge, subject, &Vec::from_iter(first..first + count))
    {
        *outcomes.entry(outcome).or_default() += 1;
        if outcome.is_fault() {
            println!("seed {seed}: {outcome:?} {:?} {}", program.mistakes, errors.first().map_or("", String::as_str));
            faults.push((program.function.len(), seed, outcome));
        } else if let (Outcome::LeaksAndRefused, &[mistake]) = (outcome, &program.mistakes[..]) {
            *mistakes.entry(mistake).or_default() += 1;
        }
    }
    println!("{subject:?}: outcomes: {outcomes:#?}\nrefused for a single mistake: {mistakes:#?}");

    faults.sort_unstable();
    for &(_, seed, outcome) in faults.iter().take(setting("DIFFERENTIAL_SHRINK", 3) as usize) {
        let smallest = [shrink::shrink(&judge, Recipe::new(subject, seed), outcome)];
        let errors = judge.judge(&smallest).remove(0).errors.join("\n");
        println!("\n// seed {seed}, made smaller: {outcome:?}\n{}{errors}", smallest[0].function);
    }
    assert!(faults.is_empty(), "the checker is wrong about {} of {count} programs", faults.len());

    // A generator that drifted to one verdict would pass, and show nothing.
    for outcome in [Outcome::SoundAndAccepted, Outcome::LeaksAndRefused] {
        assert!(count < 100 || outcomes.get(&outcome) >= Some(&(count / 4)), "too few programs are {outcome:?}");
    }
}
