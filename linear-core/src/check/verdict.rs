//! "Fine unless the type is linear", on a compiler with no negative bounds.
//!
//! An obligation is `T: Verdict<Q, (V, S)>` with both left to inference, and a cast to `*const V`.
//!
//! - For an ordinary `T` only the impl for `Ordinary` applies, so that is `V`, and the cast is one
//!   between thin pointers.
//! - For a linear `T` one for `Suspect` applies too, so `V` stays open. rustc checks casts last, after
//!   integer and never-type fallback, and the cast then sets `V`: to `Here`, which has no impl, or to
//!   `Excused`, which holds if the last use consumed the value.
//!
//! `S` is the site that knows of the use. If two do, a second cast picks the inherent one. For an ordinary
//! type no part of a cast may stay unknown: it would be pending to the end of the function, at quadratic cost.
//!
//! `Suspect` is never chosen, so it does not matter in how many ways a type is linear.

use super::{After, Ends, Fresh, Guilty, Holds, If, Innocent, Lost, markers};

markers! {
    Ordinary;
    Suspect;
    Excused;
    /// The verdict that no type gets.
    Here;
}

/// One side of the cast that settles `V`.
pub type To<V> = *const V;

/// Gives a trait the impls of a verdict. The commonest questions have their own, which saves the solver a step.
macro_rules! verdict {
    ($name:ident $(, $label:ident)?) => {
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized, Q $(, $label)?> $name<Q, (Ordinary, ()) $(, $label)?> for T {}
        verdict!(@ $name [$($label)?] [const K: u8, S] Lost<K, S>, Suspect: Holds<K, S, Fresh, P>);
        verdict!(@ $name [$($label)?] [const K: u8, S, E] After<E, Lost<K, S>>, Suspect: Holds<K, S, Fresh, P>);
        verdict!(@ $name [$($label)?] [C, Q] If<C, Q>, Suspect: Guilty<If<C, Q>, P>);
        verdict!(@ $name [$($label)?] [E, Q] After<E, Q>, Excused: Ends<E, P>);
        verdict!(@ $name [$($label)?] [C, Q] If<C, Q>, Excused: Innocent<If<C, Q>, P>);
    };
    (@ $name:ident [$($label:ident)?] [$($generics:tt)*] $question:ty, $verdict:ident: $bound:path) => {
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized + $bound, $($generics)*, P $(, $label)?> $name<$question, ($verdict, P) $(, $label)?> for T {}
    };
}
pub(super) use verdict;

pub trait Verdict<Q, V> {}
verdict!(Verdict);

/// The body of a function that is only ever called from dead code.
pub(super) const fn dead() -> ! {
    panic!()
}
