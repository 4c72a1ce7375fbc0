#![allow(unused)]

use linear_core::linear;

#[linear]
fn bare_trait_object() {
    #[cfg(any())]
    let callback: &Fn(u8) = &|_| {};
}

fn main() {}
