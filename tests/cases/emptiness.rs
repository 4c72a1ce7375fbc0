// Places that are known to be empty, and what ends that knowledge.

//# accept field_lazy_init
#[linear(inherit)] struct Conn { tx: Option<Tx> }
#[linear] impl Conn {
    fn exec(&mut self) {
        if self.tx.is_none() { self.tx = Some(begin()); }
        self.tx.as_mut().unwrap().exec();
    }
    fn close(self) { if let Some(tx) = self.tx { tx.commit() } }
}
#[linear] fn case() { let mut c = Conn { tx: None }; c.exec(); c.exec(); c.close(); }

//# accept field_take_then_put_back
#[linear(inherit)] struct Conn { tx: Option<Tx> }
#[linear] impl Conn {
    fn advance(&mut self) {
        if let Some(tx) = self.tx.take() { self.tx = Some(tx.step()); }
    }
    fn close(self) { if let Some(tx) = self.tx { tx.commit() } }
}
#[linear] fn case() { let mut c = Conn { tx: maybe() }; c.advance(); c.close(); }

//# accept state_machine_replace_then_assign
#[linear(inherit)] enum State { Idle, Open(Tx), Done }
#[linear(inherit)] struct Machine { state: State }
#[linear] impl Machine {
    fn tick(&mut self) {
        self.state = match std::mem::replace(&mut self.state, State::Done) {
            State::Idle => State::Open(begin()),
            State::Open(tx) => { tx.commit(); State::Done }
            State::Done => State::Done,
        };
    }
    fn stop(self) { if let State::Open(tx) = self.state { tx.rollback() } }
}
#[linear] fn case() { let mut m = Machine { state: State::Idle }; while flip() { m.tick() } m.stop() }

//# accept state_machine_assign_in_unit_arm
#[linear(inherit)] enum State { Idle, Open(Tx) }
#[linear] impl State {
    fn start(&mut self) {
        match self { State::Idle => *self = State::Open(begin()), State::Open(tx) => tx.exec() }
    }
    fn stop(self) { match self { State::Open(tx) => tx.commit(), State::Idle => {} } }
}
#[linear] fn case() { let mut s = State::Idle; s.start(); s.start(); s.stop() }

//# accept field_take_in_by_value_close
#[linear(inherit)] struct Conn { name: String, tx: Option<Tx> }
#[linear] impl Conn {
    fn close(mut self) { if let Some(tx) = self.tx.take() { tx.commit() } }
}
#[linear] fn case() { Conn { name: "a".into(), tx: maybe() }.close(); }

//# accept queue_while_let_pop_local
use std::collections::VecDeque;
#[linear] fn case() {
    let mut q: VecDeque<Tx> = many().into();
    while let Some(tx) = q.pop_front() { if flip() { q.push_back(tx.step()) } else { tx.commit() } }
}

//# accept early_return_if_empty
#[linear] fn flush(batch: Vec<Tx>) {
    if batch.is_empty() { return; }
    for tx in batch { tx.commit() }
}
#[linear] fn case() { flush(many()); flush(vec![]) }

//# accept pending_insert_assert_none
use std::collections::HashMap;
#[linear] fn register(m: &mut HashMap<u32, Tx>, id: u32, tx: Tx) {
    assert!(m.insert(id, tx).is_none(), "duplicate id");
}
#[linear] fn case() { let mut m = HashMap::new(); register(&mut m, 1, begin()); m.into_values().for_each(consume) }

//# accept test_assert_is_err
#[linear] fn open(name: &str) -> Res<Tx> { if name.is_empty() { Err(Fail) } else { Ok(begin()) } }
#[linear] fn case() { assert!(open("").is_err()); open("a").unwrap().commit() }

//# reject refilled_by_a_call errors=1
#[linear(inherit)] struct Conn { tx: Option<Tx> }
#[linear] impl Conn {
    fn ensure(&mut self) { self.tx.get_or_insert_with(begin); }
    fn rotate(&mut self) {
        if let Some(old) = self.tx.take() { old.commit() }
        self.ensure();
        self.tx = Some(begin()); //~ overwritten
    }
}
#[linear] fn case() { let mut c = Conn { tx: None }; c.rotate(); c.tx.map(Tx::commit); }

//# reject refilled_by_the_right_hand_side errors=1
fn refill(slot: &mut Option<Tx>) -> Tx { *slot = Some(begin()); begin() }
#[linear] fn case() {
    let mut slot = maybe();
    if slot.is_none() {
        slot = Some(refill(&mut slot)); //~ overwritten
    }
    slot.map(Tx::commit);
}

