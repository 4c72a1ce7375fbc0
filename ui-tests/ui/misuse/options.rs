#![allow(unused)]

use linear_core::prelude::*;

#[linear(fallbak = close)]
struct Unknown;

#[linear("open")]
struct NotAName;

#[linear(open, open)]
struct Twice;

#[linear(open runtime)]
struct NoComma;

#[linear(fallback)]
struct NoMethod;

#[linear(fallback = "close")]
struct Quoted;

#[linear(parts(Pieces))]
struct NoTwin;

#[linear(crate = "linear_core")]
struct NoPath;

#[linear(allow = error)]
struct NoList;

#[linear(allow(errors))]
struct UnknownDrop;

#[linear(allow(forget))]
struct Forgets;

#[linear(inherit, open)]
struct InheritsAndOpens;

#[linear(inherit(Vec<T>))]
struct InheritsFromAType<T>(Vec<T>);

#[linear(inherit(U))]
struct InheritsFromNothing<T>(T);

#[affine(open)]
struct Coupon;

#[linear(open)]
impl Unknown {}

#[linear(fallback = abort)]
fn function() {}

#[linear(runtime)]
mod module {}

linear_fn! {
    #![linear(open)]
}

fn main() {}
