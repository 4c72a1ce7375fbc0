//! `future::uncancellable` at run time: polled by hand, and on tokio.

use linear_core::future::uncancellable;
use linear_tests::{Counted, Drops, panic_message};
use std::future::poll_fn;
use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use tokio::runtime::Builder;
use tokio::sync::oneshot;

fn poll<F: Future + Unpin>(future: &mut F) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(Waker::noop()))
}

fn finish(mut rest: impl Future + Unpin) {
    Drops::note("rescued");
    while poll(&mut rest).is_pending() {}
}

async fn pause() {
    let mut is_ready = false;
    poll_fn(|_| if mem::replace(&mut is_ready, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

/// Suspends twice, with a borrow of its own state that a move would break.
async fn work(held: Counted) -> u8 {
    let steps = ["one", "two"];
    for step in &steps {
        Drops::note(step);
        pause().await;
    }
    drop(held);
    7
}

#[test]
fn each_step_runs_once_wherever_the_drop_comes() {
    for (polls, events) in [(0, "rescued one two held"), (1, "one rescued two held"), (2, "one two rescued held")] {
        let mut future = uncancellable(work(Counted::new("held")), finish);
        for _ in 0..polls {
            assert_eq!(poll(&mut future), Poll::Pending);
        }
        drop(Box::new(future));
        assert_eq!(Drops::take(), events);
    }
}

#[test]
fn a_future_that_ends_in_place_is_not_rescued() {
    let captured = Counted::new("unused");
    let mut future = uncancellable(work(Counted::new("held")), |rest| (finish(rest), captured));
    assert_eq!([(); 3].map(|()| poll(&mut future)), [Poll::Pending, Poll::Pending, Poll::Ready(7)]);
    assert!(panic_message(|| _ = poll(&mut future)).contains("polled after it ended"));
    drop(future);
    assert_eq!(Drops::take(), "one two held unused");
}

#[test]
fn a_future_that_panics_is_never_polled_again() {
    let panics = poll_fn(|_| -> Poll<()> {
        Drops::note("polled");
        panic!("it fails")
    });
    let mut future = uncancellable(panics, finish);
    assert_eq!(panic_message(|| _ = poll(&mut future)), "it fails");
    assert!(panic_message(|| _ = poll(&mut future)).contains("ended or panicked"));
    drop(future);
    assert_eq!(Drops::take(), "polled");
}

#[test]
fn a_panic_in_its_owner_is_one_more_drop() {
    panic_message(|| {
        let _future = uncancellable(work(Counted::new("held")), finish);
        panic!("the owner fails");
    });
    assert_eq!(Drops::take(), "rescued one two held");
}

#[test]
fn tokio_finishes_the_future_of_an_aborted_task() {
    Builder::new_current_thread().build().unwrap().block_on(async {
        let [(start, started), (resume, resumed), (end, ended)] = [(); 3].map(|()| oneshot::channel());
        let steps = async move {
            start.send(()).unwrap();
            resumed.await.unwrap();
            end.send(()).unwrap();
        };
        let task = tokio::spawn(async move { uncancellable(steps, tokio::spawn).await });
        started.await.unwrap();
        task.abort();
        assert!(task.await.unwrap_err().is_cancelled());
        resume.send(()).unwrap();
        assert_eq!(ended.await, Ok(()));
    });
}

#[test]
fn a_runtime_that_shuts_down_drops_the_rest() {
    let runtime = Builder::new_current_thread().build().unwrap();
    let held = Counted::new("dropped");
    let endless = async move {
        std::future::pending::<()>().await;
        Drops::note("ended");
        drop(held);
    };
    let task = runtime.spawn(uncancellable(endless, tokio::spawn));
    runtime.block_on(tokio::task::yield_now());
    drop(runtime);
    assert_eq!(Drops::take(), "dropped");
    assert!(task.is_finished());
}
