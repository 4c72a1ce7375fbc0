//! Runs every case in `cases/`. `linear_tests::case` describes their format.
//!
//! `LINEAR_CASES=flow/,futures/held` runs only the cases whose `file/name` contains one of these.

use linear_tests::case::{self, Case, Judge};
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs, thread};

fn all_cases() -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    files.sort();
    let read =
        |file: &Path| case::parse(&file.file_stem().unwrap().to_string_lossy(), &fs::read_to_string(file).unwrap());
    files.iter().flat_map(|file| read(file)).collect()
}

#[test]
fn every_case_passes() {
    let filter = env::var("LINEAR_CASES").unwrap_or_default();
    let mut cases = all_cases();
    cases.retain(|case| filter.split(',').any(|part| case.name.contains(part)));
    assert!(!cases.is_empty(), "no case matches {filter:?}");

    let (judge, queue, failed) = (Judge::default(), Mutex::new(cases.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(case) = next() {
                    if let Err(why) = judge.judge(case) {
                        println!("FAIL {} (line {}): {why}", case.name, case.line);
                        failed.lock().unwrap().push(&case.name);
                    }
                }
            });
        }
    });
    let failed = failed.into_inner().unwrap();
    println!("{} passed, {} failed", cases.len() - failed.len(), failed.len());
    assert!(failed.is_empty(), "failed: {failed:#?}");
}

#[test]
fn a_wrong_expectation_fails() {
    let mut judge = Judge::default();
    let warned = "#[deprecated(note = \"gone\")] fn old() {} fn case() { old()";
    let leak = "#[linear] fn case() { let tx = begin(); }";
    for (text, why) in [
        (format!("//# accept it\n{leak}"), "it does not compile"),
        ("//# accept it\nfn case() { std::mem::forget(begin()) }".into(), "it fails when run"),
        ("//# accept it\nfn case() { if flip() { unreachable!() } }".into(), "it fails when run"),
        ("//# accept it\nfn case() { assert!(flip(), \"text\") }".into(), "it fails when run"),
        ("//# runs it\nfn case() { fatal() }".into(), "it fails when run"),
        (format!("//# warns it\n{warned} }}"), "it pins no warning"),
        (format!("//# warns it\n{warned} }}\n//~ gone"), "no warning with \"gone\" on line 3"),
        (format!("//# warns it\n{warned}; old() }} //~ gone"), "2 warnings, not 1"),
        (format!("//# reject it errors=1\n{leak}\n//~~ other"), "no error with \"other\" on any line"),
        ("//# reject it\nfn case() {}".into(), "it is not refused"),
        ("//# reject it\nfn case() { missing() }".into(), "an error does not speak of linearity"),
        (format!("//# reject it\n{leak}\n//~ tx"), "no error with \"tx\" on line 3"),
        (format!("//# reject it errors=2\n{leak} //~ tx"), "1 errors, not 2"),
        (format!("//# reject it\n{leak} //~ tx"), "it does not say `errors=1`"),
        (format!("//# reject it errors=1\n{leak} //~~ tx"), "no pin on the line of"),
        ("//# panics it\nfn case() {}".into(), "no such panic"),
        ("//# link-accept it\nfn case() { drop(begin()) }".into(), "wrong outcome"),
        ("//# link-reject it\nfn case() {}".into(), "wrong outcome"),
    ] {
        let found = judge.judge(&case::parse("wrong", &text)[0]).expect_err(&text);
        assert!(found.starts_with(why), "{text}\n{found}");
    }
    judge.time_limit = Duration::from_millis(100);
    let hangs = case::parse("wrong", "//# runs it\nfn case() { loop { std::thread::park() } }");
    assert!(judge.judge(&hangs[0]).unwrap_err().contains("no end within"));
}
