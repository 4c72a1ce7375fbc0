#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn one_arm(tx: Tx, choice: u8) {
    match choice {
        0 => tx.rollback(),
        _ => {}
    }
}

#[linear]
fn no_else(tx: Tx, done: bool) {
    if done {
        tx.commit();
    }
}

#[linear]
fn short_circuit(tx: Tx, done: bool) -> bool {
    done && tx.commit()
}

#[linear]
fn loop_may_end(tx: Tx, codes: &[u32]) {
    for &code in codes {
        if code == 0 {
            tx.commit();
            return;
        }
    }
}

#[linear]
fn loop_ends_without_a_break(tx: Tx) {
    while code().is_ok() {
        if tx.id == 0 {
            tx.commit();
            break;
        }
    }
}

#[linear]
fn endless_loop(tx: Tx) {
    loop {
        code();
    }
    tx.commit();
}

#[linear]
fn pattern(pair: (Tx, Tx)) {
    let (first, _) = pair;
    first.commit();
}

#[linear]
fn unmatched(outcome: Result<Tx, Tx>) {
    if let Ok(tx) = outcome {
        tx.commit();
    }
}

#[linear]
fn pattern_on_one_path(pair: (Tx, Tx), both: bool) {
    if both {
        Vec::from(<[Tx; 2]>::from(pair)).into_iter().for_each(Tx::rollback);
    } else {
        let (first, _) = pair;
        first.commit();
    }
}

fn main() {}
