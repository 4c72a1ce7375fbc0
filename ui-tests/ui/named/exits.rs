#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
fn question_mark(mut tx: Tx) -> Result<bool, Error> {
    tx.exec()?;
    Ok(tx.commit())
}

#[linear]
fn early_return(tx: Tx, skip: bool) {
    if skip {
        return;
    }
    tx.commit();
}

#[linear]
fn jumps(codes: &[u32]) {
    for &code in codes {
        let tx = begin();
        if code == 0 {
            break;
        }
        tx.commit();
    }
    for &code in codes {
        let tx = begin();
        if code == 1 {
            continue;
        }
        tx.commit();
    }
}

#[linear]
async fn cancelled(tx: Tx) {
    pause().await;
    tx.commit();
}

#[linear]
fn later_argument(tx: Tx) -> Result<(), Error> {
    finish(tx, code()?);
    Ok(())
}

#[linear]
fn rest_of_a_loop(all: Vec<Tx>) {
    for tx in all {
        if !tx.commit() {
            break;
        }
    }
}

#[linear]
fn field_is_consumed_later(pair: (Tx, u32)) -> Result<bool, Error> {
    code()?;
    Ok(pair.0.commit())
}

fn main() {}
