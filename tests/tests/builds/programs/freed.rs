//! Ends containers of a type that has the link symbol, and checks that their memory comes back.

use bank::Lease;
use linear_core::prelude::*;
use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::{HashMap, LinkedList, VecDeque};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

static LIVE_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.fetch_add(layout.size(), SeqCst);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.fetch_sub(layout.size(), SeqCst);
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn leases() -> Vec<Lease<u8>> {
    black_box(vec![Lease(1), Lease(2), Lease(3)])
}

fn numbers(all: impl Discharge<Item = Lease<u8>>) -> Vec<u8> {
    let mut seen = Vec::new();
    all.consume_each(|lease| seen.push(lease.end()));
    seen
}

fn main() {
    let before = LIVE_BYTES.load(SeqCst);
    assert_eq!(numbers(leases()), [1, 2, 3]);
    assert_eq!(numbers(leases().into_boxed_slice()), [1, 2, 3]);
    assert_eq!(numbers(VecDeque::from(leases())), [1, 2, 3]);

    let mut begun = leases().into_iter();
    assert_eq!(begun.next().unwrap().end(), 1);
    assert_eq!(numbers(begun), [2, 3]);

    let mut list = LinkedList::new();
    leases().consume_each(|lease| list.push_front(lease));
    assert_eq!(numbers(list), [3, 2, 1]);

    black_box(HashMap::from([(1, 2)])).consume_each(|pair| assert_eq!(pair, (1, 2)));
    assert_eq!(LIVE_BYTES.load(SeqCst), before);
}
