// What a program does when it runs: the same as with a plain struct and `Drop`. Where it cannot, there is a warning.

//# runs no_double_free
use std::mem::ManuallyDrop;
#[linear(fallback = run, allow(error, cancel, scope_end))]
struct Defer<F: FnOnce()>(ManuallyDrop<F>);
#[linear] impl<F: FnOnce()> Defer<F> { fn run(self) { ManuallyDrop::into_inner(self.0)() } }
#[linear(fallback = end, allow(error, cancel, scope_end))]
#[repr(C)]
struct Scope<'a, A: FnOnce(), B: FnOnce() + Copy> { big: Defer<A>, slot: &'a mut Defer<B>, next: Option<B> }
#[linear] impl<A: FnOnce(), B: FnOnce() + Copy> Scope<'_, A, B> {
    fn end(self) { *self.slot = Defer(ManuallyDrop::new(self.next.unwrap())); self.big.run() }
}
#[repr(C)] struct Frame<S, T> { small: S, scope: Option<T> }
fn case() {
    // The two closures have one `type_name`, and the first takes no room.
    let owned = Loud("big");
    let small = || record("small");
    let big = move || drop(owned);
    let frame = Box::leak(Box::new(Frame { small: Defer(ManuallyDrop::new(small)), scope: None }));
    frame.scope = Some(Scope { big: Defer(ManuallyDrop::new(big)), slot: &mut frame.small, next: Some(small) });
    frame.scope = None;
    assert_eq!(recorded(), "small, big");
}

//# runs unbound_fields_live_on
use std::sync::{Mutex, MutexGuard};
static LOCK: Mutex<()> = Mutex::new(());
#[linear] struct Batch { rows: Vec<u8>, held: MutexGuard<'static, ()> }
#[linear] impl Batch {
    fn write(self) { let Self { rows, .. } = self; assert!(LOCK.try_lock().is_err(), "{rows:?} written with no lock") }
}
fn case() { Batch { rows: vec![1], held: LOCK.lock().unwrap() }.write() }

//# runs parameters_drop_before_self
#[linear] struct Holder(Loud);
#[linear] impl Holder { fn end(self, _argument: Loud) {} }
fn case() { Holder(Loud("field")).end(Loud("argument")); assert_eq!(recorded(), "argument, field") }

//# runs twin_keeps_discriminants
#[linear] #[repr(u16)] enum Status { Found = 200, Missing = 404 }
#[linear] impl Status { fn code(self) -> u16 { self.dismantle() as u16 } }
fn case() { assert_eq!(Status::Missing.code(), 404) }

//# runs every_child_falls_back
#[linear(fallback = rollback, allow(error, cancel, scope_end))]
struct Savepoint { name: &'static str, children: Vec<Savepoint> }
#[linear] impl Savepoint {
    fn name(&self) -> &str { self.name }
    fn rollback(mut self) { record(format!("{}", self.name())); self.children.clear(); self.dismantle(); }
}
fn case() {
    let leaf = |name| Savepoint { name, children: vec![] };
    drop(Savepoint { name: "outer", children: vec![leaf("a"), leaf("b")] });
    assert_eq!(recorded(), "outer, a, b");
}

//# runs failing_fallback_runs_once
#[linear(fallback = rollback)]
struct Savepoint { name: &'static str, child: Option<Box<Savepoint>> }
#[linear] impl Savepoint {
    fn exec(&mut self) -> Res { record(self.name); if self.name == "outer" { Err(Fail) } else { Ok(()) } }
    fn rollback(mut self) -> Res {
        if let Some(child) = self.child.take() { let _ = child.rollback(); }
        self.exec()?;
        linear_core::prelude::ExpectNone::expect_none(self.dismantle().child);
        Ok(())
    }
}
fn case() {
    drop(Savepoint { name: "outer", child: Some(Box::new(Savepoint { name: "child", child: None })) });
    assert_eq!(recorded(), "child, outer");
}

