//! Prints findings, notes and the summary.
//!
//! As with cargo, JSON goes to stdout and all else to stderr. A closed pipe is not an error: the
//! exit status still has the verdict.

mod render;
mod source;
mod wording;

use std::io::{self, Write};
use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{Group, Level, Renderer};
use anstream::{AutoStream, ColorChoice};
use cargo_metadata::Artifact;
use serde_json::json;

pub use self::render::Diagnostic;
pub use self::source::Span;
pub use self::wording::describe;
use crate::cli::{Color, Format, Options};

const STATUS: Style = AnsiColor::Green.on_default().bold();
const FAILED: Style = AnsiColor::Red.on_default().bold();

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
    pub allowed: usize,
    /// Functions.
    pub unchecked: usize,
}

impl Tally {
    pub fn count(&mut self, is_error: bool) {
        *if is_error { &mut self.errors } else { &mut self.warnings } += 1;
    }

    fn describe(&self) -> String {
        let mut parts = Vec::new();
        parts.extend((self.errors > 0).then(|| plural(self.errors, "error")));
        parts.extend((self.warnings > 0).then(|| plural(self.warnings, "warning")));
        if parts.is_empty() {
            parts.push("no findings".to_owned());
        }
        parts.extend((self.allowed > 0).then(|| format!("{} allowed", self.allowed)));
        parts.extend((self.unchecked > 0).then(|| format!("{} not checked", plural(self.unchecked, "function"))));
        parts.join(", ")
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub struct Reporter {
    format: Format,
    is_quiet: bool,
    /// Takes styled text, and strips the styles where they are not wanted.
    stderr: AutoStream<io::Stderr>,
}

impl Reporter {
    pub fn new(options: &Options) -> Self {
        let choice = match options.color {
            None | Some(Color::Auto) => ColorChoice::Auto,
            Some(Color::Always) => ColorChoice::Always,
            Some(Color::Never) => ColorChoice::Never,
        };
        let stderr = AutoStream::new(io::stderr(), choice);
        Self { format: options.message_format, is_quiet: options.quiet, stderr }
    }

    /// `owner` is the target that the finding is in.
    pub fn finding(&mut self, diagnostic: &Diagnostic, owner: Option<&Artifact>) {
        let renderer = if self.format == Format::Json { Renderer::plain() } else { Renderer::styled() };
        let is_short = self.format == Format::Short;
        let text = render::text(diagnostic, &renderer.short_message(is_short));
        let text = text + if is_short { "\n" } else { "\n\n" };
        if !self.format.is_json() {
            let _ = write!(self.stderr, "{text}");
        } else if let Some(owner) = owner {
            let message = json!({
                "reason": "compiler-message",
                "package_id": owner.package_id,
                "manifest_path": owner.manifest_path,
                "target": owner.target,
                "message": render::json(diagnostic, &text),
            });
            self.forward(&message.to_string());
        }
    }

    /// Prints a line of JSON, if that is the format.
    pub fn forward(&self, line: &str) {
        if self.format.is_json() {
            let _ = writeln!(io::stdout(), "{line}");
        }
    }

    pub fn finish(&self, success: bool) {
        self.forward(&json!({ "reason": "build-finished", "success": success }).to_string());
    }

    pub fn note(&mut self, text: &str) {
        self.line(Level::NOTE, text);
    }

    pub fn warning(&mut self, text: &str) {
        self.line(Level::WARNING, text);
    }

    pub fn failure(&mut self, error: &anyhow::Error) {
        self.line(Level::ERROR, &format!("could not check: {error:#}"));
    }

    fn line(&mut self, level: Level, text: &str) {
        let text = Renderer::styled().render(&[Group::with_title(level.primary_title(text))]);
        let _ = writeln!(self.stderr, "{text}");
    }

    /// `subject` says what was analyzed.
    pub fn summary(&mut self, tally: &Tally, subject: &str, took: Duration) {
        if self.is_quiet {
            return;
        }
        let style = if tally.errors == 0 { STATUS } else { FAILED };
        let _ = writeln!(
            self.stderr,
            "{style}{:>12}{style:#} {subject} in {:.2}s: {}",
            "Analyzed",
            took.as_secs_f64(),
            tally.describe()
        );
    }
}
