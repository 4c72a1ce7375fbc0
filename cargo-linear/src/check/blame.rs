//! Finds the item that a message of rustc's is about.

use std::iter;
use std::ops::Range;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};

use super::edits::Part;
use super::source::Site;
use super::view::{File, Location, View};

/// The places of a message in the user's files: its primary span, the macro calls around that, and the others.
pub fn locations(diagnostic: &Diagnostic, view: &View) -> Vec<Location> {
    let (primary, others): (Vec<_>, Vec<_>) = diagnostic.spans.iter().partition(|span| span.is_primary);
    let with_calls = |span| iter::successors(Some(span), |span: &&DiagnosticSpan| Some(&span.expansion.as_ref()?.span));
    (primary.into_iter().chain(others).flat_map(with_calls))
        .filter_map(|span| view.locate(&span.file_name, &(span.byte_start as usize..span.byte_end as usize)))
        .collect()
}

/// An error in one line, with the name that it points at, if it points at one.
pub fn summary(error: &Diagnostic) -> String {
    let headline = error.message.lines().next().unwrap_or_default();
    let line = error.spans.iter().find(|span| span.is_primary).and_then(|span| span.text.first());
    let text = line.map(|line| {
        line.text
            .chars()
            .take(line.highlight_end.saturating_sub(1))
            .skip(line.highlight_start.saturating_sub(1))
            .collect()
    });
    match text.filter(|text: &String| syn::parse_str::<syn::Ident>(text).is_ok() && !headline.contains(text)) {
        Some(name) => format!("{headline}: `{name}`"),
        None => headline.to_owned(),
    }
}

/// Each item of a file that may get an attribute.
pub fn parts(files: &[File], file: usize) -> impl Iterator<Item = (Part, &Site)> {
    let items = &files[file].items;
    let functions = items.functions.iter().enumerate().filter(|(_, function)| function.is_wanted());
    let functions = functions.map(move |(index, item)| (Part::Function(file, index), &item.site));
    let blocks = items.blocks.iter().enumerate().map(move |(index, item)| (Part::Block(file, index), &item.site));
    let definitions = items.definitions.iter().enumerate();
    functions.chain(blocks).chain(definitions.map(move |(index, item)| (Part::Definition(file, index), &item.site)))
}

pub fn all_parts(files: &[File]) -> impl Iterator<Item = (Part, &Site)> {
    (0..files.len()).flat_map(|file| parts(files, file))
}

/// The innermost item that `is_wanted`, around the first of `locations` that has one.
pub fn enclosing(files: &[File], locations: &[Location], is_wanted: impl Fn(Part) -> bool) -> Option<Part> {
    locations.iter().find_map(|location| {
        let around = parts(files, location.file).filter(|(_, site)| site.range.contains(&location.range.start));
        around.filter(|&(part, _)| is_wanted(part)).max_by_key(|(_, site)| site.range.start).map(|(part, _)| part)
    })
}

/// `part`, and all else in the macro call around it: a macro reports only the first token that it refuses.
pub fn with_neighbours(files: &[File], part: Part, file: usize) -> Vec<Part> {
    let call: Option<&Range<usize>> =
        parts(files, file).find(|(own, _)| *own == part).and_then(|(_, site)| site.in_macro.as_ref());
    let neighbours = parts(files, file).filter(|(_, site)| call.is_some() && site.in_macro.as_ref() == call);
    neighbours.map(|(part, _)| part).chain([part]).collect()
}
