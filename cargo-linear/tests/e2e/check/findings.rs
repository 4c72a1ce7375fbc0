//! What is found, and how it reads.

use crate::project::{Project, Run, fixture};

#[test]
fn std_types() {
    let source = fixture("check/std_types.rs");
    let project = Project::untouched("std-types", "").file("src/lib.rs", &source);
    project.json("check").finds_the_marks_of(&source).exits(1).never_says("not checked");
}

#[test]
fn works_out_what_attributes_would_have_said() {
    let source = fixture("check/inferred.rs");
    let project = Project::untouched("inferred", "").file("src/lib.rs", &source);
    project.json("check").finds_the_marks_of(&source).exits(1).never_says("not checked");
}

#[test]
fn correct_code_as_applications_write_it() {
    let source = fixture("check/idioms.rs");
    let project = Project::untouched("idioms", "").file("src/lib.rs", &source);
    project.json("check").finds_the_marks_of(&source).exits(1).never_says("not checked");
}

#[test]
fn the_projects_own_types_and_attributes_count() {
    let source = fixture("check/own_types.rs");
    let run = Project::new("own-types", "").file("src/lib.rs", &source).json("check").finds_the_marks_of(&source);
    for machinery in ["trait", "bound", "E0277", "CheckedCode", "__"] {
        assert!(!run.rendered().contains(machinery), "{}", run.rendered());
    }
    run.exits(1).says("1 function not checked");
}

/// This one fetches its dependencies, which the repository's lock file does not have.
#[test]
fn each_known_type_on_the_real_crate() {
    let source = fixture("known/src/lib.rs");
    let project = Project::empty("known")
        .file("Cargo.toml", &fixture("known/Cargo.toml"))
        .file("Cargo.lock", &fixture("known/Cargo.lock"))
        .file("src/lib.rs", &source);
    let run = Run::of(project.command("check --locked --message-format=json").env_remove("CARGO_NET_OFFLINE"));
    run.finds_the_marks_of(&source).exits(1).never_says("not checked");
}

#[test]
fn reads_like_a_rustc_error() {
    let project = Project::untouched("check-sample", "").file("src/lib.rs", &fixture("check/output.rs"));
    let run = project.run("check --quiet").exits(1);
    assert_eq!(run.stderr.trim_end(), fixture("check/output.stderr").trim_end());
    assert_eq!(run.stdout, "");
}

#[test]
fn a_cancellation_fails_only_when_denied() {
    let source = "pub async fn later(tx: db::Tx) { db::pause().await; tx.commit() }";
    let project = Project::new("cancelled", "").file("src/lib.rs", source);
    project.run("check").exits(0).says("warning[linear::cancelled]").says("1 warning");
    project.run("check -D warnings").exits(1).says("error[linear::cancelled]");
}

#[test]
fn facts_reach_the_crates_that_depend_on_a_member() {
    let library = "
        use std::process::Child;
        pub struct Job(Child);
        impl Job { pub fn join(mut self) { reap(&mut self.0) } }
        pub fn reap(child: &mut Child) { let _ = child.wait(); }
        #[macro_export] macro_rules! leave { () => { return } }";
    let source = "
        pub fn lost(_job: jobs::Job) {} //~ dropped: Child
        pub fn joined(job: jobs::Job) { job.join() }
        pub fn reaped(mut child: std::process::Child) { jobs::reap(&mut child) }
        pub fn left(job: jobs::Job, early: bool) {
            if early { jobs::leave!(); } //~ dropped
            job.join()
        }";
    let project = Project::untouched("job-user", "[dependencies]\njobs.path = 'jobs'")
        .file("src/lib.rs", source)
        .file("jobs/Cargo.toml", "[package]\nname = 'jobs'\nedition = '2021'")
        .file("jobs/src/lib.rs", library);
    project.json("check").finds_the_marks_of(source).says("in 2 targets");
}

#[test]
fn a_chain_of_members_agrees_on_a_known_type() {
    let source = "
        use std::io::{Result, Write};
        pub trait Done: Write + Sized { fn done(mut self) -> Result<()> { self.flush() } }
        impl<T: Write> Done for T {}
        pub fn done() -> Result<()> { second::open().done() }
        pub fn lost() { second::open(); } //~ dropped";
    let manifest = |name, needs| format!("[package]\nname = '{name}'\nedition = '2021'\n[dependencies]\n{needs}");
    let project = Project::untouched("third", "[dependencies]\nsecond.path = 'second'")
        .file("src/lib.rs", source)
        .file("second/Cargo.toml", &manifest("second", "first.path = '../first'"))
        .file("second/src/lib.rs", "pub fn open() -> std::io::BufWriter<std::fs::File> { todo!() }")
        .file("first/Cargo.toml", &manifest("first", ""))
        .file("first/src/lib.rs", "");
    project.json("check").finds_the_marks_of(source).never_says("not checked");
}

#[test]
fn a_job_queue_on_tokio() {
    let source = fixture("check/queue.rs");
    let manifest = "tokio = { version = '1', features = ['rt', 'sync', 'time'] }\n[features]\nbugs = []";
    let project = Project::new("queue", manifest).file("src/main.rs", &source);
    project.run("check").exits(0).says(": 1 warning").never_says("not checked");

    let found = project.json("check -F bugs").exits(1).diagnostics();
    let marks = |code: &str| -> Vec<_> {
        let found = found.iter().filter(|found| found.code.as_ref().is_some_and(|own| own.code == code));
        found.map(|found| found.spans[0].text[0].text.split_once("// BUG ").map_or("", |(_, mark)| mark)).collect()
    };
    assert_eq!(marks("linear::dropped"), ["1", "2", "3", "5", "6"]);
    // An aborted task, which is the seventh, is lost at the `.await` that the first warning shows.
    assert_eq!(marks("linear::cancelled"), ["", "1", "4"]);
}
