//! ChaCha20-Poly1305 behind a nonce that is used exactly once.
//!
//! A nonce used twice breaks the cipher. Here both sides count their nonces, so one that is drawn
//! and never used breaks the stream too: no later message would open. Moves rule out the first
//! mistake, and linearity the second.

use chacha20poly1305::{ChaCha20Poly1305, Error, KeyInit, aead::Aead};
use linear_core::linear;

/// Only this module can make a `Nonce`, or end one.
mod nonce {
    use super::{Aead, ChaCha20Poly1305, Error, linear};

    #[linear]
    pub struct Nonce([u8; 12]);

    #[linear]
    impl Nonce {
        pub fn seal(self, cipher: &ChaCha20Poly1305, message: &[u8]) -> Result<Vec<u8>, Error> {
            cipher.encrypt(&self.0.into(), message)
        }

        pub fn open(self, cipher: &ChaCha20Poly1305, sealed: &[u8]) -> Result<Vec<u8>, Error> {
            cipher.decrypt(&self.0.into(), sealed)
        }
    }

    /// The nonces of one stream. A key must seal one stream only.
    #[derive(Default)]
    pub struct Counter(u64);

    impl Counter {
        pub fn draw(&mut self) -> Nonce {
            let mut bytes = [0; 12];
            bytes[4..].copy_from_slice(&self.0.to_le_bytes());
            self.0 = self.0.checked_add(1).expect("the stream has used up its nonces");
            Nonce(bytes)
        }
    }
}

/// Seals each message that is not empty.
#[linear]
fn seal_all(cipher: &ChaCha20Poly1305, messages: &[&str]) -> Result<Vec<Vec<u8>>, Error> {
    let mut counter = nonce::Counter::default();
    let mut stream = Vec::new();
    for message in messages {
        if message.is_empty() {
            continue; // With the nonce drawn above this, it does not compile.
        }
        let nonce = counter.draw();
        stream.push(nonce.seal(cipher, message.as_bytes())?);
    }
    Ok(stream)
}

#[linear]
fn open_all(cipher: &ChaCha20Poly1305, stream: &[Vec<u8>]) -> Result<Vec<Vec<u8>>, Error> {
    let mut counter = nonce::Counter::default();
    stream.iter().map(|sealed| counter.draw().open(cipher, sealed)).collect()
}

/// A real program would use a fresh key from a key exchange.
fn cipher() -> ChaCha20Poly1305 {
    ChaCha20Poly1305::new(&[7; 32].into())
}

fn main() -> Result<(), Error> {
    let stream = seal_all(&cipher(), &["ping", "", "ping"])?;
    for (sealed, message) in stream.iter().zip(open_all(&cipher(), &stream)?) {
        let hex: String = sealed.iter().map(|byte| format!("{byte:02x}")).collect();
        println!("{hex} opens as {:?}", String::from_utf8_lossy(&message));
    }
    Ok(())
}

#[test]
fn equal_messages_are_sealed_differently_and_open() -> Result<(), Error> {
    let stream = seal_all(&cipher(), &["ping", "", "ping"])?;
    assert_ne!(stream[0], stream[1]);
    assert_eq!(open_all(&cipher(), &stream)?, [b"ping", b"ping"]);
    main()
}

#[test]
fn a_skipped_nonce_or_a_changed_byte_does_not_open() -> Result<(), Error> {
    let mut stream = seal_all(&cipher(), &["one", "two"])?;
    assert_eq!(open_all(&cipher(), &stream[1..]), Err(Error));
    stream[0][0] ^= 1;
    assert_eq!(open_all(&cipher(), &stream), Err(Error));
    Ok(())
}
