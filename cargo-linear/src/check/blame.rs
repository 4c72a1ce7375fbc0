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
fn summary(error: &Diagnostic) -> String {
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
fn with_neighbours(files: &[File], part: Part, file: usize) -> Vec<Part> {
    let call: Option<&Range<usize>> =
        parts(files, file).find(|(own, _)| *own == part).and_then(|(_, site)| site.in_macro.as_ref());
    let neighbours = parts(files, file).filter(|(_, site)| call.is_some() && site.in_macro.as_ref() == call);
    neighbours.map(|(part, _)| part).chain([part]).collect()
}

/// As little of what `is_on` as may explain `errors`, each part with its reason: their own items, or else ever more of
/// the crate.
pub fn suspects(
    files: &[File],
    errors: &[&Diagnostic],
    view: &View,
    is_on: impl Fn(Part) -> bool,
) -> Vec<(Part, String)> {
    let located: Vec<_> = errors.iter().map(|error| (summary(error), locations(error, view))).collect();
    // An attribute that is refused takes its item with it, and all uses of that then fail too.
    let refused = located.iter().filter_map(|(message, locations)| {
        let first = locations.first()?;
        Some((with_neighbours(files, first.inserted_by?, first.file), message))
    });
    let around = located.iter().filter_map(|(message, locations)| {
        let part = enclosing(files, locations, &is_on).or(locations.iter().find_map(|at| at.inserted_by));
        Some((vec![part?], message))
    });
    let crash = "rustc stopped with no message".to_owned();
    let first = located.first().map_or(&crash, |(message, _)| message);
    let all_that = |is_suspect: fn(Part, bool) -> bool| {
        let parts = all_parts(files).filter(|(part, site)| is_suspect(*part, site.in_macro.is_some()));
        vec![(parts.map(|(part, _)| part).collect::<Vec<_>>(), first)]
    };
    let guesses: [Vec<(Vec<Part>, &String)>; 4] = [
        refused.collect(),
        around.collect(),
        all_that(|_, in_macro| in_macro),
        all_that(|part, _| !matches!(part, Part::Function(..))),
    ];
    let guess = guesses.into_iter().find(|guess| guess.iter().flat_map(|(parts, _)| parts).any(|&part| is_on(part)));
    let guess = guess.unwrap_or(vec![(vec![Part::Crate], first)]).into_iter();
    guess.flat_map(|(parts, reason)| parts.into_iter().map(|part| (part, reason.clone()))).collect()
}
