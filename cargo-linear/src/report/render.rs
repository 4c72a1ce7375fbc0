//! Draws a diagnostic as rustc would: for a terminal, or as JSON.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::{Value, json};

use super::source::Span;

pub struct Diagnostic {
    pub is_error: bool,
    pub code: String,
    pub message: String,
    /// The first is the primary one.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: String,
}

pub fn text(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = if diagnostic.is_error { Level::ERROR } else { Level::WARNING };
    // The first label in each file.
    let mut firsts: Vec<&Span> = Vec::new();
    for (span, _) in &diagnostic.labels {
        if firsts.iter().all(|first| first.file != span.file) {
            firsts.push(span);
        }
    }
    let group = Group::with_title(level.primary_title(&diagnostic.message).id(&diagnostic.code))
        .elements(firsts.into_iter().map(|first| snippet(diagnostic, first)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
        .element(Level::HELP.message(&diagnostic.help));
    renderer.render(&[group])
}

fn snippet<'a>(diagnostic: &'a Diagnostic, first: &'a Span) -> Snippet<'a, Annotation<'a>> {
    let labels = diagnostic.labels.iter().enumerate().filter(|(_, (span, _))| span.file == first.file);
    let annotations = labels.map(|(index, (span, label))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(span.range.clone()).label(label)
    });
    Snippet::source(&first.source).path(&first.file).annotations(annotations)
}

/// The shape of `rustc --error-format=json`.
pub fn json(diagnostic: &Diagnostic, rendered: &str) -> Value {
    let child = |level, message| json!({ "message": message, "code": null, "level": level, "spans": [], "children": [], "rendered": null });
    let notes = diagnostic.notes.iter().map(|note| child("note", note));
    let spans = diagnostic.labels.iter().enumerate().map(|(index, (span, label))| json_span(span, label, index == 0));
    json!({
        "$message_type": "diagnostic",
        "message": diagnostic.message,
        "code": { "code": diagnostic.code, "explanation": null },
        "level": if diagnostic.is_error { "error" } else { "warning" },
        "spans": spans.collect::<Value>(),
        "children": notes.chain([child("help", &diagnostic.help)]).collect::<Value>(),
        "rendered": rendered,
    })
}

fn json_span(span: &Span, label: &str, is_primary: bool) -> Value {
    let (bytes, columns) = (span.in_file(), span.columns());
    json!({
        "file_name": span.file,
        "byte_start": bytes.start,
        "byte_end": bytes.end,
        "line_start": span.line,
        "line_end": span.line,
        "column_start": columns.start,
        "column_end": columns.end,
        "is_primary": is_primary,
        "text": [{ "text": span.line_text(), "highlight_start": columns.start, "highlight_end": columns.end }],
        "label": label,
        "suggested_replacement": null,
        "suggestion_applicability": null,
        "expansion": null,
    })
}
