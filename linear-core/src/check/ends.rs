//! Whether a value's last use consumes it.

use super::markers;

/// The use `E` consumes `Self`, as `Site` knows.
pub trait Ends<E, Site> {}

/// Use: a call of the method whose name has the key `M`.
pub struct By<M, Flags = StdHas<false, false, false, false>>(M, Flags);

/// Which std types have a method of that name that takes `self`. The macro holds that table.
pub struct StdHas<const OPTION: bool, const RESULT: bool, const ITERATOR: bool, const CONTAINER: bool>;

markers! {
    /// Use: `E`, of the field `I`.
    At<I, E>;
    /// Use: `*value`, by value.
    Unboxed;
    /// Use: any, of a field.
    Taken;
    /// Use: `E`, or a method of that name that an adopted type lists. Two sites may, so this is never an excuse.
    Tried<E>;
    Own;
    Recorded<Site>;
    Std;
    Iterating;
}

/// The site that wins where a trait and an inherent impl record one name.
pub type Inherent = Recorded<Own>;

/// `#[linear] impl` records each method that takes `self`, with a site for each trait impl.
pub trait ConsumedBy<M, Site> {}

/// The type has a checked `Drop`, so it may be built around a linear value.
pub trait Guards {}
impl<T: ?Sized, R: Guards> Ends<super::Built<R>, Std> for T {}

impl<T: ?Sized> Ends<Taken, Std> for T {}

impl<T: ?Sized + ConsumedBy<M, Site>, M, Flags, Site> Ends<By<M, Flags>, Recorded<Site>> for T {}

impl<T: Iterator, M, const O: bool, const R: bool, const C: bool> Ends<By<M, StdHas<O, R, true, C>>, Iterating> for T {}
