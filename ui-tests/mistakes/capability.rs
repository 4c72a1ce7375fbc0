// The narrowed capability is used, and never handed back.
use linear_core::linear;

struct ReadWrite;
struct ReadOnly;

#[linear]
struct Access<Rights>(Rights);

#[linear]
impl Access<ReadWrite> {
    fn read_only(self) -> Access<ReadOnly> {
        Access(ReadOnly)
    }
}

fn get(_access: &Access<ReadOnly>, _key: &str) {}

#[linear]
fn main() {
    let root = Access(ReadWrite);
    let guest = root.read_only();
    get(&guest, "visits");
}
