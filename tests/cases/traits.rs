// The by-value methods of a `#[linear] trait`, and types with a checked `Drop`.

//# accept generic_own_trait_assoc_type
use linear_core::Linear;
#[linear] trait Txn: Sized { fn run(&mut self) -> Res; fn done(self) -> Res; fn abort(self); }
trait Db { type Txn: Txn + Linear; fn open(&self) -> Res<Self::Txn>; }
#[linear] impl Txn for Tx { fn run(&mut self) -> Res { self.try_exec() } fn done(self) -> Res { self.try_commit() } fn abort(self) { self.rollback() } }
struct Pg; impl Db for Pg { type Txn = Tx; fn open(&self) -> Res<Tx> { try_begin() } }
#[linear] fn migrate<D: Db>(db: &D) -> Res {
    let mut t = db.open()?;
    if let Err(e) = t.run() { t.abort(); return Err(e) }
    t.done()
}
#[linear] fn case() { let _ = migrate(&Pg); }

//# accept guard_with_drop_and_take
struct Guard { tx: Option<Tx> }
#[linear(check)] impl Guard {
    fn new(tx: Tx) -> Self { Self { tx: Some(tx) } }
    fn commit(mut self) { self.tx.take().unwrap().commit() }
}
#[linear(check)] impl Drop for Guard {
    fn drop(&mut self) { if let Some(tx) = self.tx.take() { tx.rollback() } }
}
#[linear] fn case() -> Res { let g = Guard::new(begin()); work()?; g.commit(); Ok(()) }

//# accept default_bodies_and_provided_methods
use linear_core::Linear;
#[linear] trait Work: Linear + Sized {
    fn done(self);
    fn twice(self, other: Self) { self.done(); other.done() }
    async fn later(self) { self.done() }
}
#[linear] impl Work for Tx { fn done(self) { self.commit() } }
#[linear(inherit)] struct Holder<W> { work: W }
#[linear] fn in_a_field<W: Work>(holder: Holder<W>) { holder.work.done() }
#[linear] fn in_a_closure(work: impl Work) { let end = || work.done(); end() }
fn hidden() -> impl Work { begin() }
#[linear] fn case() { begin().twice(begin()); in_a_field(Holder { work: begin() }); in_a_closure(begin()); hidden().done(); }

//# accept trait_method_beside_an_inherent_one
#[linear] trait Commit<Note> where Self: Sized { fn commit(self); fn sign(self, note: Note) { self.commit() } }
#[linear] trait Other { fn commit(self); }
#[linear] impl Commit<u8> for Tx { fn commit(self) { Tx::commit(self) } }
impl Other for Tx { fn commit(self) { Tx::commit(self) } }
#[linear] fn case() { begin().commit(); begin().sign(1u8); }

//# accept trait_object_with_a_boxed_receiver
#[linear] trait Job: linear_core::Linear { fn run(self: Box<Self>); fn name(&self) -> u8 { 1 } }
#[linear] impl Job for Tx { fn run(self: Box<Self>) { self.commit() } }
#[linear] fn run(job: Box<dyn Job>) { job.name(); job.run() }
#[linear] fn case() { run(Box::new(begin())) }

//# reject trait_methods_that_only_borrow errors=3
use linear_core::Linear;
#[linear] trait Work: Linear + Sized {
    fn step(&mut self);
    async fn later(self);
    fn forgets(mut self) { self.step() } //~ `self`
}
#[linear] fn borrows<W: Work>(mut work: W) { work.step() } //~ `work`
#[linear] fn never_awaited<W: Work>(work: W) { work.later(); } //~ `work`
fn case() {}

//# accept guards_of_every_form
struct Guard<'a, T: Copy>(Option<Tx>, &'a T);
#[linear] mod inner {
    use super::*;
    impl<T: Copy> Drop for Guard<'_, T> { fn drop(&mut self) { self.0.take().map(Tx::rollback); } }
}
#[linear(inherit)] struct Both(Option<Tx>);
#[linear(check)] impl Drop for Both { fn drop(&mut self) { self.0.take().map(Tx::rollback); } }
#[linear] fn keep() -> Both { Both(maybe()) }
#[linear] fn case() -> Res { let _guard = Guard(Some(begin()), &1); work() }

//# reject drop_that_is_not_checked errors=1
struct Guard(Option<Tx>);
impl Drop for Guard { fn drop(&mut self) { self.0.take().map(Tx::rollback); } }
#[linear] fn case() { let _guard = Guard(Some(begin())); } //~ `#[linear(check)]` on its `impl Drop`

//# accept attributes_reach_what_stands_beside
#[linear] #[allow(non_camel_case_types)] trait Lower<t> { fn end(self, note: t); }
#[linear] trait Conditional<#[cfg(any())] T> { fn end(self); }
#[linear] mod gone {
    #[cfg_attr(all(), cfg(any()))] impl Drop for Missing { fn drop(&mut self) {} }
    impl Drop for Absent { #![cfg(any())] fn drop(&mut self) {} }
    #[cfg_attr(all(), cfg(any()))] trait Lost { fn end(self); }
}
fn case() {}