//# reject queue_left_by_break errors=1
#[linear] fn case() {
    let mut all = many(); //~ `all`
    while let Some(tx) = all.pop() { tx.commit(); if flip() { break } }
}

//# reject own_method_named_like_stds errors=1
#[linear(inherit)] struct Two(Option<Tx>, Option<Tx>);
impl Two { fn take(&mut self) -> Option<Tx> { self.0.take() } }
#[linear] fn case() { let mut two = Two(maybe(), maybe()); two.take().map(Tx::commit); } //~ `two`

//# reject replaced_with_a_full_variant errors=1
#[linear(inherit)] enum State { Idle, Open(Tx) }
#[linear] fn end(state: State) { if let State::Open(tx) = state { tx.commit() } }
#[linear] fn case() {
    let mut state = State::Idle;
    end(std::mem::replace(&mut state, State::Open(begin())));
    state = State::Idle; //~ overwritten
    end(state);
}

//# accept slot_behind_a_reference
#[linear] fn renew(slot: &mut Option<Tx>) { slot.take().map(Tx::commit); *slot = Some(begin()); }
#[linear] fn fill(slot: &mut Option<Tx>) { if slot.is_some() { return } slot.replace(begin()); }
#[linear] fn fill_by_insert(slot: &mut Option<Tx>) -> &mut Tx { assert!(slot.is_none()); slot.insert(begin()) }
#[linear] fn fill_or_die(slot: &mut Option<Tx>) { if slot.is_some() { fatal() } *slot = Some(begin()); }
#[linear] fn offer(slot: &mut Option<Tx>, tx: Tx) { if slot.is_none() { slot.get_or_insert(tx); } else { tx.commit() } }
#[linear] fn case() {
    let mut slot = maybe();
    renew(&mut slot); fill(&mut slot); offer(&mut slot, begin());
    slot.take().map(Tx::commit);
    fill_by_insert(&mut slot).exec();
    if flip() { slot.take().map(Tx::commit); }
    fill_or_die(&mut slot);
    slot.take().map(Tx::commit);
}

//# accept slots_from_an_iterator_and_a_guard
#[linear] fn case() {
    let mut slots = [maybe(), None];
    for slot in slots.iter_mut() { if slot.is_none() { *slot = Some(begin()) } }
    for slot in &mut slots { match slot { None => *slot = Some(begin()), Some(tx) => tx.exec() } }
    slots.into_iter().flatten().for_each(consume);
    let lock = std::sync::Mutex::new(maybe());
    { let mut guard = lock.lock().unwrap(); guard.take().map(Tx::commit); *guard = Some(begin()); }
    lock.into_inner().unwrap().map(Tx::commit);
}

//# reject slot_overwritten_in_its_full_arm errors=2
#[linear] fn from_a_parameter(slot: &mut Option<Tx>) {
    match slot { Some(tx) => { tx.exec(); *slot = None } None => {} } //~ overwritten
}
#[linear] fn from_an_iterator(slots: &mut [Option<Tx>]) {
    for slot in slots { match slot { Some(tx) => { tx.exec(); *slot = None } None => {} } } //~ overwritten
}
fn case() {}

//# accept conditions_that_combine
#[linear] fn both(a: Option<Tx>, b: Vec<Tx>) {
    if a.is_none() && b.is_empty() { return }
    a.map(Tx::commit); b.into_iter().for_each(consume);
}
#[linear] fn either(a: Option<Tx>, b: Vec<Tx>) {
    if a.is_some() || !b.is_empty() { a.map(Tx::commit); b.into_iter().for_each(consume); }
}
#[linear] fn by_length(all: Vec<Tx>) { if all.len() > 0 { all.into_iter().for_each(consume) } }
#[linear] fn unwrapped(one: Option<Tx>) { if one.is_some() { one.unwrap().commit() } }
#[linear] fn failed(one: Res<Tx>) -> anyhow::Result<()> { if one.is_err() { anyhow::bail!("no") } one.unwrap().commit(); Ok(()) }
#[linear] fn case() { both(maybe(), many()); either(maybe(), vec![]); by_length(many()); unwrapped(maybe()); failed(try_begin()); }

