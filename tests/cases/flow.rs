// Loops, exits, divergence, assignment, temporaries and macros.

//# accept loop_carried
#[linear] fn case() { let mut tx = begin(); while flip() { tx = tx.step(); } tx.commit() }

//# accept consumed_then_refilled
#[linear] fn case() { let mut tx = begin(); for _ in 0..3 { tx.commit(); tx = begin(); } tx.commit() }

//# accept consumed_before_break
#[linear] fn case() { let tx = begin(); loop { if !flip() { tx.commit(); break; } tx.inspect(); } }

//# accept break_with_value
#[linear] fn case() { let kept = loop { let tx = begin(); if !flip() { break tx; } tx.rollback(); }; kept.commit() }

//# accept retry_with_the_value_handed_back
#[linear] fn case() {
    let mut tx = begin();
    let done = loop { match tx.try_step() { Ok(next) => break next, Err((back, _)) => tx = back } };
    done.commit()
}

//# accept labelled_block
#[linear] fn case() { let tx = begin(); 'done: { if flip() { tx.rollback(); break 'done; } tx.commit(); } }

//# accept deferred_initialisation
#[linear] fn case() { let tx; if flip() { tx = begin(); tx.commit(); } }

//# accept moved_in_the_condition
#[linear] fn case() { let tx = begin(); if tx.commit_ok() && flip() { return; } }

//# accept branches_as_a_value
#[linear] fn case() { let (a, b) = (begin(), begin()); let kept = if flip() { a.commit(); b } else { b.commit(); a }; kept.commit() }

//# accept panicking_branches
#[linear] fn case() { let tx = begin(); match pick() { 0 => panic!("fatal"), 1 => unreachable!("fatal"), 2 => todo!("fatal"), _ => tx.commit() } }

//# accept branch_calls_a_never_function
#[linear] fn case() { let tx = begin(); if flip() { tx.commit(); } else { fatal(); } }

//# accept let_else_consumes
#[linear] fn case() { let tx = begin(); let Ok(n) = number() else { tx.rollback(); return }; tx.commit_with(n) }

//# accept swap_and_replace
#[linear] fn case() { let (mut a, mut b) = (begin(), begin()); std::mem::swap(&mut a, &mut b); std::mem::replace(&mut a, b).commit(); a.commit() }

//# accept references_are_free
#[linear] fn poke(tx: &mut Tx) -> Res { let again = &mut *tx; again.try_exec()?; let _ = again; Ok(()) }
#[linear] fn case() -> Res { let mut tx = begin(); let outcome = poke(&mut tx); tx.commit(); outcome }

//# accept consumed_inside_std_macros
#[linear] fn case() { let (a, b, c) = (begin(), begin(), begin()); assert!(a.commit_ok()); println!("{}", b.commit_ok()); dbg!(c).commit() }

//# accept consumed_by_an_unknown_macro
macro_rules! done { ($value:expr) => { $value.commit() } }
#[linear] fn case() { let tx = begin(); done!(tx); }

//# accept cfg_on_statements
#[linear] fn case() { let tx = begin(); #[cfg(all())] tx.commit(); #[cfg(any())] tx.rollback(); }

//# reject overwritten errors=1
#[linear] fn case() {
    let mut tx = begin();
    tx = begin(); //~ tx
    tx.commit()
}

//# reject overwritten_on_the_next_turn errors=1
#[linear] fn case() { let mut tx = begin(); tx.commit(); loop { tx = begin(); if !flip() { break; } } tx.commit() } //~ `tx`

//# reject overwritten_through_a_reference errors=1
#[linear] fn reset(slot: &mut Tx) {
    *slot = begin(); //~ linear
}
fn case() { let mut tx = begin(); reset(&mut tx); tx.commit() }

//# reject replaced_and_discarded errors=1
#[linear] fn case() { let mut tx = begin(); std::mem::replace(&mut tx, begin()); tx.commit() } //~ Tx`

//# reject shadowed errors=1
#[linear] fn case() { let tx = begin(); let tx = begin(); tx.commit() } //~ `tx`

//# reject continue_skips errors=1
#[linear] fn case() {
    for _ in 0..3 {
        let tx = begin();
        if flip() {
            continue; //~ tx
        }
        tx.commit()
    }
}

