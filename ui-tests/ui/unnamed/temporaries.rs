#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn discarded() {
    begin();
}

#[linear]
fn underscore() {
    let _ = begin();
}

#[linear]
fn borrowed() {
    begin().exec();
}

#[linear]
fn left_behind() {
    let (first, _) = (begin(), begin());
    first.commit();
}

#[linear]
fn interrupted() -> Result<(), Error> {
    finish(begin(), code()?);
    Ok(())
}

#[linear]
fn abandoned() {
    for tx in [begin(), begin()] {
        if !tx.commit() {
            return;
        }
    }
}

async fn save(tx: Tx) {
    tx.commit();
}

#[linear]
fn unfinished() {
    save(begin());
}

fn main() {}
