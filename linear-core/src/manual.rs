//! The manual. Start with the [`guide`].

// The pages are links to those in the repository's `docs`. Their code needs other crates, so `examples` runs it.
macro_rules! pages {
    ($($name:ident: $file:literal, $summary:literal;)*) => {$(
        #[doc = $summary]
        #[doc = ""]
        #[doc = include_str!(concat!("../docs/", $file))]
        #[doc = ""]
        #[doc = include_str!("manual.html")]
        pub mod $name {}
    )*};
}

pages! {
    guide: "guide.md", "Declaring, consuming, errors and containers.";
    adopting: "adopting.md", "Existing code, and other crates' types.";
    r#async: "async.md", "Cancellation, and tokio.";
    options: "options.md", "Every option and feature.";
    rules: "rules.md", "What the checker takes as consumed or lost.";
    errors: "errors.md", "Each message and its fix.";
    compile_fail: "compile-fail.md", "Testing that your API refuses a mistake.";
    limits: "limits.md", "What each tier cannot see.";
    cargo_linear: "cargo-linear.md", "Finding leaks in a workspace, with no change to it.";
    findings: "findings.md", "What `cargo linear check` finds in published crates.";
    deep_pass: "deep-pass.md", "Finding leaks in generic code and dependencies.";
    comparison: "comparison.md", "Other ways to require that a value is used.";
    performance: "performance.md", "Compile time and run time.";
    testing: "testing.md", "How the checker is tested.";
    architecture: "architecture.md", "How it works, and how to add a rule.";
}
