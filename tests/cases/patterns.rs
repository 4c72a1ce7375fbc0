// Patterns that bind a value's parts in several steps, arms or links of a let chain.

//# accept every_case_is_covered
#[linear] fn case() {
    match (maybe(), maybe()) { (Some(a), Some(b)) => { a.commit(); b.commit() } (Some(a), _) | (_, Some(a)) => a.commit(), _ => {} }
    match try_begin().map(Some) { Ok(Some(tx)) => tx.commit(), _ => {} }
    let step = begin().try_step();
    if let Ok(tx) = step { tx.commit() } else if let Err((tx, _)) = step { tx.commit() }
}

//# accept fields_taken_one_after_another
#[linear] fn case() { let pair = begin().split(); let (a, _) = pair; let (_, b) = pair; a.commit(); b.commit() }

//# accept array_pattern_in_a_variant_in_match
fn two() -> Option<[Tx; 2]> { flip().then(|| [begin(), begin()]) }
#[linear] fn case() { match two() { Some([a, b]) => { a.commit(); b.commit() } _ => {} } }

//# accept array_pattern_in_a_variant_in_let_else
fn two() -> Option<[Tx; 2]> { flip().then(|| [begin(), begin()]) }
#[linear] fn case() { let Some([a, b]) = two() else { return }; a.commit(); b.commit() }

//# reject pattern_leaves_a_part errors=1
#[linear] fn first(pair: (Tx, Tx)) { //~ `pair`
    let (first, _) = pair;
    first.commit()
}
fn case() {}

//# accept two_lets_in_a_chain
#[linear] fn case() { if let Ok(a) = try_begin() && a.commit_ok() && let Some(b) = maybe() { b.commit() } }

//# accept mut_bindings_in_a_chain
#[linear] fn case() { if let Ok(mut a) = try_begin() && a.commit_ok() && let Some(mut b) = maybe() { b.commit() } }

//# accept exit_from_a_guard_drops_only_what_matches
#[linear] fn case() -> Res {
    match (maybe(), 1) { (None, _) if number()? > 1 => {} (one, _) => drop(one.map(Tx::commit)) }
    Ok(())
}

//# reject exit_from_a_guard_drops_what_it_would_bind errors=2
#[linear] fn case() -> Res {
    match maybe() { Some(tx) if number()? > 1 => tx.commit(), one => drop(one.map(Tx::commit)) } //~ not consumed //~ `tx`
    Ok(())
}
