// A nonce is drawn for a message that is then skipped, so the two sides fall out of step.
use linear_core::linear;

#[linear]
struct Nonce(usize);

#[linear]
impl Nonce {
    fn seal(self, message: &str) {
        println!("{} {message}", self.0);
    }
}

#[linear]
fn main() {
    for (count, message) in ["ping", ""].into_iter().enumerate() {
        let nonce = Nonce(count);
        if message.is_empty() {
            continue;
        }
        nonce.seal(message);
    }
}
