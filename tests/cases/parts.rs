// By-value methods as people write them, and patterns that take apart a value other than `self`.

//# accept finish_calls_borrowing_helper_first
#[linear] struct Enc { tx: Tx, buf: Vec<u8> }
#[linear] impl Enc {
    fn flush(&mut self) -> Res { self.buf.clear(); self.tx.try_exec() }
    fn finish(mut self) -> Res { let r = self.flush(); self.tx.commit(); r }
}
#[linear] fn case() -> Res { Enc { tx: begin(), buf: vec![1] }.finish() }

//# accept field_step_in_owned_self
#[linear] struct Job { tx: Tx, n: u32 }
#[linear] impl Job {
    fn advance(mut self) -> Self { self.tx = self.tx.step(); self.n += 1; self }
    fn end(self) { self.tx.commit() }
}
#[linear] fn case() { Job { tx: begin(), n: 0 }.advance().end() }

//# accept builder_update_steps_linear_field
#[linear] struct Job { tx: Tx, n: u32 }
#[linear] impl Job {
    fn advance(self) -> Self { Self { tx: self.tx.step(), ..self } }
    fn end(self) { self.tx.commit() }
}
#[linear] fn case() { Job { tx: begin(), n: 0 }.advance().end() }

//# accept async_methods_with_fallback
#[linear(fallback = abort)] struct Up { tx: Tx }
#[linear] impl Up {
    async fn write(&mut self) -> Res { pause().await; self.tx.try_exec() }
    async fn complete(mut self) -> Res { self.write().await?; self.tx.try_commit() }
    fn abort(self) { self.tx.rollback() }
}
#[linear] async fn upload() -> Res { let mut u = Up { tx: begin() }; for _ in 0..2 { u.write().await?; } u.complete().await }
fn case() { drive(upload()) }

//# accept merge_destructures_other
#[linear] struct Coin(u64);
#[linear] impl Coin { fn value(self) -> u64 { self.0 } fn merge(&mut self, other: Self) { let Self(n) = other; self.0 += n } }
#[linear] fn case() { let mut c = Coin(1); c.merge(Coin(2)); c.value(); }

//# reject advice_names_dismantle errors=1
#[linear] struct Open { tx: Tx }
#[linear] fn inner(open: Open) -> Tx { open.tx } //~ dismantle
fn case() {}

//# accept patterns_on_another_value_of_the_type
#[linear] struct Job<T> { tx: Tx, tag: T }
#[linear] impl<T: Copy> Job<T> {
    fn new(tag: T) -> Self { Self { tx: begin(), tag } }
    fn join(self, other: Self) -> Self { let Self { tx, .. } = other; tx.commit(); self }
    fn join_other<U>(&mut self, other: Job<U>) { let Job { mut tx, .. } = other; tx.exec(); tx.commit() }
    fn by_parameter(Self { tx, tag }: Self) -> T { tx.commit(); tag }
    fn all(jobs: Vec<Self>) { for Self { tx, .. } in jobs { tx.commit() } }
    fn each(jobs: Vec<Self>) { jobs.into_iter().for_each(|Self { tx, .. }| tx.commit()) }
    fn some(job: Option<Self>) { if let Some(Self { tx, .. }) = job { tx.commit() } }
    fn fresh(tag: T) { let Self { tx, .. } = Self::new(tag); tx.commit() }
    fn on_each_path(job: Self) {
        if flip() { let Self { tx, .. } = job; return tx.rollback() }
        if flip() { let Self { tx, .. } = job; tx.commit() } else { Self::by_parameter(job); }
    }
}
#[linear] fn case() {
    let mut job = Job::new(1).join(Job::new(2));
    job.join_other(Job::new("other"));
    Job::by_parameter(job); Job::all(vec![Job::new(1)]); Job::each(vec![Job::new(1)]); Job::some(Some(Job::new(1)));
    Job::fresh(1); Job::on_each_path(Job::new(1));
}

//# accept queue_of_the_type_runs_out
#[linear] struct Coin(u64);
#[linear] impl Coin { fn sum(mut all: Vec<Self>) -> u64 { let mut sum = 0; while let Some(Self(n)) = all.pop() { sum += n } sum } }
fn case() { assert_eq!(Coin::sum(vec![Coin(1), Coin(2)]), 3) }

