// Linear values in trait objects.

//# accept a_linear_object_is_run
trait Job: linear_core::Linear { fn run(self: Box<Self>); }
#[linear] struct Commit(Tx);
#[linear] impl Job for Commit { fn run(self: Box<Self>) { self.0.commit() } }
#[linear] fn case() {
    let jobs: Vec<Box<dyn Job + Send>> = vec![Box::new(Commit(begin()))];
    for job in jobs { if flip() { Job::run(job) } else { job.run() } }
}

//# reject a_linear_object_is_lost errors=4
trait Job: linear_core::Linear { fn run(self: Box<Self>); fn name(&self) {} }
trait Urgent: Job {}
#[linear] mod checked {
    use super::*;
    fn by_an_error(job: Box<dyn Job>) -> Res { work()?; Ok(Job::run(job)) } //~ `job`
    fn only_borrowed(job: Box<dyn Urgent + Send>) { job.name(); lent(&*job) } //~ `job`
    fn in_a_queue(jobs: Vec<Box<dyn Job>>) {} //~ `jobs`
    fn shared(job: Box<dyn Job>) -> std::rc::Rc<dyn Job> { job.into() } //~ shared
    fn lent(job: &dyn Job) { job.name() }
}
fn case() {}

//# reject shared_as_an_object errors=4
use std::{fmt::Debug, rc::Rc, sync::{Arc, Mutex}};
#[linear] mod checked {
    use super::*;
    fn returned(tx: Tx) -> Rc<dyn Debug> { Rc::new(tx) } //~ shared
    fn bound(tx: Tx) { let shared: Arc<dyn Debug + Send> = Arc::new(tx); } //~ shared
    fn cast(tx: Tx) { let shared = Rc::new(tx) as Rc<dyn Debug>; } //~ shared
    fn locked(tx: Tx) -> Arc<Mutex<dyn Debug>> { Arc::new(Mutex::new(tx)) } //~ shared
}
fn case() {}

//# reject boxed_as_a_trait_that_cannot_consume errors=7
use std::{fmt::{Debug, Display}, io::{self, Read, Write}};
#[linear] struct Pipe;
impl Read for Pipe { fn read(&mut self, _: &mut [u8]) -> io::Result<usize> { Ok(0) } }
impl Write for Pipe { fn write(&mut self, _: &[u8]) -> io::Result<usize> { Ok(0) } fn flush(&mut self) -> io::Result<()> { Ok(()) } }
impl Display for Pipe { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
#[linear(consumed_by(into_inner))] type Lines<W: Write> = io::LineWriter<W>;
fn show(_: Box<dyn Display>) {}
#[linear] mod checked {
    use super::*;
    fn bound(tx: Tx) { let shown: Box<dyn Debug> = Box::new(tx); } //~ cannot consume
    fn argument() { show(Box::new(Pipe)) } //~ cannot consume
    fn returned(pipe: Pipe) -> Box<dyn Write + Send> { Box::new(pipe) } //~ cannot consume
    fn cast(pipe: Pipe) { Box::new(pipe) as Box<dyn Read>; } //~ cannot consume
    fn later(pipe: Pipe) { let boxed = Box::new(pipe); show(boxed) } //~ cannot consume
    fn parameter(boxed: Box<Tx>) -> Box<dyn Debug> { boxed } //~ cannot consume
    fn flush_is_not_listed() -> Box<dyn Write> { Box::new(io::LineWriter::new(io::sink())) } //~ cannot consume
}
fn case() {}

//# accept boxed_as_a_trait_that_can
use std::{any::Any, fmt::Debug, io::{self, BufWriter, Write}, pin::Pin, rc::Rc};
#[linear(consumed_by(flush))] type Buffered<W: Write> = BufWriter<W>;
trait Job { fn run(self: Box<Self>); }
impl Job for Tx { fn run(self: Box<Self>) { self.commit() } }
struct Holder { boxed: Box<dyn Debug> }
#[linear] fn case() {
    let (a, b, c, d) = (begin(), begin(), begin(), begin());
    let job: Box<dyn Job> = Box::new(a);
    job.run();
    let call: Box<dyn FnOnce()> = Box::new(move || b.commit());
    call();
    let future: Pin<Box<dyn Future<Output = ()>>> = Box::pin(async move { c.commit() });
    drive(future);
    let any: Box<dyn Any> = Box::new(d);
    any.downcast::<Tx>().unwrap().commit();
    let mut out: Box<dyn Write> = Box::new(BufWriter::new(io::sink()));
    out.flush().unwrap();
    let boxed = Box::new(pick());
    let (_ordinary, _shared): (_, Rc<dyn Fn(u8) -> u8>) = (Holder { boxed }, Rc::new(|n| n.pow(pick().into())));
}

//# accept ordinary_coercions_stay_as_they_are
use std::{cell::RefCell, fmt::Debug, rc::Rc, sync::Arc};
#[linear] fn case() {
    let text = String::new();
    let (_, _): (Rc<str>, Rc<[u32]>) = (Rc::from(text.as_str()), Rc::new([pick().into(), 2]));
    let call: Rc<RefCell<Box<dyn Fn(u8) -> u8>>> = Rc::new(RefCell::new(Box::new(|n| n.pow(2))));
    let mixed: Arc<Vec<Box<dyn Debug>>> = Arc::new(vec![Box::new(pick()), Box::new(text.clone())]);
    let (number, array, inferred) = (Box::new(pick()), Box::new([pick(), 1]), Box::new(Default::default()));
    let boxed = Box::new(pick());
    let either: Box<dyn Debug> = if flip() { boxed } else { Box::new(text) };
    let (_, _): (Box<[u8]>, Box<u8>) = (array, inferred);
    let all = vec![number as Box<dyn Debug>, Box::new(1)];
}
