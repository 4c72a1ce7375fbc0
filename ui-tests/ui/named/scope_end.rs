#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn never_used() {
    let tx = begin();
}

#[linear]
fn parameter(tx: Tx) {}

#[linear]
fn only_borrowed() {
    let mut tx = begin();
    tx.exec();
}

#[linear]
fn consumed_and_replaced() {
    let mut tx = begin();
    tx.commit();
    tx = begin();
}

#[linear]
fn last_use_borrows(done: bool) {
    let mut tx = begin();
    if done {
        tx.commit();
    } else {
        tx.exec();
    }
}

#[linear]
fn shadowed() {
    let tx = begin();
    let tx = begin();
    tx.commit();
}

#[linear]
fn emptied(mut all: Vec<Tx>) {
    if let Some(tx) = all.pop() {
        tx.commit();
    }
}

#[linear]
fn half_of_a_pair(pair: (Tx, Tx)) {
    pair.0.commit();
}

trait Close {
    fn close(self);
}

#[linear]
fn unknown_method<T: Close + linear_core::Linear>(file: T) {
    file.close();
}

fn main() {}
