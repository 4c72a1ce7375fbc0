//! Each marked line must get an error with the text after the mark.

#[linear_core::linear]
mod refused {
    use crate::*;

    async fn pay(mut tx: Transaction<'static>, gate: Gate) -> sqlx::Result<()> {
        sqlx::query(INSERT).execute(&mut *tx).await?; //~ cancelled
        gate.pass().await;
        tx.commit().await
    }

    async fn loses_a_select(tx: Transaction<'static>) -> sqlx::Result<()> {
        tokio::select! {
            () = async {} => Ok(()),
            outcome = tx.commit() => outcome, //~ cut short
        }
    }

    async fn meets_a_timeout(tx: Transaction<'static>) -> sqlx::Result<()> {
        tokio::time::timeout(Duration::ZERO, tx.commit()).await.unwrap_or(Ok(())) //~ timeout
    }

    fn is_aborted(mut tx: Transaction<'static>) {
        let task = tokio::spawn(async move {
            sqlx::query(INSERT).execute(&mut *tx).await?; //~ cancelled
            tx.commit().await
        });
        task.abort();
    }
}
