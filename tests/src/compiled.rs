//! What a run of the compiler gave.

use serde::Deserialize;
use std::path::PathBuf;
use std::process::{Command, Output};

pub struct Compiled {
    pub succeeded: bool,
    pub output: PathBuf,
    /// Everything that the compiler and the linker said, as a user reads it.
    pub text: String,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Deserialize)]
pub struct Diagnostic {
    pub message: String,
    pub rendered: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    line_start: usize,
    is_primary: bool,
    label: Option<String>,
}

impl Diagnostic {
    /// The error's number, or the lint's name.
    pub fn code(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }

    /// The lines on which its primary spans start.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        self.spans.iter().filter(|span| span.is_primary).map(|span| span.line_start)
    }

    /// Whether its headline or a label contains `text`.
    pub fn says(&self, text: &str) -> bool {
        self.message.contains(text) || self.spans.iter().flat_map(|span| &span.label).any(|label| label.contains(text))
    }
}

impl Compiled {
    pub(crate) fn new(output: PathBuf, ran: &Output) -> Self {
        let (mut text, mut diagnostics) = (String::new(), Vec::new());
        for line in String::from_utf8_lossy(&ran.stderr).lines() {
            match serde_json::from_str::<Diagnostic>(line) {
                Ok(diagnostic) => {
                    text += &diagnostic.rendered;
                    diagnostics.push(diagnostic);
                }
                Err(_) => text.extend([line, "\n"]),
            }
        }
        Self { succeeded: ran.status.success(), output, text, diagnostics }
    }

    /// The errors that point at source code, which leaves out the closing summary.
    pub fn errors(&self) -> Vec<&Diagnostic> {
        self.at_level("error")
    }

    /// The warnings that point at source code.
    pub fn warnings(&self) -> Vec<&Diagnostic> {
        self.at_level("warning")
    }

    fn at_level(&self, level: &str) -> Vec<&Diagnostic> {
        self.diagnostics.iter().filter(|found| found.level == level && !found.spans.is_empty()).collect()
    }

    /// The linker's line about the symbol of the linear type `name`, if it refused the program for it.
    pub fn link_refusal(&self, name: &str) -> Option<&str> {
        let sentence = format!("linear type {name},");
        self.text.lines().find(|line| !self.succeeded && line.contains("undefined") && line.contains(&sentence))
    }

    #[track_caller]
    pub fn assert_success(&self) {
        assert!(self.succeeded, "it does not compile\n{}", self.text);
    }

    /// Runs the program. If it fails, returns what it wrote to stderr.
    #[track_caller]
    pub fn run(&self) -> Result<(), String> {
        self.assert_success();
        let ran = Command::new(&self.output).output().expect("the program runs");
        if ran.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&ran.stderr).into_owned()) }
    }
}
