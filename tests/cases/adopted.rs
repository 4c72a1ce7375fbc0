// Types that are linear to the checker alone: aliases, and types that list the methods that end them.

//# accept finished_and_then_used
pub struct Child { pub stdin: Option<String> }
impl Child { fn wait(&mut self) -> Res { work() } fn kill(&mut self) {} fn id(&self) -> u32 { 1 } }
#[linear(finished_by(wait, kill), allow(error))] type Process = Child;
fn spawn() -> Child { Child { stdin: None } }
fn show(_: &Child) {}
#[linear] mod checked {
    use super::*;
    fn method() -> Res<u32> { let mut child = spawn(); work()?; child.wait()?; Ok(child.id()) }
    fn borrowed() -> Res { let mut child = spawn(); work()?; child.wait()?; show(&child); Ok(()) }
    fn temporary() -> Res { spawn().wait() }
    fn either() -> Res<u32> { let mut child = spawn(); if flip() { child.wait()? } else { child.kill() } Ok(child.id()) }
    fn by_path() -> Res<u32> { let mut child = spawn(); Child::wait(&mut child)?; Ok(child.id()) }
    fn field_taken() -> Res { let mut child = spawn(); child.stdin.take(); child.wait()?; child.stdin.take(); Ok(()) }
    fn dropped() { let mut child = spawn(); child.kill(); drop(child) }
    fn renamed() -> u32 { let mut child = spawn(); child.kill(); let same = child; same.id() }
    fn overwritten() { let mut child = spawn(); child.kill(); child = spawn(); child.kill() }
    fn captured() -> u32 { let mut child = spawn(); child.kill(); let id = move || child.id(); id() }
    fn in_a_closure() -> u32 { let mut child = spawn(); let mut end = || { child.kill(); child.id() }; end() }
    fn boxed() -> u32 { let mut child = Box::new(spawn()); child.kill(); child.id() }
    fn in_a_loop() { let mut child = spawn(); loop { child.id(); if flip() { child.kill(); break } } child.id(); }
    fn in_a_vec(all: Vec<Child>) { for mut child in all { child.kill() } }
    fn returned() -> Option<Child> { Some(spawn()) }
}
fn case() {}

//# reject never_finished errors=9
pub struct Child { pub stdin: Option<String> }
impl Child { fn wait(&mut self) -> Res { work() } fn kill(&mut self) {} fn id(&self) -> u32 { 1 } }
#[linear(finished_by(wait, kill), allow(error))] type Process = Child;
fn spawn() -> Child { Child { stdin: None } }
#[linear] mod checked {
    use super::*;
    fn method() -> u32 { let child = spawn(); child.id() } //~ `child` //~ call_wait_or_kill
    fn temporary() -> u32 { spawn().id() } //~ call_wait_or_kill
    fn discarded() { spawn(); } //~ call_wait_or_kill
    fn one_branch() -> u32 { let mut child = spawn(); if flip() { child.kill() } child.id() } //~ `child`
    fn one_branch_uses_it() { let mut child = spawn(); if flip() { child.kill(); child.id(); } } //~ `child`
    fn replaced() { let mut child = spawn(); child.kill(); child = spawn(); child.id(); } //~ `child`
    fn dropped() { let child = spawn(); child.id(); drop(child) } //~ `child`
    fn in_a_vec() { let mut all = Vec::new(); all.push(spawn()) } //~ call_wait_or_kill
    fn captured() { let child = spawn(); let later = move || drop(0 * child.id()); later() } //~ `child`
}
fn case() {}

//# reject an_error_before_the_finisher errors=1
struct Child; impl Child { fn wait(&mut self) {} }
#[linear(finished_by(wait))] type Process = Child;
#[linear] fn case() -> Res {
    let mut child = Child;
    work()?; //~ `child`
    child.wait();
    let _ = &child;
    Ok(())
}

