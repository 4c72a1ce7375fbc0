//! A transaction on tokio and SQLite that rolls back on an error or on cancellation, and whose
//! commit still cannot be forgotten.

use linear_core::linear;
use rusqlite::{Connection, Result};
use tokio::sync::Notify;

/// The fallback lets `?` and `.await` by. Reaching the end of a function with one is still an error.
#[linear(fallback = roll_back)]
struct Transaction<'db> {
    db: &'db Connection,
}

#[linear]
impl<'db> Transaction<'db> {
    fn begin(db: &'db Connection) -> Result<Self> {
        db.execute_batch("BEGIN")?;
        Ok(Self { db })
    }

    fn execute(&mut self, sql: &str) -> Result<()> {
        self.db.execute_batch(sql)
    }

    fn commit(mut self) -> Result<()> {
        self.execute("COMMIT")?; // If this fails, the fallback runs.
        self.dismantle();
        Ok(())
    }

    fn roll_back(&mut self) {
        if let Err(error) = self.db.execute_batch("ROLLBACK") {
            eprintln!("could not roll back: {error}");
        }
    }
}

/// Takes an item from the stock, for good once it is paid for.
#[linear]
async fn order(db: &Connection, payment: impl Future<Output = ()>) -> Result<()> {
    let mut tx = Transaction::begin(db)?;
    tx.execute("UPDATE stock SET items = items - 1")?;
    payment.await;
    tx.commit()
}

/// Cancels an order while it waits for its payment. Returns the stock as that order saw it.
#[linear]
async fn cancelled_order(db: &Connection) -> Result<u32> {
    let waiting = Notify::new();
    let never_paid = async {
        waiting.notify_one();
        std::future::pending().await
    };
    tokio::select! {
        outcome = order(db, never_paid) => outcome.and_then(|()| stock(db)),
        seen = async { waiting.notified().await; stock(db) } => seen,
    }
}

fn open_shop(items: u32) -> Result<Connection> {
    let db = Connection::open_in_memory()?;
    db.execute_batch("CREATE TABLE stock (items INTEGER CHECK (items >= 0))")?;
    db.execute("INSERT INTO stock VALUES (?1)", [items])?;
    Ok(db)
}

fn stock(db: &Connection) -> Result<u32> {
    db.query_row("SELECT items FROM stock", (), |row| row.get(0))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let db = open_shop(5)?;
    println!("while an order waits: {} in stock", cancelled_order(&db).await?);
    println!("once it is cancelled: {} in stock", stock(&db)?);
    order(&db, tokio::task::yield_now()).await?;
    println!("after a paid order:   {} in stock", stock(&db)?);
    Ok(())
}

#[tokio::test]
async fn cancellation_rolls_back_and_payment_commits() -> Result<()> {
    let db = open_shop(5)?;
    assert_eq!(cancelled_order(&db).await?, 4);
    assert_eq!((stock(&db)?, db.is_autocommit()), (5, true));
    order(&db, tokio::task::yield_now()).await?;
    assert_eq!((stock(&db)?, db.is_autocommit()), (4, true));
    Ok(())
}

#[test]
fn an_error_rolls_back() -> Result<()> {
    let db = open_shop(0)?;
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    assert!(runtime.block_on(order(&db, async {})).is_err());
    assert!(db.is_autocommit(), "the transaction is still open");
    main()
}
