#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

use linear_core::future::uncancellable;

/// Stands in for tokio's.
async fn timeout<F: Future>(_seconds: u32, future: F) -> F::Output {
    future.await
}

async fn save(tx: Tx) {
    tx.commit();
}

#[linear]
async fn named(tx: Tx) {
    timeout(1, save(tx)).await
}

#[linear]
async fn unnamed() {
    timeout(1, save(begin())).await
}

#[linear]
async fn output() -> Tx {
    uncancellable(async { begin() }, drop).await
}

fn main() {}
