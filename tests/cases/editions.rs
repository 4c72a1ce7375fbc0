// Checked code keeps the rules of its own edition.

//# accept declares_and_checks edition=2018
#[linear(fallback = abort)] struct Upload { tx: Tx, gen: u8 }
#[linear] enum Link { Live(Tx), Closed }
#[linear(inherit)] struct Pair<T>(T, Link);
#[linear_core::affine] struct Coupon;
#[linear] impl Upload { fn complete(self) { self.tx.commit() } fn abort(self) { self.tx.rollback() } }
#[linear] impl Link { fn close(self) { match self { Self::Live(tx) => tx.commit(), Self::Closed => {} } } }
linear_core::assert_linear!(Pair<u8>);
#[linear] async fn job() -> Res {
    let gen = Upload { tx: begin(), gen: 1 };
    work()?;
    pause().await;
    let Pair(upload, link) = Pair(gen, Link::Live(begin()));
    link.close();
    Ok(upload.complete())
}
fn case() { drive(job()) }

//# accept declares_and_checks_in_2021 edition=2021
#[linear(fallback = abort)] struct Upload { tx: Tx, gen: u8 }
#[linear] impl Upload { fn complete(self) { self.tx.commit() } fn abort(self) { self.tx.rollback() } }
#[linear] async fn job() -> Res { let gen = Upload { tx: begin(), gen: 1 }; work()?; pause().await; Ok(gen.complete()) }
fn case() { drive(job()) }

//# reject leaks_in_2018 edition=2018 errors=2
#[linear] fn early(tx: Tx) -> Res {
    r#try!(work()); //~ `tx`
    tx.try_commit()
}
#[linear] fn case() { let tx = begin(); let later = move || tx.commit(); } //~ `tx`

//# reject leaks_in_2021 edition=2021 errors=1
#[linear] fn early(tx: Tx) -> Res {
    work()?; //~ `tx`
    tx.try_commit()
}
fn case() {}

//# accept closures_capture_whole_variables edition=2018
#[linear] fn case() {
    let pair = (String::new(), String::new());
    let wide = move || pair.0.clone().len();
    assert_eq!(std::mem::size_of_val(&wide), 2 * std::mem::size_of::<String>());
}

//# accept closures_capture_fields edition=2021
#[linear] fn case() {
    let pair = (begin(), String::new());
    let narrow = move || pair.1.clone().len();
    assert_eq!(size_of_val(&narrow), size_of::<String>());
    pair.0.commit()
}

//# reject a_closure_takes_the_whole_variable edition=2018 errors=1
#[linear] fn case() { let pair = (begin(), String::new()); let length = move || pair.1.len(); length(); } //~ pair`

//# accept panic_takes_any_payload edition=2018
#[allow(non_fmt_panics)] #[linear] fn fail(code: String) { assert!(code.is_empty(), code); panic!("{}") }
fn case() { assert!(std::panic::catch_unwind(|| fail("7".into())).unwrap_err().downcast::<String>().unwrap().as_str() == "7") }

//# accept arrays_iterate_by_reference edition=2018
#[allow(array_into_iter)] #[linear] fn case() {
    let all = [begin()];
    let ids: Vec<u32> = all.into_iter().map(|tx| tx.id).collect();
    let [tx] = all;
    tx.commit()
}

//# accept temporaries_in_2021 edition=2021
thread_local!(static LOG: std::cell::RefCell<String> = Default::default());
struct Loud(char);
impl Drop for Loud { fn drop(&mut self) { LOG.with_borrow_mut(|log| log.push(self.0)) } }
impl Loud { fn get(&self) -> Option<char> { None } }
#[linear] fn order() -> Option<char> {
    if let Some(_) = Loud('a').get() {} else { Loud('b'); }
    let inner = { let local = Loud('c'); Loud('d').get() };
    let closure = || { let local = Loud('e'); Loud('f').get() };
    closure();
    let local = Loud('g');
    Loud('h').get()
}
fn case() { order(); assert_eq!(LOG.take(), "bacdefgh") }

//# accept temporaries_in_2024 edition=2024
thread_local!(static LOG: std::cell::RefCell<String> = Default::default());
struct Loud(char);
impl Drop for Loud { fn drop(&mut self) { LOG.with_borrow_mut(|log| log.push(self.0)) } }
impl Loud { fn get(&self) -> Option<char> { None } }
#[linear] fn order() -> Option<char> {
    if let Some(_) = Loud('a').get() {} else { Loud('b'); }
    let inner = { let local = Loud('c'); Loud('d').get() };
    let closure = || { let local = Loud('e'); Loud('f').get() };
    closure();
    let local = Loud('g');
    Loud('h').get()
}
fn case() { order(); assert_eq!(LOG.take(), "abdcfehg") }

//# reject unreadable_syntax_is_never_passed_as_checked edition=2018 errors=1
#[linear] fn case() { let tx = begin(); let bare: &Fn(u8) = &|_| {}; } //~ must be used