//# runs fallback_returns_self_to_a_pool
use std::{cell::RefCell, rc::Rc};
type Pool = Rc<RefCell<Option<Conn>>>;
#[linear(fallback = give_back)] struct Conn { id: u8, pool: Option<Pool> }
#[linear] impl Conn {
    fn give_back(mut self) { match self.pool.take() { Some(pool) => put(&pool, self), None => self.close() } }
    fn close(self) { record(format!("close {}", self.id)) }
}
fn put(pool: &Pool, conn: Conn) { pool.replace(Some(conn)); }
fn case() {
    let pool = Pool::default();
    for id in [1, 2] { drop(Conn { id, pool: Some(pool.clone()) }) }
    assert_eq!(recorded(), "close 1");
}

//# runs fallback_closes_a_channel
use std::{sync::mpsc, thread};
#[linear(fallback = stop)] struct Worker { jobs: mpsc::Sender<u8>, thread: Option<thread::JoinHandle<()>> }
#[linear] impl Worker { fn stop(self) { drop(self.jobs); self.thread.unwrap().join().unwrap() } }
fn case() { let (jobs, queue) = mpsc::channel(); drop(Worker { jobs, thread: Some(thread::spawn(move || for _ in queue {})) }) }

//# warns fields_outlive_a_fallback_in_place
#[linear(fallback = publish)] struct Part(Loud);
#[linear] impl Part { fn publish(self) { self.dismantle(); record("published") } } //~ the fields are dropped after it has returned
fn case() {}

//# runs fallback_is_the_same_by_hand_and_by_drop
#[linear(fallback = publish)] struct Part(Option<Loud>);
#[linear] impl Part { fn publish(self) { self.dismantle(); record("published") } }
fn case() {
    Part(Some(Loud("closed"))).publish();
    assert_eq!(recorded(), "closed, published");
    drop(Part(Some(Loud("closed"))));
    assert_eq!(recorded(), "closed, published");
}

//# runs failed_consumer_falls_back
fn check() -> Res { Err(Fail) }
#[linear(fallback = abort)] struct Upload { name: String }
#[linear] impl Upload {
    fn complete(self) -> Res { check()?; record(&self.name); Ok(()) }
    fn abort(self) { record("abort") }
}
fn case() { let _ = Upload { name: "photo".into() }.complete(); assert_eq!(recorded(), "abort") }

//# warns failed_commit_is_not_silent
struct Db;
impl Db { fn exec(&self, sql: &str) -> Res { record(sql); Err(Fail) } }
#[linear(fallback = rollback)] struct Work<'a> { db: &'a Db }
#[linear] impl Work<'_> {
    fn commit(self) -> Res { self.db.exec("COMMIT")?; Ok(()) } //~ this exit may skip the fallback
    fn rollback(self) -> Res { self.db.exec("ROLLBACK")?; Ok(()) }
}
fn case() {}

//# accept failed_commit_as_the_warning_advises
struct Db;
impl Db { fn exec(&self, sql: &str) -> Res { record(sql); Err(Fail) } }
#[linear(fallback = rollback)] struct Work<'a> { db: &'a Db }
#[linear] impl Work<'_> {
    fn commit(self) -> Res { self.db.exec("COMMIT")?; let Self { .. } = self; Ok(()) }
    fn give_up(self) -> Res { let Self { db } = self; db.exec("RESET")?; Ok(()) }
    fn rollback(&mut self) { let _ = self.db.exec("ROLLBACK"); }
}
fn case() {
    let _ = (Work { db: &Db }.commit(), Work { db: &Db }.give_up());
    assert_eq!(recorded(), "COMMIT, ROLLBACK, RESET");
}

//# runs borrowing_fallback_is_a_drop
use std::sync::Arc;
#[linear(fallback = release)] struct Lease<W> { shared: Arc<u8>, any: W }
#[linear] impl<W> Lease<W> {
    fn release(&mut self) { record(Arc::get_mut(&mut self.shared).is_some()); record(format!("{:p}", &self.shared)) }
    fn keep(self) -> W { self.any }
}
fn case() {
    let lease = Box::new(Lease { shared: Arc::new(1), any: Loud("field") });
    let expected = format!("true, {:p}, field", &lease.shared);
    drop(lease);
    assert_eq!(recorded(), expected);
    Lease { shared: Arc::new(1), any: Loud("kept") }.keep();
    assert_eq!(recorded(), "kept");
}

