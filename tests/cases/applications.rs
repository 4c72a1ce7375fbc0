// Programs in the style of applications, written from the docs alone.

//# accept conn_begin_commit
#[linear(inherit)]
struct Conn { name: String, tx: Option<Tx> }
#[linear]
impl Conn {
    fn open(name: &str) -> Self { Conn { name: name.to_owned(), tx: None } }
    fn start(&mut self) -> Res {
        if self.tx.is_some() { return Err(Fail); }
        self.tx = Some(try_begin()?);
        Ok(())
    }
    fn query(&mut self) -> Res { self.tx.as_mut().ok_or(Fail)?.try_exec() }
    fn commit(&mut self) -> Res { self.tx.take().ok_or(Fail)?.try_commit() }
    fn close(mut self) {
        if let Some(tx) = self.tx.take() { tx.rollback(); }
        record(format!("{} closed", self.name));
    }
}
#[linear]
fn case() {
    let mut conn = Conn::open("db");
    let result = conn.start().and_then(|()| conn.query()).and_then(|()| conn.commit());
    conn.close();
    if result.is_err() { record("failed"); }
}

//# accept session_lazy_tx
#[linear(inherit)]
#[derive(Default)]
struct Session { tx: Option<Tx>, statements: usize }
#[linear]
impl Session {
    fn tx(&mut self) -> &mut Tx { self.tx.get_or_insert_with(begin) }
    fn run(&mut self) {
        self.tx().exec();
        self.statements += 1;
        if self.statements % 2 == 0 { self.checkpoint(); }
    }
    fn checkpoint(&mut self) {
        if let Some(old) = self.tx.replace(begin()) { old.commit(); }
    }
    fn end(self) -> usize {
        let Session { tx, statements } = self;
        tx.map(Tx::commit);
        statements
    }
}
#[linear]
fn case() {
    let mut s = Session::default();
    for _ in 0..pick() { s.run(); }
    assert!(s.end() < 4);
}

//# accept session_take_put_back
#[linear(inherit)]
struct Stream { cur: Option<Tx>, errors: u32 }
#[linear]
impl Stream {
    fn advance(&mut self) -> Res {
        let tx = self.cur.take().expect("stream is open");
        match tx.try_step() {
            Ok(next) => { self.cur = Some(next); Ok(()) }
            Err((tx, e)) => { self.errors += 1; self.cur = Some(tx); Err(e) }
        }
    }
    fn close(self) { self.cur.into_iter().for_each(consume) }
}
#[linear]
fn case() {
    let mut s = Stream { cur: Some(begin()), errors: 0 };
    while s.advance().is_err() && s.errors < 3 {}
    s.close();
}

//# accept idle_timeout_take_if
#[linear(inherit)]
struct Keepalive { conn: Option<Tx>, last_used: u32 }
#[linear]
impl Keepalive {
    fn tick(&mut self, now: u32) {
        let idle = now - self.last_used;
        if let Some(c) = self.conn.take_if(|c| idle > c.peek()) { c.rollback(); }
    }
    fn touch(&mut self, now: u32) {
        self.last_used = now;
        match &mut self.conn {
            Some(c) => c.exec(),
            None => self.conn = Some(begin()),
        }
    }
}
#[linear]
fn case() {
    let mut k = Keepalive { conn: None, last_used: 0 };
    for now in 0..4 { if flip() { k.touch(now) } else { k.tick(now) } }
    if let Some(c) = k.conn { c.commit() }
}

//# accept fsm_state_event
#[linear(inherit)]
enum State { Idle, Open(Tx), Dirty { tx: Tx, writes: u32 }, Closed }
#[derive(Clone, Copy)]
enum Event { Begin, Write, Commit, Quit }
#[linear]
fn next(state: State, event: Event) -> State {
    match (state, event) {
        (State::Idle, Event::Begin) => State::Open(begin()),
        (State::Open(tx), Event::Write) => State::Dirty { tx, writes: 1 },
        (State::Dirty { tx, writes }, Event::Write) if writes < 3 => State::Dirty { tx, writes: writes + 1 },
        (State::Open(tx) | State::Dirty { tx, .. }, Event::Commit) => { tx.commit(); State::Idle }
        (State::Open(tx) | State::Dirty { tx, .. }, Event::Quit) => { tx.rollback(); State::Closed }
        (State::Idle, Event::Quit) => State::Closed,
        (state, _) => state,
    }
}
#[linear]
fn case() {
    let mut state = State::Idle;
    for _ in 0..3 { state = next(state, [Event::Begin, Event::Write, Event::Commit, Event::Quit][pick() as usize]); }
    state = next(state, Event::Quit);
    assert!(matches!(state, State::Closed));
}

//# accept fsm_replace_poisoned
use std::mem;
#[linear(inherit)]
enum Phase { Connecting(u32), Ready(Tx), Done, Poisoned }
#[linear(inherit)]
struct Machine { phase: Phase, steps: u32 }
#[linear]
impl Machine {
    fn step(&mut self) {
        self.steps += 1;
        self.phase = match mem::replace(&mut self.phase, Phase::Poisoned) {
            Phase::Connecting(n) if n >= 2 => Phase::Done,
            Phase::Connecting(n) => try_begin().map_or(Phase::Connecting(n + 1), Phase::Ready),
            Phase::Ready(tx) => { tx.commit(); Phase::Done }
            Phase::Done => Phase::Done,
            Phase::Poisoned => unreachable!(),
        };
    }
}
#[linear]
fn case() {
    let mut m = Machine { phase: Phase::Connecting(0), steps: 0 };
    while !matches!(m.phase, Phase::Done) { m.step(); }
}

