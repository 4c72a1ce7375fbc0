#![allow(unused)]

use linear_core::prelude::*;

#[linear]
union Bits {
    byte: u8,
}

#[linear]
const LIMIT: u8 = 1;

#[linear]
type Alias = u8;

#[affine]
fn function() {}

linear_fn! {
    #[linear]
    #[path = "../bank.rs"]
    mod bank;
}

#[linear]
#[derive(Debug, Clone)]
struct Cloned;

#[affine]
#[derive(Copy, Clone)]
struct Copied;

#[linear]
struct Guard;

#[linear]
impl Drop for Guard {
    fn drop(&mut self) {}
}

fn main() {}
