#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

/// The checker knows `select!` by its name and syntax, so this stands in for tokio's.
macro_rules! select {
    ($($output:pat = $future:expr => $handler:expr,)*) => {{ $(let $output = $future.await; $handler;)* }};
}

async fn save(tx: Tx) {
    tx.commit();
}

#[linear]
async fn block(tx: Tx) {
    select! {
        _ = async move { tx.commit() } => (),
        _ = pause() => (),
    }
}

#[linear]
async fn call(tx: Tx) {
    select! {
        _ = save(tx) => (),
        _ = pause() => (),
    }
}

async fn open() -> Tx {
    begin()
}

macro_rules! join {
    ($($future:expr),*) => { ($($future.await),*) };
}

#[linear]
async fn output() -> (Tx, ()) {
    join!(open(), pause())
}

fn main() {}
