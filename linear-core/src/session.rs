//! Binary session types: a channel whose type is the rest of a conversation.
//!
//! Each step consumes the [`Chan`] and returns one at the next state, so a step out of order is a
//! type error. A `Chan` is linear, so stopping halfway is an error too.
//!
//! | Protocol | Step | Dual |
//! |---|---|---|
//! | [`Send<T, Next>`] | [`send`](Chan::send) | [`Recv`] |
//! | [`Recv<T, Next>`] | [`recv`](Chan::recv) | [`Send`] |
//! | [`Choose<Left, Right>`] | [`left`](Chan::left) or [`right`](Chan::right) | [`Offer`] |
//! | [`Offer<Left, Right>`] | [`offer`](Chan::offer) | [`Choose`] |
//! | [`Rec<Name>`] | `enter` | [`DualRec`] |
//! | [`End`] | [`close`](Chan::close) | [`End`] |
//!
//! ```
//! use linear_core::linear;
//! use linear_core::session::{self, Chan, Disconnected, Dual, End, Recv, Send};
//!
//! type Server = Recv<String, Send<usize, End>>;
//!
//! #[linear]
//! fn serve(chan: Chan<Server>) -> Result<(), Disconnected> {
//!     let (text, chan) = chan.recv()?;
//!     chan.send(text.len())?.close();
//!     Ok(())
//! }
//!
//! #[linear]
//! fn ask(chan: Chan<Dual<Server>>) -> Result<usize, Disconnected> {
//!     let (length, chan) = chan.send("linear".to_owned())?.recv()?;
//!     chan.close();
//!     Ok(length)
//! }
//!
//! let (server, client) = session::channel();
//! std::thread::spawn(move || serve(server));
//! assert_eq!(ask(client), Ok(6));
//! ```
//!
//! Only `recv` and `offer` block. A peer can only go away by a panic; they then return an error,
//! once what it had sent is used up. A step that fails ends its session. There is no way to give up
//! a healthy one, so code that holds two must finish the other, or `unwrap` to pass the panic on.
//!
//! A message may be linear, or be another `Chan`, in any build. `Chan` is `#[linear(runtime)]`, as
//! `thread::spawn` holds a drop that the linker would refuse: where unchecked code loses one, the
//! drop panics.

use crate::linear;
pub use crate::oneshot::{Disconnected, SendError};
use crate::oneshot::{Parcel, pipe};
use core::marker::{self, PhantomData};
use core::{any::Any, fmt};
use std::boxed::Box;

/// Makes the two ends of a session: one follows `P`, and the other its dual.
///
/// ```
/// use linear_core::session::{self, End, Send};
///
/// let (ours, theirs) = session::channel::<Send<u8, End>>();
/// ours.send(1).unwrap().close();
/// let (number, theirs) = theirs.recv().unwrap();
/// theirs.close();
/// assert_eq!(number, 1);
/// ```
pub fn channel<P: Protocol>() -> (Chan<P>, Chan<Dual<P>>) {
    let (to_second, from_first) = pipe::new();
    let (to_first, from_second) = pipe::new();
    (Chan::new(Wire { out: to_second, inbox: from_second }), Chan::new(Wire { out: to_first, inbox: from_first }))
}

/// A conversation, as one side sees it. The types of this module are its only implementors.
///
/// ```
/// use linear_core::session::{End, Protocol, Recv, Send};
///
/// fn are_dual<A: Protocol<Dual = B>, B>() {}
/// are_dual::<Send<u8, End>, Recv<u8, End>>();
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a session protocol",
    note = "a protocol ends in `End`, or goes on as `Rec<Name>` where `Name` implements `Recursive`"
)]
pub trait Protocol: sealed::Sealed {
    /// The same conversation, as the other side sees it.
    type Dual: Protocol<Dual = Self>;
}

/// The protocol that the peer of `P` follows.
///
/// ```
/// use linear_core::session::{Chan, Dual, End, Recv, Send};
///
/// fn same(chan: Chan<Dual<Send<u8, End>>>) -> Chan<Recv<u8, End>> { chan }
/// ```
pub type Dual<P> = <P as Protocol>::Dual;