//# accept fsm_take_default
#[linear(inherit)]
#[derive(Default)]
enum Recorder { #[default] Stopped, Recording(Tx), Paused(Tx) }
#[linear]
impl Recorder {
    fn toggle(&mut self) {
        match std::mem::take(self) {
            Self::Stopped => *self = Self::Recording(begin()),
            Self::Recording(t) => *self = Self::Paused(t),
            Self::Paused(t) => *self = Self::Recording(t),
        }
    }
    fn stop(self) -> bool {
        let (Self::Recording(t) | Self::Paused(t)) = self else { return false };
        t.commit_ok()
    }
}
#[linear]
fn case() {
    let mut r = Recorder::default();
    for _ in 0..pick() { r.toggle() }
    record(r.stop());
}

//# accept fsm_linear_enum
#[linear]
enum Order { Draft { items: Vec<u32> }, Reserved { items: Vec<u32>, hold: Tx }, Paid(u32) }
#[linear]
impl Order {
    fn is_paid(&self) -> bool { matches!(self, Order::Paid(_)) }
    fn advance(self) -> Self {
        match self {
            Order::Draft { items } => Order::Reserved { items, hold: begin() },
            Order::Reserved { items, hold } => { hold.commit(); Order::Paid(items.iter().sum()) }
            paid @ Order::Paid(_) => paid,
        }
    }
    fn archive(self) -> u32 {
        match self {
            Order::Reserved { hold, .. } => { hold.rollback(); 0 }
            Order::Paid(total) => total,
            Order::Draft { .. } => 0,
        }
    }
}
#[linear]
fn case() {
    let mut o = Order::Draft { items: vec![1, 2] };
    while !o.is_paid() && flip() { o = o.advance(); }
    o.archive();
}

//# accept fsm_typestate
use std::marker::PhantomData;
struct Hello; struct Authed;
#[linear]
struct Smtp<S> { tx: Tx, host: String, _s: PhantomData<S> }
#[linear]
impl Smtp<Hello> {
    fn connect(host: &str) -> Res<Self> { Ok(Smtp { host: host.into(), tx: try_begin()?, _s: PhantomData }) }
    fn auth(self) -> Result<Smtp<Authed>, Self> {
        if work().is_err() { return Err(self); }
        Ok(Smtp { tx: self.tx, host: self.host, _s: PhantomData })
    }
}
#[linear]
impl<S> Smtp<S> {
    fn quit(self) { record(&self.host); self.tx.commit() }
}
#[linear]
fn send() -> Res {
    let s = Smtp::connect("mx")?.auth().map_err(|s| { s.quit(); Fail })?;
    s.quit();
    Ok(())
}
#[linear]
fn case() { let _ = send(); }

//# accept pending_requests_map
use std::collections::HashMap;
#[linear(inherit)]
#[derive(Default)]
struct Rpc { next_id: u64, pending: HashMap<u64, Tx> }
#[linear]
impl Rpc {
    fn call(&mut self, reply: Tx) -> u64 {
        let id = self.next_id;
        self.next_id += 1;
        let old = self.pending.insert(id, reply);
        assert!(old.is_none(), "duplicate id {id}");
        id
    }
    fn on_response(&mut self, id: u64) -> Res {
        let reply = self.pending.remove(&id).ok_or(Fail)?;
        reply.commit();
        Ok(())
    }
    fn shutdown(mut self) { for (_, reply) in self.pending.drain() { reply.rollback() } }
}
#[linear]
fn case() {
    let mut rpc = Rpc::default();
    let a = rpc.call(begin());
    rpc.call(begin());
    if flip() { rpc.on_response(a).unwrap(); }
    rpc.shutdown();
}

//# accept pending_entry_coalesce
use std::collections::{HashMap, hash_map::Entry};
#[linear(inherit)]
struct Flights { waiters: HashMap<String, Vec<Tx>> }
#[linear]
impl Flights {
    fn join(&mut self, key: &str, w: Tx) -> bool {
        match self.waiters.entry(key.to_owned()) {
            Entry::Occupied(mut e) => { e.get_mut().push(w); false }
            Entry::Vacant(e) => { e.insert(vec![w]); true }
        }
    }
    fn land(&mut self, key: &str) {
        for w in self.waiters.remove(key).unwrap_or_default() { w.commit(); }
    }
    fn abort(self) { self.waiters.into_values().flatten().for_each(Tx::rollback); }
}
#[linear]
fn case() {
    let mut f = Flights { waiters: HashMap::new() };
    f.join("a", begin());
    f.join("a", begin());
    f.waiters.entry("b".into()).or_default().push(begin());
    if flip() { f.land("a") }
    f.abort();
}

//# accept timer_wheel_split_off
use std::collections::BTreeMap;
#[linear(inherit)]
struct Timers { by_deadline: BTreeMap<u32, Tx> }
#[linear]
impl Timers {
    fn expire(&mut self, now: u32) -> usize {
        let later = self.by_deadline.split_off(&now);
        let due = std::mem::replace(&mut self.by_deadline, later);
        let n = due.len();
        for tx in due.into_values() { tx.rollback() }
        n
    }
}
#[linear]
fn case() {
    let mut t = Timers { by_deadline: (0..3).map(|i| (i, begin())).collect() };
    t.expire(pick().into());
    while let Some((_, tx)) = t.by_deadline.pop_first() { tx.commit() }
}

//# accept slab_slots
#[linear(inherit)]
struct Slab { slots: Vec<Option<Tx>> }
#[linear]
impl Slab {
    fn insert(&mut self, tx: Tx) -> usize {
        for (i, slot) in self.slots.iter_mut().enumerate() {
            if slot.is_none() { *slot = Some(tx); return i; }
        }
        self.slots.push(Some(tx));
        self.slots.len() - 1
    }
    fn remove(&mut self, i: usize) -> Option<Tx> { self.slots.get_mut(i)?.take() }
    fn close(self) { for tx in self.slots.into_iter().flatten() { tx.rollback() } }
}
#[linear]
fn case() {
    let mut s = Slab { slots: Vec::new() };
    let k = s.insert(begin());
    if flip() { s.remove(k).unwrap().commit(); }
    s.insert(begin());
    s.close();
}

//# accept job_queue_requeue
use std::collections::VecDeque;
#[linear(inherit)]
struct Job { tx: Tx, attempts: u8, name: String }
#[linear]
fn run(mut queue: VecDeque<Job>) -> Vec<String> {
    let mut dead = Vec::new();
    while let Some(mut job) = queue.pop_front() {
        match job.tx.try_exec() {
            Ok(()) => job.tx.commit(),
            Err(_) if job.attempts < 2 => queue.push_back(Job { attempts: job.attempts + 1, ..job }),
            Err(_) => { dead.push(job.name); job.tx.rollback(); }
        }
    }
    dead
}
#[linear]
fn case() {
    let jobs = many().into_iter().enumerate().map(|(i, tx)| Job { tx, attempts: 0, name: format!("job{i}") });
    run(jobs.collect());
}

//# accept priority_heap
use std::{cmp::{Ordering, Reverse}, collections::BinaryHeap};
#[linear(inherit)]
struct Task { at: u32, tx: Tx }
impl PartialEq for Task { fn eq(&self, o: &Self) -> bool { self.at == o.at } }
impl Eq for Task {}
impl PartialOrd for Task { fn partial_cmp(&self, o: &Self) -> Option<Ordering> { Some(self.cmp(o)) } }
impl Ord for Task { fn cmp(&self, o: &Self) -> Ordering { self.at.cmp(&o.at) } }
#[linear]
fn case() {
    let mut heap = BinaryHeap::new();
    for at in [3, 1, 2] { heap.push(Reverse(Task { at, tx: begin() })); }
    let now = u32::from(pick());
    while heap.peek().is_some_and(|t| t.0.at <= now) {
        let Reverse(task) = heap.pop().unwrap();
        task.tx.commit();
    }
    for Reverse(Task { tx, .. }) in heap { tx.rollback() }
}

//# accept pool_checkout
#[linear(inherit)]
struct Pool { idle: Vec<Tx>, max: usize }
#[linear]
impl Pool {
    fn get(&mut self) -> Res<Tx> {
        while let Some(mut c) = self.idle.pop() {
            if c.try_exec().is_ok() { return Ok(c); }
            c.rollback();
        }
        try_begin()
    }
    fn put(&mut self, c: Tx) { if self.idle.len() < self.max { self.idle.push(c) } else { c.commit() } }
    fn with<R>(&mut self, f: impl FnOnce(&mut Tx) -> Res<R>) -> Res<R> {
        let mut c = self.get()?;
        let r = f(&mut c);
        self.put(c);
        r
    }
    fn close(self) { self.idle.into_iter().for_each(|c| c.commit()) }
}
#[linear]
fn case() {
    let mut p = Pool { idle: many(), max: 1 };
    let _ = p.with(|c| { c.try_exec()?; Ok(c.peek()) });
    p.close();
}

//# accept pool_guard_drop
use std::{cell::RefCell, ops::{Deref, DerefMut}};
#[linear(inherit)]
struct Pool { idle: RefCell<Vec<Tx>> }
struct Pooled<'a> { pool: &'a Pool, conn: Option<Tx> }
impl Deref for Pooled<'_> { type Target = Tx; fn deref(&self) -> &Tx { self.conn.as_ref().unwrap() } }
impl DerefMut for Pooled<'_> { fn deref_mut(&mut self) -> &mut Tx { self.conn.as_mut().unwrap() } }
#[linear(check)]
impl Drop for Pooled<'_> {
    fn drop(&mut self) { self.pool.idle.borrow_mut().extend(self.conn.take()); }
}
#[linear]
impl Pool {
    fn get(&self) -> Pooled<'_> {
        let conn = self.idle.borrow_mut().pop().unwrap_or_else(begin);
        Pooled { pool: self, conn: Some(conn) }
    }
}
#[linear]
fn handle(pool: &Pool) -> Res { let mut c = pool.get(); c.try_exec()?; c.try_exec() }
#[linear]
fn case() {
    let pool = Pool { idle: RefCell::new(vec![]) };
    let _ = handle(&pool);
    for c in pool.idle.into_inner() { c.commit() }
}

