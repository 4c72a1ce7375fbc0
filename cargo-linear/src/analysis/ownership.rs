//! What a value owns, by the debug info of its type.

use std::collections::HashSet;

use super::declared::{Declared, TypeId};
use crate::program::entries::Entry;
use crate::program::name::{is_std_path, without_arguments};

/// std's types that own their generic arguments through a raw pointer.
const OWNERS: &[&str] =
    &["Box", "Rc", "Arc", "Vec", "VecDeque", "LinkedList", "BTreeMap", "HashMap", "IntoIter", "Drain"];

/// `ty` and each type that it owns, outermost first. It looks inside those that `opens` accepts.
///
/// A reference owns nothing. Nor does a union, which is what `MaybeUninit` is, or `ManuallyDrop`.
pub fn owned<'e>(ty: Entry<'e>, mut opens: impl FnMut(Entry<'e>) -> bool) -> Vec<Entry<'e>> {
    let mut found = vec![ty];
    let mut seen = HashSet::from([ty.id()]);
    let mut next = 0;
    while let Some(&ty) = found.get(next) {
        next += 1;
        if opens(ty) {
            found.extend(parts(ty).into_iter().filter(|part| seen.insert(part.id())));
        }
    }
    found
}

fn parts(ty: Entry) -> Vec<Entry> {
    let path = without_arguments(&ty.qualified_name());
    let std_name = path.rsplit("::").next().filter(|_| is_std_path(&path));
    match (ty.tag(), std_name) {
        (gimli::DW_TAG_array_type, _) | (gimli::DW_TAG_pointer_type, Some("Box")) => ty.ty().into_iter().collect(),
        // A boxed slice is a pointer and a length.
        (gimli::DW_TAG_structure_type, Some("Box")) if ty.type_arguments().next().is_none() => {
            ty.fields().filter_map(|field| field.ty()?.ty()).collect()
        }
        (_, Some("ManuallyDrop")) => Vec::new(),
        (_, Some(name)) if OWNERS.contains(&name) && !is_borrowing_iterator(&path) => ty.type_arguments().collect(),
        (gimli::DW_TAG_structure_type, _) => ty.fields().chain(ty.variants()).filter_map(Entry::ty).collect(),
        _ => Vec::new(),
    }
}

/// Whether this iterator takes from a channel, whose values it does not own.
fn is_borrowing_iterator(path: &str) -> bool {
    path.starts_with("std::sync::")
}

/// The outermost linear types that a `ty` owns.
pub fn linear_types(ty: Entry, declared: &Declared) -> Vec<TypeId> {
    let owned = owned(ty, |ty| declared.id_of(ty).is_none());
    owned.into_iter().filter_map(|ty| declared.id_of(ty)).collect()
}

/// Whether `ty` owns a `Box`, `Rc` or `Arc` of the type with this qualified name.
pub fn owns_pointer_to(ty: Entry, pointee: &str) -> bool {
    owned(ty, |_| true).into_iter().any(|ty| is_pointer_to(ty, pointee))
}

fn is_pointer_to(ty: Entry, pointee: &str) -> bool {
    let name = ty.qualified_name();
    ["alloc::boxed::Box<", "alloc::rc::Rc<", "alloc::sync::Arc<"]
        .iter()
        .filter_map(|pointer| name.strip_prefix(pointer)?.strip_prefix(pointee))
        .any(|rest| rest.starts_with([',', '>']))
}
