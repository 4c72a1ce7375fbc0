// Corners of inference, patterns and closures, each of which an obligation could get wrong.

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

//# accept promoted_constructors
struct Unit; struct Wrap<T>(T); const ONE: u8 = 1;
#[linear] fn forever() -> (&'static Wrap<Wrap<u8>>, &'static usize, &'static Unit) { (&Wrap(Wrap(ONE)), &size_of::<u8>(), &Unit) }
fn case() { forever(); }

//# accept diverging_statement_still_diverges
#[linear] fn pick_or_die(name: String) -> u8 { if flip() { drop(name); return 1; } fatal(); }
fn case() { pick_or_die(String::new()); }

//# accept diverging_calls_as_values
struct Error; impl Error { fn exit(&self) -> ! { fatal() } }
fn die(_: Fail) -> ! { fatal() }
macro_rules! give_up { ($why:literal) => { panic!($why) } }
#[linear] fn case() {
    let tx = begin();
    let n = match pick() { 0 => { tx.commit(); 1 } 1 => die(Fail), 2 => Error.exit(), _ => give_up!("no") };
}

//# accept consumed_before_a_diverging_call
#[linear] fn case() { let tx = begin(); if flip() { tx.rollback(); fatal(); } tx.commit() }

//# reject a_diverging_branch_proves_nothing
#[linear] fn case() -> Res {
    let tx = begin();
    if flip() { consume(tx); fatal(); }
    work()?; //~ tx
    tx.try_commit()
}

//# reject a_returning_call_is_no_excuse
#[linear] fn case() { let tx = begin(); if flip() { fatal() } else if flip() { tx.commit() } else { look(&tx) } }

//# accept breaks_inside_operands
macro_rules! or_break { ($value:expr) => { match $value { Ok(value) => value, Err(_) => break } } }
#[linear] fn case() { loop { consume_with(begin(), 1); String::from(if flip() { "a" } else { break }).len(); or_break!(number()).to_string().len(); } }

//# accept a_macro_breaks_the_loop
macro_rules! leave { () => { break } }
#[linear] fn case() { let tx = begin(); loop { leave!(); } tx.commit() }

//# accept one_name_inherent_and_in_a_trait
#[linear] struct Job;
#[linear] impl Job { fn finish(self) {} }
#[linear] impl Finish for Job { fn finish(self) {} fn inspect(&self) {} }
#[linear] impl<T> std::ops::Add<Vec<T>> for Job { type Output = Job; fn add(self, _: Vec<T>) -> Job { self } }
#[linear] impl std::ops::Add<u8> for Job { type Output = Job; fn add(self, _: u8) -> Job { self } }
#[linear] fn case() { let job = Job + 1 + vec![1]; job.finish() }

//# accept linear_in_two_ways
#[linear] fn case() { let either: Result<Tx, Tx> = Ok(begin()); let tx = either.unwrap(); tx.commit() }

//# accept mutually_recursive_containers
#[linear(inherit)] enum Tree<T> { Leaf(T), Node(Forest<T>) }
#[linear(inherit)] struct Forest<T> { trees: Vec<Tree<T>> }
#[linear] fn case() { let plain = Tree::Node(Forest { trees: vec![Tree::Leaf(1)] }); }

//# accept every_case_is_covered
#[linear] fn case() {
    match (maybe(), maybe()) { (Some(a), Some(b)) => { a.commit(); b.commit() } (Some(a), _) | (_, Some(a)) => a.commit(), _ => {} }
    match try_begin().map(Some) { Ok(Some(tx)) => tx.commit(), _ => {} }
    let step = begin().try_step();
    if let Ok(tx) = step { tx.commit() } else if let Err((tx, _)) = step { tx.commit() }
}

//# accept fields_taken_one_after_another
#[linear] fn case() { let pair = begin().split(); let (a, _) = pair; let (_, b) = pair; a.commit(); b.commit() }

//# accept none_owes_nothing
#[linear] fn case() { let mut slot = None; if flip() { slot = Some(begin()); } if let Some(tx) = slot { tx.commit() } }

//# accept field_is_stepped_in_place
#[linear] fn case() { let mut pair = begin().split(); pair.0 = pair.0.step(); let (a, b) = pair; a.commit(); b.commit() }

//# reject field_is_overwritten_behind_a_reference
#[linear] fn reset(pair: &mut (Tx, u8)) {
    pair.0 = begin(); //~ overwritten
}
fn case() {}