//# accept shared_pool_threads
use std::sync::Mutex;
#[linear]
fn case() {
    let queue = Mutex::new(many());
    std::thread::scope(|s| {
        for _ in 0..2 {
            s.spawn(|| loop {
                let Some(job) = queue.lock().unwrap().pop() else { break };
                job.commit();
            });
        }
    });
    let rest = queue.into_inner().unwrap();
    assert!(rest.is_empty());
}

//# accept batch_flush_threshold
#[linear]
fn flush(batch: Vec<Tx>) -> usize { batch.into_iter().map(|t| t.commit_ok()).filter(|ok| *ok).count() }
#[linear]
fn case() {
    let mut batch = Vec::with_capacity(2);
    let mut written = 0;
    for _ in 0..5 {
        let Ok(tx) = try_begin() else { continue };
        batch.push(tx);
        if batch.len() == 2 { written += flush(std::mem::take(&mut batch)); }
    }
    if !batch.is_empty() { written += flush(batch); }
    assert!(written <= 5);
}

//# accept two_phase_commit
#[linear]
fn open_all(n: usize) -> Res<Vec<Tx>> {
    let mut open: Vec<Tx> = Vec::new();
    for _ in 0..n {
        match try_begin() {
            Ok(tx) => open.push(tx),
            Err(e) => { open.into_iter().rev().for_each(Tx::rollback); return Err(e); }
        }
    }
    Ok(open)
}
#[linear]
fn two_phase() -> Res {
    let mut all = open_all(3)?;
    let vote = all.iter_mut().try_for_each(Tx::try_exec);
    let end: fn(Tx) = if vote.is_ok() { Tx::commit } else { Tx::rollback };
    for tx in all { end(tx) }
    vote
}
#[linear]
fn case() { let _ = two_phase(); }

//# accept batch_stop_then_drain
#[linear]
fn commit_all(all: Vec<Tx>) -> Res {
    let mut rest = all.into_iter();
    let mut outcome = Ok(());
    for tx in rest.by_ref() {
        outcome = tx.try_commit();
        if outcome.is_err() { break; }
    }
    rest.for_each(Tx::rollback);
    outcome
}
#[linear]
fn case() { let _ = commit_all(many()); }

//# accept retry_backoff
#[linear]
fn retry(mut tx: Tx, max: u32) -> Res<Tx> {
    let mut delay = 1;
    for attempt in 1..=max {
        tx = match tx.try_step() {
            Ok(done) => return Ok(done),
            Err((tx, e)) => { record(format!("attempt {attempt}: {e:?}, wait {delay}")); tx }
        };
        delay *= 2;
    }
    tx.rollback();
    Err(Fail)
}
#[linear]
fn case() { retry(begin(), 3).and_then(Tx::try_commit).unwrap_or_else(|_| record("gave up")); }

//# accept retry_labeled_loop
#[linear]
fn transact<T>(mut body: impl FnMut(&mut Tx) -> Res<T>) -> Res<T> {
    let mut tries = 0;
    let (tx, value) = 'retry: loop {
        tries += 1;
        let mut tx = try_begin()?;
        for _ in 0..2 {
            if tx.try_exec().is_err() {
                tx.rollback();
                if tries == 2 { return Err(Fail) } else { continue 'retry }
            }
        }
        match body(&mut tx) { Ok(v) => break (tx, v), Err(e) => { tx.rollback(); return Err(e) } }
    };
    tx.try_commit().map(|()| value)
}
#[linear]
fn case() { let _ = transact(|tx| number().map(|n| n + tx.id)); }

//# accept builder_update_syntax
#[linear]
struct Request { tx: Tx, url: String, headers: Vec<(String, String)>, timeout: Option<u32> }
#[linear]
impl Request {
    fn get(url: impl Into<String>) -> Self { Self { tx: begin(), url: url.into(), headers: vec![], timeout: None } }
    fn header(mut self, k: &str, v: &str) -> Self { self.headers.push((k.into(), v.into())); self }
    fn timeout(self, secs: u32) -> Self { Self { timeout: Some(secs), ..self } }
    fn path(self, p: &str) -> Self { Self { url: format!("{}/{p}", self.url), ..self } }
    fn when(self, c: bool, f: impl FnOnce(Self) -> Self) -> Self { if c { f(self) } else { self } }
    fn render(&self) -> String { format!("{} {:?} {:?}", self.url, self.headers, self.timeout) }
    fn send(self) -> Res<String> {
        let line = self.render();
        self.tx.try_commit()?;
        Ok(line)
    }
}
#[linear]
fn case() { let _ = Request::get("h").path("a").header("k", "v").when(flip(), |r| r.timeout(3)).send(); }

