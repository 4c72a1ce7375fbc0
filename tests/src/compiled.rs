//! What a run of the compiler gave.

use serde::Deserialize;
use std::io::Read;
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

/// How long a program may run. It is there to end a hang, so it leaves room for a busy machine.
const TIME_LIMIT: Duration = Duration::from_secs(120);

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
    children: Vec<Note>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Note {
    message: String,
    spans: Vec<Span>,
}

#[derive(Deserialize)]
struct Span {
    file_name: String,
    line_start: usize,
    byte_start: usize,
    byte_end: usize,
    suggested_replacement: Option<String>,
    is_primary: bool,
    label: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    /// The macro's call.
    span: Span,
}

impl Span {
    /// The span that rustc shows: for one inside another file's macro, the call of that macro.
    fn shown(&self) -> &Self {
        let call = self.expansion.as_ref().map(|expansion| expansion.span.shown());
        call.filter(|call| call.file_name != self.file_name).unwrap_or(self)
    }
}

impl Diagnostic {
    /// The error's number, or the lint's name.
    pub fn code(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }

    /// The lines on which its primary spans start.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        self.spans.iter().filter(|span| span.is_primary).map(|span| span.shown().line_start)
    }

    /// The edits that it suggests, each as a range of the source and the text to put there.
    pub fn fixes(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        let spans = self.children.iter().flat_map(|note| &note.spans);
        spans.filter_map(|span| Some((span.byte_start..span.byte_end, span.suggested_replacement.as_deref()?)))
    }

    /// Whether its headline, a label or a note contains `text`.
    pub fn says(&self, text: &str) -> bool {
        let labels = self.spans.iter().flat_map(|span| &span.label);
        let notes = self.children.iter().map(|note| &note.message);
        labels.chain(notes).chain([&self.message]).any(|words| words.contains(text))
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
        self.run_within(TIME_LIMIT)
    }

    /// Runs the program, and kills it if it has not ended by `limit`.
    #[track_caller]
    pub fn run_within(&self, limit: Duration) -> Result<(), String> {
        self.assert_success();
        let mut command = Command::new(&self.output);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().expect("the program runs");
        // A wait for a process cannot time out, but a wait for the end of its stderr can.
        let (mut pipe, (sender, ended)) = (child.stderr.take().unwrap(), mpsc::channel());
        thread::spawn(move || {
            let mut bytes = Vec::new();
            pipe.read_to_end(&mut bytes).expect("stderr can be read");
            let _ = sender.send(String::from_utf8_lossy(&bytes).into_owned());
        });
        let stderr = ended.recv_timeout(limit);
        if stderr.is_err() {
            child.kill().expect("the program can be killed");
        }
        let status = child.wait().expect("the program ends");
        let stderr = stderr.map_err(|_| format!("no end within {limit:?}"))?;
        if status.success() { Ok(()) } else { Err(stderr) }
    }
}