//# reject cleared_behind_a_reference
#[linear(inherit)] struct Pool { all: Vec<Tx> }
#[linear(check)] impl Pool { fn reset(&mut self) {
    self.all.clear(); //~ linear
} }
fn case() {}

//# accept own_methods_with_std_names
#[linear(inherit)] struct Pool { all: Vec<Tx> }
#[linear] impl Pool {
    fn clear(&mut self) { for tx in self.all.drain(..) { tx.commit() } }
    fn filter(self) -> Self { self }
    fn map(self, finish: impl FnOnce()) { finish(); for tx in self.all { tx.commit() } }
}
#[linear] fn case() { let (mut pool, tx) = (Pool { all: many() }, begin()); pool.clear(); pool.filter().map(move || tx.commit()) }

//# accept own_drop_at_module_level
fn drop(tx: Tx) { tx.commit() }
#[linear] fn case() { let tx = begin(); drop(tx); drop(begin()) }

//# reject closure_ignores_its_parameter
#[linear] fn case() { many().into_iter().for_each(|_| {}) }

//# reject loop_ignores_its_items
#[linear] fn case() { for _ in many() {} }

//# reject hidden_in_a_variant
enum Message { Begin(u8, Tx) }
#[linear] fn case() { let tx = begin(); let message = Message::Begin(1, tx); }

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

