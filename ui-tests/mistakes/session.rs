// The server stops halfway, without sending the total that the client waits for.
use linear_core::linear;
use linear_core::session::{Chan, Disconnected, End, Recv, Send};

#[linear]
fn server(chan: Chan<Recv<u32, Send<u32, End>>>) -> Result<(), Disconnected> {
    let (price, chan) = chan.recv()?;
    if price == 0 {
        return Ok(());
    }
    chan.send(price)?.close();
    Ok(())
}

fn main() {}
