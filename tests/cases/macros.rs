// The macros of std, anyhow, eyre, log and tracing: what they borrow, move and return.

//# accept formatting_borrows
use std::fmt::Write;
#[linear] fn case() {
    let tx = begin();
    let mut text = format!("{tx:?} {} {id:>width$}", tx.id, id = tx.peek(), width = 3);
    write!(text, "{:?}", tx).unwrap();
    writeln!(&mut text).unwrap();
    print!("{}", format_args!("{:.0?}", ""));
    dbg!(&text.len());
    tx.commit()
}

//# reject formatting_does_not_consume errors=4
#[linear] fn inline(tx: Tx) { println!("{tx:?}") } //~ `tx`
#[linear] fn positional(tx: Tx) -> String { format!("{:?}", tx) } //~ `tx`
#[linear] fn named(tx: Tx) { std::eprintln!("{it:?}", it = tx) } //~ `tx`
#[linear] fn temporary() { println!("{:?}", begin()) } //~ Tx
fn case() {}

//# accept arguments_may_consume
#[linear] fn case() {
    let (a, b, c) = (begin(), begin(), begin());
    println!("{}", a.commit_ok());
    assert!(b.commit_ok());
    assert_eq!(c.commit_ok(), true, "{}", 1);
}

//# reject an_exit_inside_the_arguments errors=3
#[linear] fn print(tx: Tx) -> Res {
    println!("{}", number()?); //~ `tx`
    tx.try_commit()
}
#[linear] fn list(tx: Tx) -> Res {
    let all = vec![number()?; 2]; //~ `tx`
    tx.try_commit()
}
#[linear] fn assertion(tx: Tx) -> Res {
    assert_eq!(number()?, 7); //~ `tx`
    tx.try_commit()
}
fn case() {}

//# accept panicking_owes_nothing
#[linear] fn case() {
    let tx = begin();
    assert!(tx.id == 1, "{tx:?}");
    debug_assert_ne!(tx.peek(), 0);
    match pick() { 0 => todo!("fatal"), 1 => unreachable!("{tx:?} is fatal"), 2 if flip() => core::unimplemented!("fatal"), _ => tx.commit() }
}

//# reject consumers_that_may_not_run errors=2
#[linear] fn in_release(tx: Tx) { debug_assert!(tx.commit_ok()) } //~ `tx`
#[linear] fn in_the_message(tx: Tx) { assert!(flip(), "{}", tx.commit_ok()) } //~ `tx`
fn case() {}

//# accept dbg_vec_and_matches
use linear_core::prelude::*;
#[linear] fn case() {
    let tx = dbg!(begin());
    let slot = maybe();
    if matches!(slot, Some(Tx { id: 1.., .. }) if flip()) || matches!(&slot, None) {}
    slot.consume_each(consume);
    vec![tx, begin()].consume_each(consume)
}

//# reject dbg_vec_and_matches_lose errors=3
#[linear] fn shown(tx: Tx) { dbg!(tx); } //~ linear
#[linear] fn listed(tx: Tx) { let all = vec![tx]; } //~ `all`
#[linear] fn matched() -> bool { matches!(maybe(), Some(_)) } //~ linear
fn case() {}

//# accept anyhow_exits_outside_the_lifetime
use anyhow::{Context, anyhow, bail, ensure};
#[linear] fn case() -> anyhow::Result<()> {
    ensure!(flip(), "not ready: {}", 1);
    let tx = try_begin().ok().context("cannot begin")?;
    let problem = anyhow!("{tx:?} failed");
    if flip() { tx.rollback(); bail!(problem) }
    if flip() { tx.rollback(); anyhow::bail!("again") }
    ensure!(tx.commit_ok());
    Ok(())
}

//# accept anyhow_context_passes_a_value_on
use anyhow::Context;
#[linear] fn case() -> anyhow::Result<()> {
    let slot = maybe();
    let tx = slot.with_context(|| "none")?;
    tx.commit();
    Ok(())
}

//# reject anyhow_returns errors=3
use anyhow::{Result, bail, ensure};
#[linear] fn bails(tx: Tx) -> Result<()> {
    if flip() { bail!("no") } //~ `tx`
    Ok(tx.commit())
}
#[linear] fn ensures(tx: Tx) -> Result<()> {
    ensure!(tx.id > 0, "no: {}", tx.id); //~ `tx`
    Ok(tx.commit())
}
#[linear] fn by_path(tx: Tx) -> Result<()> {
    ::anyhow::ensure!(flip()); //~ `tx`
    Ok(tx.commit())
}
fn case() {}

//# accept ensure_keeps_its_message
#[linear] fn checked(n: u8) -> anyhow::Result<()> { anyhow::ensure!(n.pow(2) + number().unwrap_or(7) as u8 == 3); Ok(()) }
fn plain(n: u8) -> anyhow::Result<()> { anyhow::ensure!(n.pow(2) + number().unwrap_or(7) as u8 == 3); Ok(()) }
fn case() { assert_eq!(checked(1).unwrap_err().to_string(), plain(1).unwrap_err().to_string()) }

