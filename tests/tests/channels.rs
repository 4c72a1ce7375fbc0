//! `oneshot` and `session`: across threads, with a peer that panics, and in an aborting build.

#[path = "channels/conversations.rs"]
mod conversations;

use conversations::Coin;
use linear_core::oneshot::{self, Disconnected, SendError};
use linear_core::session::{self, Branch, Chan, Choose, End, Offer, Recv};
use linear_core::{assert_linear, assert_not_linear};
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{fs, panic, path::Path, thread};

/// Has another thread panic while it holds `end`.
fn lose(end: impl Send + 'static) {
    let peer = thread::spawn(move || {
        let _held = end;
        panic!("the peer fails");
    });
    assert_eq!(peer.join().unwrap_err().downcast_ref(), Some(&"the peer fails"));
}

fn panic_message(run: impl FnOnce()) -> String {
    *panic::catch_unwind(panic::AssertUnwindSafe(run)).unwrap_err().downcast().unwrap()
}

#[test]
fn conversations_run_when_panics_unwind() {
    conversations::run_all();
}

#[test]
fn ends_are_linear_and_an_error_is_when_its_value_is() {
    assert_linear!(oneshot::Sender<u8>);
    assert_linear!(oneshot::Receiver<u8>);
    assert_linear!(Chan<End>);
    assert_linear!(Branch<End, End>);
    assert_linear!(SendError<Coin>);
    assert_not_linear!(SendError<u8>);
    assert_not_linear!(Disconnected);
}

#[test]
fn a_lost_sender_is_an_error() {
    let (sender, receiver) = oneshot::channel::<u8>();
    let peer = thread::spawn(move || receiver.recv());
    lose(sender);
    assert_eq!(peer.join().unwrap(), Err(Disconnected));
}

#[test]
fn a_lost_receiver_hands_the_value_back() {
    let (sender, receiver) = oneshot::channel();
    lose(receiver);
    let error = sender.send(Coin(3)).unwrap_err();
    assert_eq!(error.to_string(), "the other end of the channel was lost to a panic");
    assert_eq!(error.into_inner().spend(), 3);
}

/// Many times over, has `send` race a peer that unwinds with the other end. Each `Coin` must be handed back or
/// dropped by the peer: one that is dropped on this thread panics.
fn race<Ours, Theirs: Send>(make: fn() -> (Ours, Theirs), send: fn(Ours, (Coin, Arc<()>))) {
    const ROUNDS: usize = 5_000;
    let (count, turn) = (Arc::new(()), AtomicUsize::new(0));
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..ROUNDS).map(|_| make()).unzip();
    // The peer loses every end within one panic, which keeps each round short enough to meet the send.
    let meet = |round: usize| {
        turn.fetch_add(1, SeqCst);
        while turn.load(SeqCst) < 2 * (round + 1) {
            thread::yield_now();
        }
    };
    thread::scope(|scope| {
        let peer = scope.spawn(|| {
            let _held = OnDrop(Some(|| theirs.into_iter().enumerate().for_each(|(round, _lost)| meet(round))));
            panic::resume_unwind(Box::new(()));
        });
        let mut panics = 0;
        for (round, end) in ours.into_iter().enumerate() {
            let message = (Coin(1), Arc::clone(&count));
            meet(round);
            panics += usize::from(panic::catch_unwind(panic::AssertUnwindSafe(|| send(end, message))).is_err());
        }
        assert!(peer.join().is_err());
        assert_eq!(panics, 0, "the healthy side panicked");
    });
    assert_eq!(Arc::strong_count(&count), 1);
}

struct OnDrop<F: FnOnce()>(Option<F>);

impl<F: FnOnce()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0.take().unwrap()();
    }
}

#[test]
fn a_send_that_races_a_panic_is_handed_back_or_dropped_by_the_panic() {
    race(oneshot::channel, |sender, message| {
        if let Err(error) = sender.send(message) {
            assert_eq!(error.into_inner().0.spend(), 1);
        }
    });
    race(session::channel::<session::Send<_, End>>, |chan, message| match chan.send(message) {
        Ok(chan) => chan.close(),
        Err(error) => assert_eq!(error.into_inner().0.spend(), 1),
    });
}

