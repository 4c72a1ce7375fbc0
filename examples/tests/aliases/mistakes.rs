//! Each marked line must get an error with the text after the mark.

#[linear_core::linear]
mod refused {
    use crate::*;

    fn rusqlite_alone(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        let value = db.transaction()?; //~ `value`
        value.execute(INSERT, ["lost"])?;
        Ok(())
    }

    fn rusqlite_in_a_field(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        let named = Named { name: "field", value: db.transaction()? };
        named.value.execute(INSERT, ["lost"])?; //~ `named`
        Ok(())
    }

    fn rusqlite_in_a_vec(db: &mut rusqlite::Connection) -> rusqlite::Result<()> {
        let all = vec![db.transaction()?]; //~ `all`
        all[0].execute(INSERT, ["lost"])?;
        Ok(())
    }

    async fn sqlx_alone(db: &mut SqliteConnection) -> sqlx::Result<()> {
        let mut value = db.begin().await?; //~ `value`
        sqlx::query(INSERT).execute(&mut *value).await?;
        Ok(())
    }

    async fn sqlx_in_a_field(db: &mut SqliteConnection) -> sqlx::Result<()> {
        let mut named = Named { name: "field", value: db.begin().await? }; //~ `named`
        sqlx::query(INSERT).execute(&mut *named.value).await?;
        Ok(())
    }

    async fn sqlx_in_a_vec(db: &mut SqliteConnection) -> sqlx::Result<()> {
        let mut all = vec![db.begin().await?]; //~ `all`
        sqlx::query(INSERT).execute(&mut *all[0]).await?;
        Ok(())
    }

    fn writer_alone(sink: &mut [u8]) -> io::Result<()> {
        let mut value = BufWriter::new(sink); //~ `value`
        value.write_all(b"lost")?;
        Ok(())
    }

    fn writer_in_a_field(sink: &mut [u8]) -> io::Result<()> {
        let mut named = Named { name: "field", value: BufWriter::new(sink) };
        named.value.write_all(b"lost")?; //~ `named`
        Ok(())
    }

    fn writer_in_a_vec(sink: &mut [u8]) -> io::Result<()> {
        let mut all = vec![BufWriter::new(sink)]; //~ `all`
        all[0].write_all(b"lost")?;
        Ok(())
    }

    fn child_alone() -> io::Result<()> {
        let mut value = spawn()?; //~ `value`
        value.kill()?;
        Ok(())
    }

    fn child_in_a_field() -> io::Result<()> {
        let mut named = Named { name: "field", value: spawn()? };
        named.value.kill()?; //~ `named`
        Ok(())
    }

    fn child_in_a_vec() -> io::Result<()> {
        let mut all = vec![spawn()?]; //~ `all`
        all[0].kill()?;
        Ok(())
    }

    fn encoder_alone(sink: &mut [u8]) -> io::Result<()> {
        let mut value = GzEncoder::new(sink, Compression::fast()); //~ `value`
        value.write_all(b"lost")?;
        Ok(())
    }

    fn encoder_in_a_field(sink: &mut [u8]) -> io::Result<()> {
        let mut named = Named { name: "field", value: GzEncoder::new(sink, Compression::fast()) };
        named.value.write_all(b"lost")?; //~ `named`
        Ok(())
    }

    fn encoder_in_a_vec(sink: &mut [u8]) -> io::Result<()> {
        let mut all = vec![GzEncoder::new(sink, Compression::fast())]; //~ `all`
        all[0].write_all(b"lost")?;
        Ok(())
    }
}
