// Calls and loops that stop early, or pass a value by.

//# reject leak_collect_result_of_commits errors=1
#[linear] fn case() -> Res {
    many().into_iter().map(|t| t.try_commit()).collect() //~
}

//# reject leak_flatten_results_with_value_in_error errors=1
#[linear] fn case() {
    many().into_iter().map(Tx::try_step).flatten().for_each(consume) //~
}

//# reject leak_ready_macro_while_live errors=1
use std::task::{Poll, ready};
#[linear] fn poll_close(slot: &mut Option<Tx>, io: Poll<()>) -> Poll<()> {
    let tx = slot.take().unwrap();
    ready!(io); //~
    tx.commit(); Poll::Ready(())
}
fn case() {}

//# reject leak_error_value_into_anyhow errors=1
#[linear(inherit)] #[derive(Debug)] struct Full(Tx);
impl std::fmt::Display for Full { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { f.write_str("full") } }
impl std::error::Error for Full {}
#[linear] fn push(tx: Tx) -> Result<(), Full> { if flip() { Err(Full(tx)) } else { Ok(tx.commit()) } }
#[linear] fn case() -> anyhow::Result<()> {
    push(begin())?; //~
    Ok(())
}

//# reject leak_worker_loop_question errors=1
#[linear] fn worker(r: std::sync::mpsc::Receiver<Tx>) -> Res {
    for t in r {
        t.try_commit()?; //~
    }
    Ok(())
}
fn case() {}

//# reject leak_state_event_catch_all errors=1
#[linear(inherit)] enum State { Idle, Open(Tx) }
#[linear] fn next(s: State, ev: u8) -> Res<State> {
    match (s, ev) {
        (State::Idle, 0) => Ok(State::Open(begin())),
        (State::Open(t), 1) => { t.commit(); Ok(State::Idle) }
        _ => Err(Fail), //~
    }
}
fn case() {}

//# reject advice_names_expect_none errors=1
#[linear] fn register(all: &mut std::collections::HashMap<u32, Tx>, tx: Tx) {
    all.insert(1, tx); //~ expect_none
}
fn case() {}

//# reject gathering_that_stops_at_a_failure errors=4
#[linear] fn sums() -> Res<u32> { many().into_iter().map(|tx| tx.try_commit().map(|()| 1)).sum() } //~ stops
#[linear] fn multiplies() -> Option<u32> { many().into_iter().map(|tx| tx.commit_ok().then_some(1)).product() } //~ stops
#[linear] fn drains(all: &mut Vec<Tx>) -> Res { all.drain(..).map(Tx::try_commit).collect() } //~ stops
#[linear] fn both() -> Res<Vec<Tx>> { many().into_iter().map(Ok).collect() } //~ may drop
fn case() {}

//# accept gathering_that_goes_to_the_end
#[linear] fn case() -> Res {
    let outcomes: Vec<Res> = many().into_iter().map(Tx::try_commit).collect();
    let _: u32 = many().into_iter().map(|tx| u32::from(tx.commit_ok())).sum();
    let mut rest = many().into_iter();
    let first: Res = rest.by_ref().map(Tx::try_commit).collect();
    rest.for_each(consume);
    [try_begin()].into_iter().flatten().for_each(consume);
    [try_begin()].into_iter().filter_map(Result::ok).for_each(consume);
    outcomes.into_iter().collect()
}

//# reject errors_that_an_adapter_passes_by errors=5
#[linear] fn a() { many().into_iter().map(Tx::try_step).filter_map(Result::ok).for_each(consume) } //~ may drop
#[linear] fn b() { many().into_iter().flat_map(Tx::try_step).for_each(consume) } //~ may drop
#[linear] fn c() { many().into_iter().map(Tx::try_step).map(Result::ok).flatten().for_each(consume) } //~ may drop
#[linear] fn d() -> Vec<Fail> { [try_begin()].into_iter().filter_map(Result::err).collect() } //~ may drop
#[linear] fn e() -> Option<Tx> { maybe().map(Tx::try_step).and_then(Result::ok) } //~ may drop
fn case() {}