//# accept a_consumer_is_the_last_use_on_each_path
use std::io::{self, BufWriter, Write};
#[linear(consumed_by(flush, into_inner), allow(error))] type Buffered<W: Write> = BufWriter<W>;
#[linear] mod checked {
    use super::*;
    fn again_in_a_branch() -> io::Result<()> {
        let mut out = BufWriter::new(Vec::new());
        out.flush()?;
        if flip() { writeln!(out, "more")?; out.flush()? }
        Ok(())
    }
    fn each_turn() -> io::Result<()> {
        let mut out = BufWriter::new(Vec::new());
        loop { out.write_all(b"row")?; out.flush()?; if !flip() { return Ok(()) } }
    }
    fn by_path() -> io::Result<()> { let mut out = BufWriter::new(Vec::new()); Write::flush(&mut out) }
    fn by_value() { let out = BufWriter::new(Vec::new()); BufWriter::into_inner(out).unwrap(); }
    fn dropped() -> io::Result<()> { let mut out = BufWriter::new(Vec::new()); out.flush()?; drop(out); Ok(()) }
}
fn case() {}

//# reject written_after_the_consumer errors=3
use std::io::{self, BufWriter, Write};
#[linear(consumed_by(flush), allow(error))] type Buffered<W: Write> = BufWriter<W>;
#[linear] mod checked {
    use super::*;
    fn by_a_macro(mut out: Buffered<Vec<u8>>) -> io::Result<()> { out.flush()?; writeln!(out, "more") } //~ `out`
    fn after_a_path(mut out: Buffered<Vec<u8>>) -> io::Result<()> { Write::flush(&mut out)?; out.write_all(b"") } //~ `out`
    fn after_an_exit(mut out: Buffered<Vec<u8>>) -> io::Result<()> { //~ `out`
        out.flush()?;
        if flip() { return Ok(()) }
        out.write_all(b"more")
    }
}
fn case() {}

//# accept in_a_field
struct Child; impl Child { fn wait(&mut self) {} fn id(&self) -> u32 { 1 } }
#[linear(finished_by(wait))] type Process = Child;
#[linear(inherit)] struct Job { child: Child, name: String }
impl Job { fn describe(&self) {} }
#[linear] mod checked {
    use super::*;
    fn last(mut job: Job) { job.child.wait() }
    fn then_the_field(mut job: Job) -> u32 { job.child.wait(); job.child.id() }
    fn then_the_whole(mut job: Job) { job.child.wait(); job.describe() }
    fn then_dropped(mut job: Job) { job.child.wait(); drop(job) }
    fn in_a_tuple(mut pair: (u8, Child)) -> u32 { pair.1.wait(); pair.1.id() }
}
fn case() {}

//# reject lost_in_a_field errors=4
struct Child; impl Child { fn wait(&mut self) {} fn id(&self) -> u32 { 1 } }
#[linear(finished_by(wait))] type Process = Child;
#[linear(inherit)] struct Job { child: Child, other: Child }
impl Job { fn wait(&mut self) {} }
struct Unmarked(Child);
#[linear] mod checked {
    use super::*;
    fn one_of_two(mut job: Job) { job.child.wait() } //~ `job`
    fn a_namesake(mut job: Job) { job.wait() } //~ `job`
    fn one_then_a_namesake(mut job: Job) { job.child.wait(); job.wait() } //~ `job`
    fn hidden(child: Child) -> Unmarked { Unmarked(child) } //~ not linear
}
fn case() {}

