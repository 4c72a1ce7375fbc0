// Variables, fields and boxes that are emptied and filled again.

//# accept none_owes_nothing
#[linear] fn case() { let mut slot = None; if flip() { slot = Some(begin()); } if let Some(tx) = slot { tx.commit() } }

//# accept field_is_stepped_in_place
#[linear] fn case() { let mut pair = begin().split(); pair.0 = pair.0.step(); let (a, b) = pair; a.commit(); b.commit() }

//# reject field_is_overwritten_behind_a_reference errors=1
#[linear] fn reset(pair: &mut (Tx, u8)) {
    pair.0 = begin(); //~ overwritten
}
fn case() {}

//# accept moved_out_then_assigned
#[linear] fn case() { let mut boxed = Box::new(begin()); consume(*boxed); *boxed = begin(); consume(*boxed) }

//# accept box_is_stepped_in_place
#[linear] fn case() { let mut boxed = Box::new(begin()); *boxed = (*boxed).step(); consume(*boxed) }

//# accept field_consumed_by_either_of_two_methods
#[linear] fn case() { let mut pair = (begin(), begin()); if flip() { pair.0.commit() } else { pair.0.rollback() } pair.0 = begin(); consume(pair.0); consume(pair.1) }

//# accept two_methods_after_the_other_field_moved
#[linear] fn case() {
    let mut pair = (begin(), begin());
    consume(pair.1);
    pair.0.step().commit();
    loop { pair.0 = begin(); if !flip() { break; } pair.0.commit_ok(); }
    consume(pair.0)
}

//# reject receiver_assigned_in_its_own_argument errors=1
#[linear] fn case() { let mut tx = begin(); tx.commit_with({ tx = begin(); 1 }); } //~ `tx`

//# accept receiver_refilled_and_consumed_in_its_own_argument
#[linear] fn case() { let mut tx = begin(); tx.commit_with({ tx = begin(); tx.commit(); 1 }); }

//# reject discarded_out_of_a_box errors=1
#[linear] fn case() { *Box::new(begin()); } //~ Tx`

//# accept swapped_beside_a_marker
#[linear] fn case() {
    let (mut first, mut second) = (begin(), begin());
    let _marker = std::marker::PhantomData::<Tx>;
    std::mem::swap(&mut first, &mut second);
    first.commit();
    second.commit()
}
