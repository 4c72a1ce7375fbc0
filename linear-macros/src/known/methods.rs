//! std's methods: which take `self`, and which may lose a value.

use crate::base::protocol::kinds::{ERROR, FORGET, SCOPE_END};
use crate::base::protocol::{TakesSelf, Via};

/// Which std types have a method of this name that takes `self`, and so consumes them.
/// What such a method throws away is in [`drops`].
#[rustfmt::skip]
pub fn takes_self(name: &str) -> TakesSelf {
    let both = matches!(
        name,
        "unwrap" | "expect" | "unwrap_unchecked" | "unwrap_or" | "unwrap_or_else" | "unwrap_or_default" | "map"
        | "map_or" | "map_or_else" | "and" | "and_then" | "or" | "or_else" | "inspect" | "transpose" | "flatten"
        | "into_iter" | "context" | "with_context" | "wrap_err" | "wrap_err_with"
    );
    let option = matches!(
        name,
        "ok_or" | "ok_or_else" | "filter" | "xor" | "zip" | "unzip" | "is_some_and" | "is_none_or" | "ok_or_eyre"
        | "expect_none" | "expect_empty" | "consume_each"
    );
    let result = matches!(
        name,
        "ok" | "err"
            | "map_err"
            | "unwrap_err"
            | "expect_err"
            | "unwrap_err_unchecked"
            | "inspect_err"
            | "is_ok_and"
            | "is_err_and"
    );
    let iterator = matches!(
        name,
        "map" | "for_each" | "fold" | "rfold" | "reduce" | "collect" | "chain" | "enumerate" | "rev" | "fuse"
        | "peekable" | "inspect" | "flatten" | "flat_map" | "filter_map" | "partition" | "unzip" | "sum" | "product"
        | "into_iter" | "consume_each" | "expect_empty" | "filter" | "skip" | "skip_while" | "step_by" | "last"
        | "count" | "max" | "min" | "max_by" | "min_by" | "max_by_key" | "min_by_key" | "take_while"
    );
    let container = matches!(
        name,
        "into_iter" | "into_par_iter" | "into_keys" | "into_values" | "into_inner" | "into_vec" | "into_sorted_vec"
        | "into_boxed_slice" | "into_flattened" | "map" | "join" | "consume_each" | "expect_empty" | "leak"
        | "join_all"
    );
    TakesSelf { option: both || option, result: both || result, iterator, container }
}

/// Methods that every type has, and that always take `self`.
pub fn always_moves(name: &str) -> bool {
    matches!(name, "into" | "try_into" | "into_future")
}

/// What of its receiver a method of this name may drop.
pub fn drops(name: &str) -> &'static [Via] {
    match name {
        "clear" | "truncate" | "retain" | "retain_mut" | "dedup" | "dedup_by" | "dedup_by_key" | "resize_with"
        | "fill_with" => &[Via::Elements],
        "insert" => &[Via::Present, Via::Keys],
        "remove" => &[Via::Keys],
        "extend" | "append" => &[Via::Keys, Via::Values],
        "into_keys" => &[Via::Values],
        "into_values" => &[Via::Keys],
        "leak" => &[Via::Leaked],
        "shutdown" | "detach_all" => &[Via::Outputs],
        "set" => &[Via::Present, Via::Pinned],
        "xor" | "zip" => &[Via::Present],
        "filter" => &[Via::Present, Via::Items],
        "and" => &[Via::Present, Via::Success],
        "unwrap_or" => &[Via::Present, Via::Success, Via::Failure],
        "ok" | "or" | "unwrap_or_default" | "map_or" | "is_ok_and" | "into_iter" => &[Via::Failure],
        "err" | "is_err_and" => &[Via::Success],
        "skip" | "skip_while" | "take_while" | "step_by" | "nth" | "nth_back" | "last" | "count" | "find" | "rfind"
        | "max" | "min" | "max_by" | "min_by" | "max_by_key" | "min_by_key" => &[Via::Items],
        _ => &[],
    }
}

/// Whether a method of this name on `Option`, `Result`, `bool`, an iterator or an entry may drop an argument unused.
#[rustfmt::skip]
pub fn may_skip_arguments(name: &str) -> bool {
    matches!(
        name,
        "map" | "map_err" | "map_or" | "map_or_else" | "and" | "and_then" | "or" | "or_else" | "unwrap_or_else"
        | "ok_or" | "ok_or_else" | "zip" | "filter" | "inspect" | "inspect_err" | "is_some_and" | "is_none_or"
        | "is_ok_and" | "is_err_and" | "get_or_insert" | "get_or_insert_with" | "get_or_init" | "then" | "then_some"
        | "or_insert" | "or_insert_with" | "and_modify" | "with_context"
    )
}