//# accept fragments_keep_their_precedence
macro_rules! double { ($value:expr) => { #[linear] fn double() -> u32 { let text = String::new(); text.len(); $value * 2 } } }
double!(1 + 2);
fn case() { assert_eq!(double(), 6) }

//# accept hygiene_keeps_names_apart
macro_rules! define { ($name:ident) => { #[linear] fn case() { let $name = begin(); let tx = String::new(); tx.len(); $name.commit() } } }
define!(tx);

//# accept assertions_keep_their_text
#[linear] fn check() { assert!(String::from("a").trim().is_empty()); }
fn case() {
    let text = std::panic::catch_unwind(check).unwrap_err().downcast::<&str>().unwrap();
    assert_eq!(*text, r#"assertion failed: String::from("a").trim().is_empty()"#);
}

//# accept shadowing_in_a_let_chain
#[linear] fn case() { if let Some(n) = number().ok().map(|n| n.to_string()) && let Ok(n) = n.parse::<u8>() && n > 1 {} }

//# accept a_task_handle_is_no_future_that_owns
struct Started; impl Future for Started { type Output = (); fn poll(self: std::pin::Pin<&mut Self>, _: &mut std::task::Context) -> std::task::Poll<()> { ().into() } }
fn start(tx: Tx) -> Started { tx.commit(); Started }
#[linear] fn case() { let tx = begin(); let started = start(tx); }

//# reject async_consumer_is_not_awaited
#[linear] struct Job;
#[linear] impl Job { async fn finish(self) {} }
#[linear] fn case() { let job = Job; job.finish(); }

//# reject generic_value_is_lost_on_error
#[linear] fn keep<T: linear_core::Linear>(value: T) -> Res<T> {
    work()?; //~ value
    Ok(value)
}
fn case() {}

//# accept a_final_error_is_an_error_exit
#[linear(fallback = abort)] struct Upload;
#[linear] impl Upload { fn abort(self) {} }
#[linear] fn case() -> Res { let upload = Upload; let both = (Some(Upload), 1); if flip() { Err(Fail) } else { upload.abort(); both.0.unwrap().abort(); Ok(()) } }

//# accept skipped_statements
#[linear] fn case() -> Res { let tx = begin(); #[linear(skip)] if false { return Ok(()); } tx.try_commit() }

//# accept closure_parameters_drop_in_order
thread_local!(static LOG: std::cell::RefCell<String> = Default::default());
struct Loud(char);
impl Drop for Loud { fn drop(&mut self) { LOG.with_borrow_mut(|log| log.push(self.0)) } }
macro_rules! body { ($(#[$attribute:meta])? $name:ident) => { $(#[$attribute])? fn $name() -> String {
    let run = |(a, _): (Loud, Loud), _: Loud, d: Loud| Loud('e').0;
    run((Loud('a'), Loud('b')), Loud('c'), Loud('d'));
    LOG.take()
} } }
body!(plain);
body!(#[linear] checked);
fn case() { assert_eq!(plain(), checked()) }

//# accept panic_locations_stay
#[track_caller] fn line(_: String) -> u32 { std::panic::Location::caller().line() }
#[linear] fn here(name: String) -> u32 {
    if flip() { drop(name); line!() } else { line(String::new()) }
}
fn case() { assert_eq!(here(String::new()), line!() - 2) }

//# accept linear_trait_object
trait Run: linear_core::Linear { fn run(self: Box<Self>); }
#[linear] struct Job;
#[linear] impl Run for Job { fn run(self: Box<Self>) {} }
#[linear] fn case() { let job: Box<dyn Run> = Box::new(Job); job.run() }

//# reject unnamed_linear_parameter
#[linear] fn ignore(_: impl linear_core::Linear) {}
fn case() {}

//# accept array_pattern_in_a_variant_in_match
fn two() -> Option<[Tx; 2]> { flip().then(|| [begin(), begin()]) }
#[linear] fn case() { match two() { Some([a, b]) => { a.commit(); b.commit() } _ => {} } }

//# accept array_pattern_in_a_variant_in_let_else
fn two() -> Option<[Tx; 2]> { flip().then(|| [begin(), begin()]) }
#[linear] fn case() { let Some([a, b]) = two() else { return }; a.commit(); b.commit() }

//# reject future_of_a_linear_binding_is_dropped
struct Foreign; impl Foreign { async fn commit(self) -> Res { work() } }
#[linear] fn case() {
    #[linear(consumed_by(commit))]
    let tx = Foreign;
    let _ = tx.commit();
}

//# accept moved_out_then_assigned
#[linear] fn case() { let mut boxed = Box::new(begin()); consume(*boxed); *boxed = begin(); consume(*boxed) }

//# accept box_refilled_stepped_in_place
#[linear] fn case() { let mut boxed = Box::new(begin()); *boxed = (*boxed).step(); consume(*boxed) }

//# accept fallback_drops_another_value_of_its_type
thread_local!(static ABORTS: std::cell::Cell<u8> = Default::default());
#[linear(fallback = abort)] struct Job { children: Vec<Job> }
#[linear] impl Job {
    fn clear(&mut self) { discard(std::mem::take(&mut self.children)) }
    fn abort(mut self) { ABORTS.set(ABORTS.get() + 1); self.clear(); let Self { children } = self; linear_core::prelude::Discharge::expect_empty(children) }
}
fn discard<T>(_: T) {}
fn case() { drop(Job { children: vec![Job { children: vec![] }] }); assert_eq!(ABORTS.take(), 2) }

//# reject async_fallback
#[linear(fallback = abort)] struct Upload(String);
#[linear] impl Upload { async fn abort(self) { pause().await } }
fn case() {}

//# reject fallback_returns_self
#[linear(fallback = abort)] struct Upload(String);
#[linear] impl Upload { fn abort(self) -> Self { self } }
fn case() {}

//# reject linear_binding_given_to_unwrap_or
#[linear] fn pick_one(slot: Option<String>, #[linear] spare: String) -> String { slot.unwrap_or(spare) }
fn case() {}

//# reject loop_may_end
#[linear] fn find(tx: Tx, codes: &[u32]) {
    for &code in codes {
        if code == 0 { tx.commit(); return; }
    }
}
fn case() {}

//# reject pattern_leaves_a_part
#[linear] fn first(pair: (Tx, Tx)) {
    let (first, _) = pair;
    first.commit()
}
fn case() {}

//# reject name_has_no_path
#[linear] fn close<T: Finish + linear_core::Linear>(file: T) { file.finish() } //~ `file`
fn case() {}

//# accept let_chain_edition_two_lets_in_a_chain
#[linear] fn case() { if let Ok(a) = try_begin() && a.commit_ok() && let Some(b) = maybe() { b.commit() } }

//# accept never_call_with_semicolon_in_let_else
#[linear] fn case() { let Some(a) = maybe() else { let b = begin(); fatal(); }; a.commit() }

//# accept in_a_branch_with_a_value
#[linear] fn case() { let a = begin(); let n = if flip() { a.commit(); 1 } else { fatal(); }; }

//# reject future_assigned_to_underscore
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] fn case() { let reply = deliver(begin()); _ = reply; }

//# reject future_assigned_to_underscore_then_await
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] async fn job() { let reply = deliver(begin()); _ = reply; pause().await; }
fn case() { drive(job()) }

