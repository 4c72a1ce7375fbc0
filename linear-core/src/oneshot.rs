//! A channel for one value, whose sender must send and whose receiver must receive.
//!
//! ```
//! use linear_core::{linear, oneshot};
//!
//! #[linear]
//! fn ask() -> Result<u32, oneshot::Disconnected> {
//!     let (reply, answer) = oneshot::channel();
//!     std::thread::spawn(move || reply.send(6 * 7));
//!     answer.recv()
//! }
//! assert_eq!(ask(), Ok(42));
//! ```
//!
//! An end can only go away by a panic, and then the other end gets an error. The ends are
//! `#[linear(runtime)]`, as `thread::spawn` holds a drop that the linker would refuse: where
//! unchecked code loses one, the drop panics. The value sent may be linear, in any build.

pub(crate) mod pipe;

use crate::linear;
use core::{error::Error, fmt};

/// Makes a channel for one value.
///
/// ```
/// let (sender, receiver) = linear_core::oneshot::channel();
/// sender.send("once").unwrap();
/// assert_eq!(receiver.recv(), Ok("once"));
/// ```
pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let (sender, receiver) = pipe::new();
    (Sender(sender), Receiver(receiver))
}

/// The end that must [`send`](Self::send).
///
/// ```compile_fail,E0277
/// #[linear_core::linear]
/// fn answer(reply: linear_core::oneshot::Sender<u8>, known: bool) {
///     if known {
///         reply.send(1).unwrap();
///     }
/// }
/// ```
#[linear(runtime)]
pub struct Sender<T>(pipe::Writer<Parcel<T>>);

#[linear]
impl<T> Sender<T> {
    /// Sends `value`, without blocking.
    ///
    /// # Errors
    ///
    /// If the receiver was lost to a panic. The error hands `value` back. A receiver that is lost
    /// later drops the value as it unwinds.
    ///
    /// ```
    /// use linear_core::{MustConsume, oneshot};
    ///
    /// let (sender, receiver) = oneshot::channel();
    /// sender.send(MustConsume::new(1)).unwrap();
    /// assert_eq!(receiver.recv().unwrap().into_inner(), 1);
    /// ```
    pub fn send(self, value: T) -> Result<(), SendError<T>> {
        self.0.send(Parcel::new(value)).map_err(SendError)
    }
}

/// The end that must [`recv`](Self::recv).
///
/// ```compile_fail,E0277
/// #[linear_core::linear]
/// fn ask() {
///     let (sender, receiver) = linear_core::oneshot::channel();
///     sender.send(1).unwrap();
/// }
/// ```
#[linear(runtime)]
pub struct Receiver<T>(pipe::Reader<Parcel<T>>);

#[linear]
impl<T> Receiver<T> {
    /// Blocks until the value arrives.
    ///
    /// # Errors
    ///
    /// If the sender was lost to a panic.
    ///
    /// ```
    /// let (sender, receiver) = linear_core::oneshot::channel();
    /// std::thread::spawn(move || sender.send('x'));
    /// assert_eq!(receiver.recv(), Ok('x'));
    /// ```
    pub fn recv(self) -> Result<T, Disconnected> {
        self.0.recv().map(Parcel::open).ok_or(Disconnected)
    }
}

/// The other end was lost to a panic.
///
/// ```
/// use linear_core::oneshot::{self, Disconnected};
///
/// let (sender, receiver) = oneshot::channel::<u8>();
/// std::thread::spawn(move || sender.send("no number".parse().unwrap()));
/// assert_eq!(receiver.recv(), Err(Disconnected));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Disconnected;

/// A value that was not sent, as the other end was lost to a panic. Linear when the value is.
///
/// `?` turns it into [`Disconnected`] by dropping the value, which panics if that is linear and has
/// no fallback. Take such a value out with [`into_inner`](Self::into_inner) instead.
///
/// ```compile_fail,E0277
/// use linear_core::{MustConsume, linear, oneshot::Sender};
///
/// #[linear]
/// fn deliver(sender: Sender<MustConsume<u8>>) {
///     let _ = sender.send(MustConsume::new(1));
/// }
/// ```
#[linear(inherit(T))]
pub struct SendError<T>(pub(crate) Parcel<T>);

#[linear]
impl<T> SendError<T> {
    /// Returns the value that was not sent.
    ///
    /// ```
    /// let (sender, receiver) = linear_core::oneshot::channel();
    /// let peer = std::thread::spawn(move || {
    ///     let _lost = receiver;
    ///     panic!("gone");
    /// });
    /// assert!(peer.join().is_err());
    /// assert_eq!(sender.send(7).unwrap_err().into_inner(), 7);
    /// ```
    #[linear(skip)] // `self` is linear through `T`, not through the field that this moves.
    pub fn into_inner(self) -> T {
        self.0.open()
    }
}

/// A value in transit.
///
/// A pipe holds a drop of its messages, which the linker would refuse for a linear one.
/// Only unwinding can lose an end and so reach that drop, so a build that aborts leaves it out.
pub(crate) struct Parcel<T>(#[cfg(panic = "abort")] core::mem::ManuallyDrop<T>, #[cfg(not(panic = "abort"))] T);

#[cfg(panic = "abort")]
impl<T> Parcel<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(core::mem::ManuallyDrop::new(value))
    }

    pub(crate) fn open(self) -> T {
        core::mem::ManuallyDrop::into_inner(self.0)
    }
}

#[cfg(not(panic = "abort"))]
impl<T> Parcel<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(value)
    }

    pub(crate) fn open(self) -> T {
        self.0
    }
}

impl<T> From<SendError<T>> for Disconnected {
    fn from(_unsent: SendError<T>) -> Self {
        Self
    }
}

impl fmt::Display for Disconnected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the other end of the channel was lost to a panic")
    }
}

impl<T> fmt::Display for SendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Disconnected, f)
    }
}

impl Error for Disconnected {}
impl<T> Error for SendError<T> {}

macro_rules! opaque_debug {
    ($($name:ident)*) => {$(
        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}
opaque_debug!(Sender Receiver SendError);
