#![allow(unused)]

use linear_core::prelude::*;

#[linear]
fn unknown_option() {
    #[linear(fallback = clear)]
    let text = String::new();
}

#[linear]
fn no_list(#[linear(consumed_by = into_bytes)] text: String) {}

#[linear]
fn no_name() {
    #[linear]
    let _ = String::new();
}

#[linear]
fn on_a_statement() {
    #[linear]
    String::new();
}

#[linear]
fn option_on_a_statement() {
    #[linear(allow(error))]
    String::new();
}

fn main() {}