//# accept several_aliases_of_one_type
struct Txn; impl Txn { fn commit(self) {} fn abort(self) {} fn close(&mut self) {} fn id(&self) {} }
mod one { #[linear_core::linear(consumed_by(commit), finished_by(close))] type A = super::Txn; }
mod two { #[linear_core::linear(consumed_by(commit, abort), finished_by(close))] type A = super::Txn; }
#[linear] fn in_both(txn: Txn) { txn.commit() }
#[linear] fn in_one(txn: Txn) { txn.abort() }
#[linear] fn finished(mut txn: Txn) { txn.close(); txn.id() }
#[linear] fn in_a_closure(txn: Txn) { let end = || txn.commit(); end() }
#[linear] fn case() { Some(Txn).unwrap().commit() }

//# reject lost_under_two_aliases errors=1
struct Txn; impl Txn { fn commit(self) {} fn id(&self) {} }
#[linear(consumed_by(commit))] type A = Txn;
#[linear(consumed_by(commit))] type B = Txn;
#[linear] fn lose(txn: Txn) { txn.id() } //~ `txn`
fn case() {}

//# accept generics_lifetimes_and_bounds
trait Close { fn close(self); }
struct Cursor<'a, T: ?Sized, const N: usize>(&'a T);
impl<T: ?Sized, const N: usize> Cursor<'_, T, N> { fn save_as(self, _: impl AsRef<str>) {} }
impl<T: ?Sized + std::fmt::Debug, const N: usize> Close for Cursor<'_, T, N> { fn close(self) {} }
#[linear(consumed_by(close, save_as::<_>))]
type Open<'a, T, const N: usize = 1> where T: ?Sized + std::fmt::Debug = Cursor<'a, T, N>;
#[linear(consumed_by(flush))] type WithNoImport<W: std::io::Write> = std::io::LineWriter<W>;
#[linear] fn case() { Cursor::<_, 2>("").close(); Cursor::<_, 1>(&1).save_as("x"); Close::close(Cursor::<_, 1>(&1)) }

//# reject only_the_type_that_is_named errors=1
struct Slot<T>(T); impl<T> Slot<T> { fn close(self) {} }
#[linear(consumed_by(close))] type OfBytes = Slot<u8>;
#[linear] fn case() {
    Slot(1_u16);
    Slot(1_u8); //~ Slot<u8>
}

//# accept an_async_consumer
struct Txn; impl Txn { async fn commit(self) -> Res { work() } async fn exec(&mut self) -> Res { work() } }
#[linear(consumed_by(commit), allow(error, cancel))] type Transaction = Txn;
#[linear] async fn job() -> Res { let mut txn = Txn; txn.exec().await?; txn.commit().await }
fn case() { drive(job()) }

//# reject an_async_consumer_is_not_awaited errors=2
struct Txn; impl Txn { async fn commit(self) -> Res { work() } }
#[linear(consumed_by(commit), allow(error, cancel))] type Transaction = Txn;
#[linear] async fn statement(txn: Txn) { txn.commit(); } //~ `txn`
#[linear] fn underscore(txn: Txn) { let _ = txn.commit(); } //~ `txn`
fn case() {}

//# runs a_type_keeps_its_drop
#[linear] mod encoding {
    use super::*;
    #[linear(consumed_by(finish), allow(error))]
    #[derive(Clone)]
    pub struct Encoder { pub is_done: bool }
    impl Encoder {
        pub fn finish(mut self) -> Res { self.write()?; self.is_done = true; Ok(()) }
        pub fn restart(self) -> Self { self }
        fn write(&mut self) -> Res { Ok(()) }
    }
    impl Drop for Encoder { fn drop(&mut self) { record(self.is_done) } }
    #[linear(finished_by(close))] pub enum Door { Open, Shut }
    impl Door { pub fn close(&mut self) { *self = Door::Shut } }
    pub fn write(step: Res) -> Res { let encoder = Encoder { is_done: false }; step?; encoder.restart().finish() }
    pub fn shut() -> bool { let mut door = Door::Open; door.close(); matches!(door, Door::Shut) }
}
fn case() {
    let _ = (encoding::write(Ok(())), encoding::write(Err(Fail)));
    assert_eq!(recorded(), "true, false");
    assert!(encoding::shut())
}

//# reject only_a_listed_method_may_drop_self errors=1
#[linear(consumed_by(finish, discard))] struct Encoder;
#[linear(check)] impl Encoder {
    fn finish(self) {}
    fn discard(self) { drop(self) }
    fn forget_to(self) {} //~ `self`
}
fn case() {}

