// The actor refuses a withdrawal, and goes on to the next request without saying so.
use linear_core::linear;

#[linear]
struct Reply;

#[linear]
impl Reply {
    fn send(self, _balance: u32) {}
}

#[linear]
async fn account(mut receive: impl AsyncFnMut() -> Option<(u32, Reply)>) {
    let mut balance = 10;
    while let Some((amount, reply)) = receive().await {
        if amount > balance {
            continue;
        }
        balance -= amount;
        reply.send(balance);
    }
}

fn main() {
    let _ = account(async || None);
}
