#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn closure_is_never_called(tx: Tx) {
    let later = move || tx.commit();
}

#[linear]
fn closure_is_lost(tx: Tx) -> Result<bool, Error> {
    let later = move || tx.commit();
    code()?;
    Ok(later())
}

#[linear]
fn block_is_never_awaited(tx: Tx) {
    let later = async move { tx.commit() };
}

async fn save(tx: Tx) {
    tx.commit();
}

#[linear]
fn future_is_never_awaited(tx: Tx) {
    let saving = save(tx);
}

#[linear]
fn future_of_a_temporary() {
    let saving = save(begin());
}

fn main() {}
