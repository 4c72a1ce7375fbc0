//! A typestate connection: it must be greeted, then split, and each half must be finished.
//!
//! The server answers once the writer shuts down, so a forgotten `finish` would hang the reader.

use linear_core::linear;
use std::io::{self, Read, Write};
use std::marker::PhantomData;
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};

struct Fresh;
struct Greeted;

#[linear]
struct Connection<State> {
    stream: TcpStream,
    state: PhantomData<State>,
}

#[linear]
impl Connection<Fresh> {
    fn connect(address: SocketAddr) -> io::Result<Self> {
        Ok(Self { stream: TcpStream::connect(address)?, state: PhantomData })
    }

    fn greet(mut self) -> io::Result<Connection<Greeted>> {
        self.stream.write_all(b"hello ")?;
        Ok(Connection { stream: self.stream, state: PhantomData })
    }
}

#[linear]
impl Connection<Greeted> {
    fn split(self) -> io::Result<(Reader, Writer)> {
        let other = self.stream.try_clone()?;
        Ok((Reader(self.stream), Writer(other)))
    }
}

#[linear]
struct Writer(TcpStream);

#[linear]
impl Writer {
    fn finish(mut self, text: &str) -> io::Result<()> {
        let written = self.0.write_all(text.as_bytes());
        written.and(self.0.shutdown(Shutdown::Write))
    }
}

#[linear]
struct Reader(TcpStream);

#[linear]
impl Reader {
    fn read_all(self) -> io::Result<String> {
        io::read_to_string(self.0)
    }

    fn discard(self) {}
}

#[linear]
fn shout(address: SocketAddr, text: &str) -> io::Result<String> {
    let (reader, writer) = Connection::connect(address)?.greet()?.split()?;
    if let Err(error) = writer.finish(text) {
        reader.discard();
        return Err(error);
    }
    reader.read_all()
}

/// Starts a server on the loopback interface, which answers one client in capitals.
fn start_server() -> io::Result<SocketAddr> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let address = listener.local_addr()?;
    std::thread::spawn(move || {
        let (mut client, _) = listener.accept()?;
        let mut request = Vec::new();
        client.read_to_end(&mut request)?;
        client.write_all(&request.to_ascii_uppercase())
    });
    Ok(address)
}

fn main() -> io::Result<()> {
    println!("{}", shout(start_server()?, "world")?);
    Ok(())
}

#[test]
fn the_server_sees_the_greeting_and_the_end() -> io::Result<()> {
    assert_eq!(shout(start_server()?, "there")?, "HELLO THERE");
    main()
}
