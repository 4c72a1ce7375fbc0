//! Finds a place in its source file, as the file was saved.

use std::fs;
use std::ops::Range;
use std::path::Path;

use crate::finding::{Place, Spot};

const BOM: char = '\u{feff}';

/// Part of one line in a source file.
#[derive(Debug)]
pub struct Span {
    /// As shown: from the workspace's root, where the file is under it.
    pub file: String,
    pub line: usize,
    /// The file without its byte order mark, which rustc does not count in columns.
    pub source: String,
    /// Bytes of `source`.
    pub range: Range<usize>,
    line_start: usize,
    bom_length: usize,
}

impl Span {
    /// A file that cannot be read is taken as empty: the finding still stands.
    pub fn find(place: &Place, root: &Path) -> Self {
        Self::new(shown(&place.file, root), &fs::read_to_string(&place.file).unwrap_or_default(), place)
    }

    /// The first line of these bytes of the file.
    pub fn at(file: &Path, bytes: &Range<usize>, root: &Path) -> Self {
        let saved = fs::read_to_string(file).unwrap_or_default();
        let source = saved.strip_prefix(BOM).unwrap_or(&saved);
        let bom_length = saved.len() - source.len();
        let above = source.get(..bytes.start.saturating_sub(bom_length)).unwrap_or_default();
        let rest = source[above.len()..].lines().next().unwrap_or_default();
        Self {
            file: shown(file, root),
            line: above.matches('\n').count() + 1,
            source: source.to_owned(),
            range: above.len()..above.len() + rest.get(..bytes.len()).unwrap_or(rest).len(),
            line_start: above.rfind('\n').map_or(0, |newline| newline + 1),
            bom_length,
        }
    }

    fn new(file: String, saved: &str, place: &Place) -> Self {
        let source = saved.strip_prefix(BOM).unwrap_or(saved);
        let above = source.split_inclusive('\n').take(place.line.saturating_sub(1));
        let line_start: usize = above.map(str::len).sum();
        let text = source[line_start..].lines().next().unwrap_or_default();
        let start = match &place.spot {
            Spot::Column(column) => column.checked_sub(1).filter(|&index| text.is_char_boundary(index)),
            Spot::Word(word) => find_word(text, word),
        };
        let start = start.unwrap_or(text.len() - text.trim_start().len());
        let range = line_start + start..line_start + start + token_length(&text[start..]);
        let bom_length = saved.len() - source.len();
        Self { file, line: place.line, source: source.to_owned(), range, line_start, bom_length }
    }

    pub fn token(&self) -> &str {
        &self.source[self.range.clone()]
    }

    pub fn line_text(&self) -> &str {
        self.source[self.line_start..].lines().next().unwrap_or_default()
    }

    pub fn indent(&self) -> usize {
        self.line_text().len() - self.line_text().trim_start().len()
    }

    /// Whether the last statement before this token seems to be a `let`.
    pub fn follows_let(&self) -> bool {
        let before = self.source[..self.range.start].trim_end().strip_suffix(';');
        before.and_then(|before| find_word(before.rsplit(';').next()?, "let")).is_some()
    }

    /// In bytes of the file as it was saved.
    pub fn in_file(&self) -> Range<usize> {
        self.range.start + self.bom_length..self.range.end + self.bom_length
    }

    /// In characters, from 1.
    pub fn columns(&self) -> Range<usize> {
        let column = |index| self.source[self.line_start..index].chars().count() + 1;
        column(self.range.start)..column(self.range.end)
    }
}

fn shown(file: &Path, root: &Path) -> String {
    file.strip_prefix(root).unwrap_or(file).display().to_string()
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn find_word(text: &str, word: &str) -> Option<usize> {
    let stands_alone = |&at: &usize| !text[..at].ends_with(is_word) && !text[at + word.len()..].starts_with(is_word);
    text.match_indices(word).map(|(at, _)| at).find(stands_alone)
}

fn token_length(text: &str) -> usize {
    let word = text.find(|c| !is_word(c)).unwrap_or(text.len());
    match text[word..].strip_prefix("::") {
        _ if word == 0 => text.chars().next().map_or(0, char::len_utf8),
        Some(rest) if rest.starts_with(is_word) => word + 2 + token_length(rest),
        _ => word,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn span(source: &str, line: usize, spot: Spot) -> Span {
        Span::new(String::new(), source, &Place { file: "a.rs".into(), line, spot })
    }

    #[test]
    fn counts_characters_past_a_bom_and_crlf() {
        let source = "\u{feff}é(); mem::forget(x)\r\n\t/* 猫 */ }\r\n";
        for (line, byte, column, token) in [(1, 7, 6, "mem::forget"), (2, 12, 10, "}")] {
            let span = span(source, line, Spot::Column(byte));
            assert_eq!((span.token(), span.columns().start), (token, column));
            assert_eq!(&source[span.in_file()], token);
            assert!(!span.line_text().contains(['\r', BOM]));
        }
    }

    #[test]
    fn finds_whole_words() {
        assert_eq!(span("let txs = (ctx, tx);", 1, Spot::Word("tx".into())).range, 16..18);
    }

    #[test]
    fn sees_a_let_at_the_end_of_a_block() {
        assert!(span("{ a(); let b =\n c();\n}", 3, Spot::Column(1)).follows_let());
        assert!(!span("{ let b = c();\n outlet(b);\n}", 3, Spot::Column(1)).follows_let());
    }

    #[test]
    fn survives_a_file_that_has_changed() {
        assert_eq!(span("  short\n", 1, Spot::Column(40)).token(), "short");
        assert_eq!(span("one line", 9, Spot::Column(3)).token(), "");
    }
}