//# reject conditions_that_show_too_little errors=4
#[linear] fn either(a: Option<Tx>) {
    if a.is_none() || flip() { return } //~ `a`
    a.map(Tx::commit);
}
#[linear] fn only_in_debug_builds(slot: &mut Option<Tx>) {
    debug_assert!(slot.is_none());
    *slot = Some(begin()); //~ overwritten
}
#[linear] fn linear_error(tx: Tx) {
    assert!(tx.try_step().is_err()); //~ not consumed
}
#[linear] fn refilled_by_the_next_test(slot: &mut Option<Tx>) {
    if slot.is_none() && slot.get_or_insert_with(begin).id > 0 { *slot = None } //~ overwritten
}
fn case() {}

//# accept temporaries_that_are_tested
use std::collections::HashMap;
#[linear] fn case() {
    let mut all = HashMap::new();
    if all.insert(1, begin()).is_some() { panic!("twice") }
    if all.insert(2, begin()).is_some() { fatal() }
    let old = all.insert(3, begin());
    assert!(old.is_none());
    assert!(matches!(all.remove(&4), None));
    for (_, tx) in all.drain() { tx.commit() }
    assert_eq!(all.len(), 0);
}

//# reject temporary_that_is_tested_and_full errors=2
#[linear] fn in_a_condition() -> Res {
    if maybe().is_some() { return Err(Fail) } //~ not consumed
    Ok(())
}
#[linear] fn in_a_guard() {
    match pick() { 0 if maybe().is_none() => {} _ => {} } //~ not consumed
}
fn case() {}

//# accept key_that_is_missing
use std::collections::HashMap;
#[linear] fn register(all: &mut HashMap<u32, Tx>, id: u32, tx: Tx) -> Result<(), Tx> {
    if all.contains_key(&id) { return Err(tx) }
    all.insert(id, tx);
    Ok(())
}
#[linear] fn renew(all: &mut HashMap<u32, Tx>, id: u32) {
    if let Some(old) = all.remove(&id) { old.commit() }
    all.insert(id, begin());
}
#[linear] fn case() {
    let mut all = HashMap::new();
    all.insert(1, begin());
    if let Err(tx) = register(&mut all, u32::from(pick()), begin()) { tx.commit() }
    renew(&mut all, 1);
    all.into_values().for_each(consume);
}

//# reject another_key_than_the_missing_one errors=3
use std::collections::HashMap;
#[linear] fn other(all: &mut HashMap<u32, Tx>, id: u32, other: u32) {
    if !all.contains_key(&id) { all.insert(other, begin()); } //~ expect_none
}
#[linear] fn changed(all: &mut HashMap<u32, Tx>, mut id: u32) {
    if !all.contains_key(&id) { id += 1; all.insert(id, begin()); } //~ expect_none
}
#[linear] fn not_empty(all: &mut HashMap<u32, Tx>, id: u32) {
    if !all.contains_key(&id) { all.clear() } //~ may drop
}
fn case() {}

//# accept queues_that_run_out
use std::collections::{BTreeMap, BinaryHeap, VecDeque};
#[linear] fn by_match(mut all: Vec<Tx>) { loop { match all.pop() { Some(tx) => tx.commit(), None => break } } }
#[linear] fn by_let_else(mut all: VecDeque<Tx>) { loop { let Some(tx) = all.pop_back() else { return }; tx.commit() } }
#[linear] fn by_question(mut all: Vec<Tx>) -> Option<()> { loop { all.pop()?.commit() } }
#[linear] fn by_test(mut all: Vec<Tx>) { while !all.is_empty() { all.remove(0).commit() } drop(all) }
#[linear] fn by_next(all: Vec<Tx>) { let mut all = all.into_iter().rev().peekable(); while let Some(tx) = all.next() { tx.commit() } }
#[linear] fn by_append(mut all: Vec<Tx>, to: &mut Vec<Tx>) { to.append(&mut all); all.len(); }
#[linear] fn by_swap(slot: &mut Option<Tx>) {
    let mut old = None;
    std::mem::swap(slot, &mut old);
    *slot = Some(begin());
    old.map(Tx::commit);
}
#[linear] fn case() -> Res {
    let mut kept = Vec::new();
    work()?;
    by_match(many()); by_let_else(many().into()); by_question(many()); by_test(many()); by_next(many());
    by_append(many(), &mut kept);
    let mut slot = maybe();
    by_swap(&mut slot);
    kept.extend(slot);
    kept.drain(..).for_each(consume);
    Ok(())
}

//# accept tasks_that_run_out feature=tokio
#[linear(allow(cancel))] async fn join(mut tasks: tokio::task::JoinSet<Tx>) {
    while let Some(tx) = tasks.join_next().await { tx.unwrap().commit() }
}
fn case() {}

