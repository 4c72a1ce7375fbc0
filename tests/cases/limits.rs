// One case for each limit in docs/limits.md, under the name that the page gives.
// A `panics` case passes the checker and is caught only when it runs.

//# panics unchecked_callee
fn sink<T>(_: T) {}
#[linear] fn case() { sink(begin()) }

//# panics unchecked_generic
#[linear] fn sink<T>(_value: T) {}
#[linear] fn case() { sink(begin()) }

//# panics behind_dyn
#[linear] fn case() { let boxed: Box<dyn std::any::Any> = Box::new(begin()); }

//# panics behind_impl_trait
#[linear] fn later(tx: Tx) -> impl FnOnce() { move || tx.commit() }
#[linear] fn case() { let run = later(begin()); }

//# panics unmarked_container
struct Holder(Tx);
fn hold() -> Holder { Holder(begin()) }
#[linear] fn case() { let holder = hold(); }

//# panics unknown_macro
macro_rules! show { ($value:expr) => { look(&$value) } }
#[linear] fn case() { let tx = begin(); show!(tx); }

//# panics inside_dbg
#[linear] fn case() { dbg!(begin().peek()); }

//# panics converted_error
impl From<Refused> for Fail { fn from(_: Refused) -> Self { Self } }
#[linear(inherit)] struct Refused(Tx);
#[linear] fn offer() -> Result<(), Refused> { Err(Refused(begin())) }
#[linear] fn case() -> Res { Ok(offer()?) }

//# panics slot_behind_a_pointer_of_ones_own
#[linear(inherit)] struct Slot(Option<Tx>);
impl std::ops::Deref for Slot { type Target = Option<Tx>; fn deref(&self) -> &Option<Tx> { &self.0 } }
impl std::ops::DerefMut for Slot { fn deref_mut(&mut self) -> &mut Option<Tx> { &mut self.0 } }
impl Slot { fn is_none(&self) -> bool { true } }
#[linear] fn clear(slot: &mut Slot) { if slot.is_none() { **slot = None } }
fn case() { clear(&mut Slot(maybe())) }

//# panics guard_that_finishes_nothing
struct Guard(Option<Tx>);
#[linear(check)] impl Drop for Guard { fn drop(&mut self) {} }
#[linear] fn case() { let _guard = Guard(Some(begin())); }

//# panics displaced_by_a_key
#[linear] fn case() { for (_, tx) in std::collections::HashMap::from([(1, begin()), (1, begin())]) { tx.commit() } }

//# panics boxed_future
fn save(tx: Tx) -> std::pin::Pin<Box<dyn Future<Output = ()>>> { Box::pin(async move { tx.commit() }) }
#[linear] fn case() { let later = save(begin()); }

//# panics future_of_a_method
struct Store;
impl Store { async fn save(&self, tx: Tx) { tx.commit() } }
#[linear] fn case() { let later = Store.save(begin()); }

//# panics field_of_a_borrowed_capture
#[linear] fn reset(pair: &mut (Vec<Tx>, u8)) { (|| pair.0.clear())() }
fn case() { reset(&mut (many(), 0)) }

//# panics closure_in_a_closure_of_2018 edition=2018
fn note() {}
#[linear] fn case() { let tx = begin(); let job = || tx.commit(); (|| if flip() { job() } else { note() })() }

//# panics counted_from_both_ends
#[linear] fn case() { let pair = (begin(), 1); if flip() { consume(pair.0) } else { let (.., last) = pair; } }

//# panics closure_given_to_a_method
#[linear] fn case() { let (tx, mut all) = (begin(), Vec::new()); all.push(move || tx.commit()) }

//# panics pinned_and_never_polled
#[linear] fn case() { let tx = begin(); let pinned = std::pin::pin!(async move { tx.commit() }); }

//# panics closure_from_a_closure
#[linear] fn case() { let tx = begin(); let run = (move || move || tx.commit())(); }

//# panics end_of_a_range
#[linear] fn case() { let range = begin()..; }

//# panics taken_for_stds
mod ptr { pub fn write() -> super::Tx { super::begin() } }
#[linear] fn case() { ptr::write(); }

