// `#[linear]` on a binding or parameter of any type.

//# accept linear_binding_of_a_foreign_type
use std::io::{BufWriter, Write};
#[linear] fn case() -> std::io::Result<()> {
    #[linear(consumed_by(into_inner), allow(error))]
    let mut out = BufWriter::new(Vec::new());
    out.write_all(b"x")?;
    out.into_inner()?;
    Ok(())
}

//# reject linear_binding_is_not_finished errors=1
use std::io::{BufWriter, Write};
#[linear] fn case() -> std::io::Result<()> {
    #[linear(consumed_by(into_inner), allow(error))]
    let mut out = BufWriter::new(Vec::new()); //~ `out`
    out.write_all(b"x")?;
    Ok(())
}

//# reject linear_binding_follows_a_move errors=1
#[linear] fn case() { #[linear] let name = String::new(); let other = name; } //~ `other`

//# accept linear_parameter
#[linear] fn swap<A, B>(#[linear] a: A, #[linear] b: B) -> (B, A) { (b, a) }
fn case() { let (tx, _) = swap(1, begin()); tx.commit() }

//# reject linear_parameter_is_dropped errors=1
#[linear] fn first<A, B>(a: A, #[linear] b: B) -> A { a } //~ `b`
fn case() { first(1, begin()); }

//# reject sharing_a_linear_binding errors=1
#[linear] fn case() { #[linear] let name = String::new(); let shared = std::rc::Rc::new(name); } //~ `name`

//# reject future_of_a_linear_binding_is_dropped errors=1
struct Foreign; impl Foreign { async fn commit(self) -> Res { work() } }
#[linear] fn case() {
    #[linear(consumed_by(commit))]
    let tx = Foreign;
    let _ = tx.commit(); //~ `tx`
}

//# reject linear_binding_given_to_unwrap_or errors=1
#[linear] fn pick_one(slot: Option<String>, #[linear] spare: String) -> String { slot.unwrap_or(spare) } //~ `spare`
fn case() {}

//# reject consumed_by_blames_the_early_return errors=1
struct Foreign; impl Foreign { fn exec(&self) -> Res { work() } fn commit(self) -> Res { work() } }
#[linear] fn case() -> Res {
    #[linear(consumed_by(commit), allow(error))]
    let tx = Foreign;
    if flip() {
        return Ok(()); //~ tx
    }
    tx.commit()
}

//# reject consumed_by_blames_the_question_mark errors=1
struct Foreign; impl Foreign { fn exec(&self) -> Res { work() } fn commit(self) -> Res { work() } }
#[linear] fn case() -> Res {
    #[linear(consumed_by(commit))]
    let tx = Foreign;
    tx.exec()?; //~ tx
    tx.commit()
}

//# reject consumed_by_blames_the_cancellation errors=1
struct Foreign; impl Foreign { async fn commit(self) -> Res { work() } }
#[linear] async fn job() -> Res {
    #[linear(consumed_by(commit), allow(error))]
    let tx = Foreign;
    pause().await; //~ tx
    tx.commit().await
}
fn case() { drive(job()) }