/// Names a protocol, so that it can refer to itself, or to another name, as [`Rec<Name>`].
///
/// ```
/// use linear_core::linear;
/// use linear_core::session::{self, Branch, Chan, Disconnected, End, Offer, Rec, Recursive, Recv};
///
/// struct Numbers;
/// impl Recursive for Numbers {
///     type Body = Offer<Recv<u32, Rec<Numbers>>, End>;
/// }
///
/// #[linear]
/// fn sum(mut chan: Chan<Rec<Numbers>>) -> Result<u32, Disconnected> {
///     let mut total = 0;
///     loop {
///         match chan.enter().offer()? {
///             Branch::Left(more) => {
///                 let (number, rest) = more.recv()?;
///                 total += number;
///                 chan = rest;
///             }
///             Branch::Right(done) => {
///                 done.close();
///                 return Ok(total);
///             }
///         }
///     }
/// }
///
/// let (server, mut client) = session::channel::<Rec<Numbers>>();
/// for number in [2, 3] {
///     client = client.enter().left()?.send(number)?;
/// }
/// client.enter().right()?.close();
/// assert_eq!(sum(server)?, 5);
/// # Ok::<(), Disconnected>(())
/// ```
pub trait Recursive {
    /// The protocol that the name stands for.
    type Body: Protocol;
}

/// Send a `T`, then follow `Next`. Importing it hides std's `Send`; write `session::Send` to keep both.
///
/// ```compile_fail,E0599
/// # use linear_core::session::{Chan, End, Send};
/// fn out_of_turn(chan: Chan<Send<u8, End>>) { chan.recv(); }
/// ```
pub struct Send<T, Next>(PhantomData<(T, Next)>);

/// Receive a `T`, then follow `Next`.
///
/// ```compile_fail,E0599
/// # use linear_core::session::{Chan, End, Recv};
/// fn out_of_turn(chan: Chan<Recv<u8, End>>) { chan.send(1); }
/// ```
pub struct Recv<T, Next>(PhantomData<(T, Next)>);

/// Pick `Left` or `Right`, and tell the peer. Nest it for more than two choices.
///
/// ```
/// # use linear_core::session::{Chan, Choose, Disconnected, End};
/// fn third(chan: Chan<Choose<End, Choose<End, End>>>) -> Result<Chan<End>, Disconnected> {
///     chan.right()?.right()
/// }
/// ```
pub struct Choose<Left, Right>(PhantomData<(Left, Right)>);

/// Follow `Left` or `Right`, as the peer picks.
///
/// ```compile_fail,E0599
/// # use linear_core::session::{Chan, End, Offer};
/// fn not_ours_to_pick(chan: Chan<Offer<End, End>>) { chan.left(); }
/// ```
pub struct Offer<Left, Right>(PhantomData<(Left, Right)>);

/// Follow the protocol that `Name` stands for. See [`Recursive`].
///
/// ```
/// # use linear_core::session::{Chan, Rec, Recursive, Send};
/// struct Ticks;
/// impl Recursive for Ticks {
///     type Body = Send<(), Rec<Ticks>>;
/// }
/// fn tick(chan: Chan<Rec<Ticks>>) -> Chan<Rec<Ticks>> { chan.enter().send(()).unwrap() }
/// ```
pub struct Rec<Name>(PhantomData<Name>);

/// Follow the dual of the protocol that `Name` stands for.
///
/// ```
/// # use linear_core::session::{Chan, Dual, DualRec, Rec, Recursive, Send};
/// # struct Ticks;
/// # impl Recursive for Ticks { type Body = Send<(), Rec<Ticks>>; }
/// fn wait(chan: Chan<Dual<Rec<Ticks>>>) -> Chan<DualRec<Ticks>> { chan.enter().recv().unwrap().1 }
/// ```
pub struct DualRec<Name>(PhantomData<Name>);

/// Nothing is left but to [`close`](Chan::close).
///
/// ```compile_fail,E0277
/// # use linear_core::session::{Chan, End};
/// #[linear_core::linear]
/// fn left_open(chan: Chan<End>) {}
/// ```
pub struct End;

mod sealed {
    pub trait Sealed {}
}