//# reject queues_that_may_not_run_out errors=5
#[linear(inherit)] struct Batch(Vec<Tx>);
impl Batch { fn append(&mut self, from: &mut Vec<Tx>) { self.0.extend(from.pop()) } }
trait Ready { fn next(&mut self) -> Option<Tx>; }
impl Ready for Vec<Tx> { fn next(&mut self) -> Option<Tx> { self.pop_if(|tx| tx.id > 1) } }
#[linear] fn in_part(mut all: Vec<Tx>) { all.drain(1..).for_each(consume); } //~ `all`
#[linear] fn by_pattern(mut all: Vec<Res<Tx>>) { while let Some(Ok(tx)) = all.pop() { tx.commit() } } //~ `all`
#[linear] fn by_own_append(mut all: Vec<Tx>, to: &mut Batch) { to.append(&mut all); } //~ `all`
#[linear] fn by_own_next(mut all: Vec<Tx>) { while let Some(tx) = all.next() { tx.commit() } } //~ `all`
#[linear] fn pushed_after(mut all: Vec<Tx>) { all.drain(..).for_each(consume); all.push(begin()); } //~ `all`
fn case() {}

//# accept states_shown_by_patterns
#[linear(inherit)] #[derive(Default)] enum State { #[default] Idle, Open(Tx), Failed(String) }
#[linear(inherit)] struct Machine { state: State, spare: Option<Tx> }
#[linear] impl Machine {
    fn start(&mut self) { if matches!(self.state, State::Idle | State::Failed(_)) { self.state = State::Open(begin()) } }
    fn start_unless_open(&mut self) {
        if let State::Open(_) = &self.state { return }
        self.state = State::Open(begin());
    }
    fn on(&mut self, event: u8) {
        match (&mut self.state, event) {
            (State::Idle, 0) => self.state = State::Failed("early".into()),
            (State::Open(tx), _) => tx.exec(),
            _ => {}
        }
    }
    fn fail(&mut self) {
        if let State::Open(tx) = std::mem::take(&mut self.state) { tx.rollback() }
        self.state = State::Failed("late".into());
        self.state = State::Idle;
    }
    fn spare(&mut self) { match self.spare.as_mut() { Some(tx) => tx.exec(), None => self.spare = Some(begin()) } }
    fn stop(self) { self.spare.map(Tx::commit); if let State::Open(tx) = self.state { tx.commit() } }
}
#[linear] fn case() -> Res {
    let mut machine = Machine { state: State::Idle, spare: None };
    work()?;
    machine.on(pick()); machine.start(); machine.fail(); machine.start_unless_open(); machine.spare();
    Ok(machine.stop())
}

//# reject states_that_are_not_empty errors=5
#[linear] struct Token;
#[linear(inherit)] enum State { Idle, Open(Token) }
#[allow(non_upper_case_globals)] impl State { const Fresh: State = State::Open(Token); }
impl Default for State { fn default() -> Self { State::Open(Token) } }
#[linear] enum Itself { Idle, Busy }
#[linear] fn by_a_constant(state: &mut State) -> State {
    let old = std::mem::replace(state, State::Fresh);
    *state = State::Idle; //~ overwritten
    old
}
#[linear] fn by_its_own_default(state: &mut State) -> State {
    let old = std::mem::take(state);
    *state = State::Idle; //~ overwritten
    old
}
#[linear] fn linear_in_every_variant(state: &mut Itself) {
    if let Itself::Idle = state { *state = Itself::Busy } //~ overwritten
}
fn stock(state: &mut State) { *state = State::Open(Token) }
#[linear] fn through_a_name(state: &mut State) {
    if let whole @ State::Idle = state { stock(whole); *state = State::Idle } //~ overwritten
}
impl State { fn is_empty(&mut self) -> bool { *self = State::Open(Token); false } }
#[linear] fn after_its_own_reader(state: &mut State) {
    if let State::Idle = state { state.is_empty(); *state = State::Idle } //~ overwritten
}
fn case() {}

