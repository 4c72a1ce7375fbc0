//! Values that record their drops.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local!(static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

/// The events of this thread, in order: each dropped [`Counted`], and each [`note`](Self::note).
pub struct Drops;

impl Drops {
    pub fn note(event: &str) {
        LOG.with_borrow_mut(|log| log.push(event.into()));
    }

    /// Returns the events since the last call, with a space between them.
    pub fn take() -> String {
        LOG.take().join(" ")
    }
}

/// Logs its name when dropped, and then panics if the name ends in `!`.
///
/// The name is on the heap, so that a memory checker sees a second drop or a missing one.
#[derive(Debug)]
pub struct Counted(pub String);

impl Counted {
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        Drops::note(&self.0);
        assert!(!self.0.ends_with('!'), "{} panics in its drop", self.0);
    }
}

/// Runs `action`, which must panic, and returns the message.
#[track_caller]
pub fn panic_message(action: impl FnOnce()) -> String {
    let payload = catch_unwind(AssertUnwindSafe(action)).expect_err("it does not panic");
    payload
        .downcast_ref::<&str>()
        .map_or_else(|| payload.downcast_ref::<String>().unwrap().clone(), |&text| text.into())
}
