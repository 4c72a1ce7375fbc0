// `#[linear]` works in either order with other attribute macros, and twice on one item.

//# accept tokio_main
#[linear] #[tokio::main(flavor = "current_thread")] async fn above() -> Res { async {}.await; let tx = try_begin()?; tx.try_commit() }
#[tokio::main(flavor = "current_thread")] #[linear] async fn below() -> Res { async {}.await; let tx = try_begin()?; tx.try_commit() }
fn case() { above(); below(); }

//# reject tokio_main_leaks errors=2
#[linear] #[tokio::main(flavor = "current_thread")] async fn above() -> Res {
    let tx = begin();
    work()?; //~ `tx`
    tx.try_commit()
}
#[tokio::main(flavor = "current_thread")] #[linear] async fn below() -> Res {
    let tx = begin();
    work()?; //~ `tx`
    tx.try_commit()
}
fn case() {}

//# accept instrument
#[linear] #[tracing::instrument] fn above(tx: Tx) { tx.commit() }
#[tracing::instrument] #[linear] fn below(tx: Tx) { tx.commit() }
fn case() { above(begin()); below(begin()) }

//# accept instrument_with_options
#[linear] #[tracing::instrument(skip(tx), fields(id = tx.id), ret, err(Debug))] fn above(tx: Tx) -> Res { tx.try_commit() }
#[tracing::instrument(skip(tx), fields(id = tx.id), ret, err(Debug))] #[linear] fn below(tx: Tx) -> Res { tx.try_commit() }
fn case() { above(begin()); below(begin()); }

//# accept instrument_returning_a_linear_value
#[linear] #[tracing::instrument(ret, err(Debug))] fn above() -> Res<Tx> { try_begin() }
#[tracing::instrument(ret, err(Debug))] #[linear] fn below() -> Res<Tx> { try_begin() }
fn case() { above().map(consume); below().map(consume); }

//# accept instrument_async
#[linear] #[tracing::instrument] async fn above(tx: Tx) { tx.commit(); pause().await }
#[tracing::instrument] #[linear] async fn below(tx: Tx) { tx.commit(); pause().await }
fn case() { drive(above(begin())); drive(below(begin())) }

//# accept instrument_on_a_consuming_method
#[linear] #[derive(Debug)] struct Job { tx: Tx }
#[linear] impl Job {
    #[tracing::instrument] fn shown(self) { self.tx.commit() }
    #[tracing::instrument(skip(self))] fn skipped(self) { self.tx.commit() }
    #[tracing::instrument(skip_all, fields(id = self.tx.id))] async fn later(self) { self.tx.commit() }
}
#[linear] fn case() { Job { tx: begin() }.shown(); Job { tx: begin() }.skipped(); drive(Job { tx: begin() }.later()) }

//# reject instrument_leaks errors=4
#[linear] #[tracing::instrument] fn above(tx: Tx) -> Res {
    work()?; //~ `tx`
    tx.try_commit()
}
#[tracing::instrument] #[linear] fn below(tx: Tx) -> Res {
    work()?; //~ `tx`
    tx.try_commit()
}
#[linear] #[tracing::instrument] async fn async_above(tx: Tx) {
    pause().await; //~ `tx`
    tx.commit()
}
#[tracing::instrument] #[linear] async fn async_below(tx: Tx) {
    pause().await; //~ `tx`
    tx.commit()
}
fn case() {}

//# accept async_trait_on_an_ordinary_type
use async_trait::async_trait;
#[linear] #[async_trait] trait Above { async fn save(&self, tx: Tx) { tx.commit(); pause().await } }
#[async_trait] #[linear] trait Below { async fn save(&self, tx: Tx) { tx.commit(); pause().await } }
struct Disk; struct Cloud; struct Tape;
#[linear(check)] #[async_trait] impl Above for Disk { async fn save(&self, tx: Tx) { tx.rollback() } }
#[async_trait] #[linear(check)] impl Below for Cloud { async fn save(&self, tx: Tx) { tx.rollback() } }
#[async_trait] impl Above for Tape { #[linear] async fn save(&self, tx: Tx) { tx.rollback() } }
fn case() { drive(Disk.save(begin())); drive(Cloud.save(begin())); drive(Tape.save(begin())) }

