//! The types that the programs beside this file misuse.

#![allow(dead_code)]

pub use linear_core::linear;

#[derive(Debug)]
pub struct Error;

#[linear]
pub struct Tx {
    pub id: u32,
}

#[linear]
impl Tx {
    pub fn exec(&mut self) -> Result<(), Error> {
        Ok(())
    }
    pub fn commit(self) -> bool {
        true
    }
    pub fn rollback(self) {}
}

pub fn begin() -> Tx {
    Tx { id: 1 }
}

pub fn finish(tx: Tx, _code: u32) {
    tx.rollback();
}

pub fn code() -> Result<u32, Error> {
    Ok(0)
}

pub async fn pause() {}
