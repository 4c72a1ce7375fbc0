#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

use std::io::{self, BufWriter, Write};

#[linear]
fn never_finished() {
    #[linear(consumed_by(into_inner))]
    let mut out = BufWriter::new(io::sink());
    out.flush();
}

#[linear]
fn error(#[linear(consumed_by(into_inner))] mut out: BufWriter<io::Sink>) -> io::Result<()> {
    out.write_all(b"text")?;
    out.into_inner()?;
    Ok(())
}

#[linear]
async fn cancelled<T>(#[linear] value: T) -> T {
    pause().await;
    value
}

#[linear]
fn pattern(#[linear] pair: (String, String)) -> String {
    let (first, _) = pair;
    first
}

#[linear]
fn unused_default(slot: Option<String>, #[linear] spare: String) -> String {
    slot.unwrap_or(spare)
}

fn main() {}
