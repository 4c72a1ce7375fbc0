#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn overwritten(slot: &mut Tx) {
    *slot = begin();
}

#[linear]
fn cleared(all: &mut Vec<Tx>) {
    all.clear();
}

#[linear]
fn filtered(all: Vec<Tx>) -> Vec<Tx> {
    all.into_iter().filter(|tx| tx.id > 0).collect()
}

#[linear]
fn shared() {
    std::rc::Rc::new(begin());
}

#[linear]
fn leaked() -> &'static Tx {
    Box::leak(Box::new(begin()))
}

struct Holder {
    tx: Tx,
}

#[linear]
fn hidden() -> Holder {
    Holder { tx: begin() }
}

#[linear]
fn skipped(slot: Option<u8>) -> Option<Tx> {
    slot.and(Some(begin()))
}

fn main() {}
