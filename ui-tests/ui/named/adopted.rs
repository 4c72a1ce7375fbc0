#![allow(unused)]

#[path = "../bank.rs"]
mod bank;
use bank::*;

mod other {
    pub struct Child;
    impl Child {
        pub fn wait(&mut self) {}
        pub fn kill(&mut self) {}
        pub fn id(&self) -> u32 {
            1
        }
    }
}

#[linear(finished_by(wait, kill))]
type Child = other::Child;

#[linear]
fn never_waited_for(child: Child) -> u32 {
    child.id()
}

#[linear]
fn in_a_vec(child: Child) {
    let all = vec![child];
}

#[linear]
fn boxed(tx: Tx) -> Box<dyn Send> {
    Box::new(tx)
}

#[linear]
fn boxed_at_once() -> Box<dyn Send> {
    Box::new(begin())
}

fn main() {}