//# accept encoder_field_put_back
#[linear]
struct Writer { tx: Tx, buf: Vec<u8>, frames: u32 }
#[linear]
impl Writer {
    fn pad(&mut self) { while self.buf.len() % 4 != 0 { self.buf.push(0) } }
    fn frame(mut self, data: &[u8]) -> Self {
        self.buf.extend_from_slice(data);
        self.pad();
        self.tx = self.tx.step();
        self.frames += 1;
        self
    }
    fn rotate(mut self) -> Self {
        self.tx.commit();
        self.tx = begin();
        self.pad();
        self
    }
    fn finish(mut self) -> Vec<u8> { self.pad(); self.tx.commit_with(self.frames); self.buf }
}
#[linear]
fn case() {
    let w = Writer { tx: begin(), buf: Vec::new(), frames: 0 };
    let w = [&b"a"[..], b"bc"].iter().fold(w, |w, d| w.frame(d));
    assert_eq!(w.rotate().finish().len(), 8);
}

//# accept changeset_merge
#[linear]
struct Changes { txs: Vec<Tx>, label: String }
#[linear]
impl Changes {
    fn one(label: &str) -> Self { Changes { txs: vec![begin()], label: label.into() } }
    fn merge(mut self, other: Self) -> Self {
        let Self { txs, label } = other;
        self.txs.extend(txs);
        self.label += &label;
        self
    }
    fn apply(self) -> String { for t in self.txs { t.commit() } self.label }
}
#[linear]
fn case() {
    let merged = ["a", "b", "c"].into_iter().map(Changes::one).reduce(Changes::merge);
    assert_eq!(merged.map(Changes::apply).as_deref(), Some("abc"));
}

//# accept module_ledger
#[linear]
mod ledger {
    use linear_core::linear;
    #[linear]
    #[derive(Debug)]
    pub struct Coin { value: u64 }
    pub struct Bank { pub supply: u64 }
    impl Bank {
        pub fn mint(&mut self, value: u64) -> Coin { self.supply += value; Coin { value } }
        pub fn burn(&mut self, Coin { value }: Coin) { self.supply -= value }
    }
    pub fn split(coin: Coin, n: u64) -> Result<(Coin, Coin), Coin> {
        if n > coin.value { return Err(coin); }
        let Coin { value } = coin;
        Ok((Coin { value: n }, Coin { value: value - n }))
    }
    impl std::ops::Add for Coin {
        type Output = Coin;
        fn add(self, Coin { value }: Coin) -> Coin { Coin { value: self.value + value } }
    }
}
#[linear]
fn case() {
    let mut bank = ledger::Bank { supply: 0 };
    let coin = bank.mint(2);
    let coin = match ledger::split(coin, pick().into()) { Ok((a, b)) => a + b, Err(c) => c };
    bank.burn(coin);
    assert_eq!(bank.supply, 0);
}

//# accept trait_unit_of_work
use linear_core::Linear;
#[linear]
trait Unit: Sized {
    fn prepare(&mut self) -> Res;
    fn apply(self);
    fn undo(self);
    fn run(mut self) -> Res where Self: Linear {
        match self.prepare() { Ok(()) => { self.apply(); Ok(()) } Err(e) => { self.undo(); Err(e) } }
    }
}
#[linear]
struct Insert(Tx);
#[linear]
impl Unit for Insert {
    fn prepare(&mut self) -> Res { self.0.try_exec() }
    fn apply(self) { self.0.commit() }
    fn undo(self) { self.0.rollback() }
}
#[linear]
fn both<A: Unit + Linear, B: Unit + Linear>(a: A, b: B) -> Res {
    if let Err(e) = a.run() { b.undo(); return Err(e); }
    b.run()
}
#[linear]
fn case() { let _ = both(Insert(begin()), Insert(begin())); }

//# accept trait_assoc_backend
use linear_core::Linear;
#[linear]
trait Handle { fn put(&mut self) -> Res; fn close(self, ok: bool); }
trait Backend { type Txn: Handle + Linear; fn txn(&self) -> Res<Self::Txn>; }
struct Mem;
#[linear(check)]
impl Backend for Mem { type Txn = Tx; fn txn(&self) -> Res<Tx> { try_begin() } }
#[linear]
impl Handle for Tx {
    fn put(&mut self) -> Res { self.try_exec() }
    fn close(self, ok: bool) { if ok { self.commit() } else { self.rollback() } }
}
struct Repo<B> { backend: B }
#[linear(check)]
impl<B: Backend> Repo<B> {
    fn save(&self) -> Res {
        let mut t = self.backend.txn()?;
        let r = (|| { t.put()?; t.put() })();
        t.close(r.is_ok());
        r
    }
}
#[linear]
fn case() { let _ = Repo { backend: Mem }.save(); }

//# accept trait_boxed_steps
use linear_core::Linear;
#[linear]
trait Step: Linear { fn name(&self) -> &str; fn compensate(self: Box<Self>); }
#[linear]
struct Reserve { tx: Tx }
#[linear]
impl Step for Reserve {
    fn name(&self) -> &str { "reserve" }
    fn compensate(self: Box<Self>) { self.tx.rollback() }
}
#[linear]
fn case() {
    let mut done: Vec<Box<dyn Step>> = Vec::new();
    for _ in 0..pick() { done.push(Box::new(Reserve { tx: begin() })); }
    while let Some(step) = done.pop() {
        record(step.name());
        step.compensate();
    }
}

//# accept guard_rollback_on_drop
struct Scoped(Option<Tx>);
#[linear(check)]
impl Scoped {
    fn new() -> Res<Self> { try_begin().map(|tx| Self(Some(tx))) }
    fn exec(&mut self) -> Res { self.0.as_mut().expect("live").try_exec() }
    fn commit(mut self) -> Res { self.0.take().expect("live").try_commit() }
}
#[linear(check)]
impl Drop for Scoped {
    fn drop(&mut self) { if let Some(tx) = self.0.take() { tx.rollback() } }
}
#[linear]
fn transfer() -> Res {
    let (mut from, mut to) = (Scoped::new()?, Scoped::new()?);
    from.exec()?;
    to.exec()?;
    from.commit().and(to.commit())
}
#[linear]
fn case() { let _ = transfer(); }

//# accept guard_dispatcher_drop
use std::collections::{HashMap, VecDeque};
#[derive(Default)]
struct Dispatcher { queued: VecDeque<Tx>, in_flight: HashMap<u32, Tx>, seq: u32 }
#[linear(check)]
impl Dispatcher {
    fn submit(&mut self, tx: Tx) { self.queued.push_back(tx) }
    fn pump(&mut self) -> Res {
        while !self.queued.is_empty() {
            work()?;
            let tx = self.queued.pop_front().unwrap();
            self.seq += 1;
            if let Some(stale) = self.in_flight.insert(self.seq, tx) { stale.rollback() }
        }
        Ok(())
    }
}
#[linear(check)]
impl Drop for Dispatcher {
    fn drop(&mut self) {
        self.queued.drain(..).chain(self.in_flight.drain().map(|(_, tx)| tx)).for_each(Tx::rollback);
    }
}
#[linear]
fn case() {
    let mut d = Dispatcher::default();
    for tx in many() { d.submit(tx) }
    let _ = d.pump();
}

