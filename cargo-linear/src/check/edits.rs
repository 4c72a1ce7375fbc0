//! Insertions into one file, and the way back from the edited text to the user's.

use std::cmp::Reverse;
use std::ops::Range;

/// What an insertion belongs to, and so what is left out if rustc refuses it.
/// The numbers are a file's index, and an item's in that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Function(usize, usize),
    /// The attribute that keeps the checker out of a function which is left out.
    Skip(usize, usize),
    Block(usize, usize),
    Definition(usize, usize),
    /// The absolute paths in a file, which are pointed into the view.
    Paths(usize),
    Adoption(usize),
    Crate,
}

/// At one offset, the inner of two ranges closes first, and then the outer opens first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Closes { start: Reverse<usize> },
    Opens { end: Reverse<usize> },
}

struct Insertion {
    at: usize,
    side: Side,
    text: String,
    part: Part,
    /// The user's text that it is about.
    subject: Range<usize>,
}

#[derive(Default)]
pub struct Edits(Vec<Insertion>);

impl Edits {
    pub fn before(&mut self, subject: &Range<usize>, part: Part, text: String) {
        let side = Side::Opens { end: Reverse(subject.end) };
        self.0.push(Insertion { at: subject.start, side, text, part, subject: subject.clone() });
    }

    pub fn around(&mut self, subject: &Range<usize>, part: Part, open: String, close: String) {
        self.before(subject, part, open);
        let side = Side::Closes { start: Reverse(subject.start) };
        self.0.push(Insertion { at: subject.end, side, text: close, part, subject: subject.clone() });
    }

    pub fn apply(mut self, original: &[u8]) -> (Vec<u8>, OffsetMap) {
        self.0.retain(|insertion| !insertion.text.is_empty());
        self.0.sort_by(|a, b| (a.at, &a.side).cmp(&(b.at, &b.side)));
        let (mut edited, mut inserted, mut done) = (Vec::new(), Vec::new(), 0);
        for insertion in self.0 {
            edited.extend(&original[done..insertion.at]);
            let start = edited.len();
            edited.extend(insertion.text.as_bytes());
            done = insertion.at;
            inserted.push((start..edited.len(), insertion));
        }
        edited.extend(&original[done..]);
        (edited, OffsetMap(inserted))
    }
}

/// Each insertion, with its range in the edited text.
#[derive(Default)]
pub struct OffsetMap(Vec<(Range<usize>, Insertion)>);

impl OffsetMap {
    /// The user's text that a range of the edited text stands for, and the part that it starts in, if inserted.
    pub fn original(&self, range: &Range<usize>) -> (Range<usize>, Option<Part>) {
        match self.last_before(range.start + 1) {
            Some((own, insertion)) if own.contains(&range.start) => (insertion.subject.clone(), Some(insertion.part)),
            _ => (self.offset(range.start)..self.offset(range.end), None),
        }
    }

    fn last_before(&self, offset: usize) -> Option<&(Range<usize>, Insertion)> {
        self.0[..self.0.partition_point(|(own, _)| own.start < offset)].last()
    }

    fn offset(&self, edited: usize) -> usize {
        self.last_before(edited).map_or(edited, |(own, insertion)| insertion.at + edited.saturating_sub(own.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nests_insertions_and_maps_back() {
        let mut edits = Edits::default();
        edits.around(&(2..3), Part::Paths(1), "<".into(), ">".into());
        edits.around(&(2..5), Part::Paths(2), "[[".into(), "]]".into());
        edits.around(&(4..5), Part::Paths(3), "{".into(), "}".into());
        let (edited, map) = edits.apply(b"f(a,b);");
        assert_eq!(edited, b"f([[<a>,{b}]]);");
        assert_eq!(map.original(&(5..6)), (2..3, None));
        assert_eq!(map.original(&(13..15)), (5..7, None));
        assert_eq!(map.original(&(0..3)), (0..2, None));
        assert_eq!(map.original(&(11..12)), (2..5, Some(Part::Paths(2))));
    }
}
