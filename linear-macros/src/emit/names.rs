//! The variables that generated code declares.

use crate::flow::{Idx, SubjectId};
use proc_macro2::{Ident, Span};

/// Has the type of the wrapped value.
pub const VALUE: &str = "__linear_value";
/// A reference to a block that ends in the wrapped call and `;`. Such a block is `!` if the call
/// diverges and `()` if not, and binding it by `ref` keeps it from being coerced.
pub const ENDING: &str = "__linear_ending";

pub fn local(text: &str) -> Ident {
    Ident::new(text, Span::call_site())
}

/// Carries a subject's type to an obligation that stands somewhere else. It is declared at the start of the frame, and
/// never given a value: inference alone ties it to the subject.
pub fn witness(subject: SubjectId) -> Ident {
    local(&format!("__linear_type{}", subject.index()))
}

/// Has the type of a field of the struct or variant that is being built.
pub fn field(index: usize) -> Ident {
    local(&format!("__linear_field{index}"))
}

/// All of a closure's parameter, whose pattern gives it no name.
pub fn parameter(index: usize) -> Ident {
    local(&format!("__linear_parameter{index}"))
}