//# accept boxed_self_boxed_self_by_field
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { self.name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# accept boxed_self_boxed_self_untouched
trait Run { fn run(self: Box<Self>); }
#[linear] struct Job;
#[linear] impl Run for Job { fn run(self: Box<Self>) {} }
fn case() { let job: Box<dyn Run> = Box::new(Job); job.run() }

//# accept boxed_self_boxed_self_by_pattern
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { let Self { name } = *self; name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# accept boxed_self_boxed_self_dismantled
#[linear] struct Job { name: String }
#[linear] impl Job { fn name(self: Box<Self>) -> String { self.dismantle().name } }
fn case() { Box::new(Job { name: "a".into() }).name(); }

//# reject consumed_by_blames_the_binding_early_return
struct Foreign; impl Foreign { fn exec(&self) -> Res { work() } fn commit(self) -> Res { work() } }
#[linear] fn case() -> Res {
    #[linear(consumed_by(commit), allow(error))]
    let tx = Foreign;
    if flip() {
        return Ok(()); //~ tx
    }
    tx.commit()
}

//# reject consumed_by_blames_the_binding_question_mark
struct Foreign; impl Foreign { fn exec(&self) -> Res { work() } fn commit(self) -> Res { work() } }
#[linear] fn case() -> Res {
    #[linear(consumed_by(commit))]
    let tx = Foreign;
    tx.exec()?; //~ tx
    tx.commit()
}

//# reject consumed_by_blames_the_binding_cancellation
struct Foreign; impl Foreign { async fn commit(self) -> Res { work() } }
#[linear] async fn job() -> Res {
    #[linear(consumed_by(commit), allow(error))]
    let tx = Foreign;
    pause().await; //~ tx
    tx.commit().await
}
fn case() { drive(job()) }

//# accept dismantle_in_an_in_place_fallback_dismantle
#[linear(fallback = finish_quietly)] struct Encoder<W>(W);
#[linear] impl<W> Encoder<W> {
    fn try_finish(&mut self) -> Res { work() }
    fn finish_quietly(mut self) { let _ = self.try_finish(); self.dismantle(); }
}
fn case() { drop(Encoder(1)) }

//# accept dismantle_in_an_in_place_fallback_pattern
#[linear(fallback = finish_quietly)] struct Encoder<W>(W);
#[linear] impl<W> Encoder<W> {
    fn try_finish(&mut self) -> Res { work() }
    fn finish_quietly(mut self) { let _ = self.try_finish(); let Self { .. } = self; }
}
fn case() { drop(Encoder(1)) }

//# accept closure_matches_an_option
#[linear] fn case() { let kept = maybe(); let later = || { match kept { Some(tx) => tx.commit(), _ => {} } }; later() }

//# accept closure_matches_an_option_beside_another_capture
#[linear] fn case() { let (a, kept) = (begin(), maybe()); let later = || { consume(a); match kept { Some(tx) => consume(tx), _ => {} } }; later() }

//# accept async_block_has_if_let
#[linear] fn case() { let (a, kept) = (begin(), maybe()); let later = async { if let Some(tx) = kept { consume(tx) } consume(a); }; drive(later) }

//# reject closure_in_a_leaked_box
#[linear] fn case() { let tx = begin(); let later = move || consume(tx); Box::leak(Box::new(later)); }

//# reject closure_in_an_rc
#[linear] fn case() { let tx = begin(); let later = || consume(tx); std::rc::Rc::new(later); }

//# reject closure_captured_by_a_closure_that_may_not_run
#[linear] fn case() { let tx = begin(); let inner = || { consume(tx); }; let outer = || { inner(); }; if flip() { outer(); } }

//# reject async_block_that_owns_through_a_closure
#[linear] fn case() { let tx = begin(); let later = async move { let inner = || { consume(tx); }; inner(); pause().await; }; let _kept = later; }

//# reject future_in_an_rc
async fn deliver<T: Finish>(value: T) { value.finish() }
#[linear] fn case() { let reply = deliver(begin()); std::rc::Rc::new(reply); }

//# reject future_is_only_borrowed
async fn deliver<T: Finish>(value: T) { value.finish() }
fn peek<T>(_: &T) {}
#[linear] fn case() { let reply = deliver(begin()); peek(&reply); }

//# reject closure_that_owns_through_a_called_closure
#[linear] fn case() { let tx = begin(); let later = move || { (|| { consume(tx); })(); }; later; }

