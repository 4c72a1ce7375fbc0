#![allow(unused)]

use linear_core::linear;

trait Pay<T> {
    fn pay(self, amount: T);
}

#[linear]
struct Bill;

#[linear]
impl Pay<u8> for Bill {
    fn pay(self, amount: u8) {}
}

#[linear]
impl Pay<String> for Bill {
    fn pay(self, amount: String) {}
}

#[linear]
fn settle(bill: Bill) {
    bill.pay(1_u8)
}

fn main() {}
