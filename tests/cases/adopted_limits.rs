// The limits in `docs/adopting.md`. A leak that is missed is a `runs` case, and correct code that is refused a `reject`.

//# runs finisher_is_not_awaited
#[linear(consumed_by(commit), finished_by(close))] struct Txn;
impl Txn { async fn commit(self) { record("commit") } async fn close(&mut self) { record("close") } fn id(&self) {} }
#[linear] fn statement() { Txn.commit(); }
#[linear] async fn used_later(mut txn: Txn) { txn.close(); txn.id() }
fn case() { statement(); drive(used_later(Txn)); assert_eq!(recorded(), "") }

//# runs pattern_on_an_unknown_container
struct Refused<T>(T, u8);
enum Busy<T> { Full(T), Closed(T), Late(T) }
#[linear(inherit(T))] type A<T> = Refused<T>;
#[linear(inherit(T))] type B<T> = Busy<T>;
#[linear(consumed_by(end))] struct Job(Loud);
impl Job { fn end(self) { record("end") } }
#[linear] fn lose() {
    let Refused(_, code) = Refused(Job(Loud("lost")), 0);
    if let Busy::Full(job) | Busy::Closed(job) = Busy::Late(Job(Loud("lost"))) { job.end() }
}
fn case() { lose(); assert_eq!(recorded(), "lost, lost") }

//# runs writer_behind_dyn
use std::io::{BufWriter, Write};
#[linear(consumed_by(flush))] type Buffered<W: Write> = BufWriter<W>;
#[linear] fn case() { let never_flushed: Box<dyn Write> = Box::new(BufWriter::new(Vec::new())); }

//# reject finished_by_a_helper errors=1
#[linear(finished_by(wait))] type Child = std::process::Child;
fn reap(child: &mut Child) { let _ = child.wait(); }
#[linear] fn run(mut child: Child) { reap(&mut child) } //~ `child`
fn case() {}

//# reject finished_in_place errors=1
#[linear(finished_by(wait))] type Child = std::process::Child;
#[linear] fn run(mut children: Vec<Child>) { for child in &mut children { let _ = child.wait(); } } //~ `children`
fn case() {}

//# reject finished_and_then_stored errors=1
#[linear(finished_by(wait))] type Child = std::process::Child;
#[linear] fn run(mut child: Child) { let _ = child.wait(); let ended = vec![child]; } //~ `ended`
fn case() {}
