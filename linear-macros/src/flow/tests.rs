//! The analysis by itself, with no compiler run.

use super::{Cause, analyse};
use crate::parse::{item::Item, signature::Signature};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};

/// The name and cause of each loss of a named value.
fn losses(function: &str) -> Vec<(String, Cause)> {
    let item = Item::new(function.parse().unwrap());
    let (mut signature, tokens) = Signature::start(&item);
    (|input: ParseStream| signature.parse(input)).parse2(tokens).unwrap();
    let losses = analyse(&signature, &syn::parse2(item.body.into_token_stream()).unwrap(), None).losses.into_iter();
    losses.filter(|loss| loss.owner.is_none()).filter_map(|loss| Some((loss.name?, loss.cause))).collect()
}

#[test]
fn a_value_moved_on_every_path_is_not_asked_about() {
    assert_eq!(losses("fn f(tx: Tx) { if c() { a(tx) } else { b(tx) } }"), []);
}

#[test]
fn syntax_proves_some_values_ordinary() {
    assert_eq!(losses("fn f<F: Fn()>(a: &Tx, b: u8, c: F) { let d = 1; let e = &a; }"), []);
    assert_eq!(losses("fn f(copied: T) { a(copied); b()?; a(copied); }"), []);
}

#[test]
fn many_exits_of_one_kind_are_one_question() {
    assert_eq!(losses("fn f(tx: Tx) { a()?; b()?; c()?; take(tx) }"), [("tx".into(), Cause::Question)]);
}

#[test]
fn the_branch_without_the_consumer_is_blamed() {
    assert_eq!(losses("fn f(tx: Tx) { if c() { take(tx) } }"), [("tx".into(), Cause::NoElse)]);
}

#[test]
fn a_second_turn_of_a_loop_is_followed() {
    let function = "fn f() { let mut tx; loop { tx = begin(); if c() { break; } } take(tx) }";
    assert_eq!(losses(function), [("tx".into(), Cause::Overwritten)]);
}
