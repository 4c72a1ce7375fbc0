// Whole idioms, as applications write them, and not one construct at a time.

//# accept retry_loop
#[linear] fn case() -> Res {
    let mut tx = try_begin()?;
    let mut attempts = 0;
    let tx = loop {
        match tx.try_step() {
            Ok(next) => break next,
            Err((back, _)) if attempts < 2 => { attempts += 1; tx = back }
            Err((back, problem)) => { back.rollback(); return Err(problem) }
        }
    };
    tx.try_commit()
}

//# accept scoped_helper
#[linear] fn with_tx<T>(body: impl FnOnce(&mut Tx) -> Res<T>) -> Res<T> {
    let mut tx = try_begin()?;
    match body(&mut tx) {
        Ok(value) => tx.try_commit().map(|()| value),
        failed @ Err(_) => { tx.rollback(); failed }
    }
}
fn case() { with_tx(|tx| tx.try_exec()); }

//# accept state_machine_in_a_field
#[linear(inherit)] #[derive(Default)] enum State { #[default] Idle, Busy(Tx), Failed { tx: Tx, why: Fail } }
#[linear(inherit)] #[derive(Default)] struct Machine { state: State, steps: u8 }
#[linear] impl Machine {
    fn advance(&mut self) {
        self.steps += 1;
        let next = match std::mem::take(&mut self.state) {
            State::Idle => State::Busy(begin()),
            State::Busy(tx) => tx.try_step().map_or_else(|(tx, why)| State::Failed { tx, why }, State::Busy),
            State::Failed { tx, .. } => { tx.rollback(); State::Idle }
        };
        let State::Idle = std::mem::replace(&mut self.state, next) else { unreachable!() };
    }
    fn stop(self) { if let State::Busy(tx) | State::Failed { tx, .. } = self.state { tx.commit() } }
}
#[linear] fn case() { let mut machine = Machine::default(); for _ in 0..3 { machine.advance() } machine.stop() }

//# accept builder_with_mut_self
#[linear] #[derive(Default)] struct Request { url: String, headers: Vec<String>, retries: u8 }
#[linear] impl Request {
    fn url(mut self, url: impl Into<String>) -> Self { self.url = url.into(); self }
    fn header(mut self, header: &str) -> Self { self.headers.push(header.into()); self }
    fn retries(self, retries: u8) -> Self { Self { url: self.url, headers: self.headers, retries } }
    fn when(self, condition: bool, change: impl FnOnce(Self) -> Self) -> Self { if condition { change(self) } else { self } }
    fn send(self) -> String { format!("{} {:?}", self.url, self.headers) }
}
#[linear] fn case() {
    let request = ["a", "b"].into_iter().fold(Request::default().url("u"), Request::header);
    request.when(flip(), |request| request.retries(2)).send();
}

//# accept conversions_and_operators
#[linear] struct Coins(u32);
#[linear] impl std::ops::Add for Coins { type Output = Self; fn add(self, other: Self) -> Self { Self(self.0 + other.dismantle().0) } }
#[linear] impl std::ops::AddAssign for Coins { fn add_assign(&mut self, other: Self) { self.0 += other.dismantle().0 } }
#[linear] impl std::iter::Sum for Coins { fn sum<I: Iterator<Item = Self>>(all: I) -> Self { all.fold(Self(0), |a, b| a + b) } }
#[linear(check)] impl From<Coins> for u32 { fn from(coins: Coins) -> u32 { coins.dismantle().0 } }
#[linear] fn case() {
    let mut purse = Coins(1) + Coins(2);
    purse += [Coins(3), Coins(4)].into_iter().sum();
    let total: u32 = purse.into();
    assert_eq!(total, 10);
}

//# accept into_iterator_and_into_future
#[linear] struct Batch(Vec<Tx>);
#[linear] impl IntoIterator for Batch { type Item = Tx; type IntoIter = std::vec::IntoIter<Tx>; fn into_iter(self) -> Self::IntoIter { self.0.into_iter() } }
#[linear] struct Query(u8);
#[linear] impl IntoFuture for Query { type Output = u8; type IntoFuture = std::future::Ready<u8>; fn into_future(self) -> Self::IntoFuture { std::future::ready(self.0) } }
#[linear] async fn job() -> u8 { for tx in Batch(many()) { tx.commit() } let query = Query(1); query.await }
fn case() { drive(job()) }

//# accept iterator_pipelines
#[linear] fn case() {
    let (even, odd): (Vec<_>, Vec<_>) = (0..4).map(|_| begin()).partition(|tx| tx.id % 2 == 0);
    let (left, right): (Vec<_>, Vec<_>) = even.into_iter().chain(odd).map(Tx::split).unzip();
    let mut all: Vec<_> = [left, right].into_iter().flatten().chain(maybe()).rev().collect();
    all.sort_by_key(Tx::peek);
    all.iter_mut().for_each(Tx::exec);
    let tail = all.split_off(1);
    all.extend(tail);
    all.into_iter().enumerate().for_each(|(index, tx)| tx.commit_with(index as u32));
}

