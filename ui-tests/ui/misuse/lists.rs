use linear_core::linear;

#[linear(consumed_by(finsh))]
struct Encoder;

impl Encoder {
    fn finish(self) {}
}

#[linear(consumed_by(wait), finished_by(wait))]
type Both = std::process::Child;

#[linear(consumed_by())]
type Empty = std::process::Child;

#[linear(finished_by(len))]
type Common = std::process::Child;

#[linear(consumed_by(end), fallback = end)]
struct Twice;

impl Twice {
    fn end(self) {}
}

#[linear(consumed_by(abs))]
type Number = i32;

fn main() {}
