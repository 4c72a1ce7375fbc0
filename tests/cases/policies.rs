// Fallbacks, async, linear bindings, affine types and bounds.

//# accept fallback_covers_errors_and_cancellation
#[linear(fallback = abort)] struct Upload(Tx);
#[linear] impl Upload { fn complete(self) { self.0.commit() } fn abort(self) { self.0.rollback() } }
#[linear] async fn job() -> Res { let upload = Upload(begin()); work()?; pause().await; if flip() { return Err(Fail); } upload.complete(); Ok(()) }
fn case() { drive(job()) }

//# accept fallback_runs_once_on_a_panic
thread_local!(static ABORTS: std::cell::Cell<u8> = Default::default());
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn complete(self) {} fn abort(self) { ABORTS.set(ABORTS.get() + 1) } }
fn case() {
    Upload.complete();
    let outcome = std::panic::catch_unwind(|| { let upload = Upload; fatal() });
    assert_eq!(ABORTS.take(), 1);
}

//# accept fallback_at_scope_end
#[linear(fallback = abort, allow(error, cancel, scope_end))] struct Upload(Tx);
#[linear] impl Upload { fn abort(self) { self.0.rollback() } }
#[linear] fn case() { let upload = Upload(begin()); }

//# reject fallback_does_not_excuse_the_happy_path errors=1
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res { let upload = Upload; work()?; Ok(()) }

//# reject fallback_narrowed_to_cancellation errors=1
#[linear(fallback = abort, allow(cancel))] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res {
    let upload = Upload;
    work()?; //~ upload
    upload.abort();
    Ok(())
}

//# reject fallback_never_excuses_forget errors=1
#[linear(fallback = abort, allow(error, cancel, scope_end))] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() { std::mem::forget(Upload) }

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
#[linear] fn case() { let tx = begin(); let reply = fetch(tx); }

//# reject async_block_is_dropped errors=1
#[linear] fn case() { let tx = begin(); let later = async move { tx.commit() }; }

//# accept linear_binding_of_a_foreign_type
use std::io::{BufWriter, Write};
#[linear] fn case() -> std::io::Result<()> {
    #[linear(consumed_by(into_inner), allow(error))]
    let mut out = BufWriter::new(Vec::new());
    out.write_all(b"x")?;
    out.into_inner()?;
    Ok(())
}

//# reject linear_binding_is_not_finished errors=1
use std::io::{BufWriter, Write};
#[linear] fn case() -> std::io::Result<()> {
    #[linear(consumed_by(into_inner), allow(error))]
    let mut out = BufWriter::new(Vec::new());
    out.write_all(b"x")?;
    Ok(())
}

//# reject linear_binding_follows_a_move errors=1
#[linear] fn case() { #[linear] let name = String::new(); let other = name; }

//# accept linear_parameter
#[linear] fn swap<A, B>(#[linear] a: A, #[linear] b: B) -> (B, A) { (b, a) }
fn case() { let (tx, _) = swap(1, begin()); tx.commit() }

//# reject linear_parameter_is_dropped errors=1
#[linear] fn first<A, B>(a: A, #[linear] b: B) -> A { a }
fn case() { first(1, begin()); }

//# reject linear_bound errors=1
#[linear] fn ignore<T: linear_core::Linear>(value: T) {}
fn case() { ignore(begin()) }

//# accept wrapper_for_a_foreign_value
use linear_core::MustConsume;
#[linear] fn case() { let mut name = MustConsume::new(String::new()); name.push('x'); assert_eq!(name.into_inner(), "x") }

//# reject wrapper_is_dropped errors=1
#[linear] fn case() { let name = linear_core::MustConsume::new(String::new()); name.len(); }

//# accept affine_may_be_dropped
#[linear_core::affine] struct Capability;
#[linear] fn case() { let capability = Capability; if flip() { drop(capability) } }

//# reject affine_may_not_be_cloned errors=1
#[linear_core::affine] #[derive(Clone)] struct Capability;
fn case() {}

//# reject each_handle_must_be_consumed errors=1
use linear_core::Handle;
#[linear] struct Task(u8);
#[linear] impl Task { fn run(self) {} }
impl Handle for Task { fn handle(&self) -> Self { Task(self.0) } }
#[linear] fn case() { let task = Task(1); let fork = task.handle(); fork.run() }

//# reject sharing_a_linear_binding errors=1
#[linear] fn case() { #[linear] let name = String::new(); let shared = std::rc::Rc::new(name); }