//# accept patterns_that_only_look
#[linear] struct Coin { value: u64, name: String }
#[linear] impl Coin {
    fn new(value: u64) -> Self { Self { value, name: "coin".into() } }
    fn spend(self) -> u64 { self.value }
    fn total(all: &[Self]) -> u64 { let mut sum = 0; for Self { value, .. } in all { sum += value } sum }
    fn rename(all: &mut Vec<Self>) { if let Some(Self { name, .. }) = all.last_mut() { name.push('s') } }
    fn look_first(other: Self) -> u64 { let Self { value, .. } = other; value + other.spend() }
    fn look_in_a_loop(other: Self) -> u64 { loop { if flip() == false { return other.spend() } let Self { value, .. } = other; } }
    fn look_in_an_operand(other: Self) -> u64 { (match other { Self { value, .. } => value }) + other.spend() }
    fn is_same(&self, other: &Self) -> bool { match (self, other) { (Self { value: a, .. }, Self { value: b, .. }) => a == b } }
}
#[linear] fn case() {
    let mut all = vec![Coin::new(2)];
    Coin::rename(&mut all);
    assert_eq!((Coin::total(&all), all[0].name.as_str(), all[0].is_same(&all[0])), (2, "coins", true));
    assert_eq!(Coin::look_first(Coin::new(1)) + Coin::look_in_a_loop(Coin::new(1)) + Coin::look_in_an_operand(Coin::new(1)), 5);
    for coin in all { coin.spend(); }
}

//# accept state_and_event_in_a_tuple
#[linear] enum State { Idle, Open(Tx), Done { code: u8 } }
#[linear] impl State {
    fn on(self, event: u8) -> Self {
        match (self, event) {
            (Self::Idle, 0) => Self::Open(begin()),
            (Self::Open(tx), 1) => { tx.commit(); Self::Done { code: 1 } }
            (Self::Idle | Self::Done { .. }, 2) => Self::Idle,
            (state, _) => state,
        }
    }
    fn run(mut state: Self) -> u8 {
        loop {
            state = match state {
                State::Idle => State::Open(begin()),
                State::Open(tx) => { tx.commit(); State::Done { code: 2 } }
                State::Done { code } => return code,
            };
        }
    }
}
#[linear] fn case() { State::run(State::Idle.on(pick()).on(pick())); }

//# accept any_type_of_a_module
#[linear] mod desk {
    use super::*;
    #[linear] pub struct Ticket<'a, T> { id: &'a str, tx: Tx, extra: T }
    #[linear] pub enum Reply { Later(Tx), Now }
    #[linear] pub struct Holder { reply: Reply, count: u8 }
    pub fn issue() -> Ticket<'static, u8> { Ticket { id: "a", tx: begin(), extra: 1 } }
    pub fn redeem<T>(ticket: Ticket<'_, T>) -> &str { let Ticket { id, tx, .. } = ticket; tx.commit(); id }
    pub fn peek<'a, T>(all: &[Ticket<'a, T>]) -> Option<&'a str> { let Ticket { id, .. } = all.first()?; Some(id) }
    pub fn reply() -> Reply { if flip() { Reply::Later(begin()) } else { Reply::Now } }
    #[linear] pub fn with_its_own_attribute() { match reply() { Reply::Later(tx) => tx.commit(), Reply::Now => {} } }
    pub fn with_a_cfg() { #[cfg(any())] nothing(); let Ticket { tx, .. } = issue(); tx.commit() }
    pub fn nested(holder: Holder) { match holder { Holder { reply: Reply::Later(tx), .. } => tx.commit(), Holder { reply: Reply::Now, .. } => {} } }
    impl Holder {
        pub fn new() -> Self { Self { reply: reply(), count: 0 } }
        pub fn close(self) -> u8 { match self.reply { Reply::Later(tx) => tx.commit(), Reply::Now => {} } self.count }
    }
}
linear_fn! {
    #[linear] struct Seal;
    fn lift(seal: Seal) { let Seal = seal; }
}
#[linear] fn case() {
    desk::redeem(desk::issue()); desk::peek::<u8>(&[]); desk::with_its_own_attribute(); desk::with_a_cfg();
    desk::nested(desk::Holder::new()); desk::Holder::new().close(); lift(Seal);
}

//# reject fields_of_another_value_must_be_consumed errors=3
#[linear] struct Job { tx: Tx, count: u8 }
#[linear] impl Job {
    fn left_behind(other: Self) -> u8 {
        let Self { count, .. } = other; //~ not consumed
        count
    }
    fn unused(other: Self) {
        let Self { tx, .. } = other; //~ `tx`
    }
    fn only_read(other: Self) -> u8 { other.count } //~ `other`
}
fn case() {}

