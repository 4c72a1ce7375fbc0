//! `#[linear]` bindings make other crates' types must-finish, with no wrapper.

mod common;
#[cfg(mistakes)]
#[path = "foreign/mistakes.rs"]
mod mistakes;

use linear_core::linear;
use sqlx::{Connection as _, SqliteConnection};
use std::io::{self, BufWriter, Write};

const SCHEMA: &str = "CREATE TABLE numbers (n INTEGER UNIQUE)";
const INSERT: &str = "INSERT INTO numbers VALUES (?1)";
const COUNT: &str = "SELECT count(*) FROM numbers";

#[linear]
fn rusqlite_insert(db: &mut rusqlite::Connection, numbers: &[u8], dry_run: bool) -> rusqlite::Result<()> {
    #[linear(consumed_by(commit, rollback), allow(error))]
    let tx = db.transaction()?;
    for number in numbers {
        tx.execute(INSERT, [number])?;
    }
    if dry_run { tx.rollback() } else { rusqlite_finish(tx) }
}

#[linear]
fn rusqlite_finish(#[linear(consumed_by(commit))] tx: rusqlite::Transaction) -> rusqlite::Result<()> {
    tx.commit()
}

#[test]
fn rusqlite_commits_or_rolls_back() -> rusqlite::Result<()> {
    let mut db = rusqlite::Connection::open_in_memory()?;
    db.execute_batch(SCHEMA)?;
    rusqlite_insert(&mut db, &[1, 2], false)?;
    rusqlite_insert(&mut db, &[3], true)?;
    assert!(rusqlite_insert(&mut db, &[4, 1], false).is_err());
    assert_eq!(db.query_row(COUNT, (), |row| row.get(0)), Ok(2));
    Ok(())
}

#[linear]
async fn sqlx_insert(
    db: &mut SqliteConnection,
    numbers: &[u8],
    approval: impl Future<Output = bool>,
) -> sqlx::Result<()> {
    #[linear(consumed_by(commit, rollback), allow(error, cancel))]
    let mut tx = db.begin().await?;
    for number in numbers {
        sqlx::query(INSERT).bind(number).execute(&mut *tx).await?;
    }
    if approval.await { tx.commit().await } else { tx.rollback().await }
}

#[tokio::test]
async fn sqlx_commits_or_rolls_back() -> sqlx::Result<()> {
    let mut db = SqliteConnection::connect("sqlite::memory:").await?;
    sqlx::query(SCHEMA).execute(&mut db).await?;
    sqlx_insert(&mut db, &[1, 2], async { true }).await?;
    sqlx_insert(&mut db, &[3], async { false }).await?;
    assert!(sqlx_insert(&mut db, &[4, 1], async { true }).await.is_err());

    let inserted = tokio::sync::Notify::new();
    let never_approved = async {
        inserted.notify_one();
        std::future::pending().await
    };
    tokio::select! {
        outcome = sqlx_insert(&mut db, &[5], never_approved) => panic!("not cancelled: {outcome:?}"),
        () = inserted.notified() => {}
    }
    assert_eq!(sqlx::query_scalar::<_, u8>(COUNT).fetch_one(&mut db).await?, 2);
    Ok(())
}

#[linear]
fn write_line(sink: &mut [u8], text: &str) -> io::Result<()> {
    #[linear(consumed_by(into_inner), allow(error))]
    let mut out = BufWriter::new(sink);
    writeln!(out, "{text}")?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?;
    Ok(())
}

/// A consumer need not take `self`: it only has to be the last use.
#[linear]
fn write_and_flush(sink: &mut [u8], text: &str) -> io::Result<()> {
    #[linear(consumed_by(flush), allow(error))]
    let mut out = BufWriter::new(sink);
    out.write_all(text.as_bytes())?;
    out.flush()
}

#[test]
fn buf_writer_reports_the_error_that_its_drop_would_hide() -> io::Result<()> {
    let mut sink = [0; 3];
    write_line(&mut sink, "ok")?;
    assert_eq!(&sink, b"ok\n");
    assert_eq!(write_line(&mut sink, "too long").unwrap_err().kind(), io::ErrorKind::WriteZero);
    assert_eq!(write_and_flush(&mut sink, "too long").unwrap_err().kind(), io::ErrorKind::WriteZero);
    Ok(())
}

#[test]
fn each_mistake_gets_one_error_on_its_line() {
    common::assert_each_mistake_is_refused("foreign");
}
