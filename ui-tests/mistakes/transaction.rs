// A `?` between begin and commit leaves the transaction open.
use linear_core::linear;
use std::io::Result;

#[linear]
struct Transaction;

#[linear]
impl Transaction {
    fn execute(&mut self, _sql: &str) -> Result<()> {
        Ok(())
    }

    fn commit(self) -> Result<()> {
        Ok(())
    }
}

#[linear]
fn transfer(mut tx: Transaction) -> Result<()> {
    tx.execute("UPDATE accounts SET balance = balance - 30")?;
    tx.commit()
}

fn main() -> Result<()> {
    transfer(Transaction)
}
