// Declaring linear types, and taking them apart.

//# accept layout_is_unchanged
#[linear] #[repr(C)] struct Nonce { bytes: [u8; 12] }
#[linear] struct Token;
#[linear] struct Fd(std::num::NonZeroI32);
fn case() { assert_eq!((size_of::<Nonce>(), size_of::<Token>(), size_of::<Option<Fd>>()), (12, 0, 4)); }

//# accept destructuring_self
#[linear] struct Duplex { rx: Tx, tx: Tx, name: String }
#[linear] impl Duplex { fn split(self) -> (Tx, Tx) { let Self { rx, tx, name: _ } = self; (rx, tx) } }
#[linear] fn case() { let (a, b) = Duplex { rx: begin(), tx: begin(), name: "d".into() }.split(); a.commit(); b.commit() }

//# accept field_access_takes_self_apart
#[linear] struct Pending { socket: String, tries: u8 }
#[linear] struct Open { socket: String }
#[linear] impl Pending { fn handshake(self) -> Res<Open> { work()?; Ok(Open { socket: self.socket }) } }
#[linear] impl Open { fn close(self) { println!("{}", self.socket) } fn abandon(self) {} }
#[linear] fn case() -> Res {
    let open = Pending { socket: "s".into(), tries: 0 }.handshake()?;
    if flip() { open.close() } else { open.abandon() }
    Ok(())
}

//# accept ordinary_fields_drop_exactly_once
use std::rc::Rc;
#[linear] struct Three { a: Rc<()>, b: Rc<()>, c: Rc<()> }
#[linear] impl Three { fn first(self) -> Rc<()> { let Self { a, .. } = self; a } }
fn case() {
    let rc = Rc::new(());
    let kept = Three { a: rc.clone(), b: rc.clone(), c: rc.clone() }.first();
    assert_eq!(Rc::strong_count(&rc), 2);
}

//# accept enum_match
#[linear] enum Link { Waiting(Tx), Live { tx: Tx, peer: String }, Closed }
#[linear] impl Link {
    fn is_live(&self) -> bool { matches!(self, Self::Live { .. }) }
    fn close(self) { match self { Self::Waiting(tx) => tx.rollback(), Link::Live { tx, .. } => tx.commit(), Self::Closed => {} } }
}
#[linear] fn case() {
    let link = match pick() { 0 => Link::Closed, 1 => Link::Waiting(begin()), _ => Link::Live { tx: begin(), peer: "p".into() } };
    link.is_live();
    link.close()
}

//# accept dismantle_outside_an_impl
#[linear] struct Ticket { id: i32 }
#[linear] fn redeem(ticket: Ticket) -> i32 { let TicketParts { id } = ticket.dismantle(); id }
fn case() { assert_eq!(redeem(Ticket { id: 7 }), 7) }

//# accept generics_and_typestate
struct New; struct Ready;
#[linear] struct Conn<'a, S, const N: usize = 4> where S: Send { name: &'a str, buffer: [u8; N], state: S }
#[linear] impl<'a> Conn<'a, New> {
    fn ready(self) -> Conn<'a, Ready> { Conn { name: self.name, buffer: self.buffer, state: Ready } }
    fn close(self) {}
}
#[linear] impl Conn<'_, Ready> { fn close(self) {} }
#[linear] fn case() { let conn = Conn { name: "c", buffer: [0; 4], state: New }; let conn = conn.ready(); conn.close() }

//# accept derives_and_cfg_fields
#[derive(Debug, PartialEq)] #[linear] #[derive(Default, Hash)]
struct Job { id: u8, #[cfg(any())] gone: Missing, r#type: u8 }
#[linear] impl Job { fn done(self) {} #[cfg(any())] fn done(self) -> Missing {} }
#[linear] fn case() { let job = Job::default(); assert_eq!(format!("{job:?}"), "Job { id: 0, type: 0 }"); job.done() }

//# accept whole_module
#[linear] mod bank {
    use linear_core::linear;
    pub struct Ledger;
    impl Ledger { pub fn post(self) { let Self = self; let tx = prelude::begin(); tx.commit() } }
    #[linear] pub struct Permit(pub u8);
    impl Permit { pub fn spend(self) -> u8 { self.0 } }
}
#[linear] fn case() { bank::Ledger.post(); let permit = bank::Permit(1); permit.spend(); }

//# reject derive_clone errors=1
#[linear] #[derive(Clone)] struct Token; //~ cannot be `Clone`
fn case() {}

//# reject derive_copy_above errors=2
#[derive(Clone, Copy)] #[linear] struct Token; //~ conflicting implementations //~ has a destructor
fn case() {}

//# reject handwritten_clone errors=1
#[linear] struct Token<T>(T); //~ conflicting implementations
impl<T: Clone> Clone for Token<T> { fn clone(&self) -> Self { Token(self.0.clone()) } }
fn case() {}

//# reject destructor_loses_a_linear_field errors=1
#[linear] struct Outer { name: String, tx: Tx }
#[linear] impl Outer { fn name(self) -> String { self.name } } //~ `self`
fn case() {}

//# reject rest_pattern_hides_a_linear_field errors=1
#[linear] struct Outer { name: String, tx: Tx }
#[linear] impl Outer { fn name(self) -> String { let Self { name, .. } = self; name } } //~ a linear part
fn case() {}

//# reject arm_ignores_its_payload errors=1
#[linear] enum Link { Live(Tx), Closed }
#[linear] impl Link { fn close(self) { match self { Self::Live(_) => {}, Self::Closed => {} } } } //~ a linear part
fn case() {}

//# reject transition_loses_self_on_error errors=1
#[linear] struct Upload;
#[linear] impl Upload {
    fn next(self) -> Res<Self> {
        work()?; //~ self
        Ok(self)
    }
}
fn case() {}

//# reject module_checks_its_functions errors=1
#[linear] mod bank { pub fn post() { let tx = prelude::begin(); } } //~ `tx`
fn case() {}

//# reject union errors=1
#[linear] union Bits { a: u8 } //~ a union cannot be linear
fn case() {}

//# reject unknown_option errors=1
#[linear(fallbak = close)] struct Token; //~ unknown option `fallbak`
fn case() {}
