// The first block leaks when the second allocation fails.
use linear_core::linear;

#[linear]
struct Block;

#[linear]
impl Block {
    fn copy_of(_bytes: &[u8]) -> Option<Self> {
        Some(Self)
    }

    fn free(self) {}
}

#[linear]
fn compare() -> Option<()> {
    let first = Block::copy_of(b"linear")?;
    let second = Block::copy_of(b"nailer")?;
    first.free();
    second.free();
    Some(())
}

fn main() {
    compare();
}
