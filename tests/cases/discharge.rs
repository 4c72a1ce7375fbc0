// Ending a container gets past the linker tier, which a `for` loop does not.

//# link-accept sequences
use linear_core::prelude::*;
use std::collections::{LinkedList, VecDeque};
#[linear] fn case() {
    many().consume_each(consume);
    many().into_iter().consume_each(consume);
    many().into_boxed_slice().consume_each(consume);
    [begin(), begin()].consume_each(consume);
    maybe().consume_each(consume);
    let (mut deque, mut list) = (VecDeque::new(), LinkedList::new());
    deque.push_back(begin());
    list.push_back(begin());
    deque.consume_each(consume);
    list.consume_each(consume);
}

//# link-accept sets_and_maps
use linear_core::prelude::*;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};
#[linear] fn case() {
    std::hint::black_box(BinaryHeap::<Key>::new()).consume_each(Key::end);
    std::hint::black_box(BTreeSet::<Key>::new()).consume_each(Key::end);
    std::hint::black_box(HashSet::<Key>::new()).consume_each(Key::end);
    std::hint::black_box(BTreeMap::<u8, Tx>::new()).consume_each(|(_, tx)| tx.commit());
    std::hint::black_box(HashMap::<u8, Tx>::new()).consume_each(|(_, tx)| tx.commit());
}
#[linear] #[derive(PartialEq, Eq, PartialOrd, Ord, Hash)] struct Key(u8);
#[linear] impl Key { fn end(self) {} }

//# link-accept emptied
use linear_core::prelude::*;
use std::collections::*;
use std::hint::black_box;
#[linear] #[derive(PartialEq, Eq, PartialOrd, Ord)] struct Ranked(u8);
#[linear] fn case() {
    let mut slot = maybe();
    slot.take().consume_each(consume);
    slot.expect_none();
    let mut all = many();
    all.remove(0).commit();
    all.swap_remove(0).commit();
    all.expect_empty();
    black_box(None::<Tx>).expect_empty();
    black_box::<[Tx; 0]>([]).expect_empty();
    black_box(Vec::<Tx>::new().into_iter()).expect_empty();
    black_box(Vec::<Tx>::new().into_boxed_slice()).expect_empty();
    black_box(VecDeque::<Tx>::new()).expect_empty();
    black_box(LinkedList::<Tx>::new()).expect_empty();
    black_box(BinaryHeap::<Ranked>::new()).expect_empty();
    black_box(BTreeSet::<Tx>::new()).expect_empty();
    black_box(HashSet::<Tx>::new()).expect_empty();
    black_box(BTreeMap::<u8, Tx>::new()).expect_empty();
    black_box(HashMap::<u8, Tx>::new()).expect_empty();
}

//# link-accept nested
use linear_core::prelude::*;
#[linear] fn case() { vec![many(), many()].consume_each(|inner| inner.consume_each(consume)) }

//# link-accept a_fallback_consumes_a_container
use linear_core::prelude::*;
#[linear(fallback = abort)] struct Batch(String, u8);
#[linear] impl Batch { fn abort(self) { many().consume_each(Tx::rollback) } }
fn case() { let batch = Batch(String::new(), 1); }

//# link-reject a_consumer_that_drops
use linear_core::prelude::*;
fn case() { many().consume_each(|tx| look(&tx)) }
