//! However a value is taken apart, each field is dropped exactly once.

use linear_core::{MustConsume, linear};
use linear_tests::{Counted, Drops, panic_message};

#[linear]
struct Three {
    a: Counted,
    b: Counted,
    c: Counted,
}

fn three(a: &str, b: &str, c: &str) -> Three {
    Three { a: Counted::new(a), b: Counted::new(b), c: Counted::new(c) }
}

#[linear]
impl Three {
    fn untouched(self) {
        Drops::note("body");
    }

    fn by_field(self) -> Counted {
        self.b
    }

    fn by_pattern(self) -> Counted {
        let Self { b, .. } = self;
        b
    }

    fn boxed(self: Box<Self>) -> Counted {
        Self::by_field(*self)
    }

    fn replace_a(mut self) -> Counted {
        self.a = Counted::new("new");
        self.c
    }

    fn rebuild(self) -> Self {
        Self { a: self.c, b: Counted::new("new"), c: self.a }
    }

    fn panic_halfway(self) {
        drop(self.a);
        let _kept = self.b;
        panic!("halfway");
    }

    fn fail_halfway(self) -> Result<Counted, std::num::ParseIntError> {
        drop(self.a);
        self.b.0.parse::<u8>()?;
        Ok(self.c)
    }

    async fn wait_halfway(self) {
        drop(self.a);
        std::future::pending::<()>().await;
        drop(self.c);
    }
}

#[test]
fn dismantle_drops_nothing_by_itself() {
    let ThreeParts { a, b, c } = three("a", "b", "c").dismantle();
    assert_eq!(Drops::take(), "");
    drop((c, a, b));
    assert_eq!(Drops::take(), "c a b");
}

#[test]
fn fields_outlive_a_body_that_ignores_them() {
    three("a", "b", "c").untouched();
    assert_eq!(Drops::take(), "body a b c");
}

#[test]
fn a_field_that_is_moved_out_is_spared() {
    for take in [Three::by_field, Three::by_pattern, |three: Three| Box::new(three).boxed()] {
        let kept = take(three("a", "b", "c"));
        assert_eq!(Drops::take(), "a c");
        drop(kept);
        assert_eq!(Drops::take(), "b");
    }
}

#[test]
fn assignment_drops_the_old_field() {
    drop(three("a", "b", "c").replace_a());
    assert_eq!(Drops::take(), "a new b c");
}

#[test]
fn fields_move_into_a_new_value() {
    three("a", "b", "c").rebuild().untouched();
    assert_eq!(Drops::take(), "b body c new a");
}

#[test]
fn a_panic_halfway() {
    assert_eq!(panic_message(|| three("a", "b", "c").panic_halfway()), "halfway");
    assert_eq!(Drops::take(), "a b c");
}

#[test]
fn a_panic_in_a_fields_drop() {
    assert_eq!(panic_message(|| three("a", "b!", "c").untouched()), "b! panics in its drop");
    assert_eq!(Drops::take(), "body a b! c");
}

#[test]
fn an_error_halfway() {
    assert!(three("a", "b", "c").fail_halfway().is_err());
    assert_eq!(Drops::take(), "a b c");
}

#[test]
fn cancellation_halfway() {
    let mut future = Box::pin(three("a", "b", "c").wait_halfway());
    assert!(future.as_mut().poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_pending());
    assert_eq!(Drops::take(), "a");
    drop(future);
    assert_eq!(Drops::take(), "b c");
}

#[test]
fn tuple_and_unit_structs() {
    #[linear]
    struct Pair(Counted, Counted);
    #[linear]
    struct Unit;

    let (PairParts(first, _), UnitParts) = (Pair(Counted::new("a"), Counted::new("b")).dismantle(), Unit.dismantle());
    assert_eq!(Drops::take(), "b");
    drop(first);
    assert_eq!(Drops::take(), "a");
}

