//! Written types that cannot be linear, so that their values need no obligation.

use crate::base::syntax::{segment, unraw};
use std::collections::BTreeMap;
use syn::punctuated::Punctuated;
use syn::{GenericArgument, Generics, PathArguments, Token, Type, TypeParamBound, WherePredicate};

const PRIMITIVES: [&str; 17] = [
    "bool", "char", "f32", "f64", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128",
    "isize", "String",
];

/// std's traits, none of which has `Linear` as a supertrait.
const PLAIN_BOUNDS: [&str; 28] = [
    "AsMut",
    "AsRef",
    "Borrow",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Fn",
    "FnMut",
    "FnOnce",
    "Hash",
    "Hasher",
    "Into",
    "IntoIterator",
    "Iterator",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "RangeBounds",
    "Read",
    "Send",
    "Sized",
    "Sync",
    "ToString",
    "Unpin",
    "Write",
];

/// The function's own type parameters, and whether each has only bounds that cannot make it linear.
#[derive(Default)]
pub struct Types(BTreeMap<String, bool>);

fn are_plain(bounds: &Punctuated<TypeParamBound, Token![+]>) -> bool {
    bounds.iter().all(|bound| match bound {
        TypeParamBound::Trait(bound) => PLAIN_BOUNDS.contains(&segment(&bound.path, 0).as_str()),
        _ => true,
    })
}

/// The name and first type argument of a type that is one segment.
fn parts(ty: &Type) -> Option<(String, Option<&Type>)> {
    let Type::Path(path) = ty else { return None };
    let only = path.path.segments.first().filter(|_| path.qself.is_none() && path.path.segments.len() == 1)?;
    let argument = match &only.arguments {
        PathArguments::AngleBracketed(list) => list.args.first(),
        _ => None,
    };
    Some((unraw(&only.ident), if let Some(GenericArgument::Type(ty)) = argument { Some(ty) } else { None }))
}

impl Types {
    pub fn of(generics: &Generics) -> Self {
        let mut plain = BTreeMap::new();
        for parameter in generics.type_params() {
            plain.insert(unraw(&parameter.ident), are_plain(&parameter.bounds));
        }
        let Some(clause) = &generics.where_clause else { return Self(plain) };
        for predicate in clause.predicates.iter() {
            let WherePredicate::Type(predicate) = predicate else { continue };
            if let Some(is_plain) = parts(&predicate.bounded_ty).and_then(|(name, _)| plain.get_mut(&name)) {
                *is_plain &= are_plain(&predicate.bounds);
            }
        }
        Self(plain)
    }

    pub fn is_primitive(&self, ty: &Type) -> bool {
        parts(ty).is_some_and(|(name, _)| PRIMITIVES.contains(&name.as_str()))
    }

    pub fn is_ordinary(&self, ty: &Type) -> bool {
        match ty {
            Type::Reference(_) | Type::Ptr(_) | Type::FnPtr(_) | Type::Never(_) => true,
            Type::Array(syn::TypeArray { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. }) => self.is_ordinary(elem),
            Type::Tuple(tuple) => tuple.elems.iter().all(|element| self.is_ordinary(element)),
            Type::ImplTrait(found) => are_plain(&found.bounds),
            _ => parts(ty).is_some_and(|(name, argument)| match (self.0.get(&name), name.as_str()) {
                (Some(is_plain), _) => *is_plain,
                (None, "Option" | "Vec" | "Box") => argument.is_some_and(|inner| self.is_ordinary(inner)),
                (None, name) => PRIMITIVES.contains(&name),
            }),
        }
    }

    /// Whether the type is a lone capital, as an impl's type parameter is. A guess, fit only for wording.
    pub fn looks_ordinary(&self, ty: &Type) -> bool {
        parts(ty).is_some_and(|(name, _)| name.len() == 1 && !self.0.contains_key(&name))
    }
}
