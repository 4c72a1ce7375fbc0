//! A bank transfer on SQLite, behind a transaction that must be committed or rolled back.
//!
//! Run it with `cargo run --example transaction`. Then delete the line `tx.commit()?;`, and
//! `cargo check --example transaction` shows where the transaction is lost.

use linear_core::linear;
use rusqlite::{Connection, Params, Result};

#[linear]
struct Transaction<'db> {
    db: &'db mut Connection,
}

#[linear]
impl<'db> Transaction<'db> {
    fn begin(db: &'db mut Connection) -> Result<Self> {
        db.execute_batch("BEGIN")?;
        Ok(Self { db })
    }

    fn execute(&mut self, sql: &str, params: impl Params) -> Result<usize> {
        self.db.execute(sql, params)
    }

    fn commit(self) -> Result<()> {
        // SQLite leaves the transaction open when a commit fails.
        self.db.execute_batch("COMMIT").inspect_err(|_| drop(self.db.execute_batch("ROLLBACK")))
    }

    fn rollback(self) -> Result<()> {
        self.db.execute_batch("ROLLBACK")
    }
}

#[linear]
fn transfer(db: &mut Connection, from: &str, to: &str, amount: u32) -> Result<()> {
    let mut tx = Transaction::begin(db)?;
    // A `?` here would lose `tx`, and does not compile.
    if let Err(error) = move_money(&mut tx, from, to, amount) {
        tx.rollback()?;
        return Err(error);
    }
    tx.commit()?;
    Ok(())
}

/// Only borrows the transaction, so it is free to use `?`.
fn move_money(tx: &mut Transaction, from: &str, to: &str, amount: u32) -> Result<()> {
    for (name, change) in [(to, i64::from(amount)), (from, -i64::from(amount))] {
        if tx.execute("UPDATE accounts SET balance = balance + ?2 WHERE name = ?1", (name, change))? == 0 {
            return Err(rusqlite::Error::QueryReturnedNoRows);
        }
    }
    Ok(())
}

fn open_bank() -> Result<Connection> {
    let db = Connection::open_in_memory()?;
    db.execute_batch(
        "CREATE TABLE accounts (name TEXT PRIMARY KEY, balance INTEGER CHECK (balance >= 0));
         INSERT INTO accounts VALUES ('alice', 100), ('bob', 0);",
    )?;
    Ok(db)
}

fn balances(db: &Connection) -> Result<Vec<i64>> {
    db.prepare("SELECT balance FROM accounts ORDER BY name")?.query_map((), |row| row.get(0))?.collect()
}

fn main() -> Result<()> {
    let mut db = open_bank()?;
    for amount in [30, 500] {
        match transfer(&mut db, "alice", "bob", amount) {
            Ok(()) => println!("alice pays bob {amount}: committed"),
            Err(error) => println!("alice pays bob {amount}: rolled back ({error})"),
        }
        println!("  balances: {:?}", balances(&db)?);
    }
    Ok(())
}

#[test]
fn a_transfer_is_committed() -> Result<()> {
    let mut db = open_bank()?;
    transfer(&mut db, "alice", "bob", 30)?;
    assert_eq!(balances(&db)?, [70, 30]);
    assert!(db.is_autocommit(), "the transaction is still open");
    main()
}

#[test]
fn a_failed_debit_takes_the_credit_back() -> Result<()> {
    let mut db = open_bank()?;
    for (from, amount) in [("alice", 500), ("nobody", 1)] {
        assert!(transfer(&mut db, from, "bob", amount).is_err());
        assert_eq!(balances(&db)?, [100, 0]);
        assert!(db.is_autocommit(), "the transaction is still open");
    }
    Ok(())
}
