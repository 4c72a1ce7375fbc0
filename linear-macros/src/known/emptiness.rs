//! std's methods that empty a container, show that it is empty, or cannot fill it.

use crate::base::protocol::Emptier;

/// How a call leaves its receiver empty. `is_total` if its one argument is `..`, `0..` or `0`, or it has none.
pub fn empties(name: &str, arguments: usize, is_total: bool) -> Option<Emptier> {
    match name {
        "take" if arguments == 0 => Some(Emptier::IsNone),
        "clear" if arguments == 0 => Some(Emptier::IsEmpty),
        "drain" if is_total => Some(Emptier::Drain),
        "split_off" if is_total && arguments == 1 => Some(Emptier::Append),
        _ => None,
    }
}

/// What a test with no arguments shows if it gives `outcome`. The outer `None` is for any other method.
pub fn test(name: &str, outcome: bool) -> Option<Option<Emptier>> {
    let (if_true, if_false) = match name {
        "is_none" => (Some(Emptier::IsNone), None),
        "is_some" => (None, Some(Emptier::IsNone)),
        "is_empty" => (Some(Emptier::IsEmpty), None),
        "is_ok" => (Some(Emptier::IsOk), Some(Emptier::IsErr)),
        "is_err" => (Some(Emptier::IsErr), Some(Emptier::IsOk)),
        _ => return None,
    };
    Some(if outcome { if_true } else { if_false })
}

/// What a method with no arguments shows by giving `None`.
pub fn runs_out(name: &str) -> Option<Emptier> {
    Some(match name {
        "pop" => Emptier::Pop,
        "pop_front" | "pop_back" | "front" | "back" | "front_mut" | "back_mut" => Emptier::PopFront,
        "pop_first" | "pop_last" => Emptier::PopFirst,
        "next" | "next_back" | "peek" | "peek_mut" => Emptier::Next,
        "first" | "last" | "first_mut" | "last_mut" => Emptier::Last,
        "join_next" => Emptier::JoinNext,
        _ => return None,
    })
}

/// Whether the method gives an `Option` or `Result` of the same variant as its receiver.
pub fn is_view(name: &str) -> bool {
    matches!(name, "as_ref" | "as_mut" | "as_deref" | "as_deref_mut")
}

/// Whether the method may put a value in an empty `Option`, collection or iterator.
#[rustfmt::skip]
pub fn may_fill(name: &str) -> bool {
    let reads = matches!(
        name,
        "len" | "capacity" | "iter" | "iter_mut" | "keys" | "values" | "values_mut" | "get" | "get_mut" | "contains"
        | "contains_key" | "remove" | "take" | "drain" | "clear" | "reserve" | "shrink_to_fit"
    );
    // `as_mut` of a `Box` lends all that it points at.
    !(reads || test(name, true).is_some() || runs_out(name).is_some() || matches!(name, "as_ref" | "as_deref"))
}

/// Whether the method's result is what it has put its argument in the place of.
pub fn displaces(name: &str) -> bool {
    matches!(name, "insert" | "replace")
}

/// Whether `parent::name(..)` makes an empty collection.
pub fn is_new(parent: &str, name: &str) -> bool {
    matches!(name, "new" | "with_capacity")
        && matches!(
            parent,
            "Vec"
                | "VecDeque"
                | "LinkedList"
                | "BinaryHeap"
                | "HashMap"
                | "HashSet"
                | "BTreeMap"
                | "BTreeSet"
                | "JoinSet"
        )
}
