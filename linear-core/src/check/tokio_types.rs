//! How linearity passes through those of tokio's types that hold a value, or hand one back.
//!
//! As with std's channels, the ends are not linear. `oneshot` needs no entry: its `send` gives `Err(value)`.

use super::*;
use crate::declared::Declared;
use tokio::sync::mpsc::error::{SendError, SendTimeoutError, TrySendError};
use tokio::sync::{MappedMutexGuard, Mutex, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard};
use tokio::sync::{OnceCell, SetError, SetOnce, SetOnceError, broadcast, mpsc, watch};
use tokio::sync::{
    OwnedRwLockMappedWriteGuard, OwnedRwLockWriteGuard, RwLock, RwLockMappedWriteGuard, RwLockWriteGuard,
};
use tokio::task::{JoinHandle, JoinSet};

variants! {
    InFull "Full" InClosed "Closed" InTimeout "Timeout"
    InInitialized "AlreadyInitializedError" InInitializing "InitializingError"
}
type Only<T> = Field<Any, Key<D00>, Back<D00>, T>;

/// Errors whose fields are public, so that a pattern can take the value out.
macro_rules! errors {
    ($($type:ty => $tree:ty;)*) => {
        fields!($([T] $type => $tree;)*);
        holds!(All, Left: $([T] $type => T;)*);
    };
}
errors! {
    SendError<T> => Only<T>;
    TrySendError<T> => (InFull<T>, InClosed<T>);
    SendTimeoutError<T> => (InTimeout<T>, InClosed<T>);
    broadcast::error::SendError<T> => Only<T>;
    watch::error::SendError<T> => Only<T>;
    SetError<T> => (InInitialized<T>, InInitializing<T>);
    SetOnceError<T> => Only<T>;
}

// These two also have `into_inner`.
impl<T, M, const O: bool, const R: bool, const I: bool> Ends<By<M, StdHas<O, R, I, true>>, Std> for TrySendError<T> {}
impl<T, M, const O: bool, const R: bool, const I: bool> Ends<By<M, StdHas<O, R, I, true>>, Std>
    for SendTimeoutError<T>
{
}

macro_rules! owners {
    ($($type:ident)*) => {
        containers!($([T] $type<T>;)*);
        holds!(All, Left: $([T] $type<T> => T;)*);
    };
}
// A dropped `JoinHandle` detaches its task, and a dropped `JoinSet` aborts its tasks. Either loses the output.
owners!(Mutex RwLock OnceCell SetOnce JoinHandle);
containers!([T] JoinSet<T>;);
holds!(All, Left: [T] JoinSet<T> => T, unless TaskSigns;);
holds!(Queued, Left: [T] mpsc::Receiver<T> => T; [T] mpsc::UnboundedReceiver<T> => T;);
hands_back!(SendError, TrySendError, SendTimeoutError, broadcast::error::SendError, watch::error::SendError);
holds!(Via<Outputs>, Left: [T] JoinSet<T> => T;);
impl<T> MaySkip<()> for OnceCell<T> {}

// A guard owns nothing, but a method called through it can lose what it points at.
guards!(MutexGuard<'_, T>, MappedMutexGuard<'_, T>, OwnedMutexGuard<T>);
guards!(RwLockWriteGuard<'_, T>, RwLockMappedWriteGuard<'_, T>, OwnedRwLockWriteGuard<T>);

/// The same, for the guards that also name the type of the whole lock.
macro_rules! mapped_guards {
    ($($type:ident)*) => {$(
        impl<Whole: ?Sized, T: ?Sized + Holds<K, Via<C>, F, P>, const K: u8, C, F, P> Holds<K, Via<C>, F, Inside<P>>
            for $type<Whole, T>
        {
        }
    )*};
}
mapped_guards!(OwnedMappedMutexGuard OwnedRwLockMappedWriteGuard);
