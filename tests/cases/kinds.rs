// `Linear`, `Affine`, `Handle`, the wrappers, and generic containers.

//# accept a_linear_bound_is_passed_on
use linear_core::Linear;
#[linear] fn either<T: Linear>(a: T, b: T) -> (T, T) { if flip() { (a, b) } else { (b, a) } }
#[linear] fn finish_all<T>(all: Vec<T>) where T: Finish + Linear { for one in all { one.inspect(); Finish::finish(one) } }
#[linear] fn wrap(value: impl Linear + Finish) -> Option<impl Linear + Finish> { Some(value) }
#[linear] fn case() { let (a, b) = either(begin(), begin()); finish_all(vec![a, b]); wrap(begin()).map(Finish::finish); }

//# reject a_linear_bound_is_checked errors=5
use linear_core::Linear;
trait Resource: Linear {}
trait Pool { type Lease: Linear; }
#[linear] fn in_a_where_clause<T>(value: T) where T: Linear {} //~ `value`
#[linear] fn as_impl_trait(value: impl Linear) {} //~ `value`
#[linear] fn as_a_supertrait<T: Resource>(value: T) {} //~ `value`
#[linear] fn on_an_associated_type<P: Pool>(lease: P::Lease) {} //~ `lease`
#[linear] fn in_a_container<T: Linear>(all: Vec<Option<T>>) {} //~ `all`
fn case() {}

//# reject a_linear_bound_allows_no_fallback errors=1
#[linear] fn relay<T: linear_core::Linear>(value: T) -> Res<T> {
    work()?; //~ `value`
    Ok(value)
}
fn case() {}

//# reject an_opaque_linear_type errors=1
fn open() -> impl linear_core::Linear { begin() }
#[linear] fn case() {
    let opened = open(); //~ `opened`
}

//# reject bounds_refuse_the_other_kind errors=2
fn keep(value: impl linear_core::Linear) {}
fn discard(value: impl linear_core::Affine) {}
fn case() {
    keep(String::new()); //~ not a linear type
    discard(begin()); //~ not an affine type
}

//# accept affine_types
use linear_core::{Affine, affine};
#[affine] #[derive(Debug, Default)] struct Coupon<T>(T);
#[affine] enum Pass { Day, Week { name: String } }
impl Drop for Pass { fn drop(&mut self) {} }
fn discard(value: impl Affine) {}
#[linear] fn case() { let Coupon(n) = Coupon(1); let pass = Pass::Day; if flip() { discard(pass) } discard(Coupon::<u8>::default()) }

//# reject affine_is_used_at_most_once errors=1
#[linear_core::affine] struct Coupon;
fn case() { let coupon = Coupon; drop(coupon); drop(coupon) } //~ moved value: `coupon`

//# reject affine_has_no_handwritten_clone errors=1
#[linear_core::affine] struct Coupon; //~ conflicting implementations
impl Clone for Coupon { fn clone(&self) -> Self { Self } }
fn case() {}

//# accept every_handle_is_consumed
use linear_core::Handle;
#[linear] struct Task(Tx);
#[linear] impl Task { fn run(self) { self.0.commit() } }
#[linear] impl Handle for Task { fn handle(&self) -> Self { Task(begin()) } }
#[linear] fn case() { let task = Task(begin()); for _ in 0..pick() { task.handle().run() } task.run() }

//# reject a_handle_is_discarded errors=1
use linear_core::Handle;
#[linear] fn fork<T: Handle + linear_core::Linear>(task: &T) {
    task.handle(); //~ linear
}
fn case() {}

//# accept must_consume_derefs
use linear_core::MustConsume;
#[linear] fn case() {
    let mut all = MustConsume::new(vec![1, 2]);
    all.clear();
    all.push(3);
    all[0] += 1;
    *all = all.clone();
    assert_eq!(all.into_inner(), [4]);
    MustConsume::new(begin()).into_inner().commit()
}

//# reject must_consume_is_not_consumed_through_deref errors=3
use linear_core::MustConsume;
#[linear] fn copied(number: MustConsume<u8>) -> u8 { *number } //~ `number`
#[linear] fn by_a_method_of_the_inside(number: MustConsume<u8>) -> u8 { number.pow(2) } //~ `number`
#[linear] fn inside_is_linear(wrapped: MustConsume<Tx>) { wrapped.into_inner(); } //~ Tx
fn case() {}