//# accept error_carries_value
#[linear(inherit)]
#[derive(Debug)]
enum SubmitError { Busy(Tx), Invalid { tx: Tx, why: String }, Io(Fail) }
#[linear]
impl From<Fail> for SubmitError { fn from(e: Fail) -> Self { Self::Io(e) } }
#[linear]
fn validate(tx: Tx) -> Result<Tx, SubmitError> {
    if flip() { Err(SubmitError::Invalid { why: format!("bad {}", tx.id), tx }) } else { Ok(tx) }
}
#[linear]
fn submit() -> Result<(), SubmitError> {
    let tx = validate(try_begin()?)?;
    let tx = tx.try_step().map_err(|(tx, _)| SubmitError::Busy(tx))?;
    Ok(tx.try_commit()?)
}
#[linear]
fn case() {
    match submit() {
        Ok(()) => {}
        Err(SubmitError::Busy(tx)) => tx.rollback(),
        Err(SubmitError::Invalid { tx, why }) => { record(why); tx.rollback() }
        Err(SubmitError::Io(e)) => eprint!("{}", format!("{e:?}").repeat(0)),
    }
}

//# accept anyhow_open_then_commit
use anyhow::{Context, Result, anyhow};
#[linear]
fn open(cfg: &str) -> Result<(Tx, u32)> {
    let limit = cfg.trim().parse::<u32>().context("limit")?;
    let tx = try_begin().map_err(|e| anyhow!("begin: {e:?}")).context("opening")?;
    Ok((tx, limit))
}
#[linear]
fn migrate(cfg: &str) -> Result<()> {
    let (mut tx, limit) = open(cfg).with_context(|| format!("config {cfg:?}"))?;
    if let Err(e) = (0..limit).try_for_each(|_| tx.try_exec()) {
        let at = tx.peek();
        tx.rollback();
        anyhow::bail!("step {at}: {e:?}");
    }
    tx.try_commit().ok().context("commit")
}
#[linear]
fn case() { let _ = migrate(if flip() { "2" } else { "x" }); }

//# accept std_channel_worker
use std::{sync::mpsc, thread};
#[linear(inherit)]
enum Msg { Job(Tx), Batch(Vec<Tx>), Ping }
#[linear]
impl Msg {
    fn cancel(self) { match self { Msg::Job(t) => t.rollback(), Msg::Batch(v) => v.into_iter().for_each(Tx::rollback), Msg::Ping => {} } }
}
#[linear]
fn case() {
    let (send, recv) = mpsc::channel::<Msg>();
    let worker = thread::spawn(move || {
        let mut pings = 0;
        for msg in recv {
            match msg { Msg::Job(t) => t.commit(), Msg::Batch(v) => for t in v { t.commit() }, Msg::Ping => pings += 1 }
        }
        pings
    });
    for msg in [Msg::Job(begin()), Msg::Ping, Msg::Batch(many())] {
        if let Err(mpsc::SendError(m)) = send.send(msg) { m.cancel() }
    }
    drop(send);
    assert_eq!(worker.join().unwrap(), 1);
}

//# accept std_sync_channel_shed
use std::sync::mpsc::{self, TryRecvError, TrySendError};
#[linear]
fn case() {
    let (send, recv) = mpsc::sync_channel(1);
    let mut shed = 0;
    for tx in many() {
        match send.try_send(tx) {
            Ok(()) => {}
            Err(TrySendError::Full(tx) | TrySendError::Disconnected(tx)) => { shed += 1; tx.rollback() }
        }
    }
    loop {
        match recv.try_recv() {
            Ok(tx) => tx.commit(),
            Err(TryRecvError::Empty) | Err(TryRecvError::Disconnected) => break,
        }
    }
    assert_eq!(shed, 1);
}

//# accept threads_hand_back
use std::thread;
#[linear]
fn case() {
    let handles: Vec<_> = many().into_iter().map(|mut tx| thread::spawn(move || { tx.exec(); tx })).collect();
    let mut total = 0;
    for h in handles {
        let tx = h.join().expect("worker panicked");
        total += tx.peek();
        tx.commit();
    }
    assert_eq!(total, 4);
}

//# accept tokio_actor feature=tokio
use tokio::sync::{mpsc, oneshot};
#[linear(inherit)]
enum Cmd { Store(Tx), Count(oneshot::Sender<usize>) }
#[linear(inherit)]
struct Actor { rx: mpsc::Receiver<Cmd>, held: Vec<Tx> }
#[linear(allow(cancel))]
impl Actor {
    fn handle(&mut self, cmd: Cmd) {
        match cmd { Cmd::Store(t) => self.held.push(t), Cmd::Count(r) => { let _ = r.send(self.held.len()); } }
    }
    async fn run(mut self) {
        while let Some(cmd) = self.rx.recv().await { self.handle(cmd) }
        for t in self.held { t.commit() }
    }
}
#[linear(allow(cancel))]
fn case() {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let (tx, rx) = mpsc::channel(4);
        let task = tokio::spawn(Actor { rx, held: Vec::new() }.run());
        tx.send(Cmd::Store(begin())).await.unwrap_or_else(|_| panic!("actor died"));
        let (r, answer) = oneshot::channel();
        tx.send(Cmd::Count(r)).await.expect("actor died");
        assert_eq!(answer.await.unwrap(), 1);
        drop(tx);
        task.await.unwrap();
    });
}

//# accept tokio_select_shutdown feature=tokio
use tokio::sync::{mpsc, oneshot};
#[linear(allow(cancel))]
async fn serve(mut rx: mpsc::UnboundedReceiver<Tx>, mut stop: oneshot::Receiver<()>) {
    let mut batch = Vec::new();
    loop {
        tokio::select! {
            Some(tx) = rx.recv() => {
                batch.push(tx);
                if batch.len() >= 2 { batch.drain(..).for_each(Tx::commit); }
            }
            _ = &mut stop => break,
        }
    }
    rx.close();
    while let Some(tx) = rx.recv().await { batch.push(tx) }
    for tx in batch { tx.rollback() }
}
#[linear]
fn case() {
    let (tx, rx) = mpsc::unbounded_channel();
    let (stop, stopped) = oneshot::channel();
    for _ in 0..3 { if let Err(e) = tx.send(begin()) { e.0.rollback() } }
    stop.send(()).unwrap();
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(serve(rx, stopped));
}