//# accept a_binding_is_finished_and_then_used
use std::io::{self, BufWriter, Write};
#[linear] fn case() -> io::Result<usize> {
    #[linear(finished_by(flush), allow(error))] let mut out = BufWriter::new(Vec::new());
    #[linear(consumed_by(flush), allow(error))] let mut other = BufWriter::new(Vec::new());
    out.flush()?;
    Write::flush(&mut other)?;
    let length = out.get_ref().len();
    drop(out);
    Ok(length)
}

//# reject a_binding_is_finished_in_one_branch errors=1
#[linear] fn case() -> usize {
    #[linear(finished_by(clear))] let mut text = String::new();
    if flip() { text.clear() }
    text.len() //~ call `clear`
}

//# accept another_crates_container
mod other {
    pub struct Refused<T>(pub T, pub u8);
    impl<T> Refused<T> { pub fn into_inner(self) -> T { self.0 } }
    pub enum Busy<T> { Full(T), Closed(T) }
    pub fn send<T>(value: T) -> Result<(), Refused<T>> { Err(Refused(value, 0)) }
    pub fn try_send<T>(value: T) -> Result<(), Busy<T>> { Err(Busy::Full(value)) }
}
use other::*;
#[linear(inherit(T))] type Back<T> = other::Refused<T>;
#[linear(inherit(T))] type Again<T> = other::Refused<T>;
#[linear(inherit(T))] type Later<T> = other::Busy<T>;
#[linear] fn case() {
    let _ = send(1);
    if let Err(Refused(tx, _)) = send(begin()) { tx.rollback() }
    if let Err(refused) = send(begin()) { refused.into_inner().rollback() }
    if let Err(refused) = send(begin()) { refused.0.rollback() }
    if let Err(Busy::Full(tx) | Busy::Closed(tx)) = try_send(begin()) { tx.rollback() }
    match Busy::Full(begin()) { Busy::Full(tx) => tx.commit(), Busy::Closed(tx) => tx.rollback() }
}

//# reject lost_in_another_crates_container errors=5
mod other {
    pub struct Small<T>(Vec<T>);
    impl<T> Small<T> { pub fn clear(&mut self) { self.0.clear() } pub fn len(&self) -> usize { 0 } }
    pub enum Busy<T> { Full(T), Closed(T) }
}
use other::*;
#[linear(inherit(T))] type List<T> = other::Small<T>;
#[linear(inherit(T))] type Later<T> = other::Busy<T>;
#[linear] mod checked {
    use super::*;
    fn borrowed(all: Small<Tx>) -> usize { all.len() } //~ `all`
    fn cleared(all: &mut Small<Tx>) { all.clear() } //~ may drop
    fn unbound(busy: Busy<Tx>) { match busy { Busy::Full(tx) => tx.commit(), Busy::Closed(_) => {} } } //~ `busy`
    fn unmatched(busy: Busy<Tx>) { if let Busy::Full(tx) = busy { tx.commit() } } //~ `busy`
    fn nested(all: Option<Small<Busy<Tx>>>) {} //~ `all`
}
fn case() {}

//# reject a_misspelt_method errors=2
#[linear(finished_by(wiat))] type Child = std::process::Child; //~ no method `wiat`
#[linear(consumed_by(finsh))] struct Encoder; //~ no method `finsh`
impl Encoder { fn finish(self) {} }
fn case() {}

//# reject options_that_cannot_hold errors=9
use std::process::Child;
#[linear] type Bare = Child; //~ must name the methods
#[linear(consumed_by())] type Empty = Child; //~ needs a method
#[linear(consumed_by(wait), finished_by(wait))] type Both = Child; //~ in both
#[linear(inherit(T), consumed_by(pop))] type Mixed<T> = Vec<T>; //~ remove `consumed_by`
#[linear(inherit(U))] type Unknown<T> = Vec<T>; //~ not a type parameter
#[linear(fallback = wait)] type Dropping = Child; //~ unknown option `fallback`
#[linear(consumed_by(end), fallback = end)] struct Twice; //~ remove `fallback`
impl Twice { fn end(self) {} }
#[linear(finished_by(len))] type Common = String; //~ too common
#[linear(consumed_by(abs))] type Number = i32; //~ `Copy`
fn case() {}

