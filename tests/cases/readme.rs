// The README's limit on loops, and its way out.

//# link-reject a_loop_over_a_vec
#[linear] fn case() { let all = vec![begin(), begin()]; for tx in all { tx.commit() } }

//# link-accept consume_each_in_its_place
use linear_core::prelude::Discharge;
#[linear] fn case() { let all = vec![begin(), begin()]; all.consume_each(|tx| tx.commit()) }
