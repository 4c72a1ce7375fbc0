//! A builder that cannot be abandoned.
//!
//! It writes into the caller's buffer as it goes, so without `finish` the brace is never closed.
//! `#[must_use]` says nothing once the builder has a name.

use linear_core::linear;

#[linear]
struct Object<'out> {
    out: &'out mut String,
    separator: &'static str,
}

#[linear]
impl<'out> Object<'out> {
    fn begin(out: &'out mut String) -> Self {
        out.push('{');
        Self { out, separator: "" }
    }

    fn field(mut self, name: &str, value: u32) -> Self {
        self.out.push_str(&format!("{}{name:?}: {value}", self.separator));
        self.separator = ", ";
        self
    }

    fn finish(self) {
        self.out.push('}');
    }
}

#[linear]
fn describe(width: u32, height: Option<u32>) -> String {
    let mut text = String::new();
    let mut object = Object::begin(&mut text).field("width", width);
    if let Some(height) = height {
        object = object.field("height", height);
    }
    object.finish();
    text
}

fn main() {
    println!("{}", describe(4, Some(3)));
}

#[test]
fn every_object_is_closed() {
    assert_eq!(describe(4, None), r#"{"width": 4}"#);
    assert_eq!(describe(4, Some(3)), r#"{"width": 4, "height": 3}"#);
    main();
}
