//! A leak in unchecked code panics, when panics unwind.

use linear_core::{MustConsume, Unchecked, linear};
use linear_tests::{Counted, Drops, panic_message};

const DECLARED_AT: u32 = line!() + 2;
#[linear]
struct Lease(Counted, Counted);

fn lease() -> Lease {
    Lease(Counted::new("a"), Counted::new("b"))
}

#[test]
fn the_panic_names_the_type_and_its_place() {
    let place = format!("{}:{DECLARED_AT}", file!().replace('\\', "/"));
    let sentence = format!("linear type Lease, declared at {place}, is dropped without being consumed");
    assert_eq!(panic_message(|| drop(lease())), sentence);
    assert_eq!(Drops::take(), "a b");
}

#[test]
fn it_stays_quiet_while_unwinding() {
    let message = panic_message(|| {
        let _live = lease();
        panic!("the first panic");
    });
    assert_eq!((message.as_str(), Drops::take().as_str()), ("the first panic", "a b"));
}

#[test]
fn many_leaks_at_once_give_one_panic() {
    assert!(panic_message(|| drop((vec![lease(), lease()], MustConsume::new(lease())))).contains("Lease"));
    assert_eq!(Drops::take(), "a b a b a b");
}

#[test]
fn it_stands_behind_unchecked_and_skip() {
    #[linear]
    fn hidden() {
        let _hidden = Unchecked::new(lease());
    }
    #[linear(skip)]
    fn skipped() {
        let _lease = lease();
    }
    assert!(panic_message(hidden).contains("Lease"));
    assert!(panic_message(skipped).contains("Lease"));
}

#[test]
fn it_fires_on_another_thread() {
    let lease = MustConsume::new(1);
    let payload = std::thread::spawn(move || drop(lease)).join().unwrap_err();
    assert!(payload.downcast_ref::<String>().unwrap().starts_with("linear type MustConsume"));
}
