// Which drops a fallback excuses, and which methods can be one.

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
#[linear] fn case() -> Res { let upload = Upload; work()?; Ok(()) } //~ `upload`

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
#[linear] fn case() { std::mem::forget(Upload) } //~ is forgotten or shared

//# accept a_final_error_is_an_error_exit
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res { let upload = Upload; let both = (Some(Upload), 1); if flip() { Err(Fail) } else { upload.abort(); both.0.unwrap().abort(); Ok(()) } }

//# accept fallback_drops_another_value_of_its_type
thread_local!(static ABORTS: std::cell::Cell<u8> = Default::default());
#[linear(fallback = abort)] struct Job { children: Vec<Job> }
#[linear] impl Job {
    fn clear(&mut self) { discard(std::mem::take(&mut self.children)) }
    fn abort(mut self) { ABORTS.set(ABORTS.get() + 1); self.clear(); let Self { children } = self; linear_core::prelude::Discharge::expect_empty(children) }
}
fn discard<T>(_: T) {}
fn case() { drop(Job { children: vec![Job { children: vec![] }] }); assert_eq!(ABORTS.take(), 2) }

//# reject async_fallback errors=1
#[linear(fallback = abort)] struct Upload(String); //~ cannot return a future
#[linear] impl Upload { async fn abort(self) { pause().await } }
fn case() {}

//# reject fallback_returns_self errors=1
#[linear(fallback = abort)] struct Upload(String); //~ cannot return a future
#[linear] impl Upload { fn abort(self) -> Self { self } }
fn case() {}

//# accept in_place_fallback_ends_in_dismantle
#[linear(fallback = finish_quietly)] struct Encoder<W>(W);
#[linear] impl<W> Encoder<W> {
    fn try_finish(&mut self) -> Res { work() }
    fn finish_quietly(mut self) { let _ = self.try_finish(); self.dismantle(); }
}
fn case() { drop(Encoder(1)) }

//# accept in_place_fallback_ends_in_a_pattern
#[linear(fallback = finish_quietly)] struct Encoder<W>(W);
#[linear] impl<W> Encoder<W> {
    fn try_finish(&mut self) -> Res { work() }
    fn finish_quietly(mut self) { let _ = self.try_finish(); let Self { .. } = self; }
}
fn case() { drop(Encoder(1)) }
