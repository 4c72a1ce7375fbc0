// Contagion through std types and the user's own, and the patterns that open them.

//# accept option_forms
#[linear] fn case() {
    if let Some(tx) = maybe() { tx.commit() }
    let kept = maybe();
    match kept { Some(tx) => tx.commit(), _ => {} }
    maybe().map(|tx| tx.commit());
    let Some(tx) = maybe() else { return };
    tx.commit()
}

//# accept result_forms
#[linear] fn case() -> Result<(), String> {
    if let Ok(tx) = try_begin() { tx.commit() }
    let outcome = try_begin();
    if outcome.is_ok() { println!("begun") }
    let tx = outcome.map_err(|_| "failed".to_owned())?;
    tx.commit();
    Res::Ok(begin()).expect("begin").commit();
    Ok(())
}

//# accept anyhow_context
use anyhow::Context;
#[linear] fn case() -> anyhow::Result<()> { let tx = maybe().context("none")?; tx.commit(); Ok(()) }

//# accept borrowed_patterns
#[linear] fn case() {
    let kept = maybe();
    if let Some(tx) = &kept { tx.inspect() }
    if let Some(ref tx) = kept { tx.inspect() }
    if matches!(kept, Some(_)) { println!("some") }
    if let Some(tx) = kept { tx.commit() }
}

//# accept tuples_arrays_and_boxes
#[linear] fn case() {
    let (a, _) = (begin(), String::new());
    let [b, c] = [a, begin()];
    let pair = (b, c);
    pair.0.commit();
    let boxed = Box::new(pair.1);
    boxed.commit()
}

//# accept vector
#[linear] fn case() { let mut all = Vec::new(); all.push(begin()); all.extend(many()); for tx in &all { tx.inspect() } for tx in all { tx.commit() } }

//# accept iterator_chain
#[linear] fn case() { let next: Vec<_> = many().into_iter().map(|tx| tx.step()).collect(); next.into_iter().for_each(Tx::commit) }

//# accept map_of_values
#[linear] fn case() { let all = std::collections::HashMap::from([(1, begin())]); for (_, tx) in all { tx.commit() } }

//# accept emptied_then_discharged
use linear_core::prelude::*;
#[linear] fn case() {
    let mut all = many();
    while let Some(tx) = all.pop() { tx.commit() }
    all.expect_empty();
    let mut slot = maybe();
    if let Some(tx) = slot.take() { tx.commit() }
    slot.expect_none()
}

//# link-accept consume_each
use linear_core::prelude::*;
fn case() { let mut all = Vec::new(); all.push(begin()); all.consume_each(|tx| tx.commit()); [begin(), begin()].consume_each(Tx::commit) }

//# accept inherited_linearity
#[linear(inherit)] struct Slot<T> { value: T, note: String }
#[linear(inherit)] enum List<T> { Nil, Cons(T, Box<List<T>>) }
#[linear] fn drain(list: List<Tx>) { match list { List::Nil => {}, List::Cons(tx, rest) => { tx.commit(); drain(*rest) } } }
#[linear] fn case() {
    let plain = Slot { value: 1, note: String::new() };
    let numbers = List::Cons(1, Box::new(List::Nil));
    let slot = Slot { value: begin(), note: String::new() };
    drain(List::Cons(slot.value, Box::new(List::Nil)))
}

//# reject inherited_and_dropped errors=1
#[linear(inherit)] struct Slot<T> { value: T }
#[linear] fn case() { let slot = Slot { value: begin() }; } //~ `slot`

//# reject one_of_two_linear_fields errors=1
#[linear(inherit)] struct Pair { left: Tx, right: Tx }
#[linear] fn case() { let pair = Pair { left: begin(), right: begin() }; pair.left.commit() } //~ pair`

//# reject hidden_in_an_ordinary_struct errors=1
struct Holder { tx: Tx }
#[linear] fn case() { let holder = Holder { tx: begin() }; } //~ Tx`

//# reject option_is_dropped errors=1
#[linear] fn case() { let kept = maybe(); kept.is_some(); } //~ `kept`

//# reject element_type_is_inferred_later errors=1
#[linear] fn case() { let mut all = Vec::new(); all.push(Some((1, begin()))); } //~ `all`

//# reject wildcard_payload errors=1
#[linear] fn case() { match maybe() { Some(_) => {}, None => {} } } //~ a linear part

//# reject guard_falls_to_a_wildcard errors=1
#[linear] fn case() { match maybe() { Some(tx) if flip() => tx.commit(), _ => {} } } //~ linear value of type

//# reject only_the_error_is_matched errors=1
#[linear] fn case() { if let Err(error) = try_begin() { println!("{error:?}") } } //~ a linear part

//# reject the_error_holds_it errors=1
#[linear] fn case() { if let Ok(tx) = begin().try_step() { tx.commit() } } //~ a linear part

//# reject ok_discards_the_error errors=1
#[linear] fn case() { if let Some(tx) = begin().try_step().ok() { tx.commit() } } //~ may drop a linear value

//# reject unwrap_or_discards_one errors=1
#[linear] fn case() { maybe().unwrap_or(begin()).commit() } //~ may drop a linear value

//# reject half_of_a_pair errors=1
#[linear] fn case() { let (a, _) = begin().split(); a.commit() } //~ a linear part

//# reject half_of_a_pair_by_field errors=1
#[linear] fn case() { let pair = begin().split(); pair.0.commit() } //~ pair`

