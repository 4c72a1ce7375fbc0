#![allow(unused)]

use linear_core::prelude::*;

#[derive(Clone)]
#[linear]
struct DerivedAbove;

#[affine]
struct Coupon;

impl Clone for Coupon {
    fn clone(&self) -> Self {
        Self
    }
}

#[linear]
struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {}
}

struct Ordinary(String);

#[linear]
impl Ordinary {
    fn name(self) -> String {
        self.0
    }
}

struct Destructured(String);

#[linear]
impl Destructured {
    fn name(self) -> String {
        let Self(name) = self;
        name
    }
}

fn main() {}
