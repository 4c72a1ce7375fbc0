//! On tokio and sqlx, a transaction under `uncancellable` is committed exactly once, however its caller is cancelled.

mod common;
#[cfg(mistakes)]
#[path = "commits/mistakes.rs"]
mod mistakes;

use linear_core::{future::uncancellable, linear};
use sqlx::sqlite::{Sqlite, SqlitePool, SqlitePoolOptions};
use std::time::Duration;
use tokio::sync::oneshot;

#[linear(consumed_by(commit, rollback), allow(error))]
type Transaction<'c> = sqlx::Transaction<'c, Sqlite>;

const INSERT: &str = "INSERT INTO payments VALUES (1)";

/// Stops a payment between its insert and its commit, so that the test decides when it is cancelled.
struct Gate {
    inserted: oneshot::Sender<()>,
    resume: oneshot::Receiver<()>,
}

impl Gate {
    async fn pass(self) {
        let _ = self.inserted.send(());
        self.resume.await.expect("the test resumes the payment");
    }
}

#[linear]
async fn pay(mut tx: Transaction<'static>, gate: Gate) -> sqlx::Result<()> {
    let payment = uncancellable(
        async move {
            sqlx::query(INSERT).execute(&mut *tx).await?;
            gate.pass().await;
            tx.commit().await
        },
        tokio::spawn,
    );
    payment.await
}

/// The same steps, as the checker would refuse them.
async fn pay_unchecked(mut tx: Transaction<'static>, gate: Gate) -> sqlx::Result<()> {
    sqlx::query(INSERT).execute(&mut *tx).await?;
    gate.pass().await;
    tx.commit().await
}

#[derive(Clone, Copy)]
enum Cancel {
    Select,
    Timeout,
    Abort,
}

/// Cancels a payment after its insert, and counts the rows once it has let go of the database.
async fn rows_after<F>(cancel: Cancel, payment: fn(Transaction<'static>, Gate) -> F) -> sqlx::Result<u8>
where
    F: Future<Output = sqlx::Result<()>> + Send + 'static,
{
    // With one connection, the count waits for the transaction to end.
    let pool: SqlitePool = SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await?;
    sqlx::query("CREATE TABLE payments (amount INTEGER)").execute(&pool).await?;
    let ((inserted, has_inserted), (resumer, resume)) = (oneshot::channel(), oneshot::channel());
    let mut payment = Box::pin(payment(pool.begin().await?, Gate { inserted, resume }));
    match cancel {
        Cancel::Select => tokio::select! {
            outcome = payment => panic!("not cancelled: {outcome:?}"),
            _ = has_inserted => {}
        },
        Cancel::Timeout => {
            tokio::select! {
                outcome = &mut payment => panic!("not stopped: {outcome:?}"),
                _ = has_inserted => {}
            }
            tokio::time::timeout(Duration::from_millis(1), payment).await.expect_err("the gate is shut");
        }
        Cancel::Abort => {
            let task = tokio::spawn(payment);
            has_inserted.await.expect("the payment starts");
            task.abort();
            assert!(task.await.is_err_and(|error| error.is_cancelled()));
        }
    }
    let _ = resumer.send(());
    sqlx::query_scalar("SELECT count(*) FROM payments").fetch_one(&pool).await
}

async fn assert_only_uncancellable_commits(cancel: Cancel) -> sqlx::Result<()> {
    assert_eq!(rows_after(cancel, pay).await?, 1);
    assert_eq!(rows_after(cancel, pay_unchecked).await?, 0);
    Ok(())
}

#[tokio::test]
async fn a_commit_that_loses_a_select() -> sqlx::Result<()> {
    assert_only_uncancellable_commits(Cancel::Select).await
}

#[tokio::test]
async fn a_commit_that_meets_a_timeout() -> sqlx::Result<()> {
    assert_only_uncancellable_commits(Cancel::Timeout).await
}

#[tokio::test]
async fn a_commit_whose_task_is_aborted() -> sqlx::Result<()> {
    assert_only_uncancellable_commits(Cancel::Abort).await
}

/// What `commits/mistakes.rs` does, with `uncancellable` around each commit.
#[linear]
async fn commit_in_place(pool: &SqlitePool, cancel: Cancel) -> sqlx::Result<()> {
    let tx = pool.begin().await?;
    let commit = uncancellable(async move { insert_and_commit(tx).await }, tokio::spawn);
    match cancel {
        Cancel::Select => tokio::select! {
            biased;
            () = async {} => {}
            outcome = commit => outcome?,
        },
        Cancel::Timeout => tokio::time::timeout(Duration::ZERO, commit).await.unwrap_or(Ok(()))?,
        Cancel::Abort => tokio::spawn(commit).abort(),
    }
    Ok(())
}

#[linear(allow(cancel))]
async fn insert_and_commit(mut tx: Transaction<'static>) -> sqlx::Result<()> {
    sqlx::query(INSERT).execute(&mut *tx).await?;
    tx.commit().await
}

#[tokio::test]
async fn a_commit_that_is_cancelled_at_once() -> sqlx::Result<()> {
    let pool = SqlitePoolOptions::new().max_connections(1).connect("sqlite::memory:").await?;
    sqlx::query("CREATE TABLE payments (amount INTEGER)").execute(&pool).await?;
    for (rows, cancel) in (1..).zip([Cancel::Select, Cancel::Timeout, Cancel::Abort]) {
        commit_in_place(&pool, cancel).await?;
        assert_eq!(sqlx::query_scalar::<_, u8>("SELECT count(*) FROM payments").fetch_one(&pool).await?, rows);
    }
    Ok(())
}

#[test]
fn each_mistake_gets_one_error_on_its_line() {
    common::assert_each_mistake_is_refused("commits");
}
