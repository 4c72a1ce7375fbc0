//! `consume_each`, `expect_empty` and `expect_none` end every element once, and free all memory.

use linear_core::prelude::*;
use linear_tests::{Counted, Drops, panic_message};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};

thread_local!(static LIVE_BYTES: Cell<isize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE_BYTES.set(LIVE_BYTES.get() + layout.size().cast_signed());
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE_BYTES.set(LIVE_BYTES.get() - layout.size().cast_signed());
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn bytes_leaked_by(action: impl FnOnce()) -> isize {
    let before = LIVE_BYTES.get();
    action();
    LIVE_BYTES.get() - before
}

/// Unwinds without the panic hook, whose captured output would count as a leak.
fn unwind() -> ! {
    std::panic::resume_unwind(Box::new("unwinding"))
}

/// Tells items apart by number alone.
#[derive(Debug)]
struct Tag(#[expect(dead_code, reason = "only dropped")] Counted);

impl PartialEq for Tag {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
impl Eq for Tag {}
impl PartialOrd for Tag {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
impl Ord for Tag {
    fn cmp(&self, _: &Self) -> std::cmp::Ordering {
        std::cmp::Ordering::Equal
    }
}
impl std::hash::Hash for Tag {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[linear]
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item(usize, Tag);

#[linear]
impl Item {
    fn end(self) -> usize {
        self.0
    }
}

/// Enough for a B-tree of several levels.
const MANY: usize = 200;

fn items(count: usize) -> impl Iterator<Item = Item> {
    (0..count).map(|number| Item(number, Tag(Counted::new(&number.to_string()))))
}

fn dropped() -> Vec<usize> {
    let mut numbers: Vec<usize> = Drops::take().split_whitespace().map(|name| name.parse().unwrap()).collect();
    numbers.sort_unstable();
    numbers
}

/// `$make` puts the items of an iterator in a container, and `$end` ends one of its elements.
macro_rules! containers {
    ($($module:ident, ordered: $ordered:literal, $make:expr, $end:expr;)*) => {$(
        mod $module {
            use super::*;

            #[test]
            fn consume_each_ends_every_element() {
                for count in [0, 1, MANY] {
                    let leaked = bytes_leaked_by(|| {
                        let mut seen = Vec::new();
                        $make(items(count)).consume_each(|element| seen.push($end(element)));
                        if !$ordered {
                            seen.sort_unstable();
                        }
                        assert_eq!(seen, Vec::from_iter(0..count));
                        assert_eq!(dropped(), seen);
                    });
                    assert_eq!(leaked, 0, "with {count} elements");
                }
            }

            #[test]
            fn a_panic_halfway_drops_the_rest_once() {
                let leaked = bytes_leaked_by(|| {
                    let mut left = MANY;
                    panic_message(|| {
                        $make(items(MANY)).consume_each(|element| {
                            left -= 1;
                            if left == MANY / 2 {
                                unwind();
                            }
                            $end(element);
                        })
                    });
                    assert_eq!(dropped(), Vec::from_iter(0..MANY));
                });
                assert_eq!(leaked, 0);
            }

            #[test]
            fn expect_empty_panics_at_a_leftover() {
                let message = panic_message(|| $make(items(3)).expect_empty());
                assert!(message.contains("`expect_empty`") && message.contains(file!()), "{message}");
                assert_eq!(dropped(), [0, 1, 2]);
            }
        }
    )*};
}

/// A deque whose elements wrap around the end of its buffer.
fn wrapped(items: impl Iterator<Item = Item>) -> VecDeque<Item> {
    let mut deque = VecDeque::with_capacity(MANY + 1);
    Vec::from_iter(items).into_iter().rev().enumerate().for_each(|(index, item)| match index {
        0 => deque.push_back(item),
        _ => deque.push_front(item),
    });
    deque
}

fn keyed<Map: FromIterator<(String, Item)>>(items: impl Iterator<Item = Item>) -> Map {
    items.map(|item| (format!("{:03}", item.0), item)).collect()
}

fn as_keys<Map: FromIterator<(Item, String)>>(items: impl Iterator<Item = Item>) -> Map {
    items.map(|item| (item, "value".into())).collect()
}

containers! {
    vec, ordered: true, Vec::from_iter, Item::end;
    boxed_slice, ordered: true, Box::<[Item]>::from_iter, Item::end;
    vec_into_iter, ordered: true, |items| Vec::from_iter(items).into_iter(), Item::end;
    vec_deque, ordered: true, wrapped, Item::end;
    linked_list, ordered: true, LinkedList::from_iter, Item::end;
    binary_heap, ordered: false, BinaryHeap::from_iter, Item::end;
    btree_set, ordered: true, BTreeSet::from_iter, Item::end;
    hash_set, ordered: false, HashSet::<Item>::from_iter, Item::end;
    btree_map, ordered: true, keyed::<BTreeMap<_, _>>, |(_, item)| Item::end(item);
    btree_map_keys, ordered: true, as_keys::<BTreeMap<_, _>>, |(item, _)| Item::end(item);
    hash_map, ordered: false, keyed::<HashMap<_, _>>, |(_, item)| Item::end(item);
    hash_map_keys, ordered: false, as_keys::<HashMap<_, _>>, |(item, _)| Item::end(item);
}

/// Fills a container, empties it by `$take`, and ends it.
macro_rules! emptied {
    ($($name:ident: $make:expr, |$container:ident| $take:expr;)*) => {$(
        #[test]
        fn $name() {
            let leaked = bytes_leaked_by(|| {
                let mut $container = $make(items(MANY));
                while let Some(item) = $take {
                    item.end();
                }
                $container.expect_empty();
                assert_eq!(dropped(), Vec::from_iter(0..MANY));
            });
            assert_eq!(leaked, 0);
        }
    )*};
}

emptied! {
    an_emptied_vec_is_freed: Vec::from_iter, |all| all.pop();
    an_emptied_iterator_is_freed: |items| Vec::from_iter(items).into_iter(), |all| all.next_back();
    an_emptied_deque_is_freed: wrapped, |all| all.pop_front();
    an_emptied_list_is_freed: LinkedList::from_iter, |all| all.pop_back();
    an_emptied_heap_is_freed: BinaryHeap::from_iter, |all| all.pop();
    an_emptied_btree_set_is_freed: BTreeSet::from_iter, |all| all.pop_first();
    an_emptied_btree_map_is_freed: keyed::<BTreeMap<_, _>>, |all| all.pop_last().map(|(_, item)| item);
    an_emptied_hash_set_is_freed: HashSet::<Item>::from_iter, |all| all.extract_if(|_| true).next();
    an_emptied_hash_map_is_freed: keyed::<HashMap<_, _>>, |all| all.extract_if(|_, _| true).next().map(|(_, item)| item);
}

#[test]
fn the_allocator_sees_a_leak() {
    let mut kept = Vec::<u8>::new();
    assert_eq!(bytes_leaked_by(|| kept.reserve_exact(5)), 5);
}

#[test]
fn an_array() {
    let array = || <[Item; 3]>::try_from(Vec::from_iter(items(3))).ok().unwrap();
    let mut seen = Vec::new();
    array().consume_each(|item| seen.push(item.end()));
    assert_eq!((seen, dropped()), (vec![0, 1, 2], vec![0, 1, 2]));
    panic_message(|| array().consume_each(|item| assert_ne!(item.end(), 1)));
    assert_eq!(dropped(), [0, 1, 2]);
    <[Item; 0]>::expect_empty([]);
}

#[test]
fn an_option() {
    items(1).next().consume_each(|item| assert_eq!(item.end(), 0));
    assert_eq!(dropped(), [0]);
    items(0).next().expect_empty();
    items(0).next().expect_none();
    assert!(panic_message(|| items(1).next().expect_none()).contains("`expect_none`"));
    assert_eq!(dropped(), [0]);
}

#[test]
fn zero_sized_elements() {
    #[linear]
    struct Token;
    let mut count = 0;
    vec![Token, Token].consume_each(|token| count += size_of_val(&[token.dismantle()]) + 1);
    vec![Token, Token, Token].into_iter().consume_each(|token| count += size_of_val(&[token.dismantle()]) + 1);
    assert_eq!(count, 5);
}

#[test]
fn a_maps_hasher_is_dropped_once() {
    struct Seeded(#[expect(dead_code, reason = "only dropped")] Counted);
    HashMap::<u8, Item, _>::with_capacity_and_hasher(8, Seeded(Counted::new("hasher"))).expect_empty();
    assert_eq!(Drops::take(), "hasher");
}