//# accept assert_keeps_its_message
macro_rules! body { ($(#[$attribute:meta])? $name:ident) => {
    $(#[$attribute])? fn $name() { let text = String::new(); assert!(text.clone().len() > String::from("a").len()) }
} }
body!(plain);
body!(#[linear] checked);
fn case() {
    let message = |f: fn()| *std::panic::catch_unwind(f).unwrap_err().downcast::<&str>().unwrap();
    assert_eq!(message(checked), message(plain));
}

//# accept eyre_exits_outside_the_lifetime
use eyre::{OptionExt, bail, ensure, eyre};
#[linear] fn case() -> eyre::Result<()> {
    ensure!(flip(), "not ready");
    let tx = maybe().ok_or_eyre("none")?;
    if flip() { let report = eyre!("{tx:?}"); tx.rollback(); bail!(report); }
    Ok(tx.commit())
}

//# reject eyre_returns errors=2
#[linear] fn bails(tx: Tx) -> eyre::Result<()> {
    if flip() { eyre::bail!("no"); } //~ `tx`
    Ok(tx.commit())
}
#[linear] fn ensures(tx: Tx) -> eyre::Result<()> {
    eyre::ensure!(flip(), "no"); //~ `tx`
    Ok(tx.commit())
}
fn case() {}

//# accept a_fallback_covers_hidden_returns
#[linear(fallback = abort)] struct Upload(Tx);
#[linear] impl Upload { fn complete(self) { self.0.commit() } fn abort(self) { self.0.rollback() } }
#[linear] fn case() -> anyhow::Result<()> {
    let upload = Upload(begin());
    anyhow::ensure!(flip());
    if flip() { anyhow::bail!("no") }
    Ok(upload.complete())
}

//# accept logging_borrows
#[linear] fn case() {
    let tx = begin();
    log::info!("{tx:?}");
    log::warn!(target: "bank", "{:?} {}", tx, tx.peek());
    log::log!(log::Level::Error, "{id}", id = tx.id);
    tracing::info!(?tx, id = tx.id, db.name = %"main", "quoted name" = 1, "{}", tx.peek());
    tracing::event!(target: "bank", parent: None, tracing::Level::WARN, tx.id);
    tracing::debug!({ id = tx.id }, "braced");
    let span = tracing::info_span!("transfer", tx = ?tx, later = tracing::field::Empty).entered();
    tx.commit()
}

//# reject logging_does_not_consume errors=5
#[linear] fn formatted(tx: Tx) { log::info!("{:?}", tx) } //~ `tx`
#[linear] fn field(tx: Tx) { tracing::info!(?tx) } //~ `tx`
#[linear] fn named_field(tx: Tx) { tracing::error!(db.tx = ?tx, "failed") } //~ `tx`
#[linear] fn if_enabled(tx: Tx) { log::debug!("{}", tx.commit_ok()) } //~ `tx`
#[linear] fn field_if_enabled(tx: Tx) { tracing::debug!(ok = tx.commit_ok()) } //~ `tx`
fn case() {}

//# accept an_unknown_macro_is_trusted
macro_rules! finish { ($tx:expr) => { $tx.commit() } }
macro_rules! show { ($tx:ident) => { look(&$tx) } }
#[linear] fn case() { let tx = begin(); show!(tx); finish!(tx) }

//# reject an_unknown_macro_excuses_only_what_it_is_given errors=1
macro_rules! finish { ($tx:expr) => { $tx.commit() } }
#[linear] fn case() {
    let given = begin();
    let other = begin(); //~ `other`
    finish!(given)
}

//# accept marks_in_arguments
#[linear] fn case() {
    assert!({ #[linear] let name = String::new(); String::into_bytes(name).is_empty() } || { #[linear(skip)] let tx = begin(); tx.commit(); true });
    let all = vec![{ #[linear(skip)] let one = 1; one }];
}

//# reject only_a_known_macro_has_an_ordinary_result errors=3
use std::fmt::Write;
macro_rules! open { () => { try_begin() } }
#[linear] fn unknown() -> Res { open!()?; Ok(()) } //~ Tx` is not consumed
#[linear] fn passed_through() -> Res { dbg!(try_begin())?; Ok(()) } //~ Tx` is not consumed
#[linear] fn still_an_exit(tx: Tx, out: &mut String) -> std::fmt::Result {
    write!(out, "{}", tx.peek())?; //~ `tx`
    tx.commit();
    Ok(())
}
fn case() {}

//# accept a_macro_breaks_the_loop
macro_rules! leave { () => { break } }
#[linear] fn case() { let tx = begin(); loop { leave!(); } tx.commit() }

//# reject return_inside_an_element errors=1
#[linear] fn case() {
    let all = vec![match maybe() { Some(a) => { if flip() { #[cfg(any())] { consume(a); } return; } a } _ => begin() }, begin()]; //~ `a`
    for tx in all { tx.commit() }
}

//# accept cfg_inside_an_element
#[linear] fn case() {
    let all = vec![{ let a = begin(); if flip() { #[cfg(all())] { consume(a); } return; } a }, begin()];
    for tx in all { tx.commit() }
}
