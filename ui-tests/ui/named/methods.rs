#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

#[linear]
struct Upload {
    name: String,
    tx: Tx,
}

#[linear]
impl Upload {
    fn flush(&mut self) {}

    fn uses_self_whole(mut self) {
        self.flush();
    }

    fn leaves_a_field(self) -> String {
        self.name
    }

    fn skips_a_field(self) -> String {
        let Self { name, .. } = self;
        name
    }

    fn fails_halfway(self) -> Result<Self, Error> {
        code()?;
        Ok(self)
    }
}

fn main() {}