//# runs another_value_drops_in_rusts_order
macro_rules! both { ($($module:ident $(#[$ty:meta])* / $(#[$code:meta])*;)*) => {$(mod $module {
    use super::*;
    $(#[$ty])* pub struct It { pub a: Loud, pub b: Loud }
    $(#[$code])* impl It {
        pub fn run(first: Loud, other: Self, last: Loud) {
            let local = Loud("local");
            { let Self { a, .. } = other; record("inner"); }
            let Self { b, .. } = It { a: Loud("temporary a"), b: Loud("temporary b") };
            record("end");
        }
    }
    pub fn events() -> String { It::run(Loud("first"), It { a: Loud("a"), b: Loud("b") }, Loud("last")); recorded() }
})*}}
both! { plain / ; ours #[linear] / #[linear]; inherits #[linear(inherit)] / #[linear]; }
fn case() { assert_eq!(ours::events(), plain::events()); assert_eq!(inherits::events(), plain::events()); }

//# runs pattern_on_the_way_to_an_error_falls_back
#[linear(fallback = abort)] enum Upload { Empty, Full(u8) }
#[linear] impl Upload {
    fn abort(&mut self) { record("abort") }
    fn size(upload: Self) -> Res<u8> { match upload { Self::Empty => Err(Fail), Self::Full(size) => Ok(size) } }
}
fn case() {
    assert!(Upload::size(Upload::Full(1)).is_ok());
    assert_eq!(recorded(), "");
    assert!(Upload::size(Upload::Empty).is_err());
    assert_eq!(recorded(), "abort");
}

//# accept arm_that_names_and_tests_the_whole
#[linear] enum Order { Draft(Vec<u8>), Paid(Tx) }
#[linear] impl Order {
    fn pay(self) -> Self { match self { Order::Draft(_) => Order::Paid(begin()), paid @ Order::Paid(_) => paid } }
    fn ship(self) { if let Self::Paid(tx) = self { tx.commit() } }
}
#[linear] fn case() { Order::Draft(vec![]).pay().pay().ship() }

//# accept field_that_is_used_again_was_only_borrowed
#[linear(fallback = abandon)] struct Writer<W: std::io::Write> { out: W }
#[linear] impl<W: std::io::Write> Writer<W> {
    fn abandon(&mut self) { record("abandoned") }
    fn spill(&mut self) -> std::io::Result<()> { Ok(()) }
    fn finish(mut self) -> std::io::Result<W> { self.spill()?; self.out.write_all(&[0])?; self.out.flush()?; Ok(self.out) }
    fn close(mut self) -> std::io::Result<W> {
        for _ in 0..2 { self.out.write_all(&[0])?; }
        Ok(self.out)
    }
}
fn case() {
    assert!(Writer { out: Vec::new() }.finish().is_ok() && Writer { out: Vec::new() }.close().is_ok());
    assert_eq!(recorded(), "");
    assert!(Writer { out: &mut [0; 0][..] }.finish().is_err() && Writer { out: &mut [0; 1][..] }.close().is_err());
    assert_eq!(recorded(), "abandoned, abandoned");
}

//# accept field_that_is_moved_before_a_way_out
#[linear] struct Job { tx: Tx, name: String }
#[linear] impl Job {
    fn by_return(self) { if flip() { return self.tx.commit() } self.tx.rollback() }
    fn by_a_call(self) { if flip() { self.tx.commit(); fatal() } self.tx.rollback() }
    fn by_assignment(mut self) { self.tx.commit(); self.tx = begin(); self.tx.commit() }
    fn by_a_borrow(self) -> usize { let name = self.name.as_str(); self.tx.commit(); name.len() + self.name.len() }
}
fn case() {
    let job = || Job { tx: begin(), name: String::new() };
    job().by_return(); job().by_assignment(); job().by_a_borrow(); job().by_a_call();
}

//# runs pattern_that_only_copies_leaves_the_fallback
#[linear(fallback = abort)] struct Upload { size: u32, name: String }
#[linear] impl Upload {
    fn abort(&mut self) { record("abort") }
    fn fails(it: Self) -> Res<Self> { match it { Self { size: 0, .. } => Ok(it), Self { size, .. } => { record(size); Err(Fail) } } }
    fn panics(it: Self) -> Self { match it { Self { size: 0, .. } => it, Self { size, .. } => panic!("{size}") } }
    fn moves(it: Self) -> Result<(), String> { let Self { name, .. } = it; Err(name) }
}
fn case() {
    let upload = || Upload { size: 1, name: String::new() };
    assert!(Upload::fails(upload()).is_err() && std::panic::catch_unwind(|| Upload::panics(upload())).is_err());
    assert!(Upload::moves(upload()).is_err());
    assert_eq!(recorded(), "1, abort, abort");
}

//# accept patterns_that_are_not_what_they_seem
#[linear(inherit)] struct Pair<T> { first: T, name: String }
#[linear] impl<T> Pair<T> { fn lent(pair: Self) -> T { let name = &pair.name; let Self { first, .. } = pair; record(name); first } }
#[linear(inherit)] #[derive(PartialEq)] enum Maybe<T> { No, Yes(T) }
#[linear] impl Maybe<u8> {
    const Z: Self = Maybe::Yes(0);
    fn constant(it: Self) -> u8 { match it { Self::Z => 9, Self::Yes(n) => n, Self::No => 0 } }
}
enum Event { Note(u8), Quiet }
#[linear] struct Note { n: u8 }
#[linear] impl Note {
    fn shadowed() -> u8 { struct Note { k: u8 } let Note { k } = Note { k: 1 }; k }
    fn imported(event: Event) -> u8 { use Event::*; match event { Note(n) => n, Quiet => 0 } }
    fn by_a_macro(it: Self) -> Self { macro_rules! back { () => { it } } let Self { n } = it; back!() }
}
fn case() { assert_eq!(Maybe::constant(Maybe::Yes(0)), 9) }
