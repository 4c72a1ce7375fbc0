// A closure that owns a linear value is itself linear.

//# accept borrows
#[linear] fn case() { let tx = begin(); let read = || tx.peek(); read(); read(); tx.commit() }

//# accept consumes_and_is_called
#[linear] fn case() { let (a, b) = (begin(), begin()); let first = move || a.commit(); let second = || consume(b); first(); second() }

//# accept handed_to_a_thread
#[linear] fn case() { let tx = begin(); std::thread::spawn(move || tx.commit()).join().unwrap() }

//# accept exits_stay_inside
#[linear] fn case() -> Res {
    let mut tx = begin();
    let outcome = (|| { tx.try_exec()?; if flip() { return Ok(()); } work() })();
    if outcome.is_ok() { tx.commit() } else { tx.rollback() }
    outcome
}

//# reject never_called errors=1
#[linear] fn case() { let tx = begin(); let later = move || tx.commit(); } //~ `tx`

//# reject called_on_one_branch errors=1
#[linear] fn case() { let tx = begin(); let later = || tx.commit(); if flip() { later() } } //~ `tx`

//# reject owns_but_only_borrows errors=1
#[linear] fn case() { let tx = begin(); let read = move || tx.peek(); read(); } //~ `tx`

//# reject body_misses_a_branch errors=1
#[linear] fn case() { let tx = begin(); (move || if flip() { tx.commit() })() } //~ `tx`

//# reject parameter_is_ignored errors=1
#[linear] fn case() { maybe().map(|tx| tx.peek()); } //~ `tx`

//# reject map_may_not_call_it errors=1
#[linear] fn case() { let tx = begin(); number().map(move |n| tx.commit_with(n)); } //~ `tx`

//# reject nested_function errors=1
#[linear] fn case() { fn inner(tx: Tx) {} inner(begin()) } //~ `tx`

//# accept fields_moved_from_a_capture_that_is_also_used_whole
#[linear] fn moved() { let pair = (begin(), begin()); (|| { size_of_val(&pair); consume(pair.0); consume(pair.1) })() }
#[linear] fn called() { let pair = (begin(), begin()); (|| { size_of_val(&pair); pair.0.commit(); pair.1.commit() })() }
#[linear] fn copied() { let pair = (begin(), 1); (|| { size_of_val(&pair); pair.1 })(); pair.0.commit() }
fn case() { moved(); called(); copied() }

//# reject field_left_in_a_capture_that_is_also_used_whole errors=1
#[linear] fn case() { let pair = (begin(), begin()); (|| { size_of_val(&pair); consume(pair.0) })() } //~ `pair`

//# reject field_copied_from_a_linear_capture errors=1
#[linear] struct Ticket(u8);
#[linear] fn case() { let ticket = Ticket(1); (|| { size_of_val(&ticket); ticket.0 })(); } //~ `ticket`

//# reject closure_lost_in_a_struct errors=1
struct Job<F>(F);
#[linear] fn case() { let tx = begin(); let job = Job(move || tx.commit()); } //~ `tx`

//# accept closure_run_from_a_struct
struct Job<F> { run: F }
#[linear] fn case() { let tx = begin(); let job = Job { run: move || tx.commit() }; (job.run)() }

//# reject lossy_method_on_a_field_of_a_capture errors=1
#[linear] fn case() { let pair = (maybe(), begin()); (|| { pair.0.map(drop); pair.1.commit() })() } //~ may drop a linear value

//# reject future_lost_in_a_struct errors=1
struct Job<F> { run: F }
async fn deliver(tx: Tx) { tx.commit() }
#[linear] fn case() { let job = Job { run: deliver(begin()) }; size_of_val(&job.run); } //~ Tx`

//# accept closures_come_out_of_what_holds_them
enum Job<F> { Run(F), Idle }
#[linear] fn field(tx: Tx) { let pair = (move || tx.commit(), 1); (pair.0)() }
#[linear] fn pattern(tx: Tx) { let (run, _count) = (move || tx.commit(), 1); run() }
#[linear] fn option(tx: Tx) { let run = Some(move || tx.commit()); if let Some(run) = run { run() } }
#[linear] fn result(tx: Tx) { let run = Ok::<_, u8>(move || tx.commit()); match run { Ok(run) => run(), Err(_) => {} } }
#[linear] fn variant(tx: Tx) { let job = Job::Run(move || tx.commit()); match job { Job::Run(run) => run(), _ => {} } }
#[linear] fn from_the_back(tx: Tx) { let (.., run) = (1, move || tx.commit()); run() }
#[linear] fn array(tx: Tx) { let [run, ..] = [move || tx.commit()]; run() }
fn case() { for each in [field, pattern, option, result, variant, from_the_back, array] { each(begin()) } }

//# reject closures_lost_after_they_come_out errors=5
struct Job<F> { run: F, count: u8 }
#[linear] fn field(tx: Tx) { let job = Job { run: move || tx.commit(), count: 0 }; if job.count > 0 { (job.run)() } } //~ `tx`
#[linear] fn rest(tx: Tx) { let job = Job { run: move || tx.commit(), count: 0 }; let Job { count, .. } = job; } //~ `tx`
#[linear] fn option(tx: Tx) { if let Some(run) = Some(move || tx.commit()) { if flip() { run() } } } //~ `tx`
#[linear] fn tuple(tx: Tx) { let (_run, _count) = (move || tx.commit(), 1); } //~ `tx`
#[linear] fn array(tx: Tx) { let [_run] = [async move { tx.commit() }]; } //~ `tx`
fn case() {}

//# accept one_line_blocks_are_not_needless
#[deny(unused_braces)] #[linear] fn closure(tx: Tx) { let run = move || { tx.commit() }; run() }
#[deny(unused_braces)] #[linear] fn arm(name: Option<String>) -> usize { match name { Some(name) => { name.len() } None => 0 } }
#[deny(unused_braces)] #[linear] fn parameter(all: Vec<(u8, u8)>) -> Option<u8> { all.into_iter().map(|(first, _)| { first }).max() }
fn case() { closure(begin()) }

//# reject closure_ignores_its_parameter errors=1
#[linear] fn case() { many().into_iter().for_each(|_| {}) } //~ Tx`

//# accept closure_matches_an_option
#[linear] fn case() { let kept = maybe(); let later = || { match kept { Some(tx) => tx.commit(), _ => {} } }; later() }

//# accept closure_matches_an_option_beside_another_capture
#[linear] fn case() { let (a, kept) = (begin(), maybe()); let later = || { consume(a); match kept { Some(tx) => consume(tx), _ => {} } }; later() }

//# reject closure_in_a_leaked_box errors=1
#[linear] fn case() { let tx = begin(); let later = move || consume(tx); Box::leak(Box::new(later)); } //~ `tx`

//# reject closure_in_an_rc errors=1
#[linear] fn case() { let tx = begin(); let later = || consume(tx); std::rc::Rc::new(later); } //~ `tx`

//# reject closure_captured_by_a_closure_that_may_not_run errors=1
#[linear] fn case() { let tx = begin(); let inner = || { consume(tx); }; let outer = || { inner(); }; if flip() { outer(); } } //~ `tx`

//# reject closure_that_owns_through_a_called_closure errors=1
#[linear] fn case() { let tx = begin(); let later = move || { (|| { consume(tx); })(); }; later; } //~ `tx`
