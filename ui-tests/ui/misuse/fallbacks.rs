#![allow(unused)]

use linear_core::prelude::*;

use std::fs::File;

#[linear(fallback = abort)]
struct Missing;

#[linear(fallback = abort)]
struct TakesMore;

#[linear]
impl TakesMore {
    fn abort(self, _reason: u8) {}
}

#[linear(fallback = abort)]
struct UnmarkedImpl(File);

impl UnmarkedImpl {
    fn abort(self) {
        self.dismantle();
    }
}

#[linear(fallback = abort)]
struct Waits(String);

#[linear]
impl Waits {
    async fn abort(self) {}
}

fn main() {}
