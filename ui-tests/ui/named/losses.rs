#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn overwritten() {
    let mut tx = begin();
    tx = begin();
    tx.commit();
}

#[linear]
fn dropped(tx: Tx) {
    drop(tx);
}

#[linear]
fn forgotten(tx: Tx) {
    std::mem::forget(tx);
}

#[linear]
fn unused_default(slot: Option<Tx>, spare: Tx) -> Tx {
    slot.unwrap_or(spare)
}

#[linear]
fn closure_may_not_run(tx: Tx) {
    code().map(|code| finish(tx, code));
}

#[linear]
fn method_may_not_use_it(slot: Option<u8>, tx: Tx) -> Option<Tx> {
    slot.and(Some(tx))
}

struct Holder {
    tx: Tx,
}

#[linear]
fn hidden(tx: Tx) -> Holder {
    Holder { tx }
}

fn main() {}
