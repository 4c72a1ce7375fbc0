//! The types of generated values.
use super::Generator;
use std::fmt;

#[derive(Clone, PartialEq)]
pub enum Type {
    Unit,
    Number,
    Fail,
    Tx,
    /// Has a fallback.
    Upload,
    /// Has a fallback, for cancellation only.
    Lease,
    /// Allows `scope_end` only.
    Span,
    /// An ordinary type, in a binding under `#[linear]`. The duty would not follow it into a container.
    Foreign {
        has_consumer: bool,
        allows_error: bool,
    },
    Option(Box<Type>),
    Result(Box<Type>, Box<Type>),
    Either(Box<Type>, Box<Type>),
    Box(Box<Type>),
    Pin(Box<Type>),
    Collection(Collection, Box<Type>),
    /// Gives the elements of a collection by value.
    Iterator(Collection, Box<Type>),
    Array(Box<Type>),
    Tuple(Box<Type>, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Closure,
    Future,
}

/// The keys of a map are numbers, and its values count as its elements.
#[derive(Clone, Copy, PartialEq)]
pub enum Collection {
    Vec,
    VecDeque,
    BTreeMap,
    HashMap,
}

impl Collection {
    pub fn is_map(self) -> bool {
        matches!(self, Self::BTreeMap | Self::HashMap)
    }

    /// The call that turns it into a [`Type::Iterator`].
    pub fn elements(self) -> &'static str {
        if self.is_map() { "into_values()" } else { "into_iter()" }
    }
}

/// A way to leave a scope.
#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Plain,
    Error,
    Cancel,
    Panic,
}

impl Type {
    /// Whether a correct program may still hold a value of this type at `exit`.
    pub fn may_drop(&self, exit: Exit) -> bool {
        match self {
            Self::Unit | Self::Number | Self::Fail => true,
            Self::Tx => exit == Exit::Panic,
            Self::Upload => exit != Exit::Plain,
            Self::Lease => matches!(exit, Exit::Cancel | Exit::Panic),
            Self::Span => matches!(exit, Exit::Plain | Exit::Panic),
            Self::Foreign { allows_error, .. } => exit == Exit::Panic || (exit == Exit::Error && *allows_error),
            Self::Option(a) | Self::Box(a) | Self::Pin(a) | Self::Array(a) => a.may_drop(exit),
            Self::Collection(_, a) | Self::Iterator(_, a) => a.may_drop(exit),
            Self::Result(a, b) | Self::Either(a, b) | Self::Tuple(a, b) | Self::Pair(a, b) => {
                a.may_drop(exit) && b.may_drop(exit)
            }
            // Its body must run on some path, or a mistake in there could not be seen by running.
            Self::Closure | Self::Future => false,
        }
    }

    pub fn is_linear(&self) -> bool {
        !self.may_drop(Exit::Plain) || !self.may_drop(Exit::Error) || !self.may_drop(Exit::Cancel)
    }

    /// Whether the type can be written, and says all that is owed, so that a second value of it can be made.
    pub fn has_name(&self) -> bool {
        !matches!(self, Self::Closure | Self::Future | Self::Foreign { .. })
    }

    /// The parts of `place` that can be moved and assigned one by one.
    pub fn fields(&self, place: &str) -> Vec<(String, Type)> {
        let owner = super::operand(place);
        match self {
            Self::Box(a) => vec![(format!("*{place}"), *a.clone())],
            Self::Tuple(a, b) => vec![(format!("{owner}.0"), *a.clone()), (format!("{owner}.1"), *b.clone())],
            Self::Pair(a, b) => vec![(format!("{owner}.left"), *a.clone()), (format!("{owner}.right"), *b.clone())],
            _ => Vec::new(),
        }
    }

    pub fn variants(&self) -> Vec<(&'static str, Type)> {
        match self {
            Self::Option(a) => vec![("Some", *a.clone()), ("None", Self::Unit)],
            Self::Result(a, b) => vec![("Ok", *a.clone()), ("Err", *b.clone())],
            Self::Either(a, b) => vec![("Either::Left", *a.clone()), ("Either::Right", *b.clone())],
            _ => Vec::new(),
        }
    }

