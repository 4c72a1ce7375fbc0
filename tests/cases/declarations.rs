// Less usual ways to declare a linear type and its methods.

//# accept self_in_a_fields_type
#[linear] struct Node { next: Option<Box<Self>>, visit: fn(&Self) }
#[linear] impl Node { fn end(self) { if let Some(next) = self.next { next.end() } } }
#[linear] fn case() { Node { next: Some(Box::new(Node { next: None, visit: |_| {} })), visit: |_| {} }.end() }

//# accept associated_types_and_defaults
trait Driver { type Raw; const SIZE: usize; }
impl Driver for () { type Raw = Tx; const SIZE: usize = 1; }
#[linear] struct Conn<D: Driver = (), F = fn(&u8)>(D::Raw, F) where F: for<'a> Fn(&'a u8);
#[linear] impl<D: Driver, F: Fn(&u8)> Conn<D, F> { fn raw(self) -> D::Raw { self.0 } }
#[linear] fn case() { let conn: Conn = Conn(begin(), |_| {}); conn.raw().commit() }

//# accept sizes_from_associated_constants
#[linear] struct Nonce([u8; Self::SIZE]);
#[linear] impl Nonce { const SIZE: usize = 12; fn bytes(self) -> [u8; Self::SIZE] { self.0 } }
fn case() { assert_eq!(Nonce([0; 12]).bytes().len(), 12) }

//# accept enums_with_discriminants_or_no_variants
#[linear] enum Void {}
#[linear] enum Level { Low = 1, High = 1 << 4, #[cfg(any())] Gone }
#[linear] impl Void { fn absurd(self) -> u8 { match self {} } }
#[linear] impl Level { fn is_high(self) -> bool { match self { Self::High => true, _ => false } } }
#[linear] impl Level { fn name(self) -> &'static str { use Level::*; match self { Low => "low", High => "high" } } }
fn case() { assert!(Level::High.is_high()); assert_eq!(Level::Low.name(), "low") }

//# accept if_let_and_let_else_on_self
#[linear] enum Slot { Full(Tx), Empty }
#[linear] impl Slot {
    fn by_if_let(self) { if let Self::Full(tx) = self { tx.commit() } }
    fn by_let_else(self) { let Self::Full(tx) = self else { return }; tx.commit() }
}
fn case() { Slot::Full(begin()).by_if_let(); Slot::Empty.by_if_let(); Slot::Full(begin()).by_let_else(); Slot::Empty.by_let_else() }

//# accept declared_by_a_macro
macro_rules! token { ($(#[$meta:meta])* $vis:vis $name:ident($type:ty), $end:ident) => {
    $(#[$meta])* #[linear] $vis struct $name($type);
    #[linear] impl $name { $vis fn $end(self) -> $type { self.0 } }
} }
token!(#[derive(Debug)] pub(crate) Outer(Tx), open);
token!(Inner(&'static str), open);
#[linear] fn case() { let (outer, inner) = (Outer(begin()), Inner("a")); outer.open().commit(); inner.open(); }

//# accept methods_made_by_a_macro
#[linear] struct Job(u8);
macro_rules! consumer { ($name:ident) => { fn $name(self) -> u8 { self.dismantle().0 } } }
#[linear] impl Job { consumer!(end); }
#[linear] fn case() { Job::end(Job(1)); }

//# accept impl_through_an_alias_or_a_path
mod inner { #[linear_core::linear] pub struct Job<T>(pub T); pub type Small = Job<u8>;
    #[linear_core::linear] impl Small { pub fn small(self) -> u8 { self.0 } }
    #[linear_core::linear] impl self::Job<u16> { pub fn large(self) -> u16 { let Job(number) = self; number } }
}
#[linear] fn case() { inner::Job(1).small(); inner::Job(1).large(); }

//# accept one_method_name_in_two_traits
trait Close { fn end(self); }
trait Cancel { fn end(self); }
#[linear] struct Job;
#[linear] impl Close for Job { fn end(self) {} }
#[linear] impl Cancel for Job { fn end(self) {} }
#[linear] impl Job { fn end(self) {} }
#[linear] fn case() { let job = Job; job.end(); Close::end(Job) }

//# accept a_provided_method_of_a_checked_trait
#[linear] trait Close: Sized { fn close(self); fn close_loudly(self) { println!(); Close::close(self) } }
#[linear] impl Close for Tx { fn close(self) { self.commit() } }
#[linear] fn case() { let tx = begin(); Close::close_loudly(tx) }

//# accept unusual_receivers
use std::pin::Pin;
#[linear] struct Job(String);
#[linear] impl Job {
    fn typed(self: Self) -> String { self.0 }
    fn poll(self: Pin<&mut Self>) {}
    fn into_inner(this: Self) -> String { this.dismantle().0 }
    fn lend<'a>(self, other: &'a str) -> &'a str { other }
    fn elided(self, other: &str) -> &str { other }
    fn opaque(self) -> impl Fn() -> usize { move || self.0.len() }
    fn never(self) -> ! { fatal() }
}
#[linear] fn case() {
    let new = || Job(String::new());
    let mut job = new();
    Pin::new(&mut job).poll();
    job.typed(); Job::into_inner(new()); new().lend(""); new().elided(""); new().opaque()();
}

//# accept deref_to_the_inside
#[linear] struct Guard(Vec<u8>);
#[linear] impl std::ops::Deref for Guard { type Target = Vec<u8>; fn deref(&self) -> &Vec<u8> { &self.0 } }
#[linear] impl Guard { fn first_byte(self) -> Option<u8> { let first = self.first().copied(); let Self(_) = self; first } }
#[linear] fn case() { let guard = Guard(vec![1]); for byte in guard.iter() {} guard.first_byte(); }

//# accept a_field_of_the_deref_target
struct Config { name: u8 }
#[linear] struct Guard(Config);
#[linear] impl std::ops::Deref for Guard { type Target = Config; fn deref(&self) -> &Config { &self.0 } }
#[linear] impl Guard { fn name(self) -> u8 { let name = self.name; self.dismantle(); name } }
fn case() { Guard(Config { name: 1 }).name(); }

//# accept self_in_a_format_string
#[linear] #[derive(Debug)] struct Job { id: u8 }
#[linear] impl Job { fn show(self) -> String { let text = format!("{self:?}"); let Self { .. } = self; text } }
fn case() { assert_eq!(Job { id: 1 }.show(), "Job { id: 1 }") }

//# accept items_in_a_method_with_their_own_self
#[linear] struct Job(u8);
#[linear] impl Job {
    fn end(self) -> u8 { struct Local(u8); impl Local { fn get(self) -> u8 { let Self(n) = self; n } } Local(self.0).get() }
}
fn case() { assert_eq!(Job(1).end(), 1) }

//# accept declared_inside_a_checked_function
#[linear] fn case() {
    #[linear] struct Local(Tx);
    #[linear] impl Local { fn end(self) { self.0.commit() } }
    let local = Local(begin());
    local.end()
}

