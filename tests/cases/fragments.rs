// What `macro_rules!` puts into a checked item stays in one piece.

//# accept expressions_in_members_and_types
macro_rules! items { ($n:expr) => {
    #[linear] struct Buffer([u8; $n * 2]);
    #[linear_core::affine] struct Coupon([u8; $n * 2]);
    #[linear] impl Buffer { const SIZE: usize = $n * 2; fn end(self) -> usize { vec![self.0[0]; $n * 2].len() } }
    struct Plain;
    #[linear(check)] impl Plain { const SIZE: usize = $n * 2; }
    #[linear] trait Sizes { const SIZE: usize = $n * 2; }
    impl Sizes for () {}
    #[linear] mod inner { pub static SIZE: usize = $n * 2; }
    linear_fn! { const SIZE: usize = $n * 2; }
    #[linear] fn body(name: String) -> [usize; 4] {
        fn nested() -> usize { $n * 2 }
        struct Local([u8; $n * 2]);
        let array: [u8; $n * 2] = Default::default();
        let shown = format!("{}{}", size_of::<[u8; $n * 2]>(), name.len());
        [nested(), size_of::<Local>(), array.len(), shown.parse::<usize>().unwrap() / 10]
    }
} }
items!(1 + 2);
fn case() {
    assert_eq!([Buffer::SIZE, Buffer([0; 6]).end(), size_of::<Coupon>(), Plain::SIZE], [6; 4]);
    assert_eq!([<()>::SIZE, inner::SIZE, SIZE], [6; 3]);
    assert_eq!(body(String::new()), [6; 4]);
}

//# accept types_and_patterns
macro_rules! items { ($ty:ty, $pattern:pat, $low:literal) => {
    #[linear] struct View<'a>(&'a $ty);
    #[linear] fn show<'a>(value: &'a $ty, name: String) -> &'a $ty { let same: &$ty = value; same }
    #[linear] fn number(value: Option<i8>, name: String) -> i8 {
        match value { found @ $pattern => found.unwrap_or($low.max(0)), Some($low..=0) => 2, _ => 3 }
    }
} }
items!(dyn std::fmt::Debug + Send, Some(1) | None, -5);
fn case() { assert_eq!([Some(1), None, Some(-3), Some(9)].map(|value| number(value, String::new())), [1, 0, 2, 3]) }

//# accept type_of_self
#[linear] struct Ticket(u8);
macro_rules! methods { ($this:ty) => { #[linear] impl Ticket { fn redeem(self: $this) -> u8 { self.0 } } } }
methods!(Self);
#[linear] fn case() { assert_eq!(Ticket(1).redeem(), 1) }

//# accept fragments_reach_other_macros_as_they_are
macro_rules! text { ($low:literal, $value:expr) => { concat!($low, " ", stringify!($value)) } }
macro_rules! items { ($low:literal, $value:expr) => { #[linear] fn shown(name: String) -> &'static str { text!($low, $value) } } }
items!(-1, 1 + 2);
fn case() { assert_eq!(shown(String::new()), "-1 1 + 2") }

//# accept field_that_is_called
struct Table { run: fn() -> u8 }
impl Table { fn run(&self) -> u8 { 0 } }
const TABLE: Table = Table { run: || 1 };
macro_rules! items { ($run:expr) => { linear_fn! { const RUN: fn() -> u8 = || $run(); } } }
items!(TABLE.run);
fn case() { assert_eq!(RUN(), 1) }

//# accept fragments_keep_their_precedence
macro_rules! double { ($value:expr) => { #[linear] fn double() -> u32 { let text = String::new(); text.len(); $value * 2 } } }
double!(1 + 2);
fn case() { assert_eq!(double(), 6) }

//# accept hygiene_keeps_names_apart
macro_rules! define { ($name:ident) => { #[linear] fn case() { let $name = begin(); let tx = String::new(); tx.len(); $name.commit() } } }
define!(tx);
