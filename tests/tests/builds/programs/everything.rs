use linear_core::prelude::*;
use linear_core::{Handle, Linear, MustConsume, Unchecked};

/// A failure.
#[derive(Debug, Clone, Copy)]
pub struct Fail;

/// A struct.
#[linear]
#[derive(Debug)]
pub struct Token {
    id: u8,
}

#[linear]
impl Token {
    /// Makes one.
    pub const fn new(id: u8) -> Self {
        Self { id }
    }

    /// Ends it.
    #[must_use]
    pub const fn spend(self) -> u8 {
        self.id
    }

    /// Ends it, and reads nothing.
    pub fn burn(self) {}

    /// Ends it by a pattern.
    #[must_use]
    pub fn open(self) -> u8 {
        let Self { id } = self;
        id
    }
}

#[linear]
impl Handle for Token {
    fn handle(&self) -> Self {
        Self::new(self.id)
    }
}

/// An enum.
#[linear(open, parts = Opened)]
#[derive(Debug)]
pub enum Slot<'a, T> {
    /// With a value.
    Full(T),
    /// With a token.
    Held {
        /// The token.
        token: Token,
        /// Its holder.
        by: &'a str,
    },
    /// With nothing.
    Empty,
}

#[linear]
impl<T> Slot<'_, T> {
    /// Ends it.
    pub fn take(self) -> Option<T> {
        match self {
            Self::Full(value) => Some(value),
            Self::Held { token, .. } => {
                token.burn();
                None
            }
            Self::Empty => None,
        }
    }
}

/// A type with a fallback.
#[linear(fallback = reset)]
#[derive(Debug)]
pub struct Flag<'a>(&'a mut u8);

#[linear]
impl Flag<'_> {
    /// The consumer.
    pub fn set(self, value: u8) {
        *self.0 = value;
    }

    fn reset(self) {
        self.set(0);
    }
}

/// A packed type, with no link symbol.
#[linear(runtime)]
#[repr(C, packed)]
#[derive(Debug)]
pub struct Header(pub u8, pub u32);

/// A type that inherits.
#[linear(inherit)]
#[derive(Debug)]
pub struct Pair<T>(pub T, pub Token);

/// An affine type.
#[affine]
#[derive(Debug)]
pub struct Coupon(pub Unchecked<u8>);

assert_linear!(Token, Pair<u8>, Option<Header>);
assert_not_linear!(Coupon, u8);

/// A trait.
#[linear]
pub trait Till {
    /// Takes a token.
    fn accept(&self, token: Token) -> u8 {
        token.spend()
    }
}

/// Passes a value on.
#[linear]
pub const fn relay<T: Linear>(value: T) -> T {
    value
}

/// Branches, loops, closures and containers.
///
/// # Errors
///
/// If `limit` is one.
#[linear]
pub fn total(limit: Result<u8, Fail>, state: &mut u8) -> Result<u8, Fail> {
    let flag = Flag(state);
    let limit = limit?;
    let mut sum = MustConsume::new(0);
    let Pair(first, mut token) = Pair(Token::new(1), Token::new(2));
    for step in 0..limit {
        if step % 2 == 0 {
            continue;
        }
        *sum += token.spend();
        token = Token::new(step);
    }
    let later = move || first.open();
    *sum += later();
    [token.handle(), relay(token)].consume_each(|one| *sum += one.spend());
    flag.set(1);
    Ok(sum.into_inner())
}

/// A linear binding.
#[linear]
#[must_use]
pub fn count(#[linear(consumed_by(count))] letters: core::str::Chars<'_>) -> usize {
    letters.count()
}

linear_fn! {
    /// Waits, and then spends.
    pub async fn wait(id: u8) -> u8 {
        let token = Token::new(core::future::ready(id).await);
        token.spend()
    }
}

fn give_up() -> ! {
    unimplemented!()
}

impl Fail {
    fn report(self) -> ! {
        unimplemented!("{self:?}")
    }
}

/// Each form of a call that does not return.
#[linear]
#[must_use]
pub fn insist(token: Token, failure: Option<Fail>, tries: u8) -> u8 {
    const MOST: u8 = 1;
    match failure {
        Some(failure) => failure.report(),
        None if tries > MOST => {
            give_up();
        }
        None => token.spend(),
    }
}

/// A closure that is asked about a capture.
#[linear]
pub fn later(token: Token, is_wanted: bool) -> impl FnOnce() -> u8 {
    move || if is_wanted { token.spend() } else { give_up() }
}

macro_rules! doubling {
    ($number:expr_2021) => {
        /// A fragment beside an operator.
        #[linear]
        #[must_use]
        pub fn doubled(token: Token) -> u8 {
            let double = $number * 2;
            token.spend() + double
        }
    };
}
doubling!(1 + 2);

/// A chain that derefs by name.
#[linear]
#[must_use]
pub fn peek(held: &MustConsume<u8>) -> u32 {
    use core::ops::Deref;
    held.deref().count_ones()
}