//# accept unchecked_is_shared
use linear_core::Unchecked;
use std::sync::{Arc, Mutex};
#[linear] fn case() {
    let shared = Arc::new(Mutex::new(Unchecked::new(Some(begin()))));
    let other = Arc::clone(&shared);
    other.lock().unwrap().take().unwrap().commit();
}

//# reject unchecked_gives_the_duty_back errors=1
#[linear] fn case() {
    let tx = linear_core::Unchecked::new(begin()).into_inner(); //~ `tx`
}

//# accept a_container_inherits_from_its_parameter
use linear_core::{assert_linear, assert_not_linear};
struct Opaque<T>(Vec<T>);
#[linear(inherit(T))] struct Stack<T, Tag = ()>(Opaque<T>, Option<Tag>);
#[linear] impl<T, Tag> Stack<T, Tag> {
    fn new() -> Self { Self(Opaque(Vec::new()), None) }
    fn push(&mut self, value: T) { self.0.0.push(value) }
    fn into_vec(self) -> Vec<T> { self.0.0 }
}
assert_linear!(Stack<Tx>, Stack<Option<Tx>>, Vec<Stack<Stack<Tx>>>);
assert_not_linear!(Stack<u8>, Stack<&'static Tx>);
#[linear] fn case() {
    let (mut numbers, mut all) = (Stack::<_>::new(), Stack::<_>::new());
    numbers.push(1);
    all.push(begin());
    for tx in all.into_vec() { tx.commit() }
}

//# reject an_inheriting_container_is_dropped errors=1
struct Opaque<T>(Vec<T>);
#[linear(inherit(T))] struct Stack<T>(Opaque<T>);
#[linear] fn ignore(
    numbers: Stack<u8>,
    all: Stack<Tx>, //~ `all`
) {}
fn case() {}

//# reject assertions_fail errors=2
linear_core::assert_linear!(Tx, Vec<u8>); //~ `Vec<u8>` is not linear
linear_core::assert_not_linear!(u8, (u8, Option<Tx>)); //~ Tx>)` is linear
fn case() {}

//# reject linear_bound errors=1
#[linear] fn ignore<T: linear_core::Linear>(value: T) {} //~ `value`
fn case() { ignore(begin()) }

//# accept wrapper_for_a_foreign_value
use linear_core::MustConsume;
#[linear] fn case() { let mut name = MustConsume::new(String::new()); name.push('x'); assert_eq!(name.into_inner(), "x") }

//# reject wrapper_is_dropped errors=1
#[linear] fn case() { let name = linear_core::MustConsume::new(String::new()); name.len(); } //~ `name`

//# accept affine_may_be_dropped
#[linear_core::affine] struct Capability;
#[linear] fn case() { let capability = Capability; if flip() { drop(capability) } }

//# reject affine_may_not_be_cloned errors=1
#[linear_core::affine] #[derive(Clone)] struct Capability; //~ cannot be `Clone`
fn case() {}

//# reject each_handle_must_be_consumed errors=1
use linear_core::Handle;
#[linear] struct Task(u8);
#[linear] impl Task { fn run(self) {} }
impl Handle for Task { fn handle(&self) -> Self { Task(self.0) } }
#[linear] fn case() { let task = Task(1); let fork = task.handle(); fork.run() } //~ `task`

//# accept linear_trait_object
trait Run: linear_core::Linear { fn run(self: Box<Self>); }
#[linear] struct Job;
#[linear] impl Run for Job { fn run(self: Box<Self>) {} }
#[linear] fn case() { let job: Box<dyn Run> = Box::new(Job); job.run() }

//# reject unnamed_linear_parameter errors=1
#[linear] fn ignore(_: impl linear_core::Linear) {} //~ linear value of type
fn case() {}

//# reject name_has_no_path errors=1
#[linear] fn close<T: Finish + linear_core::Linear>(file: T) { file.finish() } //~ `file`
fn case() {}
