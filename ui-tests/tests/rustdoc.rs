//! What rustdoc shows of a user's linear types.

use linear_ui_tests::Package;

const SOURCE: &str = "use linear_core::{affine, linear};

/// A transaction,
/// which is open.
///
/// The rest of the docs.
#[linear]
pub struct Tx<T>(T);
#[linear]
impl<T> Tx<T> {
    pub fn commit(self) {}
}

#[linear(fallback = abort, open)]
pub struct Upload(String);
#[linear]
impl Upload {
    pub fn abort(self) {}
}

/// An encoder.
#[linear(consumed_by(finish), allow(error))]
pub struct Encoder;
impl Encoder {
    pub fn finish(self) {}
}

#[linear(inherit)]
pub struct Queue<T>(Vec<T>);
#[affine]
pub struct Coupon;
#[derive(Clone)]
pub struct Plain;
";

/// The text between each `start` and the next `end`, without its tags.
fn texts(html: &str, start: &str, end: &str) -> Vec<String> {
    let untag = |part: &str| part.split('<').map(|piece| piece.rsplit('>').next().unwrap()).collect();
    html.split(start).skip(1).map(|rest| untag(rest.split(end).next().unwrap())).collect()
}

#[test]
fn a_type_states_its_rules_and_lists_nothing_of_the_checker() {
    let package = Package::new("documented");
    package.write("src/lib.rs", SOURCE);
    let built = package.cargo(&["doc", "--no-deps", "--quiet"], false);
    assert!(built.status.success() && built.stderr.is_empty(), "{}", String::from_utf8_lossy(&built.stderr));
    let page = |name: &str| package.rustdoc(&format!("struct.{name}"));
    let paragraphs = |name: &str| texts(&page(name), "<p>", "</p>");

    assert_eq!(
        paragraphs("Tx")[..3],
        [
            "A transaction,\nwhich is open.",
            "Linear: must be consumed, by a method that takes self. Code under #[linear] may not drop it. \
             Elsewhere a drop panics, or with panic = \"abort\" fails to link.",
            "The rest of the docs."
        ]
        .map(str::to_owned)
    );
    assert!(paragraphs("Upload")[0].ends_with("except on an error or when a future is cancelled. A drop runs abort."));
    assert!(paragraphs("Encoder")[1].contains("by finish. Code under #[linear] may not drop it, except on an error."));
    assert!(paragraphs("Queue")[0].starts_with("Linear when it holds a linear value"));

    assert_eq!(page("Tx").matches("<section id=\"impl-Tx").count(), 1, "only the user's inherent impl");
    assert!(page("Upload").contains("method.dismantle"));

    let traits = |name: &str| -> Vec<String> {
        let ids = texts(&page(name), "<section id=\"impl-", "\"");
        let named = ids.iter().filter_map(|id| id.split_once("-for-")?.0.split('%').next());
        named.map(str::to_owned).collect()
    };
    let usual = traits("Plain");
    assert!(usual.iter().all(|name| !name.contains("Linear")), "{usual:?}");
    for (name, expected) in [
        ("Tx", &["Drop", "Linear"][..]),
        ("Upload", &["Drop", "Linear"]),
        ("UploadParts", &[]),
        ("Encoder", &["Linear"]),
        ("Queue", &[]),
        ("Coupon", &["Affine"]),
    ] {
        let own: Vec<_> = traits(name).into_iter().filter(|found| !usual.contains(found)).collect();
        assert_eq!(own, expected, "{name}");
    }
}
