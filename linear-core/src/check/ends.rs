//! Whether a value's last use consumes it.

use super::markers;

/// The use `E` consumes `Self`, as `Site` knows.
pub trait Ends<E, Site> {}

/// Use: a call of the method whose name hashes to `M`. The flags say which std types have a method
/// of that name that takes `self`; the macro holds that table.
pub struct By<
    const M: u32,
    const OPTION: bool = false,
    const RESULT: bool = false,
    const ITERATOR: bool = false,
    const CONTAINER: bool = false,
>;

markers! {
    /// Use: `E`, of the field `I`.
    At<I, E>;
    /// Use: `*value`, by value.
    Unboxed;
    /// Use: any, of a field.
    Taken;
    Own;
    Recorded<Site>;
    Std;
    Iterating;
}

/// The site that wins where a trait and an inherent impl record one name.
pub type Inherent = Recorded<Own>;

/// `#[linear] impl` records each method that takes `self`, with a site for each trait impl.
pub trait ConsumedBy<const M: u32, Site> {}

impl<T: ?Sized> Ends<Taken, Std> for T {}

impl<T, const M: u32, const O: bool, const R: bool, const I: bool, const C: bool, Site>
    Ends<By<M, O, R, I, C>, Recorded<Site>> for T
where
    T: ?Sized + ConsumedBy<M, Site>,
{
}

impl<T: Iterator, const M: u32, const O: bool, const R: bool, const C: bool> Ends<By<M, O, R, true, C>, Iterating>
    for T
{
}
