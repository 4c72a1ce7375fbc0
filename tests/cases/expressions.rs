// Expressions whose inference, temporaries or precedence an obligation around them could change.

//# accept types_known_only_after_fallback
#[linear] fn case() { for x in &[1, 2] { let y = x * 2; let all = vec![y]; all.len(); } let never = if flip() { Some(fatal()) } else { None }; }

//# accept hints_under_a_reference
use std::{fmt::Debug, sync::Mutex};
fn text(_: &str) {} fn number_ref(_: &u8) {} fn locked(_: &Mutex<Box<dyn Debug>>) {} fn optional(_: &Option<Box<dyn Debug>>) {}
fn boxed() -> Box<u8> { Box::new(1) }
#[linear] fn case() { text(&1.to_string()); number_ref(&boxed()); number_ref(&Box::new(1)); locked(&Mutex::new(Box::new(1))); optional(&Some(Box::new(pick()))); }

//# accept extended_temporaries
struct View<'a> { text: &'a String, owned: String }
struct Pair<'a>(&'a String, String);
#[linear] fn case() {
    let owned = String::new();
    let view = View { text: &String::new(), owned };
    let (first, _) = (&String::new(), String::new());
    let pair = Pair(&String::new(), view.owned.clone());
    assert_eq!(view.text.len() + first.len() + pair.0.len(), 0);
}

//# accept promoted_nested_constructors
struct Unit; struct Wrap<T>(T); const ONE: u8 = 1;
#[linear] fn forever() -> (&'static Wrap<Wrap<u8>>, &'static usize, &'static Unit) { (&Wrap(Wrap(ONE)), &size_of::<u8>(), &Unit) }
fn case() { forever(); }

//# accept breaks_inside_operands
macro_rules! or_break { ($value:expr) => { match $value { Ok(value) => value, Err(_) => break } } }
#[linear] fn case() { loop { consume_with(begin(), 1); String::from(if flip() { "a" } else { break }).len(); or_break!(number()).to_string().len(); } }

//# accept shadowing_in_a_let_chain
#[linear] fn case() { if let Some(n) = number().ok().map(|n| n.to_string()) && let Ok(n) = n.parse::<u8>() && n > 1 {} }

//# accept block_then_call
fn len<T>(_: &mut T) -> Result<usize, T> { Ok(1) }
#[linear] fn make<T>(big: bool) -> impl Fn(&mut T) -> Result<usize, T> {
    move |input: &mut T| { match big { true => len, #[cfg(all())] false => len } }(input)
}
fn case() { assert_eq!(make(true)(&mut 0), Ok(1)) }

//# accept block_then_call_with_a_witness
enum Size { Big, Small }
fn len(n: &mut usize) -> usize { *n }
#[linear] fn make(size: Size) -> impl Fn(&mut usize) -> usize {
    move |input: &mut usize| { match size { Size::Big => len, Size::Small => len } }(input)
}
fn case() { assert_eq!(make(Size::Big)(&mut 1), 1) }

//# accept match_then_operator
#[linear] fn make() -> impl Fn(String) -> usize { |text| match text.len() { 0 => 1, n => n } - 1 }
fn case() { assert_eq!(make()(String::from("ab")), 1) }

//# accept if_then_index
#[linear] fn make() -> impl Fn(String) -> u8 { |text| if text.is_empty() { [1] } else { [2] }[0] }
fn case() { assert_eq!(make()(String::from("ab")), 2) }

//# accept compound_assignment_of_a_method_on_a_field
struct Pair<I> { first: I, second: I }
#[deny(unused_parens)]
#[linear] fn count<I: Iterator>(all: Vec<Pair<I>>) -> usize {
    all.into_iter().fold(0, |mut acc, pair| {
        if acc != 0 {
            acc *= pair.first.count();
        }
        acc + pair.second.count()
    })
}
fn case() { count(vec![Pair { first: 0..1, second: 0..2 }]); }
