//! What the tests of this package share.

use std::{fs, path::Path, process::Command};

/// Compiles the test `name` again with `name/mistakes.rs`, which reuses the dependencies that are already built.
///
/// Each line there that ends in `//~ TEXT` must get one error about a linear value, with `TEXT` in it.
pub fn assert_each_mistake_is_refused(name: &str) {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let output = Command::new(env!("CARGO"))
        .args(["rustc", "--offline", "--test", name, "--message-format=short", "--color=never", "--target-dir"])
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap())
        .args(["--", "--cfg=mistakes"])
        .current_dir(package)
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<_> = report.lines().filter(|line| line.contains(": error")).collect();

    let mistakes = fs::read_to_string(package.join("tests").join(name).join("mistakes.rs")).unwrap();
    let lines = (1..).zip(mistakes.lines());
    let expected: Vec<_> = lines.filter_map(|(number, line)| Some((number, line.split_once("//~ ")?.1))).collect();
    assert!(!expected.is_empty(), "no line is marked");
    for (number, text) in &expected {
        let words = [&format!("mistakes.rs:{number}:"), "linear", text];
        assert!(errors.iter().any(|error| words.iter().all(|word| error.contains(word))), "line {number}:\n{report}");
    }
    assert_eq!(errors.len(), expected.len(), "{report}");
}
