#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

fn step(tx: Tx) -> Result<Tx, (Tx, std::io::Error)> {
    Ok(tx)
}

#[linear]
fn flattens(all: Vec<Tx>) -> Vec<Tx> {
    all.into_iter().map(step).flatten().collect()
}

fn main() {}
