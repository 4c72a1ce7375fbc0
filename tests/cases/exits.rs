// Exits inside a macro that is defined in the checked code, or named in `exits(..)`.

//# reject named_in_exits errors=4
macro_rules! attempt { ($step:expr) => { match $step { Ok(value) => value, Err(error) => return Err(error) } } }
#[linear(exits(attempt))] fn function(tx: Tx) -> Res { attempt!(work()); tx.try_commit() } //~ `tx`
#[linear(exits(attempt))] fn on_the_value(mut tx: Tx) -> Res { attempt!(tx.try_exec()); tx.try_commit() } //~ `tx`
#[linear(exits(attempt))] mod module {
    use super::*;
    fn operand() -> Res { Ok(consume_with(begin(), attempt!(number()))) } //~ exit is taken
    #[linear] fn marked(tx: Tx) -> Res { attempt!({ look(&tx); work() }); tx.try_commit() } //~ `tx`
}
fn case() {}

//# reject defined_in_the_checked_code errors=4
#[linear] fn in_the_body(tx: Tx) -> Res {
    macro_rules! step { () => { work()? } }
    step!(); //~ `tx`
    tx.try_commit()
}
#[linear] mod module {
    use super::*;
    #[linear(fallback = undo)] struct Upload;
    impl Upload { fn undo(self) {} }
    macro_rules! require { ($condition:expr) => { if !$condition { return ::core::result::Result::Err(Fail) } }; }
    macro_rules! require_all { ($only:expr) => { require!($only) }; ($first:expr, $($rest:expr),+) => { require_all!($($rest),+) }; }
    macro_rules! done_if { ($condition:expr) => { if $condition { return Ok(()) } }; }
    fn beside(tx: Tx) -> Res { require!(flip()); tx.try_commit() } //~ `tx`
    #[linear] fn through_another(tx: Tx) -> Res { require_all!(flip(), flip()); tx.try_commit() } //~ `tx`
    fn an_error_is_allowed(upload: Upload) -> Res { require!(flip()); Ok(upload.undo()) }
    fn a_return_is_not(upload: Upload) -> Res { done_if!(flip()); Ok(upload.undo()) } //~ `upload`
}
fn case() {}

//# accept a_macro_that_cleans_up
#[linear] fn case() -> Res {
    let tx = begin();
    macro_rules! own { () => { if flip() { tx.rollback(); return Err(Fail) } } }
    macro_rules! given { ($tx:ident) => { if flip() { $tx.rollback(); return Err(Fail) } } }
    macro_rules! or_else { ($cleanup:expr) => { if flip() { $cleanup; return Err(Fail) } } }
    own!();
    given!(tx);
    or_else!(tx.rollback());
    or_else!(consume(tx));
    tx.try_commit()
}

//# accept what_only_looks_like_an_exit
#[linear] fn case() -> Res {
    macro_rules! in_a_closure { () => { (|| -> Res { work()?; return Ok(()) })() } }
    macro_rules! in_a_function { ($name:ident) => { fn $name<T: ?Sized>() -> Res { work()?; return Ok(()) } } }
    macro_rules! in_a_future { () => { drive(async move { work()?; return work() }) } }
    macro_rules! optional { ($($value:expr)?) => { $(let _ = $value;)? } }
    macro_rules! one_rule_of_two { (try) => { work()? }; () => { let _ = work(); } }
    macro_rules! logged { ($value:expr) => { tracing::info!(value = ?$value, "seen") } }
    let tx = begin();
    let _ = in_a_closure!();
    in_a_function!(helper);
    in_a_future!();
    optional!(1);
    one_rule_of_two!();
    logged!(1);
    tx.try_commit()
}