#[linear]
enum Shape {
    Unit,
    Tuple(Counted, Counted),
    Named { x: Counted, y: Counted },
}

#[linear]
impl Shape {
    fn second(self) -> Option<Counted> {
        match self {
            Self::Unit => None,
            Self::Tuple(_, second) | Self::Named { y: second, .. } => Some(second),
        }
    }

    /// Takes a tuple apart if the guard agrees, and leaves any other value whole.
    fn without(self, name: &str) -> Self {
        match self {
            Self::Tuple(first, _) if first.0 == name => Self::Unit,
            other => other,
        }
    }

    fn panic_in_a_guard(self) {
        match self {
            Self::Tuple(first, _) if first.0.parse::<bool>().expect("in a guard") => {}
            _ => {}
        }
    }
}

fn tuple() -> Shape {
    Shape::Tuple(Counted::new("a"), Counted::new("b"))
}

#[test]
fn each_kind_of_variant() {
    let named = Shape::Named { x: Counted::new("x"), y: Counted::new("y") };
    let kept = [Shape::Unit.second(), tuple().second(), named.second()];
    assert_eq!(Drops::take(), "a x");
    drop(kept);
    assert_eq!(Drops::take(), "b y");
}

#[test]
fn an_arm_may_keep_the_value_whole() {
    let whole = tuple().without("other");
    assert_eq!(Drops::take(), "");
    assert!(whole.without("a").second().is_none());
    assert_eq!(Drops::take(), "a b");
}

#[test]
fn a_panic_in_a_guard() {
    assert!(panic_message(|| tuple().panic_in_a_guard()).starts_with("in a guard"));
    assert_eq!(Drops::take(), "a b");
}

#[test]
fn generics_lifetimes_and_cfg_fields() {
    #[linear]
    struct Generic<'a, T, U: ?Sized, const N: usize>
    where
        T: 'a,
    {
        #[cfg(any())]
        gone: Missing,
        many: [T; N],
        borrowed: &'a mut T,
        #[cfg(test)]
        boxed: Box<U>,
    }

    let mut lent = Counted::new("lent");
    let boxed: Box<dyn std::fmt::Debug> = Box::new(Counted::new("boxed"));
    let parts = Generic { many: ["a", "b"].map(Counted::new), borrowed: &mut lent, boxed }.dismantle();
    parts.borrowed.0.push('+');
    drop(parts);
    drop(lent);
    assert_eq!(Drops::take(), "a b boxed lent+");
}

#[test]
fn packed_fields_are_read_unaligned() {
    #[linear]
    #[repr(C, packed)]
    struct Packed(u8, Counted, u64, Counted);
    #[linear]
    #[repr(C, packed(2))]
    struct Generic<T>(u8, T);
    #[linear]
    impl Packed {
        fn open(self) -> (u8, u64, Counted) {
            (self.0, self.2, self.3)
        }
    }

    let (small, large, kept) = Packed(1, Counted::new("a"), u64::MAX - 1, Counted::new("b")).open();
    assert_eq!((small, large, Drops::take()), (1, u64::MAX - 1, "a".into()));
    drop((kept, Generic(1, Counted::new("c")).dismantle()));
    assert_eq!(Drops::take(), "b c");
}

#[test]
fn linear_fields_are_consumed_in_turn() {
    #[linear]
    struct Outer(Counted, Three, MustConsume<Counted>);
    #[linear]
    impl Outer {
        fn end(self) {
            self.1.untouched();
            drop(self.2.into_inner());
        }
    }

    Outer(Counted::new("own"), three("a", "b", "c"), MustConsume::new(Counted::new("wrapped"))).end();
    assert_eq!(Drops::take(), "body a b c wrapped own");
}

#[test]
fn dismantle_works_in_a_constant() {
    #[linear]
    struct Seed(u8);
    const GROWN: u8 = Seed(7).dismantle().0;
    assert_eq!(GROWN, 7);
}
