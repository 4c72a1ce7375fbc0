//! Correct programs that cross threads. `channels.rs` runs them with each panic strategy.

use linear_core::linear;
use linear_core::oneshot;
use linear_core::session::{self, Branch, Chan, Choose, Dual, End, Offer, Rec, Recursive, Recv, Send};
use std::thread;

/// Uses the link symbol, so an aborting build links only if no channel holds a drop of it.
#[linear]
pub struct Coin(pub u32);

#[linear]
impl Coin {
    pub fn spend(self) -> u32 {
        self.0
    }
}

#[linear]
pub fn oneshot_carries_a_linear_value() {
    let (sender, receiver) = oneshot::channel();
    let peer = thread::spawn(move || sender.send(Coin(7)).unwrap());
    assert_eq!(receiver.recv().unwrap().spend(), 7);
    peer.join().unwrap();
}

#[linear]
pub fn oneshot_carries_a_sender_to_reply_on() {
    let (request, inbox) = oneshot::channel::<(Coin, oneshot::Sender<u32>)>();
    let peer = thread::spawn(move || {
        let (coin, reply) = inbox.recv().unwrap();
        reply.send(coin.spend() * 2)
    });
    let (reply, answer) = oneshot::channel();
    request.send((Coin(21), reply)).unwrap();
    assert_eq!(answer.recv(), Ok(42));
    peer.join().unwrap().unwrap();
}

#[linear]
pub fn oneshot_carries_a_borrow() {
    let text = String::from("borrowed");
    let (sender, receiver) = oneshot::channel();
    thread::scope(|scope| {
        scope.spawn(|| sender.send(text.as_str()).unwrap());
    });
    assert_eq!(receiver.recv(), Ok("borrowed"));
}

struct Purse;

impl Recursive for Purse {
    type Body = Offer<Recv<Coin, Rec<Purse>>, Send<Coin, End>>;
}

#[linear]
fn melt(mut chan: Chan<Rec<Purse>>) -> Result<(), session::Disconnected> {
    let mut total = 0;
    loop {
        chan = match chan.enter().offer()? {
            Branch::Left(more) => {
                let (coin, rest) = more.recv()?;
                total += coin.spend();
                rest
            }
            Branch::Right(done) => {
                done.send(Coin(total)).unwrap().close();
                return Ok(());
            }
        };
    }
}

#[linear]
pub fn session_loops_over_linear_values() {
    let (server, mut client) = session::channel();
    let peer = thread::spawn(move || melt(server));
    for value in 1..=1000 {
        client = client.enter().left().unwrap().send(Coin(value)).unwrap();
    }
    let (coin, client) = client.enter().right().unwrap().recv().unwrap();
    client.close();
    assert_eq!(coin.spend(), 500_500);
    assert_eq!(peer.join().unwrap(), Ok(()));
}

#[linear]
pub fn session_is_handed_on_halfway() {
    type Rest = Send<u32, End>;
    let (front, client) = session::channel::<Recv<u32, Rest>>();
    let (hand_on, take_over) = session::channel::<Send<(u32, Chan<Rest>), End>>();
    thread::spawn(move || {
        let (question, rest) = front.recv().unwrap();
        hand_on.send((question, rest)).unwrap().close();
    });
    thread::spawn(move || {
        let ((question, rest), done) = take_over.recv().unwrap();
        done.close();
        rest.send(question + 1).unwrap().close();
    });
    let (answer, client) = client.send(1).unwrap().recv().unwrap();
    client.close();
    assert_eq!(answer, 2);
}

/// Two names that refer to each other, and take turns to speak.
struct Ping;
struct Pong;

impl Recursive for Ping {
    type Body = Choose<Send<u8, Rec<Pong>>, End>;
}

impl Recursive for Pong {
    type Body = Recv<char, Rec<Ping>>;
}

#[linear]
fn pong(chan: Chan<Dual<Rec<Ping>>>) -> Result<(), session::Disconnected> {
    match chan.enter().offer()? {
        Branch::Left(chan) => {
            let (byte, chan) = chan.recv()?;
            pong(chan.enter().send(char::from(byte))?)
        }
        Branch::Right(chan) => {
            chan.close();
            Ok(())
        }
    }
}

#[linear]
pub fn session_names_refer_to_each_other() {
    let (mut ours, theirs) = session::channel::<Rec<Ping>>();
    let peer = thread::spawn(move || pong(theirs));
    let mut heard = String::new();
    for byte in *b"ok" {
        let (letter, rest) = ours.enter().left().unwrap().send(byte).unwrap().enter().recv().unwrap();
        heard.push(letter);
        ours = rest;
    }
    ours.enter().right().unwrap().close();
    assert_eq!(heard, "ok");
    assert_eq!(peer.join().unwrap(), Ok(()));
}

pub fn run_all() {
    oneshot_carries_a_linear_value();
    oneshot_carries_a_sender_to_reply_on();
    oneshot_carries_a_borrow();
    session_loops_over_linear_values();
    session_is_handed_on_halfway();
    session_names_refer_to_each_other();
}
