//! A capability that can be narrowed and never widened, and that must be handed back.

use linear_core::linear;
use store::{Access, ReadWrite, Store};

/// Only this module can make an `Access`, or end one.
mod store {
    use linear_core::linear;
    use std::collections::BTreeMap;
    use std::marker::PhantomData;

    pub struct ReadWrite;
    pub struct ReadOnly;

    /// The right to use the keys that start with `prefix`.
    #[linear]
    pub struct Access<Rights> {
        prefix: String,
        rights: PhantomData<Rights>,
    }

    #[linear]
    impl<Rights> Access<Rights> {
        pub fn within(self, folder: &str) -> Self {
            Self { prefix: format!("{}{folder}/", self.prefix), rights: PhantomData }
        }

        pub fn read_only(self) -> Access<ReadOnly> {
            Access { prefix: self.prefix, rights: PhantomData }
        }
    }

    /// Grants one `Access` at a time, so a lost one would lock everybody out.
    #[derive(Default)]
    pub struct Store {
        entries: BTreeMap<String, u32>,
        granted: bool,
    }

    #[linear(check)]
    impl Store {
        pub fn grant(&mut self) -> Option<Access<ReadWrite>> {
            let free = !std::mem::replace(&mut self.granted, true);
            free.then(|| Access { prefix: String::new(), rights: PhantomData })
        }

        pub fn surrender<Rights>(&mut self, access: Access<Rights>) {
            access.dismantle();
            self.granted = false;
        }

        pub fn get<Rights>(&self, access: &Access<Rights>, key: &str) -> Option<u32> {
            self.entries.get(&format!("{}{key}", access.prefix)).copied()
        }

        pub fn set(&mut self, access: &Access<ReadWrite>, key: &str, value: u32) {
            self.entries.insert(format!("{}{key}", access.prefix), value);
        }
    }
}

/// Returns what a guest can see of the keys `visits` and `pin`.
#[linear]
fn publish(store: &mut Store, root: Access<ReadWrite>) -> [Option<u32>; 2] {
    store.set(&root, "pin", 1234);
    let public = root.within("public");
    store.set(&public, "visits", 7);
    let guest = public.read_only(); // `store.set(&guest, ..)` is a type error.
    let seen = [store.get(&guest, "visits"), store.get(&guest, "pin")];
    store.surrender(guest);
    seen
}

#[linear]
fn main() {
    let mut store = Store::default();
    let root = store.grant().expect("a new store is free");
    let [visits, pin] = publish(&mut store, root);
    println!("a guest sees visits = {visits:?}, pin = {pin:?}");
}

#[test]
fn a_guest_sees_one_folder_and_frees_the_store() {
    let mut store = Store::default();
    let root = store.grant().unwrap();
    assert!(store.grant().is_none());
    assert_eq!(publish(&mut store, root), [Some(7), None]);
    let root = store.grant().expect("the access was handed back");
    assert_eq!(store.get(&root, "pin"), Some(1234));
    store.surrender(root);
    main();
}
