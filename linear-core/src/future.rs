//! Futures that run to their end, so that they can hold a linear value across `.await`.

use alloc::boxed::Box;
use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll};

/// Polls `future` in place. If the result is dropped before `future` has ended, gives the rest to `rescue`.
///
/// `rescue` must see the future to its end, as `tokio::spawn` does. It is called at most once, from the drop, and
/// also if the future was never polled. It is not called once the future has ended or panicked.
///
/// A checked async block that is given straight to this function may `.await` while linear values are live.
///
/// ```
/// use linear_core::future::uncancellable;
/// use std::cell::Cell;
/// use std::task::{Context, Waker};
///
/// let saved = Cell::new(false);
/// let mut rescued = None;
/// drop(uncancellable(async { saved.set(true) }, |rest| rescued = Some(rest)));
///
/// let outcome = rescued.unwrap().as_mut().poll(&mut Context::from_waker(Waker::noop()));
/// assert!(outcome.is_ready() && saved.get());
/// ```
///
/// # Limits
///
/// - An executor that shuts down drops its tasks, the rescued ones too. Wait for them first.
/// - A future that borrows cannot be spawned, as the borrow may end with the drop. Move in what it needs.
/// - Nobody waits for the output of a rescued future, and what `rescue` returns is dropped. So finish linear
///   values, and deal with errors, inside the future.
/// - `tokio::spawn` panics outside a runtime. If the drop can happen there, spawn through a `Handle`.
pub fn uncancellable<F, R, Spawned>(future: F, rescue: R) -> Uncancellable<F, R>
where
    F: Future,
    R: FnOnce(Pin<Box<F>>) -> Spawned,
{
    Uncancellable { unfinished: Some((Box::pin(future), rescue)), call: |rescue, rest| drop(rescue(rest)) }
}

/// The future that [`uncancellable`] returns.
#[must_use = "dropping it gives the future to `rescue` at once"]
pub struct Uncancellable<F, R> {
    /// The future is boxed so that it can change hands after it has been polled.
    unfinished: Option<(Pin<Box<F>>, R)>,
    /// Calls `R`. As a bound that `Drop` could use, it would have to be repeated wherever this type is named.
    call: fn(R, Pin<Box<F>>),
}

// The future is pinned in its box, and `R` is never pinned.
impl<F, R> Unpin for Uncancellable<F, R> {}

impl<F: Future, R> Future for Uncancellable<F, R> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        // Taken out while it runs, so that a panic drops it and leaves nothing to rescue.
        let (mut future, rescue) = self.unfinished.take().expect("`uncancellable` polled after it ended or panicked");
        let outcome = future.as_mut().poll(context);
        if outcome.is_pending() {
            self.unfinished = Some((future, rescue));
        }
        outcome
    }
}

impl<F, R> Drop for Uncancellable<F, R> {
    fn drop(&mut self) {
        if let Some((rest, rescue)) = self.unfinished.take() {
            (self.call)(rescue, rest);
        }
    }
}

impl<F, R> fmt::Debug for Uncancellable<F, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Uncancellable").field("has_ended", &self.unfinished.is_none()).finish_non_exhaustive()
    }
}
