// Methods that take `self`, and the ways in which they take it apart.

//# accept one_name_inherent_and_in_a_trait
#[linear] struct Job;
#[linear] impl Job { fn finish(self) {} }
#[linear] impl Finish for Job { fn finish(self) {} fn inspect(&self) {} }
#[linear] impl<T> std::ops::Add<Vec<T>> for Job { type Output = Job; fn add(self, _: Vec<T>) -> Job { self } }
#[linear] impl std::ops::Add<u8> for Job { type Output = Job; fn add(self, _: u8) -> Job { self } }
#[linear] fn case() { let job = Job + 1 + vec![1]; job.finish() }

//# accept builder_updates_self
#[linear] struct Request { url: String, tries: u8 }
#[linear] impl Request { fn tries(self, tries: u8) -> Self { Self { tries, ..self } } fn send(self) -> u8 { self.tries } }
#[linear] fn case() { assert_eq!(Request { url: String::new(), tries: 0 }.tries(2).send(), 2) }

//# accept arms_that_keep_self
#[linear(parts = Inner)] enum Link { Live(Tx), Closed }
#[linear] impl Link {
    fn close(self) -> Self { match self { Self::Live(tx) => { tx.commit(); Self::Closed } Self::Closed => self } }
    fn end(self) { match self { Link::Closed => {} other => other.close().end() } }
}
#[linear] struct Triple(u8, Tx, u8);
#[linear] impl Triple { fn end(self) { let Self(_, tx, ..) = self; tx.commit() } }
#[linear] fn case() { Link::Live(begin()).end(); Triple(1, begin(), 2).end() }

//# reject async_consumer_is_not_awaited errors=1
#[linear] struct Job;
#[linear] impl Job { async fn finish(self) {} }
#[linear] fn case() { let job = Job; job.finish(); } //~ `job`

//# accept boxed_self_by_field
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { self.name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# accept boxed_self_untouched
trait Run { fn run(self: Box<Self>); }
#[linear] struct Job;
#[linear] impl Run for Job { fn run(self: Box<Self>) {} }
fn case() { let job: Box<dyn Run> = Box::new(Job); job.run() }

//# accept boxed_self_by_pattern
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { let Self { name } = *self; name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# accept boxed_self_dismantled
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { self.dismantle().name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# accept receiver_typed_by_name
#[linear] struct Job(String);
#[linear] impl Job { fn name(self: Job) -> String { self.0 } }
#[linear] fn case() { Job(String::new()).name(); }

//# accept if_let_on_self
#[linear] enum Door { Open(Tx), Shut }
#[linear] impl Door { fn end(self) { if let Self::Open(tx) = self { tx.commit() } } }
fn case() { Door::Shut.end(); Door::Open(begin()).end() }

//# accept glob_imported_variants
#[linear] enum Door { Open(Tx), Shut }
#[linear] impl Door { fn end(self) { use Door::*; match self { Open(tx) => tx.commit(), Shut => {} } } }
fn case() { Door::Shut.end(); Door::Open(begin()).end() }
