// Ways to hold a linear value across `.await`, and the calls that cancel a future.

//# accept allowed_on_a_function_an_impl_or_a_module
#[linear(allow(cancel))] async fn function() { let tx = begin(); async { pause().await; tx.commit() }.await }
struct Store;
#[linear(check, allow(cancel))] impl Store {
    async fn method(&self, tx: Tx) { #[cfg(all())] pause().await; tx.commit() }
    #[linear(allow(error))] async fn both(tx: Tx) -> Res { pause().await; work()?; tx.try_commit() }
}
#[linear] struct Ticket;
#[linear(allow(cancel))] impl Ticket {
    #[linear(allow(error))] async fn spend(self, tx: Tx) -> Res { pause().await; work()?; tx.commit(); let Self = self; Ok(()) }
}
#[linear(allow(cancel))] mod module {
    use super::*;
    #[linear] struct Inner;
    #[linear] async fn marked(tx: Tx) { pause().await; tx.commit() }
    mod nested { async fn plain(tx: super::Tx) { super::pause().await; tx.commit() } }
}
#[linear(allow(scope_end))] fn at_the_end(tx: Tx) { if flip() { drop(tx) } }
fn case() {}

//# reject only_that_kind_is_allowed_and_only_there errors=4
#[linear(allow(cancel))] async fn error(tx: Tx) -> Res { pause().await; work()?; tx.try_commit() } //~ `?` returns
#[linear(allow(cancel))] async fn never(tx: Tx) { pause().await } //~ never consumed
#[linear(allow(error, cancel, scope_end))] fn forgotten(tx: Tx) { std::mem::forget(tx) } //~ forgotten
#[linear] mod module {
    use super::*;
    #[linear(allow(cancel))] async fn allowed(tx: Tx) { pause().await; tx.commit() }
    async fn beside_it(tx: Tx) { pause().await; tx.commit() } //~ fallback //~ uncancellable //~ allow(cancel)
}
fn case() {}

//# accept an_uncancellable_block_runs_to_its_end
use linear_core::future::uncancellable;
fn finish(rest: impl Future) {
    let mut rest = std::pin::pin!(rest);
    while rest.as_mut().poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_pending() {}
}
async fn deliver(tx: Tx) { pause().await; tx.commit() }
#[linear] async fn job() {
    let tx = begin();
    uncancellable(async move {
        tx.peek();
        consume_with(begin(), { pause().await; 1 });
        let (other, ()) = tokio::join!(async { begin() }, pause());
        other.commit();
        let last = uncancellable(async { begin() }, finish).await;
        pause().await;
        last.commit();
        tx.commit()
    }, finish).await
}
#[linear] fn case() { drive(job()); drop(uncancellable(deliver(begin()), finish)) }

//# accept an_uncancellable_block_of_2018 edition=2018
#[linear] async fn job(tx: Tx) { linear_core::future::uncancellable(async move { pause().await; tx.commit() }, drive).await }
fn case() {}

//# reject what_uncancellable_does_not_cover errors=5
use linear_core::future::uncancellable;
async fn deliver(tx: Tx) { tx.commit() }
#[linear] mod checked {
    use super::*;
    async fn error(tx: Tx) -> Res { uncancellable(async move { pause().await; work()?; tx.try_commit() }, drive).await } //~ `?`
    async fn outside(tx: Tx) { uncancellable(pause(), drive).await; tx.commit() } //~ cancelled
    async fn output() { uncancellable(async { begin() }, drive).await.commit() } //~ output
    fn inner_block(tx: Tx) { uncancellable(async { drive(async move { pause().await; tx.commit() }) }, drive); } //~ cancelled
    fn raced(tx: Tx) { uncancellable(async move { tokio::select! { _ = deliver(tx) => {} _ = pause() => {} } }, drive); } //~ cut short
}
fn case() {}

//# reject a_namesake_of_uncancellable errors=1
fn uncancellable<F>(future: F, _: u8) -> F { future }
#[linear] async fn job(tx: Tx) { uncancellable(async move { pause().await; tx.commit() }, 0).await } //~ cancelled
fn case() {}

//# reject the_await_is_blamed errors=4
#[linear(consumed_by(release), allow(scope_end, error))] struct Permit;
impl Permit { fn release(self) {} fn renew(&self) {} }
#[linear] async fn binding() {
    #[linear(allow(scope_end, error))] let permit = String::new();
    pause().await; //~ cancelled
}
#[linear] async fn unused() {
    let permit = Permit;
    pause().await; //~ cancelled
}
#[linear] async fn used(permit: Permit) {
    permit.renew();
    pause().await; //~ cancelled
}
#[linear] async fn lost_anyway() {
    let tx = begin(); //~ never consumed
    pause().await;
}
fn case() {}

//# reject async_calls_with_routine_names errors=4
struct Session;
impl Session {
    async fn new(tx: Tx) -> Session { tx.commit(); Session }
    async fn from(tx: Tx) { tx.commit() }
    async fn insert(&self, tx: Tx) { tx.commit() }
}
#[linear] fn underscore() { let _ = Session::new(begin()); } //~ future
#[linear] fn bound(tx: Tx) { let later = Session::from(tx); } //~ `tx`
#[linear] async fn method(tx: Tx) { Session.insert(tx); } //~ `tx`
#[linear] async fn raced(tx: Tx) { tokio::select! { _ = Session::new(tx) => {} _ = pause() => {} } } //~ `tx`
#[linear] async fn awaited(tx: Tx) { Session::new(tx).await.insert(begin()).await }
fn case() {}