//# accept ready_before_the_value_is_taken
use std::task::{Poll, ready};
#[linear] fn poll(slot: &mut Option<Tx>, io: Poll<Res<Tx>>) -> Poll<Res> {
    let fresh = ready!(io)?;
    slot.replace(fresh).map(Tx::commit);
    Poll::Ready(Ok(()))
}
#[linear] fn case() { let mut slot = maybe(); poll(&mut slot, Poll::Ready(try_begin())); slot.map(Tx::commit); }

//# reject errors_that_a_conversion_swallows errors=3
use std::sync::mpsc::{SendError, Sender};
struct Closed;
impl<T> From<SendError<T>> for Closed { fn from(_: SendError<T>) -> Self { Self } }
#[linear] fn boxed(to: Sender<Tx>) -> Result<(), Box<dyn std::error::Error>> { Ok(to.send(begin())?) } //~ converts
#[linear] fn for_any_message(to: Sender<Tx>) -> Result<(), Closed> { Ok(to.send(begin())?) } //~ converts
#[linear] fn in_a_closure(to: Sender<Tx>) {
    let send = || -> anyhow::Result<()> { Ok(to.send(begin())?) }; //~ converts
}
fn case() {}

//# accept errors_that_a_conversion_keeps_or_ends
#[linear(inherit)] struct Full(Tx);
#[linear(inherit)] enum Kept { Full(Full), Also(Tx) }
#[linear(check)] impl From<Full> for Kept { fn from(full: Full) -> Self { Self::Full(full) } }
#[linear(check)] impl From<Full> for Fail { fn from(full: Full) -> Self { full.0.rollback(); Fail } }
#[linear] fn push() -> Result<(), Full> { if flip() { Err(Full(begin())) } else { Ok(()) } }
#[linear] fn same() -> Result<(), Full> { push()?; Ok(()) }
#[linear] fn kept() -> Result<(), Kept> { push()?; Ok(()) }
#[linear] fn case() -> Res { Ok(same()?) }

//# reject receivers_that_are_left_early errors=3
use std::sync::mpsc::Receiver;
#[linear] fn by_break(from: Receiver<Tx>) {
    for tx in from.into_iter() { tx.commit(); if flip() { break } } //~ leaves the loop
}
#[linear] fn by_recv(from: Receiver<Tx>) -> Res {
    while let Ok(tx) = from.recv() { tx.try_commit()? } //~ leaves the loop
    Ok(())
}
#[linear] fn by_iter(from: Receiver<Tx>) -> Res {
    for tx in from.iter() { tx.try_commit()? } //~ leaves the loop
    Ok(())
}
fn case() {}

//# accept receivers_that_are_emptied_or_borrowed
use std::sync::mpsc::{Receiver, channel};
#[linear] fn borrowed(from: &Receiver<Tx>) -> Res { for tx in from { tx.try_commit()? } Ok(()) }
#[linear] fn emptied(from: Receiver<Tx>) -> Res {
    while let Ok(tx) = from.recv() {
        if let Err(error) = tx.try_commit() { from.iter().for_each(consume); return Err(error) }
    }
    Ok(())
}
#[linear] fn case() {
    let (to, from) = channel();
    for tx in many() { to.send(tx).unwrap() }
    drop(to);
    borrowed(&from);
    emptied(from);
}

//# accept zip_with_an_endless_range
#[linear] fn case() {
    for (number, tx) in (0..).zip(many()) { tx.commit_with(number) }
    for (tx, number) in many().into_iter().zip(1..) { tx.commit_with(number) }
}

//# accept ready_of_ones_own
macro_rules! ready { ($value:expr) => { std::future::ready($value) } }
#[linear] fn case() { let tx = begin(); drive(ready!(1)); tx.commit() }
