// `select!`, `join!` and `try_join!` wait, and may drop the futures that they are given.

//# accept select_between_lifetimes
#[linear] async fn job() {
    tokio::select! {
        biased;
        () = pause(), if flip() => begin().commit(),
        Ok(n) = async { number() } => { let tx = begin(); tx.commit_with(n) }
        else => {}
    }
    let tx = tokio::select! { _ = pause() => begin(), _ = pause() => begin() };
    tx.commit()
}
fn case() { drive(job()) }

//# accept select_with_a_fallback
#[linear(fallback = abort)] struct Upload(Tx);
#[linear] impl Upload {
    fn complete(self) { self.0.commit() }
    fn abort(self) { self.0.rollback() }
    async fn send(self) { pause().await; self.complete() }
}
#[linear] async fn job() {
    let (held, raced) = (Upload(begin()), Upload(begin()));
    tokio::select! { biased; _ = raced.send() => held.complete(), _ = async {}, if flip() => held.abort() }
}
fn case() { drive(job()) }

//# accept select_in_a_loop
#[linear] async fn job() -> Res {
    let (sender, mut receiver) = tokio::sync::mpsc::unbounded_channel::<u32>();
    sender.send(1).unwrap();
    drop(sender);
    loop {
        tokio::select! {
            biased;
            next = receiver.recv() => match next { Some(n) => try_begin()?.commit_with(n), None => break Ok(()) },
            _ = pause() => continue,
        }
    }
}
fn case() { drive(job()) }

//# reject select_is_a_suspension errors=1
#[linear] async fn job(tx: Tx) {
    tokio::select! { _ = pause() => tx.commit(), _ = pause() => tx.rollback() } //~ `tx`
}
fn case() {}

//# reject select_drops_the_loser errors=1
async fn send(tx: Tx) { tx.commit() }
#[linear] async fn job(tx: Tx) {
    tokio::select! {
        _ = send(tx) => {} //~ linear
        _ = pause() => {}
    }
}
fn case() {}

//# reject select_handlers_are_checked errors=3
#[linear(fallback = abort, allow(cancel))] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] async fn one_handler_forgets(upload: Upload) {
    tokio::select! {
        _ = pause() => upload.abort(),
        _ = pause() => {} //~ `upload`
    }
}
#[linear] async fn output_is_ignored() {
    tokio::select! {
        _ = async { begin() } => {} //~ linear
        _ = pause() => {}
    }
}
#[linear] async fn output_is_only_borrowed() {
    tokio::select! {
        tx = async { begin() } => look(&tx), //~ `tx`
        _ = pause() => {}
    }
}
fn case() {}

//# accept join_between_lifetimes
#[linear] async fn job() -> Res {
    let ((), n) = tokio::join!(pause(), async { begin().commit(); 1 });
    let (a, b) = tokio::try_join!(async { number() }, async { pause().await; number() })?;
    begin().try_commit()
}
fn case() { drive(job()) }

//# accept join_with_a_fallback
#[linear(fallback = abort)] struct Upload(Tx);
#[linear] impl Upload { fn complete(self) { self.0.commit() } fn abort(self) { self.0.rollback() } }
async fn open() -> Res<Upload> { pause().await; work()?; Ok(Upload(begin())) }
#[linear] async fn job() -> Res {
    let (a, b) = tokio::try_join!(open(), open())?;
    tokio::join!(async { pause().await; a.complete() }, async { b.complete() });
    Ok(())
}
fn case() { drive(job()) }

//# reject joins_can_lose errors=4
#[linear(fallback = abort, allow(cancel))] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
async fn open() -> Res<Upload> { Ok(Upload) }
#[linear] async fn held(tx: Tx) {
    tokio::join!(pause(), pause()); //~ `tx`
    tx.commit()
}
#[linear] async fn produced_while_another_waits() {
    let (tx, ()) = tokio::join!(async { begin() }, pause()); //~ linear
    tx.commit()
}
#[linear] async fn produced_while_another_fails() -> Res {
    let (upload, ()) = tokio::try_join!(open(), async { work() })?; //~ linear
    Ok(upload.abort())
}
#[linear] async fn output_is_ignored() {
    let (_, ()) = tokio::join!(async { Upload }, pause()); //~ linear
}
fn case() {}

//# accept spawned
#[linear] #[tokio::main(flavor = "current_thread")] async fn case() {
    let tx = begin();
    let task = tokio::spawn(async move { tx.commit() });
    task.await.unwrap()
}

//# reject a_spawned_block_is_checked errors=1
#[linear] fn case() {
    let tx = begin();
    tokio::spawn(async move {
        pause().await; //~ `tx`
        tx.commit()
    });
}
