// The builder is only finished on one branch.
use linear_core::linear;

#[linear]
struct Object;

#[linear]
impl Object {
    fn field(self, _name: &str, _value: u32) -> Self {
        self
    }

    fn finish(self) {}
}

#[linear]
fn describe(width: u32, height: Option<u32>) {
    let object = Object.field("width", width);
    if let Some(height) = height {
        object.field("height", height).finish();
    }
}

fn main() {
    describe(4, None);
}
