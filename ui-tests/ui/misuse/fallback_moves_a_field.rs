#![allow(unused)]

use linear_core::prelude::*;

use std::fs::File;

#[linear(fallback = abort)]
struct Upload(File);

#[linear]
impl Upload {
    fn abort(self) {
        drop(self.0);
    }
}

fn main() {}