//# reject refilled_out_of_sight errors=7
use std::cell::RefCell;
struct Conn { tx: Option<Tx> }
macro_rules! refill { ($slot:expr) => { *$slot = Some(begin()) } }
#[linear] fn by_a_closure(conn: &mut Conn) {
    conn.tx.take().map(Tx::commit);
    (|| { conn.tx.get_or_insert_with(begin); })();
    conn.tx = None; //~ overwritten
}
#[linear] fn by_the_next_round(slot: &mut Option<Tx>) {
    slot.take().map(Tx::commit);
    while flip() { *slot = Some(begin()) } //~ overwritten
}
#[linear] fn by_the_next_call(slot: &mut Option<Tx>) {
    slot.take().map(Tx::commit);
    (0..2).for_each(|_| *slot = Some(begin())); //~ overwritten
}
#[linear] fn by_a_macro(slot: &mut Option<Tx>) {
    slot.take().map(Tx::commit);
    refill!(slot);
    *slot = None; //~ overwritten
}
#[linear] fn by_a_pattern(conn: &mut Conn) {
    conn.tx.take().map(Tx::commit);
    let Conn { tx } = conn;
    tx.get_or_insert_with(begin);
    conn.tx = None; //~ overwritten
}
#[linear] fn by_a_shared_cell(cell: &std::cell::Cell<Option<Tx>>, stock: fn()) {
    cell.take().map(Tx::commit);
    stock();
    cell.set(None); //~ may drop
}
#[linear] fn by_pointing_elsewhere<'a>(mut slot: &'a mut Option<Tx>, other: &'a mut Option<Tx>) {
    slot.take().map(Tx::commit);
    slot = other;
    *slot = None; //~ overwritten
}
fn case() {}

//# reject only_one_field_is_empty errors=2
#[linear(inherit)] struct Pair { a: Option<Tx>, b: Option<Tx> }
#[linear] fn replaced(pair: &mut Pair) {
    pair.a.take().map(Tx::commit);
    *pair = Pair { a: None, b: None }; //~ overwritten
}
#[linear] fn dropped(mut pair: Pair) {
    pair.a.take().map(Tx::commit);
    drop(pair); //~ `pair`
}
fn case() {}

//# accept every_field_is_empty
#[linear(inherit)] struct Pair { a: Option<Tx>, b: Vec<Tx>, name: String }
#[linear] fn reset(pair: &mut Pair) {
    pair.a.take().map(Tx::commit);
    pair.b.drain(..).for_each(consume);
    *pair = Pair { a: maybe(), b: many(), name: String::new() };
}
#[linear] fn case() {
    let mut pair = Pair { a: None, b: many(), name: String::new() };
    pair.a = maybe();
    reset(&mut pair);
    pair.a.take().map(Tx::commit);
    std::mem::take(&mut pair.b).into_iter().for_each(consume);
    if flip() { drop(pair) }
}

//# accept queue_of_values_that_fall_back
#[linear(fallback = abort)] struct Job;
#[linear] impl Job { fn run(self) -> Res { work() } fn abort(&mut self) {} }
#[linear] fn case() -> Res {
    let mut all = vec![Job, Job];
    while let Some(job) = all.pop() { job.run()? }
    Ok(())
}

//# reject queue_left_by_an_error errors=1
#[linear] fn case() -> Res {
    let mut all = many();
    while let Some(tx) = all.pop() {
        tx.try_commit()?; //~ `all`
    }
    Ok(())
}

//# reject emptied_on_one_path_only errors=2
#[linear] fn skipped(mut slot: Option<Tx>) {
    if flip() && let Some(tx) = slot.take() { tx.commit() } //~ `slot`
}
#[linear] fn put_back(mut slot: Option<Tx>) {
    if let Some(tx) = slot.take() { slot = Some(tx.step()) } //~ `slot`
}
fn case() {}

//# accept other_ways_to_run_out
#[linear] fn by_ref(mut all: std::vec::IntoIter<Tx>) { for tx in all.by_ref() { tx.commit() } }
#[linear] fn by_borrow(mut all: std::vec::IntoIter<Tx>) { for tx in &mut all { tx.commit() } }
#[linear] fn by_length(all: Vec<Tx>) { match all.len() { 0 => {} _ => all.into_iter().for_each(consume) } }
#[linear] fn by_path(mut slot: Option<Tx>) { Option::take(&mut slot).map(Tx::commit); }
fn case() { by_ref(many().into_iter()); by_borrow(many().into_iter()); by_length(many()); by_path(maybe()) }

//# reject loop_that_only_borrows_each errors=2
#[linear] fn each(mut all: Vec<Tx>) { for tx in &mut all { tx.exec() } } //~ `all`
#[linear] fn unused(all: &mut std::collections::BTreeMap<u8, Tx>) { let _ = all.insert(1, begin()); } //~ expect_none
fn case() {}
