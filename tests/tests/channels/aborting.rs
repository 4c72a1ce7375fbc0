//! The program that `channels.rs` builds with `panic = "abort"`.

mod conversations;

const _: () = assert!(cfg!(panic = "abort"));

fn main() {
    conversations::run_all();
    println!("finished");
    if std::env::args().any(|argument| argument == "lose-an-end") {
        drop(linear_core::oneshot::channel::<conversations::Coin>());
    }
    #[cfg(feature = "lose-a-coin")]
    {
        let (sender, receiver) = linear_core::oneshot::channel();
        sender.send(conversations::Coin(1)).unwrap();
        drop(receiver.recv());
    }
}
