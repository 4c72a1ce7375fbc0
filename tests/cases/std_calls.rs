// The functions and methods of std that may lose a value, and the user's own of the same names.

//# reject cleared_behind_a_reference errors=1
#[linear(inherit)] struct Pool { all: Vec<Tx> }
#[linear(check)] impl Pool { fn reset(&mut self) {
    self.all.clear(); //~ linear
} }
fn case() {}

//# accept own_methods_with_std_names
#[linear(inherit)] struct Pool { all: Vec<Tx> }
#[linear] impl Pool {
    fn clear(&mut self) { for tx in self.all.drain(..) { tx.commit() } }
    fn filter(self) -> Self { self }
    fn map(self, finish: impl FnOnce()) { finish(); for tx in self.all { tx.commit() } }
}
#[linear] fn case() { let (mut pool, tx) = (Pool { all: many() }, begin()); pool.clear(); pool.filter().map(move || tx.commit()) }

//# accept own_drop_at_module_level
fn drop(tx: Tx) { tx.commit() }
#[linear] fn case() { let tx = begin(); drop(tx); drop(begin()) }

//# reject functions_that_only_share_a_name_with_stds errors=2
fn swap(_: u8) -> Tx { begin() }
mod pool { pub fn write() -> super::Tx { super::begin() } }
#[linear] fn case() {
    swap(1); //~ Tx` is not consumed
    pool::write(); //~ Tx` is not consumed
}

//# reject zipped_with_a_shorter_range errors=1
#[linear] fn case() { for (_, tx) in (0..1).zip(many()) { tx.commit() } } //~ linear value of type

//# accept zipped_by_reference
#[linear] fn case() { let all = many(); for (n, tx) in (0..).zip(&all) { look(tx) } for (n, tx) in all.into_iter().enumerate() { tx.commit() } }

//# accept then_on_a_negation
#[linear] fn case() { let (name, open) = (String::new(), flip()); let kept = (!open).then(move || name); let other = (!flip()).then_some(String::new()); }

//# reject then_some_may_drop errors=1
#[linear] fn case() { let open = flip(); if let Some(tx) = open.then_some(begin()) { tx.commit() } } //~ Tx`

//# reject imported_forget errors=1
#[linear] fn case() { use std::mem::forget; let tx = begin(); forget(tx); } //~ `tx`

//# reject drop_as_a_function_argument errors=1
#[linear] fn case() { many().into_iter().for_each(drop) } //~ may drop a linear value

//# reject forget_as_a_function_argument errors=1
#[linear] fn case() { maybe().map(std::mem::forget); } //~ may drop a linear value

//# accept drop_of_an_ordinary_error
#[linear] fn case() { if let Ok(tx) = try_begin().map_err(drop) { tx.commit() } }

//# reject drop_with_a_turbofish errors=1
#[linear] fn case() { drop::<Tx>(begin()) } //~ Tx`

//# reject vec_clear_by_path errors=1
#[linear] fn case() { let mut all = many(); Vec::clear(&mut all); for tx in all { tx.commit() } } //~ may drop a linear value

//# reject unwrap_or_by_path errors=1
#[linear] fn case() { Option::unwrap_or(maybe(), begin()).commit() } //~ may drop a linear value

//# reject shared_by_into errors=1
#[linear] fn case() { let shared: std::sync::Arc<Tx> = begin().into(); } //~ is forgotten or shared

//# reject replaced_option errors=1
#[linear] fn case() { let mut slot = maybe(); slot.replace(begin()); slot.unwrap().commit() } //~ linear value of type

//# accept mutex_round_trip
#[linear] fn case() { let cell = std::sync::Mutex::new(begin()); cell.lock().unwrap().exec(); cell.into_inner().unwrap().commit() }

//# accept generator_is_taken
#[linear] fn case() { let all: Vec<_> = std::iter::repeat_with(begin).take(2).collect(); for tx in all { tx.commit() } }

//# accept or_else_makes_one
#[linear] fn case() { maybe().unwrap_or_else(begin).commit(); try_begin().unwrap_or_else(|_| begin()).commit(); try_begin().ok().map(Tx::commit); }

//# accept pinned_box
#[linear] fn case() { let pinned = Box::pin(begin()); std::pin::Pin::into_inner(pinned).commit() }

//# reject mapped_array errors=1
#[linear] fn case() { let both = [begin(), begin()].map(Some); } //~ `both`

//# accept while_let_over_an_iterator
use linear_core::prelude::*;
#[linear] fn case() { let mut rest = many().into_iter(); while let Some(tx) = rest.next() { tx.commit() } rest.expect_empty() }

//# reject filtered_out_of_a_box errors=1
#[linear] fn case() { (*Box::new(maybe())).filter(|_| flip()).map(consume); } //~ may drop a linear value
