//! Functions far larger than people write: each compiles or gets the nesting error, and none overflows rustc's stack.

use linear_tests::{ABORT, Build, Compiled, STD};

const PRELUDE: &str = "#![allow(unused)]
use linear_core::linear;
#[linear] struct Tx;
#[linear] impl Tx {
    fn step(self) -> Self { self }
    fn attempt(self) -> Option<Self> { Some(self) }
    fn typed<A, B>(self) -> Self { self }
    fn fork(&self) -> Self { Tx }
    fn end(self) { let Self = self; }
}
fn same<T>(value: T) -> T { value }
macro_rules! markup { ($($any:tt)*) => {} }
fn main() { run(1); }
";

/// A body of any size.
type Body = fn(usize) -> String;

fn program(body: &str) -> String {
    format!("{PRELUDE}#[linear] fn run(n: u32) -> Option<()> {{ {body} None }}")
}

fn check(build: &Build, body: &str) -> Compiled {
    build.check("large.rs", &program(body), &[])
}

/// Asserts that the body has one error, which has these words and is on its second line.
#[track_caller]
fn assert_blames_second_line(build: &Build, body: &str, words: &str) {
    let (checked, line) = (check(build, body), PRELUDE.lines().count() + 2);
    let is_blamed = matches!(checked.errors()[..], [error] if error.says(words) && error.lines().eq([line]));
    assert!(is_blamed, "{body}\n{}", checked.text);
}

#[test]
fn deep_code_compiles_up_to_the_limit_and_is_refused_past_it() {
    let shapes: [(usize, Body); 11] = [
        (2300, |n| format!("Tx{}.end();", ".step()".repeat(n))),
        (2300, |n| format!("Tx{}.end();", ".typed::<u8, u8>()".repeat(n))),
        (2300, |n| format!("n{};", " + n".repeat(n))),
        (1100, |n| format!("Tx{}.end();", ".attempt()?".repeat(n))),
        (750, |n| format!("{} {{}}", "if n == 0 { same(n); } else ".repeat(n))),
        (750, |n| format!("same(same(Tx{0}){0}){0}.end();", ".step()".repeat(n))),
        (190, |n| format!("{}n{};", "same(".repeat(n), ")".repeat(n))),
        (185, |n| format!("let _ = {}same(n);", "move || ".repeat(n))),
        (185, |n| format!("let _ = {}();", "|a: u8, b: u8| ".repeat(n))),
        (60, |n| format!("{}{}", "for i in [same(n)] {".repeat(n), "}".repeat(n))),
        (92, |n| format!("let tx = Tx; {} tx.end(); {}", "(move || {".repeat(n), "})();".repeat(n))),
    ];
    let build = Build::new(STD, &[]);
    for (size, body) in shapes {
        let within = check(&build, &body(size));
        assert!(within.succeeded, "{}: {:.2000}", body(1), within.text);
        let past = check(&build, &body(size + size / 8));
        let is_refused = matches!(past.errors()[..], [error] if error.says("nested too deeply"));
        assert!(is_refused, "{}: {:.2000}", body(1), past.text);
    }
}

#[test]
fn long_flat_code_has_no_limit() {
    let shapes: [Body; 7] = [
        |n| format!("let table = [{}];", "1 << 2, n << 2, ".repeat(n)),
        |n| format!("let table = [{}];", "n < 2, ".repeat(n)),
        |n| format!("let packed = n{};", " | n << 1".repeat(n)),
        |n| format!("let table: &[fn(u8, u8) -> u8] = &[{}];", "|a, b| a + b, ".repeat(n)),
        |n| format!("enum Codes {{ {} }}", (0..n).map(|i| format!("C{i} = {i},")).collect::<Vec<_>>().concat()),
        |n| format!("markup!({});", "<p class=\"note\">some plain words</p>".repeat(n)),
        |n| format!("stringify!({});", "word ".repeat(n)),
    ];
    let build = Build::new(STD, &[]);
    for body in shapes {
        let checked = check(&build, &body(500));
        assert!(checked.succeeded, "{}: {:.2000}", body(1), checked.text);
    }
}

#[test]
fn a_leak_is_found_at_any_link_of_a_long_chain() {
    let build = Build::new(STD, &[ABORT]);
    let chain = |before: usize, link: &str| {
        format!("Tx{}\n{link}\n{}.end();", ".step()".repeat(before), ".step()".repeat(60 - before))
    };
    for before in [0, 1, 30, 59] {
        assert_eq!(build.compile("chain.rs", &program(&chain(before, ".step()")), &[]).run(), Ok(()));
        assert_blames_second_line(&build, &chain(before, ".fork()"), "by this method");
    }
}

#[test]
fn a_leak_after_hundreds_of_bindings_has_its_usual_words() {
    let (build, sound) = (Build::new(STD, &[]), "{ let sound = Tx; sound.end(); }".repeat(300));
    check(&build, &format!("{sound} let tx = Tx; tx.end();")).assert_success();
    let leaky = format!("{sound} let tx = Tx;\nn.checked_sub(1)?;\ntx.end();");
    assert_blames_second_line(&build, &leaky, "`tx` is not consumed when this `?` returns");
}

#[test]
fn a_long_chain_of_awaits_stays_send() {
    let body = format!("fn send(_: impl Send) {{}} send(async {{ Io{} }});", ".next().next().wait().await".repeat(20));
    let io = "struct Io; impl Io { fn next(self) -> Self { self } async fn wait(self) -> Self { self } }";
    check(&Build::new(STD, &[]), &format!("{io} {body}")).assert_success();
}
