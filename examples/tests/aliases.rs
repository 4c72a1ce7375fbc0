//! One alias makes another crate's type must-finish, wherever checked code meets it.

mod common;
#[cfg(mistakes)]
#[path = "aliases/mistakes.rs"]
mod mistakes;

use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use linear_core::linear;
use sqlx::{Connection as _, SqliteConnection};
use std::io::{self, BufWriter, Read, Write};
use std::process::{Command, Stdio};

#[linear(consumed_by(commit, rollback), allow(error))]
type Transaction<'c> = rusqlite::Transaction<'c>;

#[linear(consumed_by(commit, rollback), allow(error, cancel))]
type AsyncTransaction<'c, DB: sqlx::Database> = sqlx::Transaction<'c, DB>;

#[linear(consumed_by(flush, into_inner), allow(error))]
type Buffered<W: Write> = BufWriter<W>;

#[linear(finished_by(wait, wait_with_output), allow(error))]
type Child = std::process::Child;

#[linear(consumed_by(finish), finished_by(try_finish), allow(error))]
type Encoder<W: Write> = GzEncoder<W>;

/// Puts a value in a field.
#[linear(inherit)]
struct Named<T> {
    name: &'static str,
    value: T,
}

const SCHEMA: &str = "CREATE TABLE names (name TEXT)";
const INSERT: &str = "INSERT INTO names VALUES (?1)";
const COUNT: &str = "SELECT count(*) FROM names";

/// Lists this program's tests.
fn spawn() -> io::Result<Child> {
    Command::new(std::env::current_exe()?).arg("--list").stdout(Stdio::null()).spawn()
}

#[linear]
mod fixed {
    use super::*;

    #[test]
    fn rusqlite_commits() -> rusqlite::Result<()> {
        let mut db = rusqlite::Connection::open_in_memory()?;
        db.execute_batch(SCHEMA)?;

        let tx = db.transaction()?;
        tx.execute(INSERT, ["alone"])?;
        tx.commit()?;

        let named = Named { name: "field", value: db.unchecked_transaction()? };
        named.value.execute(INSERT, [named.name])?;
        named.value.commit()?;

        let all = vec![db.unchecked_transaction()?];
        for tx in all {
            tx.execute(INSERT, ["vec"])?;
            Transaction::commit(tx)?;
        }
        assert_eq!(db.query_row(COUNT, (), |row| row.get(0)), Ok(3));
        Ok(())
    }

    async fn insert(db: &mut SqliteConnection) -> sqlx::Result<()> {
        let mut tx = db.begin().await?;
        sqlx::query(INSERT).bind("alone").execute(&mut *tx).await?;
        tx.commit().await?;

        {
            let mut named = Named { name: "field", value: db.begin().await? };
            sqlx::query(INSERT).bind(named.name).execute(&mut *named.value).await?;
            named.value.commit().await?;
        }

        let all = vec![db.begin().await?];
        for mut tx in all {
            sqlx::query(INSERT).bind("vec").execute(&mut *tx).await?;
            tx.commit().await?;
        }
        Ok(())
    }

    #[tokio::test]
    async fn sqlx_commits() -> sqlx::Result<()> {
        let mut db = SqliteConnection::connect("sqlite::memory:").await?;
        sqlx::query(SCHEMA).execute(&mut db).await?;
        insert(&mut db).await?;
        assert_eq!(sqlx::query_scalar::<_, u8>(COUNT).fetch_one(&mut db).await?, 3);
        Ok(())
    }

    fn write_each_way(sink: &mut [u8]) -> io::Result<()> {
        let (first, rest) = sink.split_at_mut(1);
        let (second, third) = rest.split_at_mut(1);

        let mut out = BufWriter::new(first);
        write!(out, "a")?;
        out.flush()?;

        let mut named = Named { name: "b", value: BufWriter::new(second) };
        write!(named.value, "{}", named.name)?;
        named.value.flush()?;

        let all = vec![BufWriter::new(third)];
        for mut out in all {
            out.write_all(b"c")?;
            Write::flush(&mut out)?;
        }
        Ok(())
    }

    #[test]
    fn a_writer_reports_the_error_that_its_drop_would_hide() -> io::Result<()> {
        let mut sink = [0; 3];
        write_each_way(&mut sink)?;
        assert_eq!(&sink, b"abc");
        assert_eq!(write_each_way(&mut sink[..2]).unwrap_err().kind(), io::ErrorKind::WriteZero);
        Ok(())
    }

    #[test]
    fn children_are_waited_for() -> io::Result<()> {
        let mut child = spawn()?;
        assert!(child.wait()?.success());
        assert_ne!(child.id(), 0);

        let mut named = Named { name: "field", value: spawn()? };
        assert!(named.value.wait()?.success(), "{}", named.name);

        let all = vec![spawn()?, spawn()?];
        for child in all {
            assert!(child.wait_with_output()?.status.success());
        }
        Ok(())
    }

    fn decode(bytes: &[u8]) -> io::Result<String> {
        let mut text = String::new();
        GzDecoder::new(bytes).read_to_string(&mut text)?;
        Ok(text)
    }

    #[test]
    fn encoders_write_their_trailers() -> io::Result<()> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(b"alone")?;
        encoder.try_finish()?;
        assert_eq!(decode(encoder.get_ref())?, "alone");

        let mut named = Named { name: "field", value: GzEncoder::new(Vec::new(), Compression::fast()) };
        named.value.write_all(named.name.as_bytes())?;
        assert_eq!(decode(&named.value.finish()?)?, "field");

        let all = vec![GzEncoder::new(Vec::new(), Compression::fast())];
        for mut encoder in all {
            encoder.write_all(b"vec")?;
            assert_eq!(decode(&encoder.finish()?)?, "vec");
        }
        Ok(())
    }
}

#[test]
fn each_mistake_gets_one_error_on_its_line() {
    common::assert_each_mistake_is_refused("aliases");
}
