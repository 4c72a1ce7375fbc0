//! C's `malloc` and `free` behind a linear pointer: no leak, no double free and no use after free.
//!
//! Safety rests on moves alone. If a `Block` does escape the checks, its memory only leaks.

use linear_core::linear;
use std::ffi::c_void;
use std::ptr::NonNull;

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(pointer: *mut c_void);
}

#[linear]
struct Block {
    start: NonNull<u8>,
    len: usize,
}

#[linear]
impl Block {
    fn copy_of(bytes: &[u8]) -> Option<Self> {
        // `malloc(0)` may return null, which would read as a failure.
        let start = NonNull::new(malloc(bytes.len().max(1)).cast::<u8>())?;
        // SAFETY: the new allocation has room for `bytes`, and overlaps nothing.
        unsafe { start.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Some(Self { start, len: bytes.len() })
    }

    fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: `copy_of` filled these bytes, and only this `Block` points at them.
        unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }

    fn free(self) {
        // SAFETY: the pointer is `malloc`'s, and its only owner ends here.
        unsafe { free(self.start.as_ptr().cast()) }
    }
}

/// Returns `None` if memory runs out.
#[linear]
fn are_anagrams(first: &str, second: &str) -> Option<bool> {
    let mut first = Block::copy_of(first.as_bytes())?;
    // The classic leak is a `?` here, when the second allocation fails. It does not compile.
    let Some(mut second) = Block::copy_of(second.as_bytes()) else {
        first.free();
        return None;
    };
    first.bytes().sort_unstable();
    second.bytes().sort_unstable();
    let same = first.bytes() == second.bytes();
    first.free();
    second.free();
    Some(same)
}

fn main() {
    println!("linear and nailer are anagrams: {:?}", are_anagrams("linear", "nailer"));
}

#[test]
fn sorts_in_memory_from_malloc() {
    assert_eq!(are_anagrams("linear", "nailer"), Some(true));
    assert_eq!(are_anagrams("linear", "affine"), Some(false));
    assert_eq!(are_anagrams("", ""), Some(true));
    main();
}
