// A path that ends in a panic or in a call that returns `!` owes nothing. Each case has a twin that returns.

//# accept diverging_call_in_a_borrowing_closure
#[linear] fn moved(tx: Tx) { (|| if flip() { consume(tx) } else { fatal() })() }
#[linear] fn method(tx: Tx) { (|| if flip() { tx.commit() } else { fatal(); })() }
#[linear] fn nested(tx: Tx) { (|| (|| if flip() { tx.commit() } else { fatal() })())() }
#[linear] fn field(pair: (Tx, u8)) { (move || if flip() { pair.0.commit() } else { fatal() })() }
#[linear] fn block(tx: Tx) -> impl Future { async { if flip() { tx.commit() } else { fatal() } } }
fn case() {}

//# reject returning_call_in_a_borrowing_closure errors=1
fn note() {}
#[linear] fn case() { let tx = begin(); (|| if flip() { tx.commit() } else { note() })() } //~ `tx`

//# reject returning_call_in_a_nested_closure errors=1
fn note() {}
#[linear] fn case() { let tx = begin(); (|| (|| if flip() { consume(tx) } else { note() })())() } //~ `tx`

//# accept diverging_call_beside_a_captured_closure
#[linear] fn run(tx: Tx) { let job = || tx.commit(); (|| if flip() { job() } else { fatal() })() }
fn case() {}

//# reject returning_call_beside_a_captured_closure errors=1
fn note() {}
#[linear] fn case() { let tx = begin(); let job = || tx.commit(); (|| if flip() { job() } else { note() })() } //~ `tx`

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

//# reject error_exit_and_a_returning_end errors=1
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res { let upload = Upload; work()?; work() } //~ `upload`

//# reject forbidden_error_exit_and_a_diverging_end errors=1
#[linear] fn case() -> Res { let tx = begin(); work()?; fatal() } //~ `tx`

//# accept unnamed_item_before_a_panic
#[linear] fn todo(all: Vec<Tx>) { for _ in all { todo!() } }
#[linear] fn call(all: Vec<(Tx, Tx)>) { for (first, _) in all { first.commit(); fatal() } }
fn case() {}

//# reject unnamed_item_before_a_returning_call errors=1
fn note() {}
#[linear] fn case() { for _ in many() { note() } } //~ a linear part

//# accept diverging_call_in_a_closure_of_2018 edition=2018
#[linear] fn later(tx: Tx) -> impl FnOnce() { || (|| if flip() { tx.commit() } else { fatal() })() }
#[linear] fn run(tx: Tx) { let job = || tx.commit(); (move || if flip() { job() } else { fatal() })() }
fn case() {}

//# reject returning_call_in_a_closure_of_2018 errors=1 edition=2018
fn note() {}
#[linear] fn case() { let tx = begin(); (|| if flip() { tx.commit() } else { note() })() } //~ `tx`

//# accept part_left_only_by_a_diverging_turn
#[linear] fn turns() {
    let mut pair;
    while flip() { pair = (1, begin()); if flip() { consume(pair.1) } else { fatal() } }
}
fn case() {}

//# reject part_left_by_a_returning_turn errors=2
fn note() {}
#[linear] fn case() {
    let mut pair;
    while flip() { pair = (1, begin()); if flip() { consume(pair.1) } else { note() } } //~ pair`
}

//# accept diverging_statement_still_diverges
#[linear] fn pick_or_die(name: String) -> u8 { if flip() { drop(name); return 1; } fatal(); }
fn case() { pick_or_die(String::new()); }

//# accept diverging_calls_as_values
struct Error; impl Error { fn exit(&self) -> ! { fatal() } }
fn die(_: Fail) -> ! { fatal() }
macro_rules! give_up { ($why:literal) => { panic!($why) } }
#[linear] fn case() {
    let tx = begin();
    let n = match pick() { 0 => { tx.commit(); 1 } 1 => die(Fail), 2 => Error.exit(), _ => give_up!("fatal") };
}

//# accept consumed_before_a_diverging_call
#[linear] fn case() { let tx = begin(); if flip() { tx.rollback(); fatal(); } tx.commit() }

//# reject a_diverging_branch_proves_nothing errors=1
#[linear] fn case() -> Res {
    let tx = begin();
    if flip() { consume(tx); fatal(); }
    work()?; //~ tx
    tx.try_commit()
}

//# reject a_returning_call_is_no_excuse errors=1
#[linear] fn case() { let tx = begin(); if flip() { fatal() } else if flip() { tx.commit() } else { look(&tx) } } //~ `tx`

//# accept never_call_with_semicolon_in_let_else
#[linear] fn case() { let Some(a) = maybe() else { let b = begin(); fatal(); }; a.commit() }

//# accept never_call_in_a_branch_with_a_value
#[linear] fn case() { let a = begin(); let n = if flip() { a.commit(); 1 } else { fatal(); }; }

//# accept borrowed_in_one_arm
#[linear] fn case() { if let Some(mut tx) = maybe() { if flip() { consume(tx); } else { tx.exec(); } fatal(); } }

//# accept maybe_consumed_inside_an_assignment
#[linear] fn case() { let mut tx = begin(); tx = if flip() { tx } else { if flip() { consume(tx); } fatal(); }; tx.commit() }

//# accept consumed_by_a_method_then_refilled_beside_a_never_call
#[linear] fn case() { let mut kept = Some(begin()); consume(kept.unwrap()); if flip() { fatal() } else { kept = maybe(); } kept.map(consume); }

//# accept refilled_beside_a_never_call_then_moved
fn end(kept: Option<Tx>) { kept.map(consume); }
#[linear] fn case() { let mut kept = Some(begin()); consume(kept.unwrap()); if flip() { fatal() } else { kept = maybe(); } end(kept) }

//# accept loop_body_ends_in_a_diverging_call
#[linear] fn case() { let mut tx; while flip() { tx = begin(); fatal() } }

//# reject a_diverging_arm_excuses_only_itself errors=1
#[linear] fn case() { match begin().try_step() { _ if flip() => { fatal(); } _ => {} } } //~ linear value of type