//# reject rest_of_an_array errors=1
#[linear] fn case() { let [a, ..] = [begin(), begin()]; a.commit() } //~ a linear part

//# reject break_abandons_the_rest errors=1
#[linear] fn case() {
    for tx in many() {
        tx.commit();
        if flip() { break; } //~ linear
    }
}

//# reject error_abandons_the_rest errors=1
#[linear] fn case() -> Res { for tx in many() { tx.try_commit()?; } Ok(()) } //~ leaves the loop

//# reject cleared errors=1
#[linear] fn case() { let mut all = many(); all.clear(); for tx in all { tx.commit() } } //~ may drop a linear value

//# reject filtered errors=1
#[linear] fn case() { many().into_iter().filter(|_| flip()).for_each(Tx::commit) } //~ may drop a linear value

//# reject insert_displaces errors=1
#[linear] fn case() { let mut all = std::collections::HashMap::from([(1, begin())]); all.insert(1, begin()); for (_, tx) in all { tx.commit() } } //~ linear value of type

//# reject dropping_callback_and_a_dropped_error errors=1
#[linear] fn case() { let result: Result<u8, Tx> = Err(begin()); result.map_or((), drop) } //~ may drop a linear value

//# reject setting_a_pinned_value errors=1
#[linear] fn reset(mut own: std::pin::Pin<Box<Tx>>) -> impl Sized { own.set(begin()); own } //~ may drop a linear value
fn case() {}

//# reject setting_a_pinned_value_by_path errors=1
#[linear] fn reset(mut slot: std::pin::Pin<&mut Option<Tx>>) { std::pin::Pin::set(&mut slot, None) } //~ may drop a linear value
fn case() {}

//# reject looping_over_a_result errors=1
#[linear] fn case() { let result: Result<Tx, Tx> = Ok(begin()); for tx in result { tx.commit() } } //~ a linear part

//# accept array_patterns_cover_by_position
#[linear] fn pair(all: [Option<Tx>; 2]) {
    match all { [Some(a), b] => { a.commit(); b.consume_each(consume) } [None, Some(b)] => b.commit(), _ => {} }
}
#[linear] fn in_turn(all: [Tx; 2]) { let [a, _] = all; let [_, b] = all; a.commit(); b.commit() }
#[linear] fn mixed(all: [Tx; 2]) {
    match all { [a, b] if flip() => { a.commit(); b.commit() } [a, rest @ ..] => { a.commit(); rest.consume_each(consume) } }
}
use linear_core::prelude::*;
fn case() { pair([maybe(), maybe()]); in_turn([begin(), begin()]); mixed([begin(), begin()]) }

//# reject array_patterns_that_miss_a_position errors=1
#[linear] fn case() { match [maybe(), maybe()] { [Some(a), Some(b)] => { a.commit(); b.commit() } [None, Some(b)] => b.commit(), _ => {} } } //~ a linear part

//# accept one_field_counted_from_both_ends
#[linear] fn case() { let pair = (1, begin()); if flip() { let (.., tx) = pair; tx.commit() } else { consume(pair.1) } }

//# reject each_variant_of_std_has_its_key errors=8
use std::{ops::ControlFlow::{self, *}, sync::mpsc::TrySendError::{self, *}, task::Poll};
#[linear] fn some(value: Option<Tx>) { match value { Some(_) => {} None => {} } } //~ value`
#[linear] fn ok(value: Result<Tx, u8>) { match value { Ok(_) => {} Err(code) => {} } } //~ value`
#[linear] fn err(value: Result<u8, Tx>) { match value { Ok(code) => {} Err(_) => {} } } //~ value`
#[linear] fn ready(value: Poll<Tx>) { match value { Poll::Ready(_) => {} other => std::process::abort() } } //~ value`
#[linear] fn stop(value: ControlFlow<Tx, u8>) { match value { Break(_) => {} other => std::process::abort() } } //~ value`
#[linear] fn go_on(value: ControlFlow<u8, Tx>) { match value { Continue(_) => {} other => std::process::abort() } } //~ value`
#[linear] fn full(value: TrySendError<Tx>) { match value { Full(_) => {} other => std::process::abort() } } //~ value`
#[linear] fn gone(value: TrySendError<Tx>) { match value { Disconnected(_) => {} other => std::process::abort() } } //~ value`
fn case() {}

//# accept linear_in_two_ways
#[linear] fn case() { let either: Result<Tx, Tx> = Ok(begin()); let tx = either.unwrap(); tx.commit() }

//# accept mutually_recursive_containers
#[linear(inherit)] enum Tree<T> { Leaf(T), Node(Forest<T>) }
#[linear(inherit)] struct Forest<T> { trees: Vec<Tree<T>> }
#[linear] fn case() { let plain = Tree::Node(Forest { trees: vec![Tree::Leaf(1)] }); }

//# reject hidden_in_a_variant errors=1
enum Message { Begin(u8, Tx) }
#[linear] fn case() { let tx = begin(); let message = Message::Begin(1, tx); } //~ Tx`

//# reject loop_ignores_its_items errors=1
#[linear] fn case() { for _ in many() {} } //~ a linear part

//# accept question_mark_on_a_named_result
#[linear] fn case() -> Res { let outcome = try_begin(); let tx = outcome?; tx.try_commit() }

//# accept returned_inside_the_error
#[linear] fn attempt(tx: Tx) -> Result<(), Tx> { if flip() { return Err(tx); } tx.commit(); Ok(()) }
#[linear] fn case() { attempt(begin()).unwrap_or_else(Tx::rollback) }
