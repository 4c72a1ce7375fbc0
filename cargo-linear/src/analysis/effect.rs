//! The fact that the trace carries from one node to the next.

use crate::finding::Doubt;
use crate::program::NodeId;

/// What using a node does to a linear value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effect {
    Drops(Option<Doubt>),
    Forgets,
    /// Calls the `drop` or `forget` that the user passed it. No doubt applies to that.
    Calls {
        forgets: bool,
    },
    /// Is a vtable, which drops the value only if the pointer beside it owns that.
    Erases(Option<Doubt>),
    /// Drops the future that has this drop glue.
    DropsFuture(NodeId),
}
