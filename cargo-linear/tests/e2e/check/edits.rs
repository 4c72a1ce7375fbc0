//! A run after an edit keeps some verdicts of the run before, and must still find what a first run would.

use std::fs;

use crate::project::Project;

const BEFORE: &str = "
use std::process::Child;
type Handle = u8;
struct Job { handle: u8 }
fn handle() -> Handle { todo!() }
fn job() -> Job { todo!() }
fn start() -> u8 { todo!() }
fn reap(child: &mut Child) { let _ = child.wait(); }
macro_rules! begin { () => { begun() } }
fn begun() -> u8 { todo!() }
pub fn lost(_child: Child) {} //~ dropped
pub fn by_an_alias() { handle(); } // alias
pub fn by_a_field() { job(); } // field
pub fn by_a_signature() { start(); } // signature
pub fn by_a_helper(mut child: Child) { reap(&mut child) } // helper
pub fn by_a_macro() { let _begun = begin!(); } // macro
pub fn by_its_body(mut child: Child) { let _ = child.wait(); } // body
pub fn by_a_member() { member::launch(); } // member
";

#[test]
fn each_edit_shows_and_its_undoing_too() {
    let project = Project::untouched("edited", "[dependencies]\nmember.path = 'member'")
        .file("member/Cargo.toml", "[package]\nname = 'member'\nedition = '2021'")
        .file("member/src/lib.rs", "")
        .file("src/lib.rs", "");
    let check = |edit: (&str, &str), mark: &str| {
        let source = BEFORE.replace(edit.0, edit.1).replace(&format!("// {mark}\n"), "//~ dropped\n");
        let member = "pub fn launch() -> i8 { todo!() }".replace(edit.0, edit.1);
        fs::write(project.root.join("src/lib.rs"), &source).unwrap();
        fs::write(project.root.join("member/src/lib.rs"), member).unwrap();
        project.json("check").finds_the_marks_of(&source).exits(1).says("14 functions").never_says("not checked");
    };
    for (edit, mark) in [
        (("use std", "\n\n// All that follows moves.\nuse std"), "none"),
        (("Handle = u8", "Handle = Child"), "alias"),
        (("handle: u8", "handle: Child"), "field"),
        (("start() -> u8", "start() -> Child"), "signature"),
        (("Child) { let _ = child.wait(); }\n", "Child) { child.id(); }\n"), "helper"),
        (("begun() -> u8", "begun() -> Child"), "macro"),
        (("wait(); } // body", "id(); } // body"), "body"),
        (("-> i8", "-> std::process::Child"), "member"),
    ] {
        check(("use", "use"), "none");
        check(edit, mark);
    }
}
