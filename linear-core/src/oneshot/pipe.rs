//! The queue under `oneshot` and `session`. A message that is never read is dropped by the reader.
//!
//! `mpsc` does not promise that: a message that races the receiver's drop can stay in the queue until the
//! sender goes. A linear one would then panic on the thread that did nothing wrong.

use core::mem;
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

pub(crate) fn new<T>() -> (Writer<T>, Reader<T>) {
    let state = Mutex::new(State { queue: VecDeque::new(), is_closed: false });
    let shared = Arc::new(Shared { state, changed: Condvar::new() });
    (Writer(Arc::clone(&shared)), Reader(shared))
}

struct Shared<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
}

struct State<T> {
    queue: VecDeque<T>,
    /// Whether either end has gone.
    is_closed: bool,
}

impl<T> Shared<T> {
    /// No message is dropped under the lock, so no panic can leave the state half changed.
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(crate) struct Writer<T>(Arc<Shared<T>>);

impl<T> Writer<T> {
    /// Hands `message` back if the reader has gone.
    pub(crate) fn send(&self, message: T) -> Result<(), T> {
        let mut state = self.0.lock();
        if state.is_closed {
            return Err(message);
        }
        state.queue.push_back(message);
        drop(state);
        self.0.changed.notify_one();
        Ok(())
    }
}

impl<T> Drop for Writer<T> {
    fn drop(&mut self) {
        self.0.lock().is_closed = true;
        self.0.changed.notify_one();
    }
}

pub(crate) struct Reader<T>(Arc<Shared<T>>);

impl<T> Reader<T> {
    /// Waits for a message. Gives `None` once the writer has gone and all that it sent has been read.
    pub(crate) fn recv(&self) -> Option<T> {
        let ready = self.0.changed.wait_while(self.0.lock(), |state| state.queue.is_empty() && !state.is_closed);
        ready.unwrap_or_else(PoisonError::into_inner).queue.pop_front()
    }
}

impl<T> Drop for Reader<T> {
    fn drop(&mut self) {
        let mut state = self.0.lock();
        state.is_closed = true;
        let unread = mem::take(&mut state.queue);
        // A message may hold this pipe's own writer, whose drop takes the lock.
        drop(state);
        drop(unread);
    }
}