//# reject a_timeout_cancels errors=5 feature=tokio
use std::time::Duration;
use tokio::{sync::mpsc::Sender, task::JoinHandle, time::{Instant, timeout, timeout_at}};
async fn deliver(tx: Tx) { tx.commit() }
#[linear] mod checked {
    use super::*;
    async fn call(tx: Tx) { let _ = timeout(Duration::ZERO, deliver(tx)).await; } //~ timeout
    async fn block(tx: Tx) { let _ = timeout_at(Instant::now(), async move { tx.commit() }).await; } //~ timeout
    async fn bound(tx: Tx) { let later = deliver(tx); let _ = tokio::time::timeout(Duration::ZERO, later).await; } //~ timeout
    async fn send(to: Sender<Tx>, tx: Tx) {
        if let Ok(Err(refused)) = timeout(Duration::ZERO, to.send(tx)).await { refused.0.rollback() } //~ timeout
    }
    async fn task(task: JoinHandle<Tx>) { if let Ok(Ok(tx)) = timeout(Duration::ZERO, task).await { tx.commit() } } //~ timeout
}
fn case() {}

//# accept a_timeout_that_loses_nothing feature=tokio
use std::time::Duration;
use tokio::{sync::mpsc::{Receiver, Sender}, time::timeout};
async fn deliver(tx: Tx) { tx.commit() }
mod own { pub fn timeout(_: u8, run: impl FnOnce()) { run() } pub async fn timeout_at(_: u8, tx: super::Tx) { tx.commit() } }
fn start(tx: Tx) -> tokio::task::JoinHandle<()> { tokio::spawn(deliver(tx)) }
#[linear] mod checked {
    use super::*;
    async fn receive(from: &mut Receiver<Tx>) { if let Ok(Some(tx)) = timeout(Duration::ZERO, from.recv()).await { tx.commit() } }
    async fn reserve(to: Sender<Tx>) { if let Ok(Ok(permit)) = timeout(Duration::ZERO, to.reserve()).await { permit.send(begin()) } }
    async fn running(tx: Tx) { let _ = timeout(Duration::ZERO, start(tx)).await; }
    async fn shielded(tx: Tx) { let _ = timeout(Duration::ZERO, linear_core::future::uncancellable(deliver(tx), tokio::spawn)).await; }
    async fn namesakes(tx: Tx) { own::timeout(0, move || tx.commit()); own::timeout_at(0, begin()).await }
}
fn case() {}

//# reject tokio_hands_a_value_back errors=7 feature=tokio
use tokio::{sync::{Mutex, mpsc::Sender, oneshot}, task::JoinSet};
#[linear] mod checked {
    use super::*;
    async fn send(to: Sender<Tx>, tx: Tx) { let _ = to.send(tx).await; } //~ SendError<
    fn try_send(to: Sender<Tx>, tx: Tx) -> bool { to.try_send(tx).is_err() } //~ TrySendError<
    fn reply(to: oneshot::Sender<Tx>, tx: Tx) { let _ = to.send(tx); } //~ Tx>
    fn task() { tokio::spawn(async { begin() }); } //~ JoinHandle<
    fn lock(tx: Tx) { Mutex::new(tx); } //~ Mutex<
    fn detached(mut set: JoinSet<Tx>) -> JoinSet<Tx> { set.detach_all(); set } //~ may drop
    #[linear(allow(cancel))]
    async fn shut_down(mut set: JoinSet<Tx>) -> JoinSet<Tx> { set.shutdown().await; set } //~ may drop
}
fn case() {}

//# accept what_tokio_hands_back_is_consumed feature=tokio
use tokio::{sync::{Mutex, mpsc::{self, error::*}}, task::JoinSet};
#[linear(allow(cancel))] #[tokio::main(flavor = "current_thread")] async fn case() {
    let (to, _) = mpsc::channel(1);
    if let Err(SendError(tx)) = to.send(begin()).await { Tx::rollback(tx) }
    if let Err(refused) = to.try_send(begin()) { refused.into_inner().rollback() }
    if let Err(TrySendError::Full(tx) | TrySendError::Closed(tx)) = to.try_send(begin()) { tx.rollback() }
    Mutex::new(begin()).into_inner().commit();
    tokio::spawn(async { begin() }).await.unwrap().commit();
    let mut set = JoinSet::new();
    set.spawn(async { begin() });
    set.abort_all();
    while let Some(ended) = set.join_next().await { if let Ok(tx) = ended { tx.commit() } }
    set.spawn(async { begin() });
    for tx in set.join_all().await { tx.commit() }
}

//# link-reject the_linker_sees_the_drop_of_a_suspended_future
#[linear] fn case() {
    let tx = begin();
    drive(linear_core::future::uncancellable(async move { pause().await; tx.commit() }, drive))
}
