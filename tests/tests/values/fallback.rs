//! A fallback runs exactly once, and never after a consumer, whatever the type's fields are.

use linear_core::linear;
use linear_tests::{Counted, Drops, panic_message};
use std::task::{Context, Waker};

fn fail() -> Result<(), ()> {
    Err(())
}

fn cancel(future: impl Future) {
    assert!(std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())).is_pending());
}

/// Tests a type with one `$field`, made by `$make` from a name, that logs that name when dropped.
macro_rules! with_field {
    ($module:ident: $(#[$attribute:meta])* $field:ty = $make:expr) => {
        mod $module {
            use super::*;

            #[derive(Clone, Copy)]
            enum Plan {
                Return,
                Delegate,
                Panic,
                Fail,
                DropAnother,
            }

            #[linear(fallback = abort)]
            $(#[$attribute])*
            struct Job {
                plan: Option<Plan>,
                field: $field,
            }

            fn job(plan: Plan, name: &str) -> Job {
                Job { plan: Some(plan), field: $make(name) }
            }

            #[linear]
            impl Job {
                fn plan(&self) -> Option<Plan> {
                    self.plan
                }

                fn finish(self) {
                    Drops::note("finish");
                }

                fn finish_badly(self) {
                    panic!("in the consumer");
                }

                fn close(self, reason: &str) -> Result<(), ()> {
                    Drops::note(reason);
                    self.finish();
                    Ok(())
                }

                fn abort(self) -> Result<(), ()> {
                    Drops::note("abort");
                    match self.plan() {
                        Some(Plan::Delegate) => return self.close("close"),
                        Some(Plan::Panic) => panic!("in the fallback"),
                        Some(Plan::Fail) => fail()?,
                        Some(Plan::DropAnother) => drop_another(),
                        _ => {}
                    }
                    let Self { .. } = self;
                    Ok(())
                }
            }

            fn drop_another() {
                drop(job(Plan::Return, "another"));
            }

            #[linear]
            fn lose_on_error(plan: Plan) -> Result<(), ()> {
                let job = job(plan, "field");
                fail()?;
                job.finish();
                Ok(())
            }

            #[test]
            fn runs_on_an_error() {
                assert!(lose_on_error(Plan::Return).is_err());
                assert_eq!(Drops::take(), "abort field");
            }

            #[test]
            fn runs_on_cancellation() {
                #[linear]
                async fn work(job: Job) {
                    std::future::pending::<()>().await;
                    job.finish();
                }
                cancel(work(job(Plan::Return, "polled")));
                drop(work(job(Plan::Return, "unpolled")));
                assert_eq!(Drops::take(), "abort polled abort unpolled");
            }

            #[test]
            fn runs_on_a_panic() {
                let message = panic_message(|| {
                    let _job = job(Plan::Return, "field");
                    panic!("outside");
                });
                assert_eq!((message.as_str(), Drops::take().as_str()), ("outside", "abort field"));
            }

            #[test]
            fn runs_for_each_value_in_a_container() {
                drop(Vec::from(["a", "b", "c"].map(|name| job(Plan::Return, name))));
                assert_eq!(Drops::take(), "abort a abort b abort c");
            }

            #[test]
            fn never_runs_after_a_consumer() {
                job(Plan::Return, "a").finish();
                drop(job(Plan::Return, "b").dismantle());
                panic_message(|| job(Plan::Return, "c").finish_badly());
                assert_eq!(Drops::take(), "finish a b c");
            }

            #[test]
            fn runs_once_when_called_by_hand() {
                assert!(job(Plan::Return, "field").abort().is_ok());
                assert_eq!(Drops::take(), "abort field");
            }

            #[test]
            fn may_call_other_consumers() {
                assert!(lose_on_error(Plan::Delegate).is_err());
                assert_eq!(Drops::take(), "abort close finish field");
            }

            #[test]
            fn may_panic() {
                assert_eq!(panic_message(|| drop(job(Plan::Panic, "a"))), "in the fallback");
                drop(job(Plan::Return, "b"));
                assert_eq!(Drops::take(), "abort a abort b");
            }

            #[test]
            fn may_return_an_error_while_it_holds_self() {
                drop(job(Plan::Fail, "a"));
                drop(job(Plan::Return, "b"));
                assert_eq!(Drops::take(), "abort a abort b");
            }

            #[test]
            fn may_drop_another_value_of_its_type() {
                drop(job(Plan::DropAnother, "field"));
                assert_eq!(Drops::take(), "abort abort another field");
            }

            #[test]
            fn survives_a_panic_in_a_fields_drop() {
                panic_message(|| drop(job(Plan::Return, "a!")));
                drop(job(Plan::Return, "b"));
                assert_eq!(Drops::take(), "abort a! abort b");
            }
        }
    };
}

with_field!(in_an_option: Option<Counted> = |name| Some(Counted::new(name)));
with_field!(in_a_vec: Vec<Counted> = |name| vec![Counted::new(name)]);
with_field!(in_an_rc: std::rc::Rc<Counted> = |name| std::rc::Rc::new(Counted::new(name)));
with_field!(in_a_box: Box<Counted> = |name| Box::new(Counted::new(name)));
with_field!(foreign_with_drop: Counted = Counted::new);
with_field!(packed: #[repr(C, packed)] Counted = Counted::new);

#[linear]
struct Lock(String, Option<Counted>);

#[linear]
impl Lock {
    fn new(name: &str) -> Self {
        Self(name.into(), Some(Counted::new(name)))
    }

    fn release(self) {
        Drops::note(&format!("release-{}", self.0));
    }
}

#[linear(fallback = unlock)]
struct Locks {
    first: Lock,
    second: Lock,
    panics: bool,
}

#[linear]
impl Locks {
    fn new(panics: bool) -> Self {
        Self { first: Lock::new("a"), second: Lock::new("b"), panics }
    }

    fn unlock(self) {
        self.second.release();
        assert!(!self.panics, "halfway");
        self.first.release();
    }
}

#[test]
fn it_consumes_linear_fields() {
    drop(Locks::new(false));
    assert_eq!(Drops::take(), "release-b b release-a a");
}

#[test]
fn a_panic_between_linear_fields() {
    assert_eq!(panic_message(|| drop(Locks::new(true))), "halfway");
    assert_eq!(Drops::take(), "release-b b a");
}

#[test]
fn a_later_leak_at_the_same_address_is_still_caught() {
    #[linear(fallback = unlock)]
    #[repr(transparent)]
    struct Guard(Lock);
    #[linear]
    impl Guard {
        fn unlock(self) {
            self.0.release();
        }
    }
    #[repr(C)]
    enum Slot {
        Guarded(#[expect(dead_code, reason = "only dropped")] Guard),
        Bare(#[expect(dead_code, reason = "only dropped")] Lock),
    }

    let mut slots = vec![Slot::Guarded(Guard(Lock::new("a")))];
    slots.clear();
    slots.push(Slot::Bare(Lock::new("b")));
    assert!(panic_message(|| slots.clear()).starts_with("linear type Lock"));
    assert_eq!(Drops::take(), "release-a a b");
}

#[test]
fn a_fields_own_fallback_runs_only_if_the_field_is_dropped() {
    #[linear(fallback = abort)]
    struct Outer(Locks, bool);
    #[linear]
    impl Outer {
        fn abort(self) -> Result<(), ()> {
            Drops::note("outer");
            if self.1 {
                fail()?;
            }
            self.0.unlock();
            Ok(())
        }
    }

    for fails in [false, true] {
        drop(Outer(Locks::new(false), fails));
        assert_eq!(Drops::take(), "outer release-b b release-a a");
    }
}

#[test]
fn it_gets_plain_std_fields_by_value() {
    #[linear(fallback = hand_back)]
    struct Loan<'a> {
        text: String,
        count: usize,
        shelf: &'a mut Vec<String>,
    }
    #[linear]
    impl Loan<'_> {
        fn hand_back(self) {
            self.shelf.extend(std::iter::repeat_n(self.text, self.count));
        }
    }

    let mut shelf = Vec::new();
    drop(Loan { text: "book".into(), count: 2, shelf: &mut shelf });
    assert_eq!(shelf, ["book", "book"]);
}

#[test]
fn it_may_change_a_foreign_field() {
    #[linear(fallback = abort)]
    struct Generic<T: AsMut<Counted>>(T);
    #[linear]
    impl<T: AsMut<Counted>> Generic<T> {
        fn abort(mut self) {
            self.0.as_mut().0.push_str("-aborted");
        }
    }

    drop(Generic(Box::new(Counted::new("field"))));
    assert_eq!(Drops::take(), "field-aborted");
}

#[test]
fn it_matches_on_an_enum() {
    #[linear(fallback = abort)]
    enum Link {
        Held(Lock),
        Queued { waiting: Vec<Counted> },
        Closed,
    }
    #[linear]
    impl Link {
        fn abort(self) {
            match self {
                Self::Held(lock) => lock.release(),
                Self::Queued { waiting } => Drops::note(&format!("{}-waiting", waiting.len())),
                Self::Closed => Drops::note("closed"),
            }
        }
    }

    drop([Link::Held(Lock::new("a")), Link::Queued { waiting: vec![Counted::new("b")] }, Link::Closed]);
    assert_eq!(Drops::take(), "release-a a 1-waiting b closed");
}

#[test]
fn it_runs_for_each_link_of_a_chain() {
    #[linear(fallback = abort)]
    struct Node(u8, Option<Box<Node>>);
    #[linear]
    impl Node {
        fn abort(self) -> Result<(), ()> {
            Drops::note(&self.0.to_string());
            fail()?;
            self.1.map_or(Ok(()), |next| Self::abort(*next))
        }
    }

    drop(Node(1, Some(Box::new(Node(2, Some(Box::new(Node(3, None))))))));
    assert_eq!(Drops::take(), "1 2 3");
}

#[test]
fn it_runs_for_each_zero_sized_value() {
    #[linear(fallback = abort)]
    struct Token;
    #[linear]
    impl Token {
        fn abort(self) {
            Drops::note("abort");
        }
    }

    drop([Token, Token, Token]);
    assert_eq!(Drops::take(), "abort abort abort");
}

#[test]
fn it_runs_while_a_thread_ends() {
    use std::sync::mpsc::{Sender, channel};

    #[linear(fallback = abort)]
    struct Reply(Sender<&'static str>);
    #[linear]
    impl Reply {
        fn abort(self) {
            self.0.send("abort").unwrap();
        }
    }
    thread_local!(static PENDING: std::cell::Cell<Option<Reply>> = const { std::cell::Cell::new(None) });

    let (sender, receiver) = channel();
    std::thread::spawn(|| PENDING.set(Some(Reply(sender)))).join().unwrap();
    assert_eq!(Vec::from_iter(receiver), ["abort"]);
}
