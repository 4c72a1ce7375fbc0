// A path that ends in a panic or in a call that returns `!` owes nothing. Each case has a twin that returns.

//# accept diverging_call_in_a_borrowing_closure
#[linear] fn moved(tx: Tx) { (|| if flip() { consume(tx) } else { fatal() })() }
#[linear] fn method(tx: Tx) { (|| if flip() { tx.commit() } else { fatal(); })() }
#[linear] fn nested(tx: Tx) { (|| (|| if flip() { tx.commit() } else { fatal() })())() }
#[linear] fn field(pair: (Tx, u8)) { (move || if flip() { pair.0.commit() } else { fatal() })() }
#[linear] fn block(tx: Tx) -> impl Future { async { if flip() { tx.commit() } else { fatal() } } }
fn case() {}

//# reject returning_call_in_a_borrowing_closure
fn note() {}
#[linear] fn case() { let tx = begin(); (|| if flip() { tx.commit() } else { note() })() }

//# reject returning_call_in_a_nested_closure
fn note() {}
#[linear] fn case() { let tx = begin(); (|| (|| if flip() { consume(tx) } else { note() })())() }

//# accept diverging_call_beside_a_captured_closure
#[linear] fn run(tx: Tx) { let job = || tx.commit(); (|| if flip() { job() } else { fatal() })() }
fn case() {}

//# reject returning_call_beside_a_captured_closure
fn note() {}
#[linear] fn case() { let tx = begin(); let job = || tx.commit(); (|| if flip() { job() } else { note() })() }

//# accept asking_from_a_closure_widens_no_capture
fn note() {}
fn append(_: &mut String) {}
type Text<'a> = &'a mut String;
#[linear] fn later<'a>(text: Text<'a>) -> impl FnMut() + 'a { || if flip() { append(text) } else { note() } }
fn case() { let mut text = String::new(); assert_eq!(size_of_val(&later(&mut text)), size_of::<usize>()) }

//# accept error_exit_and_a_diverging_end
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} fn peek(&self) {} }
#[linear] fn unused() -> Res { let upload = Upload; work()?; fatal() }
#[linear] fn borrowed() -> Res { let upload = Upload; upload.peek(); work()?; fatal() }
fn case() {}

//# reject error_exit_and_a_returning_end
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res { let upload = Upload; work()?; work() }

//# reject forbidden_error_exit_and_a_diverging_end
#[linear] fn case() -> Res { let tx = begin(); work()?; fatal() }

//# accept unnamed_item_before_a_panic
#[linear] fn todo(all: Vec<Tx>) { for _ in all { todo!() } }
#[linear] fn call(all: Vec<(Tx, Tx)>) { for (first, _) in all { first.commit(); fatal() } }
fn case() {}

//# reject unnamed_item_before_a_returning_call
fn note() {}
#[linear] fn case() { for _ in many() { note() } }

//# accept diverging_call_in_a_closure_of_2018 edition=2018
#[linear] fn later(tx: Tx) -> impl FnOnce() { || (|| if flip() { tx.commit() } else { fatal() })() }
#[linear] fn run(tx: Tx) { let job = || tx.commit(); (move || if flip() { job() } else { fatal() })() }
fn case() {}

//# reject returning_call_in_a_closure_of_2018 edition=2018
fn note() {}
#[linear] fn case() { let tx = begin(); (|| if flip() { tx.commit() } else { note() })() }

//# accept part_left_only_by_a_diverging_turn
#[linear] fn turns() {
    let mut pair;
    while flip() { pair = (1, begin()); if flip() { consume(pair.1) } else { fatal() } }
}
fn case() {}

//# reject part_left_by_a_returning_turn
fn note() {}
#[linear] fn case() {
    let mut pair;
    while flip() { pair = (1, begin()); if flip() { consume(pair.1) } else { note() } }
}
