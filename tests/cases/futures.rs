// A future may be dropped at any `.await`, and one that owns a linear value is itself linear.

//# accept lives_between_awaits
#[linear] async fn job() { pause().await; let tx = begin(); tx.commit(); pause().await }
fn case() { drive(job()) }

//# reject held_across_await errors=1
#[linear] async fn job() {
    let tx = begin();
    pause().await; //~ tx
    tx.commit()
}
fn case() { drive(job()) }

//# accept linear_future_is_awaited
#[linear] async fn fetch(tx: Tx) { tx.commit() }
#[linear] async fn job() { let tx = begin(); let reply = fetch(tx); reply.await }
fn case() { drive(job()) }

//# reject linear_future_is_dropped errors=1
#[linear] async fn fetch(tx: Tx) { tx.commit() }
#[linear] fn case() { let tx = begin(); let reply = fetch(tx); } //~ `tx`

//# reject async_block_is_dropped errors=1
#[linear] fn case() { let tx = begin(); let later = async move { tx.commit() }; } //~ `tx`

//# accept a_task_handle_is_no_future_that_owns
struct Started; impl Future for Started { type Output = (); fn poll(self: std::pin::Pin<&mut Self>, _: &mut std::task::Context) -> std::task::Poll<()> { ().into() } }
fn start(tx: Tx) -> Started { tx.commit(); Started }
#[linear] fn case() { let tx = begin(); let started = start(tx); }

//# reject future_assigned_to_underscore errors=1
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] fn case() { let reply = deliver(begin()); _ = reply; } //~ Tx`

//# reject future_assigned_to_underscore_then_await errors=1
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] async fn job() { let reply = deliver(begin()); _ = reply; pause().await; } //~ Tx`
fn case() { drive(job()) }

//# accept async_block_has_if_let
#[linear] fn case() { let (a, kept) = (begin(), maybe()); let later = async { if let Some(tx) = kept { consume(tx) } consume(a); }; drive(later) }

//# reject async_block_that_owns_through_a_closure errors=1
#[linear] fn case() { let tx = begin(); let later = async move { let inner = || { consume(tx); }; inner(); pause().await; }; let _kept = later; } //~ `tx`

//# reject future_in_an_rc errors=1
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] fn case() { let reply = deliver(begin()); std::rc::Rc::new(reply); } //~ Tx`

//# reject future_is_only_borrowed errors=1
async fn deliver<T: Finish>(value: T) { value.finish() }
fn peek<T>(_: &T) {}
#[linear] fn case() { let reply = deliver(begin()); peek(&reply); } //~ Tx`

//# reject captured_future_is_leaked_inside_a_closure errors=1
#[linear] fn case() { let tx = begin(); let later = async move { consume(tx) }; let run = move || { Box::leak(Box::new(later)); }; run() } //~ `tx`