#[test]
fn every_step_reports_a_lost_peer() {
    fn alone<P: session::Protocol + 'static>() -> Chan<P> {
        let (ours, theirs) = session::channel::<P>();
        lose(theirs);
        ours
    }
    assert_eq!(alone::<session::Send<Coin, End>>().send(Coin(4)).unwrap_err().into_inner().spend(), 4);
    assert_eq!(alone::<Recv<u8, End>>().recv().unwrap_err(), Disconnected);
    assert_eq!(alone::<Choose<End, End>>().left().unwrap_err(), Disconnected);
    assert_eq!(alone::<Choose<End, End>>().right().unwrap_err(), Disconnected);
    assert_eq!(alone::<Offer<End, End>>().offer().unwrap_err(), Disconnected);
}

#[test]
fn what_a_peer_sent_before_it_panicked_arrives() {
    let (ours, theirs) = session::channel::<Recv<Coin, Recv<u8, End>>>();
    lose(theirs.send(Coin(5)).unwrap());
    let (coin, ours) = ours.recv().unwrap();
    assert_eq!(coin.spend(), 5);
    assert_eq!(ours.recv().unwrap_err(), Disconnected);
}

#[test]
fn an_end_in_transit_to_a_lost_peer_leaves_no_one_waiting() {
    let (reply, answer) = oneshot::channel::<u8>();
    let (ours, theirs) = session::channel::<session::Send<_, Recv<u8, End>>>();
    let ours = ours.send(reply).unwrap();
    lose(theirs);
    assert_eq!(answer.recv(), Err(Disconnected));
    assert_eq!(ours.recv().unwrap_err(), Disconnected);
}

#[test]
fn unchecked_code_that_drops_an_end_panics_and_frees_the_peer() {
    let (ours, theirs) = session::channel::<Recv<u8, End>>();
    let message = panic_message(|| drop(theirs));
    assert!(message.contains("linear") && message.contains("Chan"), "{message}");
    assert_eq!(ours.recv().unwrap_err(), Disconnected);
}

#[test]
fn an_error_that_drops_a_linear_value_panics() {
    let (sender, receiver) = oneshot::channel();
    lose(receiver);
    let error = sender.send(Coin(1)).unwrap_err();
    let message = panic_message(|| assert_eq!(Disconnected::from(error), Disconnected));
    assert!(message.contains("linear") && message.contains("Coin"), "{message}");
}

#[test]
fn conversations_link_and_run_when_panics_abort() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("channels");
    let (program, core) = (package.join("tests/channels/aborting.rs"), package.join("../linear-core"));
    let manifest = format!(
        "package = {{ name = 'aborting', edition = '2024' }}
         bin = [{{ name = 'aborting', path = {program:?} }}]
         dependencies.linear-core.path = {core:?}
         features.lose-a-coin = []
         profile.dev.panic = 'abort'
         [workspace]"
    );
    fs::create_dir_all(&project).unwrap();
    fs::write(project.join("Cargo.toml"), manifest).unwrap();
    fs::copy(package.join("../Cargo.lock"), project.join("Cargo.lock")).unwrap();

    for profile in ["profile.dev.opt-level=0", "profile.dev.opt-level=3"] {
        let run = |arguments: &[&str]| {
            let output = Command::new(env!("CARGO"))
                .args(["run", "--quiet", "--offline", "--target-dir=target", "--config", profile])
                .args(arguments)
                .current_dir(&project)
                .output()
                .unwrap();
            let text = |bytes| String::from_utf8(bytes).unwrap();
            (output.status.success(), text(output.stdout).trim() == "finished", text(output.stderr))
        };
        let (success, finished, errors) = run(&[]);
        assert!(success && finished, "{profile}: {errors}");

        let (success, finished, errors) = run(&["lose-an-end"]);
        assert!(!success && finished && errors.contains("linear") && errors.contains("Sender"), "{profile}: {errors}");

        // The link symbol is in force, and still guards a value that has left the channel.
        let (success, finished, errors) = run(&["--features=lose-a-coin"]);
        assert!(!success && !finished && errors.contains("linking") && errors.contains("Coin"), "{profile}: {errors}");
    }
}
