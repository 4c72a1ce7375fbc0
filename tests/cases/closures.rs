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
#[linear] fn case() { let tx = begin(); let later = move || tx.commit(); }

//# reject called_on_one_branch errors=1
#[linear] fn case() { let tx = begin(); let later = || tx.commit(); if flip() { later() } }

//# reject owns_but_only_borrows errors=1
#[linear] fn case() { let tx = begin(); let read = move || tx.peek(); read(); }

//# reject body_misses_a_branch errors=1
#[linear] fn case() { let tx = begin(); (move || if flip() { tx.commit() })() }

//# reject parameter_is_ignored errors=1
#[linear] fn case() { maybe().map(|tx| tx.peek()); }

//# reject map_may_not_call_it errors=1
#[linear] fn case() { let tx = begin(); number().map(move |n| tx.commit_with(n)); }

//# reject nested_function errors=1
#[linear] fn case() { fn inner(tx: Tx) {} inner(begin()) }
