//! Source files as editors and other languages leave them, and as they are halfway through an edit.

use linear_tests::{ABORT, Build, STD};

const FOREIGN: &str = "use linear_core::linear;
/// Une réservation,
/// sur deux lignes.
#[linear] struct Réservation { größe: u8, r#type: u8 }
#[linear] impl Réservation { fn 确认(self) -> u8 { self.größe + self.r#type } }
#[linear] fn main() {
    let (бронь, r#match) = (Réservation { größe: 1, r#type: 2 }, Réservation { größe: 3, r#type: 4 });
    assert_eq!(\"a
b\".len(), 3);
    assert_eq!((бронь.确认(), r#match.确认()), (3, 7));
}
";

#[test]
fn any_line_ending_and_any_letters() {
    let build = Build::new(STD, &[ABORT]);
    let crlf = FOREIGN.replace('\n', "\r\n");
    for source in [FOREIGN, &crlf, &format!("\u{feff}{crlf}")] {
        assert_eq!(build.compile("correct.rs", source, &["-Dwarnings"]).run(), Ok(()));

        let leaking = source.replace("бронь.确认(), r#match.确认()", "бронь.größe, r#match.größe");
        let checked = build.check("leaking.rs", &leaking, &[]);
        let names_both = |errors: &[&linear_tests::Diagnostic]| matches!(errors, [first, second] if first.says("`бронь`") && first.says("Réservation") && second.says("match`"));
        assert!(names_both(&checked.errors()), "{}", checked.text);
        assert!(checked.errors().iter().all(|error| error.lines().eq([7])), "{}", checked.text);

        let linked = build.compile("unchecked.rs", &leaking.replace("#[linear] fn", "fn"), &[]);
        let refusal = linked.link_refusal("Réservation");
        assert!(refusal.is_some_and(|line| line.contains("unchecked.rs:4,")), "{}", linked.text);
    }
}

#[test]
fn a_half_typed_body_keeps_its_item_and_gets_only_rustcs_error() {
    let build = Build::new(STD, &[]);
    for body in ["text.", "let other = ;", "let other = text text.len()", "if text.is_empty()", "match text { _ }"] {
        for item in [
            "ATTRIBUTE fn typing(text: String) { BODY }",
            "ATTRIBUTE mod inner { pub fn typing(text: String) { BODY } } use inner::typing;",
            "ATTRIBUTE struct Job; ATTRIBUTE impl Job { fn typing(text: String) { BODY } }
             fn typing(text: String) { Job::typing(text) }",
        ] {
            let errors = |attribute: &str| {
                let item = item.replace("ATTRIBUTE", attribute).replace("BODY", body);
                let checked = build.check("typing.rs", &format!("{item}\nfn main() {{ typing(String::new()) }}"), &[]);
                let mut messages: Vec<_> = checked.errors().iter().map(|error| error.message.clone()).collect();
                messages.dedup();
                (messages, checked.text)
            };
            let ((plain, _), (checked, text)) = (errors(""), errors("#[linear_core::linear]"));
            assert!(!plain.is_empty(), "`{body}` is valid");
            assert_eq!(checked, plain, "{text}");
        }
    }
}

#[test]
fn a_type_error_is_reported_once() {
    let build = Build::new(STD, &[]);
    for body in ["let n: u8 = self.0;", "missing(self.0);", "self.0.missing();"] {
        let source = format!(
            "use linear_core::linear; #[linear] struct Job(String); #[linear] impl Job {{ fn end(self) {{ {body} }} }}"
        );
        let checked = build.check("mistaken.rs", &source, &["--crate-type=lib"]);
        assert!(matches!(checked.errors()[..], [error] if !error.says("linear")), "{}", checked.text);
    }
}

#[test]
fn test_functions_run_in_either_order() {
    let build = Build::new(STD, &[]).with_dependencies(&["tokio"]);
    let tests = "use linear_core::{MustConsume, linear};
        #[test] #[linear] fn a() { let value = MustConsume::new(1); value.into_inner(); }
        #[linear] #[test] fn b() { let value = MustConsume::new(1); value.into_inner(); }
        #[tokio::test] #[linear] async fn c() { let value = MustConsume::new(1); value.into_inner(); }
        #[linear] #[tokio::test] async fn d() { let value = MustConsume::new(1); value.into_inner(); }
        #[linear] #[test] #[should_panic] fn e() { let value = MustConsume::new(1); #[cfg(test)] panic!(); }";
    let compiled = build.compile("tests.rs", tests, &["--test"]);
    compiled.assert_success();
    let report = std::process::Command::new(&compiled.output).output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&report).contains("ok. 5 passed"), "{}", String::from_utf8_lossy(&report));

    let leaking = build.check("leaking.rs", &tests.replace("value.into_inner();", ""), &["--test"]);
    let mut lines: Vec<_> = leaking.errors().iter().flat_map(|error| error.lines()).collect();
    lines.sort_unstable();
    assert_eq!(lines, [2, 3, 4, 5], "{}", leaking.text);
}