//# accept async_trait_below_on_a_linear_type
#[async_trait::async_trait] trait Close { async fn close(self); async fn ping(&self); }
#[linear] struct Conn { tx: Tx }
#[linear] #[async_trait::async_trait] impl Close for Conn { async fn close(self) { self.tx.commit() } async fn ping(&self) {} }
#[linear] async fn job() { let conn = Conn { tx: begin() }; conn.close().await }
fn case() { drive(job()) }

//# accept async_trait_above_on_a_linear_type
#[async_trait::async_trait] trait Close { async fn close(self); async fn ping(&self); }
#[linear] struct Conn { tx: Tx }
#[async_trait::async_trait] #[linear] impl Close for Conn { async fn close(self) { self.tx.commit() } async fn ping(&self) {} }
#[linear] async fn job() { let conn = Conn { tx: begin() }; conn.close().await }
fn case() { drive(job()) }

//# reject async_trait_leaks errors=3
use async_trait::async_trait;
#[async_trait] trait Store { async fn save(&self, tx: Tx) -> Res; }
struct Disk; struct Cloud; struct Tape;
#[linear(check)] #[async_trait] impl Store for Disk {
    async fn save(&self, tx: Tx) -> Res {
        work()?; //~ `tx`
        tx.try_commit()
    }
}
#[async_trait] #[linear(check)] impl Store for Cloud {
    async fn save(&self, tx: Tx) -> Res {
        pause().await; //~ `tx`
        tx.try_commit()
    }
}
#[async_trait] impl Store for Tape {
    #[linear] async fn save(&self, tx: Tx) -> Res { Ok(()) } //~ `tx`
}
fn case() {}

//# accept twice
#[linear] #[linear_core::linear] struct Job(Tx);
#[linear] #[linear] impl Job { #[linear] fn done(self) { self.0.commit() } }
#[linear] mod outer { #[linear_core::linear] pub fn run(job: super::Job) { job.done() } }
#[linear] #[inline] #[linear] fn case() { let job = Job(begin()); outer::run(job) }

//# accept twice_under_another_name
use linear_core::linear as checked;
#[linear] struct Job(Tx);
#[linear] impl Job { #[checked] fn done(self) { self.0.commit() } }
#[linear] #[checked] fn case() { let job = Job(begin()); job.done() }

//# reject twice_gives_one_error errors=5
use linear_core::linear as checked;
#[linear] #[linear] fn same(tx: Tx) {} //~ `tx`
#[linear] #[checked] fn renamed(tx: Tx) {} //~ `tx`
#[linear] #[tracing::instrument] #[linear] fn around(tx: Tx) {} //~ `tx`
#[linear] mod outer { #[linear_core::linear] fn inner(tx: prelude::Tx) {} } //~ `tx`
linear_fn! { #[linear] fn wrapped(tx: Tx) {} } //~ `tx`
fn case() {}

//# reject through_cfg_attr errors=1
#[cfg_attr(all(), linear)] fn on(tx: Tx) {} //~ `tx`
#[cfg_attr(any(), linear)] fn off(tx: Tx) {}
fn case() {}

//# accept cfg_inside_cfg_attr
#[linear] fn arm(tx: Tx) { match pick() { #[cfg_attr(all(), cfg(any()))] 1 => return, _ => tx.commit() } }
#[linear] fn statement(tx: Tx) { #[cfg_attr(all(), cfg_attr(all(), cfg(any())))] return; tx.commit() }
fn case() { arm(begin()); statement(begin()) }

//# accept skip_under_cfg_attr
#[linear] struct Desk;
#[linear] impl Desk { #[cfg_attr(all(), linear(skip))] fn take(&self, _tx: Tx) {} }
#[linear] mod inner { use super::*; #[cfg_attr(all(), linear(skip))] fn take(_tx: Tx) {} }
fn case() {}

//# reject skip_under_a_false_cfg_attr errors=1
#[linear] struct Desk;
#[linear] impl Desk { #[cfg_attr(any(), linear(skip))] fn take(&self, _tx: Tx) {} } //~ `_tx`
fn case() {}
