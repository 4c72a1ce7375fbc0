//! Finds, in the proof that a value is lost, the methods that its type lists.
//!
//! An error's words are fixed where the function is expanded, before any type is known. Only a type's name can still
//! get into it, so each adopted type has one such as `call_commit_or_rollback`.

use super::{Behind, Inside, Leaf, Left, Right, Through, markers};

/// The proof `Self` ends at a type whose advice is `A`. That is `()` if it lists no methods.
pub trait Advises<A> {}

markers! {
    /// The end of a proof, at a type whose advice is `A`.
    Advised<A>;
}

impl<A> Advises<A> for Advised<A> {}
impl Advises<()> for () {}
impl<P> Advises<()> for Leaf<P> {}

/// In a proof that has several parts, the first is the one about the value.
macro_rules! continues {
    ($([$($other:ident)*] $proof:ty;)*) => {$(
        impl<P: Advises<A>, $($other,)* A> Advises<A> for $proof {}
    )*};
}
continues! {
    [] Inside<P>;
    [] Left<P>;
    [] Right<P>;
    [] Through<P>;
    [] Behind<P>;
    [X] (P, X);
    [X Y Z] (P, X, Y, Z);
}
