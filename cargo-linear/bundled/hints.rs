//! What `cargo linear check` writes into function bodies, to tell the checker what it has worked out.
//! This becomes a module of the tool's own copy of `linear-core`. None of it is ever run.

/// Gives its expression back. The checker does not know it, and so trusts it with every variable in there.
#[macro_export]
macro_rules! __lent {
    ($borrow:expr) => {
        $borrow
    };
}

pub trait Finished {
    /// The tool records this as a `consumed_by` of each type that is flushed.
    fn __linear_empty(&mut self) {}

    /// The tool records this as a `finished_by` of every linear type.
    fn __linear_finished(&mut self) -> &mut Self {
        self
    }
}
impl<T: ?Sized> Finished for T {}

/// The condition of an exit that a macro hides.
pub const fn maybe() -> bool {
    false
}

/// The result of that exit.
pub const fn any<T>() -> T {
    panic!()
}

/// The error of a macro that always gives one. In an `Err(..)`, it shows the checker that the path fails.
pub fn error_of<E>(_: Result<(), E>) -> E {
    panic!()
}