macro_rules! duals {
    ($([$($generics:tt)*] $protocol:ty => $dual:ty;)*) => {$(
        impl<$($generics)*> sealed::Sealed for $protocol {}
        impl<$($generics)*> Protocol for $protocol {
            type Dual = $dual;
        }
    )*};
}
duals! {
    [T, Next: Protocol] Send<T, Next> => Recv<T, Next::Dual>;
    [T, Next: Protocol] Recv<T, Next> => Send<T, Next::Dual>;
    [Left: Protocol, Right: Protocol] Choose<Left, Right> => Offer<Left::Dual, Right::Dual>;
    [Left: Protocol, Right: Protocol] Offer<Left, Right> => Choose<Left::Dual, Right::Dual>;
    [Name: Recursive] Rec<Name> => DualRec<Name>;
    [Name: Recursive] DualRec<Name> => Rec<Name>;
    [] End => End;
}

/// One end of a session, with the protocol `P` still to follow.
///
/// ```compile_fail,E0277
/// # use linear_core::session::{Chan, Disconnected, End, Recv, Send};
/// #[linear_core::linear]
/// fn never_answers(chan: Chan<Recv<u8, Send<u8, End>>>) -> Result<u8, Disconnected> {
///     let (question, chan) = chan.recv()?;
///     Ok(question)
/// }
/// ```
#[linear(runtime)]
pub struct Chan<P> {
    wire: Wire,
    // Invariant, so that the two ends cannot come to disagree on a message's type.
    protocol: PhantomData<fn(P) -> P>,
}

/// The side of an [`Offer`] that the peer picked.
///
/// ```compile_fail,E0277
/// # use linear_core::session::{Branch, End};
/// #[linear_core::linear]
/// fn one_side_only(picked: Branch<End, End>) {
///     if let Branch::Left(chan) = picked {
///         chan.close();
///     }
/// }
/// ```
#[linear(inherit)]
#[must_use]
pub enum Branch<Left, Right> {
    /// The peer called [`left`](Chan::left).
    Left(Chan<Left>),
    /// The peer called [`right`](Chan::right).
    Right(Chan<Right>),
}

impl<P> Chan<P> {
    fn new(wire: Wire) -> Self {
        Self { wire, protocol: PhantomData }
    }
}

#[linear]
impl<T: marker::Send + 'static, Next> Chan<Send<T, Next>> {
    /// Sends `value`, without blocking.
    ///
    /// # Errors
    ///
    /// If the peer was lost to a panic. The error hands `value` back. A peer that is lost later
    /// drops the value as it unwinds.
    ///
    /// ```
    /// # use linear_core::session::{Chan, Disconnected, End, Send};
    /// #[linear_core::linear]
    /// fn greet(chan: Chan<Send<&'static str, End>>) -> Result<(), Disconnected> {
    ///     chan.send("hello")?.close();
    ///     Ok(())
    /// }
    /// ```
    pub fn send(self, value: T) -> Result<Chan<Next>, SendError<T>> {
        self.wire.send(value)?;
        Ok(Chan::new(self.wire))
    }
}

#[linear]
impl<T: 'static, Next> Chan<Recv<T, Next>> {
    /// Blocks until the peer's value arrives.
    ///
    /// # Errors
    ///
    /// If the peer was lost to a panic before it sent one.
    ///
    /// ```
    /// # use linear_core::session::{Chan, Disconnected, End, Recv};
    /// #[linear_core::linear]
    /// fn listen(chan: Chan<Recv<u8, End>>) -> Result<u8, Disconnected> {
    ///     let (number, chan) = chan.recv()?;
    ///     chan.close();
    ///     Ok(number)
    /// }
    /// ```
    pub fn recv(self) -> Result<(T, Chan<Next>), Disconnected> {
        Ok((self.wire.recv()?, Chan::new(self.wire)))
    }
}

#[linear]
impl<Left, Right> Chan<Choose<Left, Right>> {
    /// Picks `Left`, without blocking.
    ///
    /// # Errors
    ///
    /// If the peer was lost to a panic.
    ///
    /// ```
    /// # use linear_core::session::{Chan, Choose, Disconnected, End, Send};
    /// fn decline(chan: Chan<Choose<End, Send<u8, End>>>) -> Result<Chan<End>, Disconnected> {
    ///     chan.left()
    /// }
    /// ```
    pub fn left(self) -> Result<Chan<Left>, Disconnected> {
        self.wire.send(Side::Left)?;
        Ok(Chan::new(self.wire))
    }

