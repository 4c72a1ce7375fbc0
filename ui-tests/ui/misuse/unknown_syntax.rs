#![allow(unused)]

use linear_core::linear;

#[linear]
fn tail_call(depth: u8) -> u8 {
    become tail_call(depth)
}

fn main() {}
