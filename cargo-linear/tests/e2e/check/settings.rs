//! The table `metadata.linear`.

use super::LEAK;
use crate::project::Project;

const WRITER: &str = "pub fn write(_out: std::io::BufWriter<std::fs::File>) {}\n";

fn with_table(name: &str, table: &str) -> Project {
    Project::untouched(name, table).file("src/lib.rs", &format!("{LEAK}{WRITER}"))
}

#[test]
fn allows_a_place() {
    let table =
        "[[package.metadata.linear.allow]]\nfile = 'src/lib.rs'\nfunction = 'leak'\ntype = 'Child'\nreason = 'r'";
    let run = with_table("check-allowed", table).json("check").exits(1).says("1 error, 1 allowed");
    assert_eq!(run.places(), ["src/lib.rs:2:14"]);
}

#[test]
fn one_line_allows_a_kind() {
    let project = with_table("check-kind", "[workspace.metadata.linear]\nallow_kinds = ['dropped']");
    project.run("check").exits(0).says("no findings, 2 allowed");
}

#[test]
fn switches_a_known_type_off() {
    let table = |types| format!("[workspace.metadata.linear]\nignore_types = [{types}]");
    assert_eq!(with_table("check-off", &table("'std::process::Child'")).json("check").places(), ["src/lib.rs:2:14"]);
    with_table("check-off", &table("'std'")).run("check").exits(0);
    with_table("check-off", &table("'Chlid'")).run("check").exits(2).says("`Chlid`, which is no known type");
}

#[test]
fn adds_a_type() {
    let source = "
        pub struct Lease<T>(pub T);
        impl<T> Lease<T> { pub fn end(self) {} }
        pub fn lost() { let _lease = Lease(1); } //~ dropped: keeps the lock
        pub fn ended() { Lease(1).end() }
        pub fn never_joined() { std::thread::spawn(|| ()); } //~ dropped: `join`
        pub fn joined() { std::thread::spawn(|| ()).join().unwrap() }";
    let table = |method| {
        format!(
            "[[package.metadata.linear.types]]\npath = 'leases::Lease<T>'\nconsumed_by = ['end']\nloses = 'keeps the lock'\n\
             [[package.metadata.linear.types]]\npath = 'std::thread::JoinHandle<T>'\nconsumed_by = ['{method}']"
        )
    };
    let project = |method| Project::untouched("leases", &table(method)).file("src/lib.rs", source);
    project("join").json("check").finds_the_marks_of(source).never_says("not checked");
    project("jion").run("check").exits(2).says("in the type `std::thread::JoinHandle<T>`").says("jion");
}

#[test]
fn says_so_if_a_type_is_of_no_crate() {
    let table = "[[package.metadata.linear.types]]\npath = 'stb::fs::File'\nconsumed_by = ['sync_all']";
    with_table("check-homeless", table).run("check").exits(1).says("no selected target has a crate named `stb`");
}

#[test]
fn skips_an_unknown_version_with_a_note() {
    let project = Project::untouched("check-future", "[dependencies]\ntar.path = 'tar'")
        .file("src/lib.rs", "pub fn lost(_builder: tar::Builder<std::fs::File>) {}")
        .file("tar/Cargo.toml", "[package]\nname = 'tar'\nversion = '7.1.0'\nedition = '2021'")
        .file("tar/src/lib.rs", "pub struct Builder<W>(pub W);");
    project.run("check").exits(0).says("the types of tar 7.1 were not checked");
}
