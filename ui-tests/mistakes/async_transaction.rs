// The fallback excuses `?` and `.await`, but not a forgotten commit.
use linear_core::linear;
use std::io::Result;

#[linear(fallback = rollback)]
struct Transaction;

#[linear]
impl Transaction {
    fn execute(&mut self, _sql: &str) -> Result<()> {
        Ok(())
    }

    fn rollback(self) {}
}

#[linear]
async fn order(payment: impl Future<Output = ()>) -> Result<()> {
    let mut tx = Transaction;
    tx.execute("UPDATE stock SET items = items - 1")?;
    payment.await;
    Ok(())
}

fn main() {
    let _ = order(async {});
}