//# reject captured_future_is_leaked_inside_a_closure
#[linear] fn case() { let tx = begin(); let later = async move { consume(tx) }; let run = move || { Box::leak(Box::new(later)); }; run() }

//# reject collecting_into_a_result_drops_the_earlier_values
#[linear] fn open_all() -> Res<Vec<Tx>> { (0..3).map(|_| try_begin()).collect() }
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

//# accept receiver_typed_by_name
#[linear] struct Job(String);
#[linear] impl Job { fn name(self: Job) -> String { self.0 } }
#[linear] fn case() { Job(String::new()).name(); }

//# reject return_inside_an_element
#[linear] fn case() {
    let all = vec![match maybe() { Some(a) => { if flip() { #[cfg(any())] { consume(a); } return; } a } _ => begin() }, begin()];
    for tx in all { tx.commit() }
}

//# accept cfg_inside_an_element
#[linear] fn case() {
    let all = vec![{ let a = begin(); if flip() { #[cfg(all())] { consume(a); } return; } a }, begin()];
    for tx in all { tx.commit() }
}

//# accept two_methods
#[linear] fn case() { let mut pair = (begin(), begin()); if flip() { pair.0.commit() } else { pair.0.rollback() } pair.0 = begin(); consume(pair.0); consume(pair.1) }

//# accept two_methods_after_the_other_field_moved
#[linear] fn case() {
    let mut pair = (begin(), begin());
    consume(pair.1);
    pair.0.step().commit();
    loop { pair.0 = begin(); if !flip() { break; } pair.0.commit_ok(); }
    consume(pair.0)
}

//# accept mut_bindings_in_a_chain
#[linear] fn case() { if let Ok(mut a) = try_begin() && a.commit_ok() && let Some(mut b) = maybe() { b.commit() } }

//# accept borrowed_in_one_arm
#[linear] fn case() { if let Some(mut tx) = maybe() { if flip() { consume(tx); } else { tx.exec(); } fatal(); } }

//# accept maybe_consumed_inside_an_assignment
#[linear] fn case() { let mut tx = begin(); tx = if flip() { tx } else { if flip() { consume(tx); } fatal(); }; tx.commit() }

//# accept consumed_by_a_method_then_refilled_beside_a_never_call
#[linear] fn case() { let mut kept = maybe(); consume(kept.unwrap()); if flip() { fatal() } else { kept = maybe(); } kept.map(consume); }

//# accept the_same_with_a_plain_move_at_the_end
fn end(kept: Option<Tx>) { kept.map(consume); }
#[linear] fn case() { let mut kept = maybe(); consume(kept.unwrap()); if flip() { fatal() } else { kept = maybe(); } end(kept) }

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

//# reject zipped_with_a_shorter_range
#[linear] fn case() { for (_, tx) in (0..1).zip(many()) { tx.commit() } }

//# accept zipped_by_reference
#[linear] fn case() { let all = many(); for (n, tx) in (0..).zip(&all) { look(tx) } for (n, tx) in all.into_iter().enumerate() { tx.commit() } }

//# accept then_on_a_negation
#[linear] fn case() { let (name, open) = (String::new(), flip()); let kept = (!open).then(move || name); let other = (!flip()).then_some(String::new()); }

//# reject then_some_may_drop
#[linear] fn case() { let open = flip(); if let Some(tx) = open.then_some(begin()) { tx.commit() } }

//# reject imported_forget
#[linear] fn case() { use std::mem::forget; let tx = begin(); forget(tx); }

//# reject drop_as_a_function_argument
#[linear] fn case() { many().into_iter().for_each(drop) }

//# reject forget_as_a_function_argument
#[linear] fn case() { maybe().map(std::mem::forget); }

//# accept drop_of_an_ordinary_error
#[linear] fn case() { if let Ok(tx) = try_begin().map_err(drop) { tx.commit() } }

//# reject drop_with_a_turbofish
#[linear] fn case() { drop::<Tx>(begin()) }

//# reject vec_clear_by_path
#[linear] fn case() { let mut all = many(); Vec::clear(&mut all); for tx in all { tx.commit() } }

//# reject unwrap_or_by_path
#[linear] fn case() { Option::unwrap_or(maybe(), begin()).commit() }

//# reject shared_by_into
#[linear] fn case() { let shared: std::sync::Arc<Tx> = begin().into(); }

//# reject replaced_option
#[linear] fn case() { let mut slot = maybe(); slot.replace(begin()); slot.unwrap().commit() }

//# accept mutex_round_trip
#[linear] fn case() { let cell = std::sync::Mutex::new(begin()); cell.lock().unwrap().exec(); cell.into_inner().unwrap().commit() }

//# accept generator_is_taken
#[linear] fn case() { let all: Vec<_> = std::iter::repeat_with(begin).take(2).collect(); for tx in all { tx.commit() } }

//# accept or_else_makes_one
#[linear] fn case() { maybe().unwrap_or_else(begin).commit(); try_begin().unwrap_or_else(|_| begin()).commit(); try_begin().ok().map(Tx::commit); }

//# accept pinned_box
#[linear] fn case() { let pinned = Box::pin(begin()); std::pin::Pin::into_inner(pinned).commit() }

//# reject mapped_array
#[linear] fn case() { let both = [begin(), begin()].map(Some); }

//# accept while_let_over_an_iterator
use linear_core::prelude::*;
#[linear] fn case() { let mut rest = many().into_iter(); while let Some(tx) = rest.next() { tx.commit() } rest.expect_empty() }

//# reject receiver_assigned_in_its_own_argument
#[linear] fn case() { let mut tx = begin(); tx.commit_with({ tx = begin(); 1 }); }

//# accept question_mark_on_a_named_result
#[linear] fn case() -> Res { let outcome = try_begin(); let tx = outcome?; tx.try_commit() }

//# accept returned_inside_the_error
#[linear] fn attempt(tx: Tx) -> Result<(), Tx> { if flip() { return Err(tx); } tx.commit(); Ok(()) }
#[linear] fn case() { attempt(begin()).unwrap_or_else(Tx::rollback) }

//# accept if_let_on_self
#[linear] enum Door { Open(Tx), Shut }
#[linear] impl Door { fn end(self) { if let Self::Open(tx) = self { tx.commit() } } }
fn case() { Door::Shut.end(); Door::Open(begin()).end() }

//# accept glob_imported_variants
#[linear] enum Door { Open(Tx), Shut }
#[linear] impl Door { fn end(self) { use Door::*; match self { Open(tx) => tx.commit(), Shut => {} } } }
fn case() { Door::Shut.end(); Door::Open(begin()).end() }

//# accept receiver_refilled_and_consumed_in_its_own_argument
#[linear] fn case() { let mut tx = begin(); tx.commit_with({ tx = begin(); tx.commit(); 1 }); }

//# reject filtered_out_of_a_box
#[linear] fn case() { (*Box::new(maybe())).filter(|_| flip()).map(consume); }

//# reject discarded_out_of_a_box
#[linear] fn case() { *Box::new(begin()); }

//# accept loop_body_ends_in_a_diverging_call
#[linear] fn case() { let mut tx; while flip() { tx = begin(); fatal() } }

//# reject a_diverging_arm_excuses_only_itself
#[linear] fn case() { match begin().try_step() { _ if flip() => { fatal(); } _ => {} } }

//# accept predicates_that_differ_only_in_nesting
#[linear] fn case() {
    let tx = begin();
    #[cfg(any(all(false), true))] tx.commit();
    #[cfg(any(all(false, true)))] let tx = begin();
}

//# accept swapped_beside_a_marker
#[linear] fn case() {
    let (mut first, mut second) = (begin(), begin());
    let _marker = std::marker::PhantomData::<Tx>;
    std::mem::swap(&mut first, &mut second);
    first.commit();
    second.commit()
}

//# reject functions_that_only_share_a_name_with_stds errors=2
fn swap(_: u8) -> Tx { begin() }
mod pool { pub fn write() -> super::Tx { super::begin() } }
#[linear] fn case() {
    swap(1); //~ Tx` is not consumed
    pool::write(); //~ Tx` is not consumed
}

//# reject names_that_need_escapes_stay_as_written errors=4
#[linear] fn combining_marks(ตั๋ว: Tx) -> Res { work()?; ตั๋ว.commit(); Ok(()) } //~ `ตั๋ว` is not consumed when this `?`
#[linear] fn combining_marks_unused(ตั๋ว: Tx) { look(&ตั๋ว) } //~ `ตั๋ว`
#[linear] fn keyword(r#type: Tx) -> Res { work()?; r#type.commit(); Ok(()) } //~ type` is not consumed when this `?`
#[linear] fn keyword_unused(r#struct: Tx) { look(&r#struct) } //~ struct`
fn case() {}