//# reject labelled_break_skips errors=1
#[linear] fn case() {
    'outer: for _ in 0..2 {
        let tx = begin();
        for _ in 0..2 {
            if flip() { break 'outer; } //~ tx
        }
        tx.commit()
    }
}

//# reject loop_may_not_run errors=1
#[linear] fn case() { let tx = begin(); while flip() { tx.commit(); break; } } //~ `tx`

//# reject short_circuit errors=1
#[linear] fn case() { let tx = begin(); let both = flip() && tx.commit_ok(); } //~ `tx`

//# reject third_of_four_arms errors=1
#[linear] fn case() { let tx = begin(); match pick() { 0 => tx.commit(), 1 => tx.commit(), 2 => {}, _ => tx.commit() } } //~ `tx`

//# reject second_begin_fails errors=1
#[linear] fn case() -> Res {
    let first = try_begin()?;
    let second = try_begin()?; //~ first
    first.commit();
    second.commit();
    Ok(())
}

//# reject later_argument_fails errors=1
#[linear] fn case() -> Res { let tx = begin(); consume_with(tx, number()?); Ok(()) } //~ `tx`

//# reject method_argument_fails errors=1
#[linear] fn case() -> Res { let tx = begin(); tx.commit_with(number()?); Ok(()) } //~ `tx`

//# reject later_element_fails errors=1
#[linear] fn case() -> Res { let (a, b) = (begin(), try_begin()?); a.commit(); b.commit(); Ok(()) } //~ Tx`

//# reject temporary_is_only_borrowed errors=1
#[linear] fn case() { try_begin().unwrap().exec(); } //~ Tx`

//# reject temporary_behind_a_reference errors=1
#[linear] fn case() { look(&begin()); } //~ Tx`

//# reject field_of_a_temporary errors=1
#[linear] fn case() { let id = begin().id; } //~ Tx`

//# reject transition_result_is_discarded errors=1
#[linear] fn case() { let tx = begin(); tx.step(); } //~ Tx`

//# reject question_mark_result_is_discarded errors=1
#[linear] fn case() -> Res { try_begin()?; Ok(()) } //~ Tx`

//# reject only_printed errors=1
#[linear] fn case() { let tx = begin(); println!("{:?} {tx:?}", tx); assert_eq!(tx.id, 1); } //~ `tx`

//# reject question_mark_inside_a_macro errors=1
#[linear] fn case() -> Res { let tx = begin(); println!("{}", number()?); tx.try_commit() } //~ `tx`

//# reject anyhow_ensure errors=1
#[linear] fn case() -> anyhow::Result<()> {
    let tx = begin();
    anyhow::ensure!(flip(), "no"); //~ tx
    tx.commit();
    Ok(())
}

//# reject consumer_is_configured_out errors=1
#[linear] fn case() { let tx = begin(); #[cfg(any())] tx.commit(); } //~ `tx`

//# reject consumer_is_unreachable errors=1
#[linear] fn spin() { let tx = begin(); loop {} tx.commit(); } //~ `tx`
fn case() {}

//# reject forget_by_its_short_name errors=1
use std::mem::ManuallyDrop;
#[linear] fn case() { let tx = begin(); let hidden = ManuallyDrop::new(tx); } //~ is forgotten or shared

//# reject leaked_box errors=1
#[linear] fn case() { Box::leak(Box::new(begin())); } //~ is forgotten or shared

//# reject shared_ownership errors=1
#[linear] fn case() { let shared = std::sync::Arc::new(begin()); look(&shared); } //~ is forgotten or shared

//# accept skipped_statements
#[linear] fn case() -> Res { let tx = begin(); #[linear(skip)] if false { return Ok(()); } tx.try_commit() }

//# reject loop_may_end errors=1
#[linear] fn find(tx: Tx, codes: &[u32]) { //~ `tx`
    for &code in codes {
        if code == 0 { tx.commit(); return; }
    }
}
fn case() {}

//# accept predicates_that_differ_only_in_nesting
#[linear] fn case() {
    let tx = begin();
    #[cfg(any(all(false), true))] tx.commit();
    #[cfg(any(all(false, true)))] let tx = begin();
}