/// Whether a method of this name gives an iterator, wherever std has one.
#[rustfmt::skip]
pub fn gives_iterator(name: &str) -> bool {
    matches!(
        name,
        "iter" | "iter_mut" | "into_iter" | "drain" | "keys" | "values" | "chars" | "bytes" | "enumerate" | "rev"
        | "zip" | "skip" | "chain"
    )
}

/// Whether a method of this name takes elements out of a container, and leaves the container.
pub fn takes_elements(name: &str) -> bool {
    matches!(name, "pop" | "pop_front" | "pop_back" | "pop_first" | "pop_last" | "remove" | "drain" | "next")
        || name.starts_with("take")
}

/// What a method of this name passes to the function that it is given.
pub fn feeds(name: &str) -> &'static [Via] {
    match name {
        "map" | "map_or" | "map_or_else" => &[Via::Present, Via::Success, Via::Items],
        "map_err" | "unwrap_or_else" => &[Via::Failure],
        "for_each" => &[Via::Items],
        "consume_each" => &[Via::Elements, Via::Present, Via::Items],
        _ => &[],
    }
}

/// What a method of this name may lose of its own result, and as which kind of drop.
pub fn result_loses(name: &str) -> Option<(&'static [Via], u8)> {
    match name {
        // Into a `Result` or an `Option`, it drops what it has gathered when it meets a failure.
        "collect" => Some((&[Via::Present, Via::Success], ERROR)),
        "flatten" | "flat_map" => Some((&[Via::Flattened], SCOPE_END)),
        "into" => Some((&[Via::Shared], FORGET)),
        _ => None,
    }
}

/// Whether a method of this name leaves the rest of an iterator, if it gives a `Result` or an `Option`.
pub fn stops_at_a_failure(name: &str) -> bool {
    matches!(name, "collect" | "sum" | "product")
}

/// Whether the name is that of an iterator's method that may stop before the end. Fit only for wording.
#[rustfmt::skip]
pub fn may_stop_early(name: &str) -> bool {
    matches!(
        name,
        "take" | "map_while" | "scan" | "zip" | "any" | "all" | "position" | "rposition" | "find_map" | "try_for_each"
        | "try_fold" | "try_rfold" | "is_sorted" | "is_sorted_by" | "is_sorted_by_key"
    )
}

/// Whether a method of this name, given a function of this name, converts the error of a `Result`.
pub fn converts_the_error(name: &str, callback: &str) -> bool {
    matches!(name, "context" | "with_context" | "wrap_err" | "wrap_err_with")
        || (name == "map_err" && matches!(callback, "into" | "from" | "new"))
}

/// Whether a method of this name gives each item of its receiver to a function.
pub fn maps_items(name: &str) -> bool {
    matches!(name, "map" | "filter_map" | "flat_map" | "find_map" | "map_while" | "and_then")
}

/// Whether a method of this name reads from a channel.
pub fn receives(name: &str) -> bool {
    matches!(name, "recv" | "try_recv" | "recv_timeout" | "blocking_recv" | "iter" | "try_iter")
}

/// Whether the name is that of a std method which takes `self` or a callback.
pub fn is_std(name: &str) -> bool {
    (any_takes_self(name) && name != "join_all") || may_skip_arguments(name)
}

/// Whether any std type has a method of this name that takes `self`.
pub fn any_takes_self(name: &str) -> bool {
    takes_self(name) != TakesSelf::default()
}

/// Whether a method of this name is so common, and so unlike a finisher, that a type's `finished_by` cannot list it.
/// Obligations leave these out of a value's history.
pub fn never_finishes(name: &str) -> bool {
    super::functions::is_routine(name) || name == "get" || name.starts_with("is_") || name.starts_with("as_")
}

/// Whether the name is that of a method that reads a value, or converts it.
pub fn is_getter(name: &str) -> bool {
    is_reader(name) || name.starts_with("to_") || name.starts_with("into_")
}

pub fn is_reader(name: &str) -> bool {
    name.starts_with("get") || name.starts_with("is_") || name.starts_with("as_")
}