    /// Picks `Right`, without blocking.
    ///
    /// # Errors
    ///
    /// If the peer was lost to a panic.
    ///
    /// ```
    /// # use linear_core::session::{Chan, Choose, Disconnected, End, Send};
    /// fn bid(chan: Chan<Choose<End, Send<u8, End>>>) -> Result<Chan<End>, Disconnected> {
    ///     Ok(chan.right()?.send(10)?)
    /// }
    /// ```
    pub fn right(self) -> Result<Chan<Right>, Disconnected> {
        self.wire.send(Side::Right)?;
        Ok(Chan::new(self.wire))
    }
}

#[linear]
impl<Left, Right> Chan<Offer<Left, Right>> {
    /// Blocks until the peer has picked a side.
    ///
    /// # Errors
    ///
    /// If the peer was lost to a panic before it picked.
    ///
    /// ```
    /// use linear_core::session::{self, Branch, End, Offer};
    ///
    /// let (ours, theirs) = session::channel::<Offer<End, End>>();
    /// theirs.right().unwrap().close();
    /// let Ok(Branch::Right(ours)) = ours.offer() else { panic!("the peer picked right") };
    /// ours.close();
    /// ```
    pub fn offer(self) -> Result<Branch<Left, Right>, Disconnected> {
        Ok(match self.wire.recv()? {
            Side::Left => Branch::Left(Chan::new(self.wire)),
            Side::Right => Branch::Right(Chan::new(self.wire)),
        })
    }
}

#[linear]
impl<Name: Recursive> Chan<Rec<Name>> {
    /// Replaces the name with the protocol that it stands for. Nothing is sent.
    ///
    /// ```
    /// # use linear_core::session::{Chan, Rec, Recursive, Send};
    /// # struct Ticks;
    /// # impl Recursive for Ticks { type Body = Send<(), Rec<Ticks>>; }
    /// fn unfold(chan: Chan<Rec<Ticks>>) -> Chan<Send<(), Rec<Ticks>>> { chan.enter() }
    /// ```
    pub fn enter(self) -> Chan<Name::Body> {
        Chan::new(self.wire)
    }
}

#[linear]
impl<Name: Recursive> Chan<DualRec<Name>> {
    /// Replaces the name with the dual of the protocol that it stands for. Nothing is sent.
    ///
    /// ```
    /// # use linear_core::session::{Chan, DualRec, Rec, Recursive, Recv, Send};
    /// # struct Ticks;
    /// # impl Recursive for Ticks { type Body = Send<(), Rec<Ticks>>; }
    /// fn unfold(chan: Chan<DualRec<Ticks>>) -> Chan<Recv<(), DualRec<Ticks>>> { chan.enter() }
    /// ```
    pub fn enter(self) -> Chan<Dual<Name::Body>> {
        Chan::new(self.wire)
    }
}

#[linear]
impl Chan<End> {
    /// Ends the session. It does not wait for the peer, which can still receive what was sent.
    ///
    /// ```
    /// let (ours, theirs) = linear_core::session::channel::<linear_core::session::End>();
    /// ours.close();
    /// theirs.close();
    /// ```
    pub fn close(self) {}
}

impl<P> fmt::Debug for Chan<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Chan<{}>", core::any::type_name::<P>())
    }
}

impl<Left, Right> fmt::Debug for Branch<Left, Right> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Left(chan) => f.debug_tuple("Left").field(chan).finish(),
            Self::Right(chan) => f.debug_tuple("Right").field(chan).finish(),
        }
    }
}

/// The message that carries a choice.
enum Side {
    Left,
    Right,
}

/// A boxed [`Parcel`], of the type that the protocol gives for this step.
type Message = Box<dyn Any + marker::Send>;

/// What an end keeps from one state to the next.
struct Wire {
    out: pipe::Writer<Message>,
    inbox: pipe::Reader<Message>,
}

impl Wire {
    fn send<T: marker::Send + 'static>(&self, value: T) -> Result<(), SendError<T>> {
        self.out.send(Box::new(Parcel::new(value))).map_err(|refused| SendError(unbox(refused)))
    }

    fn recv<T: 'static>(&self) -> Result<T, Disconnected> {
        self.inbox.recv().map(|message| unbox(message).open()).ok_or(Disconnected)
    }
}

fn unbox<T: 'static>(message: Message) -> Parcel<T> {
    *message.downcast().expect("dual protocols agree on the type of each message")
}
