//! How sure a drop is, after each function between it and the user's code.
//!
//! Drop glue always drops what it holds. So do the functions listed here. Any other function of
//! std, and any generic function of a dependency, may hold the drop on a path that never runs.

use crate::finding::Doubt;
use crate::program::name::{Name, without_arguments};

pub const DROP: &str = "core::ops::drop::Drop";

/// The functions that end a value with no drop.
const FORGETTERS: &[&str] = &[
    "core::mem::forget",
    "core::mem::manually_drop::ManuallyDrop::new",
    "alloc::boxed::Box::leak",
    "alloc::vec::Vec::leak",
];

/// std's collections. Whatever helpers they use inside, their `Drop` drops every element.
const COLLECTIONS: &[&str] =
    &["Vec", "VecDeque", "LinkedList", "BinaryHeap", "BTreeMap", "BTreeSet", "HashMap", "HashSet", "RawTable"];

/// Their methods that exist to drop elements.
const REMOVERS: &[&str] = &[
    "drop",
    "clear",
    "truncate",
    "retain",
    "retain_mut",
    "dedup",
    "dedup_by",
    "dedup_by_key",
    "resize",
    "resize_with",
];

/// Other functions of std whose drop is what they are called for.
const DISCARDERS: &[&str] = &[
    "mem::drop",
    "ManuallyDrop::drop",
    "MaybeUninit::assume_init_drop",
    "Box::drop",
    "Cell::set",
    "bool::then_some",
    "Option::and",
    "Option::filter",
    "Option::is_some_and",
    "Option::map_or",
    "Option::ok_or",
    "Option::or",
    "Option::unwrap_or",
    "Option::xor",
    "Option::zip",
    "Result::and",
    "Result::err",
    "Result::map_or",
    "Result::ok",
    "Result::or",
    "Result::unwrap_or",
    "Result::unwrap_or_default",
];

pub fn is_forgetter(name: &Name) -> bool {
    FORGETTERS.contains(&name.path().as_str())
}

/// A test on the mangled name, which spares demangling most of a program.
pub fn may_be_forgetter(symbol: &str) -> bool {
    ["6forget", "12ManuallyDrop", "4leak"].iter().any(|part| symbol.contains(part))
}

/// Whether this calls a function that was passed as a value, as in `.for_each(drop)`.
pub fn is_call_shim(name: &Name) -> bool {
    name.implements("core::ops::function::Fn")
}

/// The doubt about a drop that `caller` reaches, given the doubt so far.
///
/// `is_direct` says that `caller` drops the linear value itself, and no container of it.
pub fn through(caller: &Name, so_far: Option<Doubt>, is_direct: bool) -> Option<Doubt> {
    let own = match caller.glue_of() {
        Some(ty) => doubt_of(&without_arguments(ty)),
        None if caller.is_std() => {
            let path = caller.path();
            if is_remover(&path) {
                return so_far.filter(|doubt| !matches!(doubt, Doubt::Std | Doubt::Iterator));
            }
            let discards = DISCARDERS.contains(&caller.short().as_str());
            doubt_of(&path).or((!discards).then_some(Doubt::Std))
        }
        None => (caller.is_generic() && !is_direct).then_some(Doubt::Dependency),
    };
    // The most telling doubt comes first in their order.
    own.into_iter().chain(so_far).min()
}

fn is_remover(path: &str) -> bool {
    let mut segments = path.rsplit("::");
    segments.next().is_some_and(|method| REMOVERS.contains(&method))
        && segments.next().is_some_and(|ty| COLLECTIONS.contains(&ty))
}

/// The doubt that std's type or function at `path` brings.
fn doubt_of(path: &str) -> Option<Doubt> {
    let within = |prefixes: &[&str]| prefixes.iter().any(|prefix| path.starts_with(prefix));
    let is_iterator = path.split("::").any(|segment| matches!(segment, "IntoIter" | "Drain"));
    if within(&["std::thread::"]) && !within(&["std::thread::local::"]) {
        Some(Doubt::Thread)
    } else if within(&["std::sync::mpsc::", "std::sync::mpmc::"]) && !path.contains("SendError") {
        Some(Doubt::Channel)
    } else if within(&["alloc::rc::", "alloc::sync::"]) {
        Some(Doubt::Shared)
    } else if is_iterator && within(&["core::", "alloc::", "std::", "hashbrown::"]) {
        Some(Doubt::Iterator)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `way` goes from the user's code to the drop.
    fn doubt(way: &[&str]) -> Option<Doubt> {
        way.iter().rev().fold(None, |so_far, name| through(&Name::new(name), so_far, false))
    }

    const BTREE_ITER: &str = "core::ptr::drop_in_place::<alloc::collections::btree::map::IntoIter<u8, Tx>>";
    const VEC_CLEAR: &str = "<alloc::vec::Vec<T>>::clear";

    #[test]
    fn glue_and_discarders_are_sure() {
        assert_eq!(doubt(&["core::mem::drop::<T>", "core::ptr::drop_in_place::<app::Holder>"]), None);
        assert_eq!(doubt(&["<core::option::Option<Tx>>::unwrap_or"]), None);
    }

    #[test]
    fn a_collection_is_sure_whatever_it_uses_inside() {
        let map = "<alloc::collections::btree::map::BTreeMap<u8, Tx> as core::ops::drop::Drop>::drop";
        assert_eq!(doubt(&[BTREE_ITER]), Some(Doubt::Iterator));
        assert_eq!(doubt(&[map, BTREE_ITER]), None);
    }

    #[test]
    fn a_collection_of_shared_values_is_not() {
        let arc = "core::ptr::drop_in_place::<alloc::sync::Arc<Tx>>";
        assert_eq!(doubt(&[VEC_CLEAR, arc]), Some(Doubt::Shared));
        assert_eq!(doubt(&["std::thread::functions::spawn::<F, ()>", arc]), Some(Doubt::Thread));
    }

    #[test]
    fn other_callers_add_doubt() {
        assert_eq!(doubt(&["<alloc::vec::Vec<T>>::extend_from_within", VEC_CLEAR]), Some(Doubt::Std));
        assert_eq!(doubt(&["<slab::Slab<Tx>>::insert"]), Some(Doubt::Dependency));
        assert_eq!(doubt(&["db::lose_one"]), None);
    }
}
