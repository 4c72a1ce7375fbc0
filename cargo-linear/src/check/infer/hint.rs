//! What the checker is told inside a function's body.

/// A file's index, and a function's in that.
pub type FunctionId = (usize, usize);

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Hint {
    /// The bytes of the expression that it is about.
    pub start: usize,
    pub end: usize,
    pub kind: HintKind,
}

#[derive(Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum HintKind {
    /// The expression borrows a value, which is then finished.
    Lent,
    /// It is a place, and is ordinary after the call that it is given to.
    Finished,
    /// It is the `let` of a writer by this name, whose buffer is still empty.
    Empty(String),
    /// It is an argument, and the callee drops it.
    Dropped { is_place: bool },
}

impl HintKind {
    pub fn at(self, range: &std::ops::Range<usize>) -> Hint {
        Hint { start: range.start, end: range.end, kind: self }
    }
}
