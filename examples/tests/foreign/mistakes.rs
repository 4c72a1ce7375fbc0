//! Each marked line must get an error with the text after the mark.

#[linear_core::linear]
mod refused {
    use crate::*;

    fn rusqlite_commit_is_forgotten(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        #[linear(consumed_by(commit, rollback), allow(error))]
        let tx = db.transaction()?; //~ `tx`
        tx.execute(INSERT, [1])?;
        Ok(())
    }

    fn rusqlite_returns_early(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        #[linear(consumed_by(commit, rollback), allow(error))]
        let tx = db.transaction()?;
        if tx.execute(INSERT, [1])? == 1 {
            return Ok(()); //~ `tx`
        }
        tx.commit()
    }

    fn rusqlite_error_is_not_allowed(#[linear(consumed_by(commit))] tx: rusqlite::Transaction) -> rusqlite::Result<()> {
        tx.execute(INSERT, [1])?; //~ `tx`
        tx.commit()
    }

    fn rusqlite_finish_is_no_consumer(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        #[linear(consumed_by(commit, rollback), allow(error))]
        let tx = db.transaction()?; //~ `tx`
        tx.finish()
    }

    async fn sqlx_commit_is_forgotten(db: &mut SqliteConnection) -> sqlx::Result<()> {
        #[linear(consumed_by(commit, rollback), allow(error, cancel))]
        let mut tx = db.begin().await?; //~ `tx`
        sqlx::query(INSERT).bind(1).execute(&mut *tx).await?;
        Ok(())
    }

    async fn sqlx_cancellation_is_not_allowed(db: &mut SqliteConnection) -> sqlx::Result<()> {
        #[linear(consumed_by(commit, rollback), allow(error))]
        let mut tx = db.begin().await?;
        sqlx::query(INSERT).bind(1).execute(&mut *tx).await?; //~ `tx`
        tx.commit().await
    }

    fn buf_writer_is_left_to_its_drop(sink: &mut [u8]) -> io::Result<()> {
        #[linear(consumed_by(into_inner), allow(error))]
        let mut out = BufWriter::new(sink); //~ `out`
        writeln!(out, "lost")?;
        Ok(())
    }

    fn buf_writer_is_written_after_its_flush(sink: &mut [u8]) -> io::Result<()> {
        #[linear(consumed_by(flush), allow(error))]
        let mut out = BufWriter::new(sink);
        out.flush()?;
        out.write_all(b"lost") //~ `out`
    }
}