//# accept tokio_joinset feature=tokio
#[linear(allow(cancel))]
async fn fan_out(all: Vec<Tx>) -> usize {
    let mut set = tokio::task::JoinSet::new();
    for mut tx in all {
        set.spawn(async move { tokio::task::yield_now().await; let r = tx.try_exec(); (tx, r) });
    }
    let mut ok = 0;
    while let Some(joined) = set.join_next().await {
        match joined {
            Ok((tx, Ok(()))) => { ok += 1; tx.commit() }
            Ok((tx, Err(_))) => tx.rollback(),
            Err(e) => record(e),
        }
    }
    ok
}
#[linear]
fn case() {
    let rt = tokio::runtime::Builder::new_current_thread().build().unwrap();
    assert!(rt.block_on(fan_out(many())) <= 2);
}

//# accept async_lease_fallback feature=tokio
#[linear(fallback = expire)]
struct Lease { key: String, renewals: u32 }
#[linear]
impl Lease {
    async fn acquire(key: &str) -> Res<Lease> { pause().await; work()?; Ok(Lease { key: key.into(), renewals: 0 }) }
    async fn renew(&mut self) -> Res { pause().await; self.renewals += 1; work() }
    async fn release(self) -> Res<String> { pause().await; work()?; Ok(self.key) }
    fn expire(&mut self) { record(&self.key) }
}
#[linear]
async fn lead() -> Res {
    let mut lease = Lease::acquire("leader").await?;
    while flip() { lease.renew().await?; }
    let (a, ()) = tokio::join!(lease.release(), pause());
    a.map(drop)
}
#[linear]
fn case() { drive(lead()) }

//# accept poll_commit_future
use std::{pin::Pin, task::{Context, Poll, ready}};
struct Commit { tx: Option<Tx>, spins: u8 }
#[linear(check)]
impl Commit {
    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Res> {
        if self.spins == 0 { return Poll::Ready(work()); }
        self.spins -= 1;
        cx.waker().wake_by_ref();
        Poll::Pending
    }
}
#[linear(check)]
impl Future for Commit {
    type Output = Res;
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Res> {
        ready!(self.poll_ready(cx))?;
        let tx = self.tx.take().expect("polled after completion");
        Poll::Ready(tx.try_commit())
    }
}
#[linear(check)]
impl Drop for Commit { fn drop(&mut self) { self.tx.take().map(Tx::rollback); } }
#[linear]
fn case() { drive(Commit { tx: Some(begin()), spins: 2 }) }

//# accept poll_forward_buffered
use std::task::Poll;
#[linear(inherit)]
struct Forward { source: Vec<Tx>, buffered: Option<Tx> }
#[linear]
fn poll_send(tx: Tx) -> Result<(), Tx> { if flip() { Err(tx) } else { tx.commit(); Ok(()) } }
#[linear]
impl Forward {
    fn poll(self: std::pin::Pin<&mut Self>) -> Poll<()> {
        let this = self.get_mut();
        loop {
            let item = match this.buffered.take().or_else(|| this.source.pop()) {
                Some(item) => item,
                None => return Poll::Ready(()),
            };
            if let Err(item) = poll_send(item) {
                this.buffered = Some(item);
                return Poll::Pending;
            }
        }
    }
}
#[linear]
fn case() {
    let mut f = Forward { source: many(), buffered: None };
    while std::pin::Pin::new(&mut f).poll().is_pending() {}
    assert!(f.buffered.is_none() && f.source.is_empty());
}

//# accept pipeline_partition_sort
#[linear]
fn case() {
    let mut all: Vec<Tx> = std::iter::repeat_with(begin).take(3).chain(maybe()).collect();
    all.iter_mut().filter(|_| flip()).for_each(Tx::exec);
    all.sort_by_key(|t| std::cmp::Reverse(t.peek()));
    let (dirty, clean): (Vec<_>, Vec<_>) = all.into_iter().inspect(look).partition(|t| t.id > 1);
    let failures: Vec<Fail> = dirty.into_iter().map(Tx::try_commit).filter_map(Result::err).collect();
    let ids: Vec<u32> = clean
        .into_iter()
        .flat_map(|t| { let (a, b) = t.split(); [a, b] })
        .map(|t| { let id = t.id; t.rollback(); id })
        .collect();
    record(failures.len() + ids.len());
}

//# accept pipeline_filter_map_open
#[linear]
fn case() {
    let hosts = ["a", "b", "c"];
    let mut conns: Vec<(&str, Tx)> = hosts
        .iter()
        .filter_map(|h| match try_begin() { Ok(tx) => Some((*h, tx)), Err(_) => { record(h); None } })
        .collect();
    if let Some(i) = conns.iter().position(|(h, _)| *h == "b") { conns.swap_remove(i).1.rollback(); }
    for (_, tx) in conns.extract_if(.., |(_, tx)| tx.try_exec().is_err()) { tx.rollback() }
    let (names, txs): (Vec<_>, Vec<_>) = conns.into_iter().unzip();
    record(names.join(","));
    for (n, tx) in (0..).zip(txs) { tx.commit_with(n) }
}

//# accept unit_test_asserts
#[linear]
fn reserve(stock: &mut u32, n: u32) -> Result<Tx, String> {
    *stock = stock.checked_sub(n).ok_or_else(|| format!("only {stock} left"))?;
    Ok(begin())
}
#[linear]
fn case() {
    let mut stock = 3;
    let first = reserve(&mut stock, 2).expect("in stock");
    assert_eq!(first.peek(), 1, "fresh: {first:?}");
    assert!(reserve(&mut stock, 2).is_err());
    assert_eq!(reserve(&mut stock, 5).unwrap_err(), "only 1 left");
    assert!(matches!(reserve(&mut stock, 9), Err(e) if e.contains("left")));
    let mut slot = Some(first);
    assert!(slot.take().unwrap().commit_ok());
    assert!(slot.take().is_none());
}

//# reject conn_begin_twice errors=1
#[linear(inherit)]
struct Conn { tx: Option<Tx>, depth: u32 }
#[linear]
impl Conn {
    fn start(&mut self) {
        if self.depth > 3 { return; }
        self.depth += 1;
        self.tx = Some(begin()); //~
    }
    fn close(self) { if let Some(tx) = self.tx { tx.commit() } }
}
#[linear]
fn case() { let mut c = Conn { tx: None, depth: 0 }; c.start(); c.start(); c.close(); }

//# reject session_take_question errors=1
#[linear(inherit)]
struct Session { tx: Option<Tx> }
#[linear]
impl Session {
    fn run(&mut self) -> Res {
        let mut tx = self.tx.take().unwrap_or_else(begin);
        tx.try_exec()?; //~
        self.tx = Some(tx);
        Ok(())
    }
}
#[linear]
fn case() { let mut s = Session { tx: None }; let _ = s.run(); s.tx.map(consume); }