//# reject borrowing_fallback_consumes_nothing errors=1
#[linear(fallback = release)] struct Lease(u8);
#[linear] impl Lease { fn release(&mut self) {} fn keep(self) {} }
#[linear] fn case() {
    let mut lease = Lease(1); //~ `lease`
    lease.release();
}

//# warns await_after_a_field_may_have_moved
#[linear(fallback = abort)] struct Upload { name: String }
#[linear] impl Upload {
    async fn complete(self) { let name = self.name; std::future::ready(()).await; record(name) } //~ may skip the fallback
    fn abort(&mut self) {}
}
fn case() {}

//# warns closure_that_ends_self
#[linear(fallback = abort)] struct Upload { name: String }
#[linear] impl Upload {
    fn later(self) -> impl FnOnce() { move || { let Self { name } = self; record(name) } } //~ if it is never called
    fn abort(&mut self) {}
}
fn case() {}

//# runs cancelled_consumer_falls_back
use std::task::{Context, Waker};
#[linear(fallback = abort)] struct Upload { name: String }
#[linear] impl Upload {
    async fn complete(self) { std::future::pending::<()>().await; record(self.name) }
    fn abort(&mut self) { record(format!("abort {}", self.name)) }
}
fn case() {
    let mut future = Box::pin(Upload { name: "photo".into() }.complete());
    assert!(future.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending());
    drop(future);
    assert_eq!(recorded(), "abort photo");
}

//# runs fallback_ends_another_value_of_its_type
#[linear(fallback = cancel)] struct Order { id: u8 }
#[linear] impl Order {
    fn cancel(self) -> Res {
        record(self.id());
        if self.id < 2 { drop_it(Order { id: self.id + 1 }); Order { id: 9 }.file() }
        Err(Fail)?;
        Ok(self.file())
    }
    fn id(&self) -> u8 { self.id }
    fn file(self) { record("filed") }
}
fn drop_it<T>(_: T) {}
fn case() { drop(Order { id: 1 }); assert_eq!(recorded(), "1, 2, filed") }

//# runs failing_fallback_called_by_hand
#[linear(fallback = close)] struct Conn(Loud);
#[linear] impl Conn {
    fn ping(&self) -> Res { record("ping"); Err(Fail) }
    fn close(self) -> Res { self.ping()?; self.dismantle(); Ok(()) }
}
fn case() {
    assert!(Conn(Loud("first")).close().is_err());
    drop(Conn(Loud("second")));
    assert_eq!(recorded(), "ping, first, ping, second");
}

//# runs fallback_fails_in_another_impl
#[linear(fallback = close)] struct Conn(Option<Loud>);
#[linear] impl Conn { fn close(self) -> Res { record("close"); self.shut_down() } }
#[linear] impl Conn {
    fn ping(&self) -> Res { Err(Fail) }
    fn shut_down(self) -> Res { self.ping()?; self.dismantle(); Ok(()) }
}
fn case() { drop([Conn(Some(Loud("a"))), Conn(Some(Loud("b")))]); assert_eq!(recorded(), "close, a, close, b") }

//# runs fallback_in_an_impl_with_no_attribute
#[linear(fallback = close)] struct Conn(Option<Loud>);
impl Conn { fn close(self) { record("close") } }
fn case() { drop([Conn(Some(Loud("a"))), Conn(Some(Loud("b")))]); assert_eq!(recorded(), "close, a, close, b") }

//# accept closure_moves_a_field
#[linear] struct Letter(Loud, Loud);
#[linear] impl Letter { fn post(self) { let send = move || drop(self.1); record("made"); send() } }
fn case() { Letter(Loud("kept"), Loud("sent")).post(); assert_eq!(recorded(), "made, sent, kept") }