//# accept registry_by_key
use linear_core::prelude::*;
use std::collections::{HashMap, hash_map::Entry};
#[linear] fn case() {
    let mut open = HashMap::new();
    if let Some(old) = open.insert(pick(), begin()) { old.rollback() }
    open.entry(pick()).or_insert_with(begin).exec();
    match open.entry(pick()) { Entry::Occupied(found) => found.remove().commit(), Entry::Vacant(free) => { free.insert(begin()); } }
    if let Some(tx) = open.remove(&pick()) { tx.commit() }
    open.consume_each(|(_, tx)| tx.rollback());
}

//# accept scoped_threads_and_channels
#[linear] fn case() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let (tx, other) = (begin(), begin());
    std::thread::scope(|scope| {
        scope.spawn(move || if let Err(refused) = sender.send(tx) { refused.0.rollback() });
        look(&other);
    });
    for tx in receiver { tx.commit() }
    other.commit()
}

//# accept trait_objects
trait Step { fn run(self: Box<Self>); }
#[linear] struct Commit(Tx);
#[linear] impl Step for Commit { fn run(self: Box<Self>) { self.0.commit() } }
#[linear] fn case() {
    let tx = begin();
    let steps: Vec<Box<dyn Step>> = vec![Box::new(Commit(begin()))];
    let last: Box<dyn FnOnce()> = Box::new(move || tx.commit());
    for step in steps { step.run() }
    last()
}

//# accept an_error_that_returns_the_value
#[linear(inherit)] struct Refused { tx: Tx, why: Fail }
#[linear] fn attempt(tx: Tx) -> Result<(), Refused> {
    let tx = tx.try_step().map_err(|(tx, why)| Refused { tx, why })?;
    Ok(tx.commit())
}
#[linear] fn case() { attempt(begin()).unwrap_or_else(|refused| refused.tx.rollback()) }

//# accept option_combinators
#[linear] fn case() -> Res {
    let slot = flip().then(try_begin).transpose()?;
    let mut tx = slot.or_else(maybe).map(Tx::step).unwrap_or_else(begin);
    let old = std::mem::replace(&mut tx, begin());
    let mut spare = Some(old);
    spare.as_mut().map(Tx::exec);
    if spare.as_ref().is_some_and(|tx| tx.id > 1) { look(&tx) }
    spare.into_iter().chain([tx]).for_each(consume);
    Ok(())
}

//# accept recursion_over_a_list
#[linear(inherit)] enum List { Nil, Cons(Tx, Box<List>) }
#[linear] fn build(length: u8) -> List { if length == 0 { List::Nil } else { List::Cons(begin(), Box::new(build(length - 1))) } }
#[linear] fn case() { let mut list = build(pick()); while let List::Cons(tx, rest) = list { tx.commit(); list = *rest } }

//# reject std_adapters_that_lose errors=10
use std::collections::HashMap;
#[linear] fn first(all: Vec<Tx>) -> Option<Tx> { all.into_iter().next() } //~ linear
#[linear] fn some(all: Vec<Tx>) -> Vec<Tx> { all.into_iter().take(1).collect() } //~ linear
#[linear] fn best(all: Vec<Tx>) -> Option<Tx> { all.into_iter().max_by_key(Tx::peek) } //~ linear
#[linear] fn paired(all: Vec<Tx>) -> Vec<(Tx, u8)> { all.into_iter().zip([1]).collect() } //~ linear
#[linear] fn until_failure(all: Vec<Tx>) -> Res { all.into_iter().try_for_each(Tx::try_commit) } //~ linear
#[linear] fn replaced(open: &mut HashMap<u8, Tx>) { open.insert(1, begin()); } //~ linear
#[linear] fn inserted(slot: &mut Option<Tx>) { slot.insert(begin()); } //~ linear
#[linear] fn drained(all: &mut Vec<Tx>) { all.drain(..); } //~ linear
#[linear] fn failure_ignored(tx: Tx) -> Option<Tx> { tx.try_step().ok() } //~ linear
#[linear] fn eager(tx: Tx) -> Option<Tx> { flip().then_some(tx) } //~ linear
fn case() {}

//# reject collecting_into_a_result_drops_the_earlier_values errors=1
#[linear] fn open_all() -> Res<Vec<Tx>> { (0..3).map(|_| try_begin()).collect() } //~ linear
fn case() {}

//# reject an_unused_default_of_an_entry errors=1
#[linear] fn register(open: &mut std::collections::HashMap<u8, Tx>, tx: Tx) { open.entry(1).or_insert(tx); } //~ linear
fn case() {}

//# reject a_failed_send_is_ignored errors=1
#[linear] fn hand_over(sender: &std::sync::mpsc::Sender<Tx>, tx: Tx) { let _ = sender.send(tx); } //~ linear
fn case() {}

//# reject a_threads_result_is_ignored errors=1
#[linear] fn case() { std::thread::spawn(begin).join().unwrap(); } //~ linear

//# reject struct_update_leaves_a_field errors=1
#[linear(inherit)] struct Both { a: Tx, b: Tx }
#[linear] fn renew(old: Both) -> Both { Both { a: begin(), ..old } } //~ `old`
fn case() {}

//# reject comparison_only_borrows errors=1
#[linear] #[derive(PartialEq)] struct Key(u8);
#[linear] fn is_first(key: Key, first: &Key) -> bool { key == *first } //~ `key`
fn case() {}

//# reject a_consuming_method_ignores_its_argument errors=1
#[linear] struct Coins(u32);
#[linear] impl Coins { fn merge(self, other: Self) -> Self { Self(self.0 + other.0) } } //~ `other`
fn case() {}
