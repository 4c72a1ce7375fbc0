#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;
use std::collections::HashMap;
use std::sync::mpsc::{Receiver, Sender};

#[linear]
fn displaced(pending: &mut HashMap<u32, Tx>) {
    pending.insert(1, begin());
}

#[linear]
fn collected(all: Vec<Tx>, finish: fn(Tx) -> Option<u8>) -> Option<Vec<u8>> {
    all.into_iter().map(finish).collect()
}

#[linear]
fn tried(all: Vec<Tx>, finish: fn(Tx) -> Option<()>) -> Option<()> {
    all.into_iter().try_for_each(finish)
}

#[linear]
fn converted(to: Sender<Tx>) -> Result<(), Box<dyn std::error::Error>> {
    to.send(begin())?;
    Ok(())
}

#[linear]
fn unread(from: Receiver<Tx>, finish: fn(Tx) -> Option<()>) -> Option<()> {
    while let Ok(tx) = from.recv() {
        finish(tx)?;
    }
    Some(())
}

#[linear]
fn catch_all(slot: Option<Tx>, event: u8) {
    match (slot, event) {
        (Some(tx), 0) => assert!(tx.commit()),
        _ => {}
    }
}

#[linear]
struct Coin(u8);

#[linear]
fn matched(coin: Coin, mint: fn() -> Coin) -> u8 {
    let Coin(first) = coin;
    let Coin(second) = mint();
    first + second
}

fn main() {}
