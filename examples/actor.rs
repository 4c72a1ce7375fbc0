//! An actor on tokio's channels that cannot forget to reply.
//!
//! A dropped `oneshot::Sender` shows up at run time, as an error in some other task. A linear `Reply` makes it
//! a compile error on the path that drops it.

use linear_core::linear;
use tokio::sync::{mpsc, oneshot};

#[derive(Debug, PartialEq)]
enum Refusal {
    Busy,
    Overdrawn,
}

type Balance = Result<u32, Refusal>;

#[linear]
struct Reply(oneshot::Sender<Balance>);

#[linear]
impl Reply {
    fn send(self, balance: Balance) {
        // The caller may have stopped waiting.
        let _ = self.0.send(balance);
    }
}

enum Change {
    Deposit(u32),
    Withdraw(u32),
}

#[linear(inherit)]
struct Request {
    change: Change,
    reply: Reply,
}

/// No `Reply` is live at the `.await`, so cancelling this task there loses none that it has taken.
#[linear]
async fn account(mut inbox: mpsc::Receiver<Request>) {
    let mut balance = 0;
    while let Some(Request { change, reply }) = inbox.recv().await {
        match change {
            Change::Deposit(amount) => balance += amount,
            Change::Withdraw(amount) if amount <= balance => balance -= amount,
            Change::Withdraw(_) => {
                reply.send(Err(Refusal::Overdrawn));
                continue;
            }
        }
        reply.send(Ok(balance));
    }
}

/// With linear-core's `tokio` feature, to ignore the error of `try_send` does not compile: it holds the request.
#[linear]
fn ask(account: &mpsc::Sender<Request>, change: Change) -> oneshot::Receiver<Balance> {
    let (sender, answer) = oneshot::channel();
    if let Err(refused) = account.try_send(Request { change, reply: Reply(sender) }) {
        let Request { reply, .. } = refused.into_inner();
        reply.send(Err(Refusal::Busy));
    }
    answer
}

/// Makes four requests of an account that has room for three.
async fn run() -> Vec<Balance> {
    let (sender, inbox) = mpsc::channel(3);
    let changes = [Change::Deposit(10), Change::Withdraw(25), Change::Withdraw(4), Change::Deposit(1)];
    let answers = changes.map(|change| ask(&sender, change));
    tokio::spawn(account(inbox));
    let mut balances = Vec::new();
    for answer in answers {
        balances.push(answer.await.expect("every request gets a reply"));
    }
    balances
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    for balance in run().await {
        println!("{balance:?}");
    }
}

#[tokio::test]
async fn every_request_gets_its_reply() {
    assert_eq!(run().await, [Ok(10), Err(Refusal::Overdrawn), Ok(6), Err(Refusal::Busy)]);
}