//# reject session_close_forgets_half errors=1
#[linear(inherit)]
struct Proxy { client: Option<Tx>, upstream: Option<Tx> }
#[linear]
impl Proxy {
    fn close(self) {
        match (self.client, self.upstream) {
            (Some(c), Some(u)) => { c.commit(); u.commit() }
            (Some(c), None) => c.rollback(),
            _ => {} //~
        }
    }
}
#[linear]
fn case() { Proxy { client: maybe(), upstream: maybe() }.close() }

//# reject session_filter_stale errors=1
#[linear(inherit)]
struct Cache { conn: Option<Tx> }
#[linear]
impl Cache {
    fn checkout(&mut self) -> Tx {
        self.conn.take().filter(|c| c.peek() > 1).unwrap_or_else(begin) //~
    }
}
#[linear]
fn case() {
    let mut c = Cache { conn: maybe() };
    c.checkout().commit();
    c.conn.map(consume);
}

//# reject fsm_wildcard_reset errors=1
#[linear(inherit)]
enum State { Idle, Busy(Tx), Draining(Tx) }
enum Event { Start, Drain, Reset }
#[linear]
fn on(state: State, ev: Event) -> State {
    match (state, ev) {
        (State::Idle, Event::Start) => State::Busy(begin()),
        (State::Busy(t), Event::Drain) => State::Draining(t),
        (State::Busy(t), Event::Reset) => { t.rollback(); State::Idle }
        (_, Event::Reset) => State::Idle, //~
        (s, _) => s,
    }
}
#[linear]
fn case() {
    let s = [Event::Start, Event::Drain, Event::Reset].into_iter().fold(State::Idle, on);
    match s { State::Busy(t) | State::Draining(t) => t.commit(), State::Idle => {} }
}

//# reject fsm_if_let_replace errors=1
#[linear(inherit)]
enum Link { Down, Handshake(Tx), Up(Tx) }
#[linear]
impl Link {
    fn established(&mut self) {
        if let Link::Handshake(t) = std::mem::replace(self, Link::Down) { //~
            *self = Link::Up(t);
        }
    }
    fn close(self) { match self { Link::Handshake(t) | Link::Up(t) => t.commit(), Link::Down => () } }
}
#[linear]
fn case() { let mut l = Link::Handshake(begin()); l.established(); l.established(); l.close() }

//# reject fsm_error_overwrites errors=1
#[linear(inherit)]
enum Phase { Running(Tx), Failed(Fail) }
#[linear(inherit)]
struct Runner { phase: Phase }
#[linear]
impl Runner {
    fn tick(&mut self) {
        if let Phase::Running(tx) = &mut self.phase {
            if let Err(e) = tx.try_exec() {
                self.phase = Phase::Failed(e); //~
            }
        }
    }
}
#[linear]
fn case() {
    let mut r = Runner { phase: Phase::Running(begin()) };
    r.tick();
    match r.phase { Phase::Running(t) => t.commit(), Phase::Failed(_) => {} }
}

//# reject linear_enum_rest errors=1
#[linear]
enum Payment { Quoted(u32), Held { amount: u32, hold: Tx } }
#[linear]
impl Payment {
    fn cancel(self) -> u32 {
        match self {
            Payment::Quoted(n) => n,
            Payment::Held { amount, .. } => amount, //~
        }
    }
}
#[linear]
fn case() { Payment::Held { amount: 3, hold: begin() }.cancel(); }

//# reject pending_retain_timeouts errors=1
use std::collections::HashMap;
#[linear(inherit)]
struct Pending { deadline: u32, reply: Tx }
#[linear(inherit)]
struct Table { map: HashMap<u32, Pending> }
#[linear]
impl Table {
    fn sweep(&mut self, now: u32) {
        self.map.retain(|_, p| p.deadline > now); //~
    }
    fn close(self) { for p in self.map.into_values() { p.reply.rollback() } }
}
#[linear]
fn case() {
    let mut t = Table { map: HashMap::from([(1, Pending { deadline: 1, reply: begin() })]) };
    t.sweep(2);
    t.close();
}

//# reject pending_or_insert errors=1
use std::collections::BTreeMap;
#[linear]
fn register(waiting: &mut BTreeMap<String, Tx>, user: &str, reply: Tx) {
    waiting.entry(user.to_string()).or_insert(reply); //~
}
#[linear]
fn case() {
    let mut waiting = BTreeMap::new();
    register(&mut waiting, "ada", begin());
    register(&mut waiting, "ada", begin());
    for (_, r) in waiting { r.commit() }
}

//# reject pending_remove_on_send_error errors=1
use std::collections::HashMap;
#[linear]
fn send(pending: &mut HashMap<u32, Tx>, id: u32, reply: Tx) -> Res {
    if let Some(old) = pending.insert(id, reply) { old.rollback() }
    work().inspect_err(|_| {
        pending.remove(&id); //~
    })
}
#[linear]
fn case() {
    let mut p = HashMap::new();
    let _ = send(&mut p, 1, begin());
    p.into_values().for_each(consume);
}

//# reject queue_budget_pop_first errors=1
use std::collections::VecDeque;
#[linear]
fn run_some(queue: &mut VecDeque<Tx>, mut budget: u32) {
    while let Some(job) = queue.pop_front() {
        if budget == 0 { break; } //~
        budget -= 1;
        job.commit();
    }
}
#[linear]
fn case() {
    let mut q = VecDeque::from(many());
    run_some(&mut q, 1);
    for j in q { j.rollback() }
}

//# reject ring_evicts_oldest errors=1
use std::collections::VecDeque;
#[linear(inherit)]
struct Backlog<T> { items: VecDeque<T>, cap: usize }
#[linear]
impl Backlog<Tx> {
    fn push(&mut self, t: Tx) {
        if self.items.len() == self.cap { self.items.pop_front(); } //~
        self.items.push_back(t);
    }
}
#[linear]
fn case() {
    let mut b = Backlog { items: VecDeque::new(), cap: 1 };
    for t in many() { b.push(t) }
    b.items.into_iter().for_each(consume);
}

//# reject pool_resize errors=1
#[linear(inherit)]
struct Pool { idle: Vec<Tx>, max: usize }
#[linear]
impl Pool {
    fn set_max(&mut self, max: usize) {
        self.max = max;
        let closed = self.idle.drain(max..).count(); //~
        record(closed);
    }
}
#[linear]
fn case() { let mut p = Pool { idle: many(), max: 2 }; p.set_max(1); for c in p.idle { c.commit() } }

//# reject batch_try_for_each errors=1
#[linear(inherit)]
struct Batch { rows: Vec<Tx> }
#[linear]
impl Batch {
    fn flush(&mut self) -> Res {
        self.rows.drain(..).try_for_each(|r| r.try_commit()) //~
    }
}
#[linear]
fn case() {
    let mut b = Batch { rows: many() };
    let _ = b.flush();
    for r in b.rows { r.rollback() }
}

