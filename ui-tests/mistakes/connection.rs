// The writing half is never finished, so the reading half would wait for ever.
use linear_core::linear;

#[linear]
struct Connection;

#[linear]
struct Reader;

#[linear]
struct Writer;

#[linear]
impl Connection {
    fn split(self) -> (Reader, Writer) {
        (Reader, Writer)
    }
}

#[linear]
impl Reader {
    fn read_all(self) {}
}

#[linear]
fn main() {
    let (reader, _) = Connection.split();
    reader.read_all();
}