//# accept a_public_type_with_private_fields
mod inner { struct Secret; #[linear_core::linear(open)] pub struct Key(Secret); #[linear_core::linear(inherit)] pub struct Ring(Secret, Key); }
fn case() {}

//# accept a_fallback_in_a_trait_or_with_a_where_clause
#[linear(fallback = finish)] struct Job(Option<Tx>);
#[linear] impl Finish for Job { fn finish(self) { self.0.map(consume); } fn inspect(&self) {} }
#[linear(fallback = abort)] struct Writer<W>(W) where W: std::io::Write;
#[linear] impl<W> Writer<W> where W: std::io::Write { fn abort(mut self) { self.0.flush(); } }
fn case() { let job = Job(maybe()); let writer = Writer(Vec::new()); }

//# accept a_deprecated_consumer
#[linear] struct Job;
#[linear] impl Job { #[deprecated] fn old(self) {} #[allow(deprecated)] fn new_end(self) { self.old() } #[expect(non_snake_case)] fn Loud(self) {} }
fn case() { Job.new_end() }

//# accept derives_that_compare_and_default
#[linear] #[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)] enum Phase { #[default] New, Old(u8) }
#[linear] impl Phase { fn end(self) {} }
#[linear] fn case() { let (a, b) = (Phase::default(), Phase::Old(1)); assert!(a < b); a.end(); b.end() }

//# reject clone_behind_cfg_attr errors=1
#[linear] #[cfg_attr(all(), derive(Clone))] struct Token; //~ cannot be `Clone`
fn case() {}

//# reject a_borrowing_method_shares_a_consumers_name errors=1
#[linear] struct Conn<S>(S);
#[linear] impl Conn<u8> { fn close(self) {} }
#[linear] impl Conn<u16> { fn close(&self) {} }
#[linear] fn case() { let conn = Conn(1u16); conn.close() } //~ `conn`

//# reject a_consumer_that_is_configured_out errors=1
#[linear] struct Conn;
#[linear] impl Conn { #[cfg(any())] fn close(self) {} #[cfg(all())] fn close(&self) {} }
#[linear] fn case() { let conn = Conn; conn.close() } //~ `conn`

//# reject a_borrowing_method_of_the_container errors=1
#[linear] struct Conn;
#[linear] impl Conn { fn close(self) {} }
trait Peek { fn close(&self); }
impl Peek for Option<Conn> { fn close(&self) {} }
#[linear] fn case() { let conn = Some(Conn); conn.close() } //~ `conn`

//# reject unsized_field errors=1
#[linear] struct Frame<T: ?Sized> { length: u8, body: T } //~ known size
#[linear] impl<T: ?Sized> Frame<T> { fn length(&self) -> u8 { self.length } }
fn case() {}

//# accept names_that_generated_code_might_use
#[linear(fallback = run)] struct This<T, X, P>{ this: T, parts: X, call: P, value: u8 }
#[allow(non_upper_case_globals)] const this: u8 = 0;
#[linear] impl<T, X, P> This<T, X, P> { fn run(self) {} fn assemble(self) {} fn drop(self) {} }
#[allow(non_upper_case_globals)] const parts: u8 = 0;
fn case() { This { this: 1, parts: 2, call: 3, value: 4 }.assemble() }

//# accept an_unsized_type
#[linear(inherit)] struct Packet<T: ?Sized> { header: u8, body: T }
fn case() { let packet: &Packet<[u8]> = &Packet { header: 1, body: [1, 2] }; }
