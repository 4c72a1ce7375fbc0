//! What generated code and `linear-core` must agree on.
//!
//! The two crates cannot share a module: one is a procedural macro, and each is published alone. So
//! `tests/tests/protocol.rs` compiles this file beside `linear-core`, and compares them. It must import nothing.

/// The kinds of drop, as bits.
pub mod kinds {
    /// `?`, `return Err(..)` and the like.
    pub const ERROR: u8 = 1;
    /// A future is dropped at an `.await`.
    pub const CANCEL: u8 = 2;
    /// Any other drop.
    pub const SCOPE_END: u8 = 4;
    /// No drop at all: the value is leaked, or put where the checker cannot follow. Never mixed with the others.
    pub const FORGET: u8 = 8;
    /// Turns a mix of other kinds into a question: does the type let those by, and not cancellation?
    pub const CANCEL_ALONE: u8 = 16;
}

/// The classes of contents that a std method may throw away. `linear-core` has a type of each name, and says which
/// std types have such contents. `known/methods.rs` says which methods drop them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Via {
    /// What an `Option` or a `Cell` holds.
    Present,
    /// The `Ok` of a `Result`.
    Success,
    /// The `Err` of a `Result`.
    Failure,
    /// What an iterator yields.
    Items,
    /// The elements of a sequence or a set, and both halves of a map's entries.
    Elements,
    /// The elements of a set, and the keys of a map.
    Keys,
    /// The values of a map.
    Values,
    /// What `Rc`, `Arc` or `ManuallyDrop` is given.
    Shared,
    /// What `leak` is given.
    Leaked,
    /// What a `Pin` points at.
    Pinned,
    /// All of a future.
    Unawaited,
    /// The outputs of a set of tasks.
    Outputs,
    /// The errors that a flattening iterator passes by.
    Flattened,
}

/// The groups of std's methods that leave a value empty, or find it so. `linear-core`'s `check/emptiness.rs` says which
/// types have each, and `known/emptiness.rs` which methods belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emptier {
    IsNone,
    /// A `Result` has no error.
    IsOk,
    /// It has nothing but an error.
    IsErr,
    IsEmpty,
    /// `mem::take`, of a std type.
    Taken,
    Append,
    Drain,
    Pop,
    PopFront,
    PopFirst,
    Last,
    Next,
    JoinNext,
    /// A map has nothing under the key that is being inserted.
    Lacks,
}

impl Emptier {
    /// The name that its key is made from, which no variant can have.
    pub fn name(self) -> String {
        format!("{self:?}()")
    }
}

/// The same for the sign that a value is the default of its type.
pub const DEFAULT: &str = "Default::default";

/// Which std types have a method of some name that takes `self`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct TakesSelf {
    pub option: bool,
    pub result: bool,
    pub iterator: bool,
    pub container: bool,
}

impl TakesSelf {
    /// The name of `linear-core`'s type for a call of such a method, such as `By1100`.
    pub fn type_name(self) -> String {
        let [a, b, c, d] = [self.option, self.result, self.iterator, self.container].map(u8::from);
        format!("By{a}{b}{c}{d}")
    }
}

/// The 32-bit FNV-1a hash of a name. `linear-core` computes the same for std's variants.
pub fn hash(name: &str) -> u32 {
    name.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// The number whose key a consuming method is recorded under. One that is not async is also recorded as `is_discarded`,
/// for a call whose result is thrown away.
pub fn method_hash(name: &str, is_discarded: bool) -> u32 {
    hash(name) ^ u32::from(is_discarded)
}

/// Marks the key of a position that is counted from the end of a tuple.
pub const FROM_THE_END: usize = 0o4000_0000;

/// The parameters of `linear-core`'s `Key` for a position or a hash: its low eight octal digits in pairs, lowest
/// first, without leading zeroes.
pub fn key_digits(number: usize) -> Vec<String> {
    let number = number & 0o7777_7777;
    let places = (0..4).take_while(|place| *place == 0 || number >> (6 * place) != 0);
    places.map(|place| format!("D{:02o}", (number >> (6 * place)) & 0o77)).collect()
}