    /// An expression that makes a new value.
    pub fn fresh(&self) -> String {
        match self {
            Self::Unit => String::new(),
            Self::Number => "1".into(),
            Self::Tx => "begin()".into(),
            Self::Foreign { allows_error, .. } => {
                format!("Foreign::{}()", if *allows_error { "lenient" } else { "new" })
            }
            _ => format!("fresh::<{self}>()"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unit => write!(f, "()"),
            Self::Number => write!(f, "u32"),
            Self::Fail => write!(f, "Fail"),
            Self::Tx => write!(f, "Tx"),
            Self::Upload => write!(f, "Upload"),
            Self::Lease => write!(f, "Lease"),
            Self::Span => write!(f, "Span"),
            Self::Foreign { .. } => write!(f, "Foreign"),
            Self::Option(a) => write!(f, "Option<{a}>"),
            Self::Result(a, b) => write!(f, "Result<{a}, {b}>"),
            Self::Either(a, b) => write!(f, "Either<{a}, {b}>"),
            Self::Box(a) => write!(f, "Box<{a}>"),
            Self::Pin(a) => write!(f, "Pin<Box<{a}>>"),
            Self::Collection(Collection::Vec, a) => write!(f, "Vec<{a}>"),
            Self::Collection(Collection::VecDeque, a) => write!(f, "VecDeque<{a}>"),
            Self::Collection(Collection::BTreeMap, a) => write!(f, "BTreeMap<u32, {a}>"),
            Self::Collection(Collection::HashMap, a) => write!(f, "HashMap<u32, {a}>"),
            Self::Iterator(Collection::Vec, a) => write!(f, "std::vec::IntoIter<{a}>"),
            Self::Iterator(Collection::VecDeque, a) => write!(f, "vec_deque::IntoIter<{a}>"),
            Self::Iterator(Collection::BTreeMap, a) => write!(f, "btree_map::IntoValues<u32, {a}>"),
            Self::Iterator(Collection::HashMap, a) => write!(f, "hash_map::IntoValues<u32, {a}>"),
            Self::Array(a) => write!(f, "[{a}; 2]"),
            Self::Tuple(a, b) => write!(f, "({a}, {b})"),
            Self::Pair(a, b) => write!(f, "Pair<{a}, {b}>"),
            Self::Closure | Self::Future => write!(f, "_"),
        }
    }
}

impl Generator<'_> {
    pub fn linear_type(&mut self) -> Type {
        self.nested_type(2)
    }

    /// A type to put in a container.
    pub fn element_type(&mut self) -> Type {
        self.nested_type(1)
    }

    pub fn collection(&mut self) -> Collection {
        use Collection::*;
        self.random.pick(&[Vec, Vec, VecDeque, BTreeMap, HashMap])
    }

    fn nested_type(&mut self, levels: usize) -> Type {
        let chosen = self.node(|g| {
            if levels == 0 || g.random.below(5) >= levels {
                let lenient = g.random.pick(&[Type::Upload, Type::Upload, Type::Lease, Type::Span]);
                return if g.random.below(4) < g.lenient { lenient } else { Type::Tx };
            }
            let a = Box::new(g.nested_type(levels - 1));
            let b = Box::new(if g.random.one_in(5) { Type::Number } else { g.nested_type(levels - 1) });
            match g.random.below(17) {
                0 | 1 => Type::Option(a),
                2 => Type::Result(a, Box::new(Type::Fail)),
                3 => Type::Result(b, a),
                4 => Type::Either(a, b),
                5 => Type::Box(a),
                6 => Type::Pin(a),
                7 => Type::Array(a),
                8 | 9 => Type::Tuple(b, a),
                10 | 11 => Type::Pair(a, b),
                12 => Type::Iterator(g.collection(), a),
                _ => Type::Collection(g.collection(), a),
            }
        });
        chosen.unwrap_or(Type::Tx)
    }
}