//# reject batch_tail_forgotten errors=1
#[linear]
fn import(rows: u32) {
    let mut chunk = Vec::new(); //~
    for _ in 0..rows {
        chunk.push(begin());
        if chunk.len() == 2 {
            for t in chunk.drain(..) { t.commit() }
        }
    }
}
#[linear]
fn case() { import(3) }

//# reject retry_continue errors=1
#[linear]
fn save() -> Res {
    for _ in 0..3 {
        let mut tx = try_begin()?;
        match tx.try_exec() {
            Ok(()) => return tx.try_commit(),
            Err(_) if flip() => continue, //~
            Err(e) => { tx.rollback(); return Err(e) }
        }
    }
    Err(Fail)
}
#[linear]
fn case() { let _ = save(); }

//# reject builder_replaces_tx errors=1
#[linear]
struct Query { tx: Tx, sql: String, limit: u32 }
#[linear]
impl Query {
    fn new(sql: &str) -> Self { Query { tx: begin(), sql: sql.into(), limit: 0 } }
    fn within(self, tx: Tx) -> Self {
        Self { tx, ..self } //~
    }
    fn run(self) { record(self.sql); self.tx.commit_with(self.limit) }
}
#[linear]
fn case() { Query::new("select").within(begin()).run() }

//# reject merge_forgets_other errors=1
#[linear]
struct Segment { tx: Tx, bytes: Vec<u8> }
#[linear]
impl Segment {
    fn concat(mut self, other: Segment) -> Segment {
        let Segment { bytes, .. } = other; //~
        self.bytes.extend(bytes);
        self
    }
    fn seal(self) -> Vec<u8> { self.tx.commit(); self.bytes }
}
#[linear]
fn case() { Segment { tx: begin(), bytes: vec![1] }.concat(Segment { tx: begin(), bytes: vec![2] }).seal(); }

//# reject encoder_second_field errors=1
#[linear]
struct Archive { data: Tx, index: Tx, entries: u32 }
#[linear]
impl Archive {
    fn count(&self) -> u32 { self.entries }
    fn finish(self) -> Res<u32> {
        let n = self.count();
        self.data.try_commit()?; //~
        self.index.try_commit()?;
        Ok(n)
    }
}
#[linear]
fn case() { let _ = Archive { data: begin(), index: begin(), entries: 0 }.finish(); }

//# reject module_constructor_order errors=1
#[linear]
mod replica {
    use super::*;
    #[linear]
    pub struct Pair { primary: Tx, mirror: Tx }
    pub fn open() -> Res<Pair> {
        Ok(Pair {
            primary: try_begin()?,
            mirror: try_begin()?, //~
        })
    }
    pub fn close(Pair { primary, mirror }: Pair) { primary.commit(); mirror.commit() }
}
#[linear]
fn case() { if let Ok(p) = replica::open() { replica::close(p) } }

//# reject trait_generic_skip errors=1
use linear_core::Linear;
#[linear]
trait Delivery { fn duplicate(&self) -> bool; fn ack(self); }
#[linear]
impl Delivery for Tx { fn duplicate(&self) -> bool { flip() } fn ack(self) { self.commit() } }
#[linear]
fn handle<D, I>(inbox: I) where D: Delivery + Linear, I: IntoIterator<Item = D> {
    for d in inbox.into_iter().filter(|d| !d.duplicate()) { //~
        d.ack();
    }
}
#[linear]
fn case() { handle(many()) }

//# reject fallback_early_ok errors=1
#[linear(fallback = discard)]
struct Staged { rows: u32 }
#[linear]
impl Staged { fn publish(self) { record(self.rows) } fn discard(&mut self) { record("discarded") } }
#[linear]
fn sync(input: &str) -> anyhow::Result<()> {
    let mut s = Staged { rows: 0 };
    s.rows = input.parse()?;
    if s.rows == 0 {
        return Ok(()); //~
    }
    s.publish();
    Ok(())
}
#[linear]
fn case() { let _ = sync("0"); }

//# reject std_send_map_err errors=1
use std::sync::mpsc::{self, Sender};
struct Handle { to: Sender<Tx> }
#[linear(check)]
impl Handle {
    fn submit(&self, job: Tx) -> anyhow::Result<()> {
        self.to.send(job).map_err(|_| anyhow::anyhow!("worker is gone")) //~
    }
}
#[linear]
fn case() {
    let (to, rx) = mpsc::channel();
    drop(rx);
    let _ = Handle { to }.submit(begin());
}

//# reject tokio_oneshot_reply_ignored feature=tokio errors=1
use tokio::sync::{mpsc, oneshot};
#[linear]
async fn lender(mut requests: mpsc::Receiver<oneshot::Sender<Tx>>) {
    while let Some(reply) = requests.recv().await {
        if reply.send(begin()).is_err() { //~
            record("caller went away");
        }
    }
}
#[linear]
fn case() {
    let (tx, rx) = mpsc::channel(1);
    tx.try_send(oneshot::channel().0).unwrap();
    drop(tx);
    drive(lender(rx));
}

//# reject tokio_worker_stops_on_error feature=tokio errors=1
use tokio::sync::mpsc;
#[linear]
async fn writer(mut rx: mpsc::UnboundedReceiver<Tx>) -> Res {
    while let Some(tx) = rx.recv().await {
        tx.try_commit()?; //~
    }
    Ok(())
}
#[linear]
fn case() {
    let (tx, rx) = mpsc::unbounded_channel();
    for t in many() { tx.send(t).unwrap() }
    drop(tx);
    drive(writer(rx));
}

//# reject poll_ready_after_take errors=1
use std::task::{Poll, ready};
#[linear(inherit)]
struct Sink { slot: Option<Tx> }
fn poll_capacity() -> Poll<()> { if flip() { Poll::Pending } else { Poll::Ready(()) } }
#[linear]
impl Sink {
    fn poll_flush(&mut self) -> Poll<Res> {
        if let Some(item) = self.slot.take() {
            ready!(poll_capacity()); //~
            item.try_commit()?;
        }
        Poll::Ready(Ok(()))
    }
}
#[linear]
fn case() { let mut s = Sink { slot: Some(begin()) }; while s.poll_flush().is_pending() {} s.slot.map(consume); }

//# reject pipeline_best_of errors=1
#[linear]
fn fastest(replicas: u32) -> Option<Tx> {
    (0..replicas)
        .filter_map(|_| try_begin().ok())
        .min_by_key(|c| c.peek()) //~
}
#[linear]
fn case() {
    match fastest(3) {
        Some(c) => c.commit(),
        None => record("no replica"),
    }
}

//# reject unit_test_is_ok errors=1
#[linear]
fn login(user: &str) -> Result<Tx, String> {
    if user.is_empty() { return Err("no user".into()); }
    Ok(begin())
}
#[linear]
fn case() {
    let session = login("ada").unwrap();
    assert_eq!(session.peek(), 1);
    session.commit();
    assert!(login("bob").is_ok()); //~
}