//# panics deeper_than_twelve
#[linear(inherit)] struct W<T>(T);
fn deep() -> W<W<W<W<W<W<W<W<W<W<W<W<W<Tx>>>>>>>>>>>>> { W(W(W(W(W(W(W(W(W(W(W(W(W(begin()))))))))))))) }
#[linear] fn case() { let deep = deep(); }

//# accept half_a_linear_binding
#[linear] fn first(#[linear] pair: (String, String)) -> String { let (first, _) = pair; first }
fn case() { first(Default::default()); }

//# reject emptied_elsewhere errors=1
fn finish(all: &mut Vec<Tx>) { all.drain(..).for_each(consume) }
#[linear] fn case() { let mut all = many(); finish(&mut all); } //~ `all`

//# reject emptied_by_an_imported_function errors=1
use std::mem::take;
#[linear] fn case() { let mut slot = maybe(); take(&mut slot).map(Tx::commit); } //~ `slot`

//# reject emptied_element errors=1
#[linear] fn renew(slots: &mut [Option<Tx>]) { slots[0].take().map(Tx::commit); slots[0] = maybe(); } //~ overwritten
fn case() {}

//# reject correlated_conditions errors=1
#[linear] fn case() { let (tx, early) = (begin(), flip()); if early || !early { tx.commit() } } //~ `tx`

//# reject guard_on_another_value errors=1
#[linear] struct Coin(u8);
#[linear] impl Coin {
    fn value(other: Self) -> u8 { match other { Self(n) if n > 1 => n, Self(_) => 0 } } //~ `other`
}
fn case() {}

//# reject unrecorded_method errors=1
trait Close: Sized { fn close(self); }
impl Close for Tx { fn close(self) { self.commit() } }
#[linear] fn case() { let tx = begin(); tx.close() } //~ `tx`

//# reject one_trait_twice errors=1
trait Pay<T> { fn pay(self, amount: T); }
#[linear] struct Bill;
#[linear] impl Pay<u8> for Bill { fn pay(self, amount: u8) {} }
#[linear] impl Pay<String> for Bill { fn pay(self, amount: String) {} }
#[linear] fn case() { let bill = Bill; bill.pay(1_u8) } //~ cannot tell which method of `Bill`

//# reject diverging_call_out_of_sight errors=1
#[linear] fn case() { let tx = begin(); if flip() { tx.commit() } else { let never = fatal(); } } //~ `tx`

//# reject closure_in_a_guard errors=1
struct Guard<F: FnOnce()>(Option<F>);
impl<F: FnOnce()> Drop for Guard<F> { fn drop(&mut self) { self.0.take().unwrap()() } }
fn guard<F: FnOnce()>(run: F) -> Guard<F> { Guard(Some(run)) }
#[linear] fn way_out(tx: Tx) { let _guard = guard(move || tx.rollback()); }
#[linear] fn case() { let tx = begin(); let _guard = Guard(Some(move || tx.rollback())); } //~ `tx`

//# reject rest_of_an_array errors=1
#[linear] fn case() { let [first, second, ..] = [begin(), begin()]; first.commit(); second.commit() } //~ a linear part

//# reject zip_with_a_longer_iterator errors=1
#[linear] fn case() { for (_, tx) in (0..9).zip(many()) { tx.commit() } } //~ linear value of type

//# link-reject drop_that_never_runs
fn case() { let tx = begin(); std::thread::spawn(move || tx.commit()).join().unwrap() }

//# link-reject emptied_container
#[linear] fn case() { let mut all = std::hint::black_box(many()); all.drain(..).for_each(consume); std::hint::black_box(&all); }

//# link-reject fallback_with_a_linear_field
#[linear(fallback = abort)] struct Upload(Tx);
#[linear] impl Upload { fn abort(self) { self.0.rollback() } }
fn case() { let upload = Upload(begin()); }

//# link-accept forgotten_in_unchecked_code
fn case() { std::mem::forget(begin()) }

//# accept quiet_while_unwinding
#[linear] struct Permit;
fn case() {
    let why = std::panic::catch_unwind(|| { let permit = Permit; panic!("first") }).unwrap_err();
    assert_eq!(why.downcast_ref(), Some(&"first"));
}

//# accept path_that_is_not_run
#[linear] struct Permit;
#[linear] impl Permit { fn spend(self) {} }
fn case() { let permit = Permit; if std::hint::black_box(true) { permit.spend() } }
