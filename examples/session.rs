//! A client and a server on two threads, which can neither speak out of turn nor stop halfway.

use linear_core::linear;
use linear_core::session::{self, Branch, Chan, Disconnected, Dual, End, Offer, Rec, Recursive, Recv, Send};

/// As the server sees it: take a price and start again, or send the total and end.
struct Till;

impl Recursive for Till {
    type Body = Offer<Recv<u32, Rec<Till>>, Send<u32, End>>;
}

#[linear]
fn server(mut chan: Chan<Rec<Till>>) -> Result<(), Disconnected> {
    let mut total = 0u32;
    loop {
        match chan.enter().offer()? {
            Branch::Left(item) => {
                let (price, rest) = item.recv()?;
                total = total.checked_add(price).expect("the total is too large");
                chan = rest;
            }
            Branch::Right(checkout) => {
                checkout.send(total)?.close();
                return Ok(());
            }
        }
    }
}

#[linear]
fn client(mut chan: Chan<Dual<Rec<Till>>>, prices: &[u32]) -> Result<u32, Disconnected> {
    for &price in prices {
        chan = chan.enter().left()?.send(price)?;
    }
    let (total, chan) = chan.enter().right()?.recv()?;
    chan.close();
    Ok(total)
}

#[linear]
fn shop(prices: &[u32]) -> Result<u32, Disconnected> {
    let (till, customer) = session::channel();
    std::thread::spawn(move || server(till));
    client(customer, prices)
}

fn main() -> Result<(), Disconnected> {
    println!("total: {}", shop(&[3, 4, 5])?);
    Ok(())
}

#[test]
fn the_server_adds_up_the_prices() -> Result<(), Disconnected> {
    assert_eq!(shop(&[3, 4, 5])?, 12);
    assert_eq!(shop(&[])?, 0);
    main()
}

#[test]
fn a_server_that_panics_is_an_error() {
    assert_eq!(shop(&[u32::MAX, 1]), Err(Disconnected));
}
