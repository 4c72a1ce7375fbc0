//! Only the declaring module can end a value, unless the type is `open`.

use linear_tests::{Build, STD};

const TYPES: &str = "use linear_core::linear;
    #[linear] pub struct Sealed { pub name: String }
    #[linear] pub enum Choice { Named(String) }
    #[linear(parts = Pieces)] pub struct Renamed(pub String);
    #[linear(open)] pub struct Open { pub name: String, secret: u8 }
    #[linear(open, parts = Contents)] pub enum Parcel { Full(String), Empty }
    #[linear(open)] pub(crate) struct Internal;
    pub mod child { pub fn end(value: super::Renamed) -> super::Renamed { let super::Pieces(name) = value.dismantle(); super::Renamed(name) } }";

/// Each snippet, and the code of the error that it must get outside the module.
const REFUSED: &[(&str, &str)] = &[
    ("fn f(value: Sealed) { value.dismantle(); }", "E0624"),
    ("fn f(value: Choice) { Choice::dismantle(value); }", "E0624"),
    ("use types::SealedParts;", "E0603"),
    ("use types::ChoiceParts;", "E0603"),
    ("use types::Pieces;", "E0603"),
    ("use types::ParcelParts;", "E0432"),
    ("fn f(value: Sealed) { let Sealed { name } = value; }", "E0509"),
    ("fn f(value: Choice) { match value { Choice::Named(name) => {} } }", "E0509"),
    ("fn f(value: Open) -> u8 { value.dismantle().secret }", "E0616"),
    // An impl elsewhere may not take `self` apart.
    ("trait End { fn end(self); } #[linear] impl End for Sealed { fn end(self) {} }", "E0277"),
    ("trait End { fn end(self); } #[linear] impl End for Sealed { fn end(self) { self.name.len(); } }", "E0277"),
];

const ACCEPTED: &str = "
    #[linear] fn name(value: Open) -> String { let OpenParts { name, .. } = value.dismantle(); name }
    #[linear] fn is_full(value: Parcel) -> bool { matches!(value.dismantle(), Contents::Full(_)) }
    trait End { fn end(self) -> String; }
    #[linear] impl End for Open { fn end(self) -> String { self.name } }
    #[linear] impl End for Parcel { fn end(self) -> String { match self { Self::Full(text) => text, Self::Empty => String::new() } } }";

fn assert_private(build: &Build, header: &str) {
    let check = |code: &str| {
        let source = format!("{header}\nuse {{linear_core::linear, types::*}};\n{code}");
        build.check("user.rs", &source, &["--crate-type=lib", "-Aunused"])
    };
    check(ACCEPTED).assert_success();
    for (code, expected) in REFUSED {
        let checked = check(code);
        assert!(matches!(checked.errors()[..], [error] if error.code() == *expected), "{code}\n{}", checked.text);
    }
}

#[test]
fn from_another_module() {
    assert_private(&Build::new(STD, &[]), &format!("pub mod types {{ {TYPES} }} use types::InternalParts;"));
}

#[test]
fn from_another_crate() {
    let build = Build::new(STD, &[]).with_library("types.rs", TYPES);
    assert_private(&build, "");
    let checked = build.check("user.rs", "use types::InternalParts; fn main() {}", &[]);
    assert!(matches!(checked.errors()[..], [error] if error.code() == "E0603"), "{}", checked.text);
}
