// Straight-line code and branches. No binding has a type annotation: the types come from rustc.

//# accept method_consumes
#[linear] fn case() { let mut tx = begin(); tx.exec(); look(&tx); tx.commit(); }

//# accept function_consumes
#[linear] fn case() { let tx = begin(); println!("{}", tx.id); consume(tx); }

//# accept trait_method_consumes
#[linear] fn case() { let tx = begin(); tx.inspect(); tx.finish(); }

//# accept returned
#[linear] fn make() -> Tx { let tx = begin(); tx }
fn case() { make().commit() }

//# accept chained_and_shadowed
#[linear] fn case() { let tx = begin(); let tx = tx.step().step(); let other = tx; other.commit() }

//# accept both_branches
#[linear] fn case() { let tx = begin(); if flip() { tx.commit() } else { tx.rollback() } }

//# accept every_arm
#[linear] fn case() { let tx = begin(); match pick() { 0 => tx.commit(), 1 => consume(tx), _ => tx.rollback() } }

//# accept question_marks_outside_the_lifetime
#[linear] fn case() -> Res { work()?; let tx = try_begin()?; tx.try_commit()?; work() }

//# accept ordinary_values_are_free
#[linear] fn case() -> Res { let s = String::new(); let mut v = Vec::new(); work()?; v.push(1); s.len(); Ok(()) }

//# accept same_names_on_an_ordinary_type
struct Tx;
impl Tx { fn commit(self) {} }
fn begin() -> Tx { Tx }
#[linear] fn case() { let tx: Tx = begin(); }

//# accept wrapper_macro
linear_fn! {
    fn finish(tx: Tx) { tx.commit() }
    fn case() { finish(begin()) }
}

//# reject never_consumed errors=1
#[linear] fn case() {
    let tx = begin(); //~ tx
}

//# reject only_borrowed errors=1
#[linear] fn case() { let mut tx = begin(); tx.exec(); tx.inspect(); } //~ `tx`

//# reject only_a_field_is_read errors=1
#[linear] fn case() { let tx = begin(); let id = tx.id; } //~ `tx`

//# reject parameter errors=1
#[linear] fn ignore(
    tx: Tx, //~ tx
) {}
fn case() { ignore(begin()) }

//# reject behind_an_alias errors=1
type Handle = Tx;
fn open() -> Handle { begin() }
#[linear] fn case() { let handle = open(); } //~ `handle`

//# reject if_without_else errors=1
#[linear] fn case() {
    let tx = begin();
    if flip() { tx.commit() } //~ tx
}

//# reject one_arm_borrows errors=1
#[linear] fn case() {
    let tx = begin();
    match pick() {
        0 => tx.commit(),
        1 => tx.inspect(), //~ tx
        _ => tx.rollback(),
    }
}

//# reject question_mark errors=1
#[linear] fn case() -> Res {
    let tx = begin();
    work()?; //~ tx
    tx.try_commit()
}

//# reject early_return errors=1
#[linear] fn case() {
    let tx = begin();
    if flip() {
        return; //~ tx
    }
    tx.commit()
}

//# reject discarded_result errors=1
#[linear] fn case() {
    begin(); //~ linear
}

//# reject underscore errors=1
#[linear] fn case() {
    let _ = begin(); //~ linear
}

//# reject drop errors=1
#[linear] fn case() {
    let tx = begin();
    drop(tx); //~ linear
}

//# reject forget errors=1
#[linear] fn case() {
    let tx = begin();
    std::mem::forget(tx); //~ linear
}

//# reject used_twice errors=1
#[linear] fn case() { let tx = begin(); tx.commit(); tx.rollback(); } //~ moved value: `tx`

//# reject wrapper_macro_checks errors=1
linear_fn! { fn case() { let tx = begin(); if flip() { tx.commit() } } } //~ `tx`

//# reject names_that_need_escapes_stay_as_written errors=4
#[linear] fn combining_marks(ตั๋ว: Tx) -> Res { work()?; ตั๋ว.commit(); Ok(()) } //~ `ตั๋ว` is not consumed when this `?`
#[linear] fn combining_marks_unused(ตั๋ว: Tx) { look(&ตั๋ว) } //~ `ตั๋ว`
#[linear] fn keyword(r#type: Tx) -> Res { work()?; r#type.commit(); Ok(()) } //~ type` is not consumed when this `?`
#[linear] fn keyword_unused(r#struct: Tx) { look(&r#struct) } //~ struct`
fn case() {}
