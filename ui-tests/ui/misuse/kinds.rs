#![allow(unused)]

use linear_core::prelude::*;

use linear_core::{Affine, Linear, MustConsume};

assert_linear!(Vec<u8>);
assert_not_linear!(Option<MustConsume<u8>>);

fn keep(value: impl Linear) {}
fn discard(value: impl Affine) {}

fn bounds() {
    keep(String::new());
    discard(MustConsume::new(1));
}

fn main() {}