//# accept hidden_lists
struct Child; impl Child { fn wait(&mut self) {} }
#[linear(finished_by(wait), __consumed_by(into, wait), __finished_by())] type Process = Child;
#[linear(inherit, __consumed_by(stop), __finished_by(drain))] struct Pool { child: Child, next: Option<Box<Pool>> }
impl Pool { fn stop(self) {} fn drain(&mut self) {} fn size(&self) {} }
#[linear(__consumed_by(end))] #[linear] struct Ticket;
impl Ticket { fn end(self) { self.dismantle(); } }
trait Ext { fn close(self); } impl Ext for Tx { fn close(self) { self.commit() } }
const _: () = { #[linear(__consumed_by(close))] type Named = Tx; };
#[linear] fn stopped(pool: Pool) { pool.stop() }
#[linear] fn drained(mut pool: Pool) { pool.drain(); pool.size() }
#[linear] fn case() { Ticket.end(); begin().close() }

//# reject hidden_lists_excuse_no_body errors=2
#[linear(inherit, __consumed_by(stop))] struct Pool { tx: Tx }
impl Pool {
    #[linear] fn stop(self) {} //~ `self`
    fn size(&self) {}
}
#[linear] fn lose(pool: Pool) { pool.size() } //~ `pool`
fn case() {}

//# accept a_linear_impl_of_an_adopted_type
#[linear(consumed_by(finish), allow(error))]
pub struct Enc<T> { tx: Option<T>, n: u32 }
#[linear] impl<T> Enc<T> {
  fn new(t: T) -> Self { Self { tx: Some(t), n: 0 } }
  fn finish(mut self) -> Res<T> { self.n += 1; self.go()?; Ok(self.tx.take().unwrap()) }
  fn go(&mut self) -> Res { Ok(()) }
  fn with(mut self, n: u32) -> Self { self.n = n; self }
}
impl<T> Drop for Enc<T> { fn drop(&mut self) {} }
#[linear] fn case() -> Res { Enc::new(begin()).with(1).finish()?.commit(); Ok(()) }

//# accept a_listed_method_takes_self_apart
#[linear(consumed_by(finish))] pub struct P { a: String, b: u8 }
#[linear(check)] impl P { fn finish(self) -> String { let P { a, .. } = self; a } }
#[linear(consumed_by(finish))] pub enum E { A(String), B }
#[linear(check)] impl E { fn finish(self) -> String { match self { E::A(a) => a, E::B => String::new() } } }
#[linear(consumed_by(finish))] pub struct Q { a: String }
#[linear(check)] impl Q { async fn finish(self) -> String { pause().await; self.a } }
#[linear(consumed_by(finish))] pub struct R;
trait F { fn finish(self: Box<Self>); }
#[linear(check)] impl F for R { fn finish(self: Box<Self>) {} }
#[linear] fn case() { P { a: String::new(), b: 1 }.finish(); E::B.finish(); Box::new(R).finish() }

//# accept a_hidden_list_covers_the_fields
#[linear(inherit, __consumed_by(wait))] struct Command { handle: Option<Tx>, output: Option<String> }
impl Command { fn wait(self) { if let Some(tx) = self.handle { tx.commit() } } }
#[linear] fn case() {
    let command = Command { handle: maybe(), output: flip().then(String::new) };
    if let Some(output) = command.output { if let Some(tx) = command.handle { tx.commit() } } else { command.wait() }
}

//# accept finisher_on_a_written_borrow
use std::io::{self, BufWriter, Write};
#[linear(consumed_by(flush))] type Buffered<W: Write> = BufWriter<W>;
#[linear] fn case() -> io::Result<()> { let mut out = BufWriter::new(Vec::new()); (&mut out).flush() }
