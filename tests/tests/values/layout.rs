//! The attribute changes no size, alignment, niche, variance or auto trait.

use linear_core::{Affine, Linear, MustConsume, Unchecked, affine, assert_linear, assert_not_linear, linear};
use static_assertions::{assert_eq_align, assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{cell::Cell, marker::PhantomPinned, num::NonZeroU32, pin::Pin, rc::Rc};

#[linear]
struct Unit;

#[linear]
struct Niche(NonZeroU32);

#[linear]
struct Wrapper<T>(T);

#[linear]
#[repr(C)]
struct Padded {
    small: u8,
    large: u64,
    last: u8,
}

#[linear]
#[repr(C, packed)]
struct Packed(u8, u64);

#[linear]
#[repr(align(64))]
struct Aligned(u8);

#[linear]
#[repr(u16)]
enum Code {
    Low = 3,
    High(u16) = 300,
}

#[linear(fallback = end)]
struct WithFallback(Box<u8>);

#[linear]
impl WithFallback {
    fn end(self) {}
}

#[linear(inherit)]
struct Inherits<T>(T);

#[affine]
struct Once(u8);

assert_eq_size!(Unit, ());
assert_eq_size!(Niche, Option<Niche>, u32);
assert_eq_size!(Padded, [u64; 3]);
assert_eq_size!(Packed, [u8; 9]);
assert_eq_size!(Aligned, [u8; 64]);
assert_eq_size!(Code, u32);
assert_eq_size!(WithFallback, Option<WithFallback>, usize);
assert_eq_size!(MustConsume<&u8>, Option<MustConsume<&u8>>, Unchecked<&u8>, Inherits<&u8>, &u8);

assert_eq_align!(Unit, Packed, Once, u8);
assert_eq_align!(Padded, Wrapper<u64>, MustConsume<u64>, u64);

assert_impl_all!(Unit: Linear, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(WithFallback: Linear, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(MustConsume<String>: Linear, Send, Sync, Unpin, UnwindSafe, RefUnwindSafe);
assert_impl_all!(Wrapper<Cell<u8>>: Send);
assert_impl_all!(Once: Affine, Send, Sync);
assert_not_impl_any!(Wrapper<Cell<u8>>: Sync, RefUnwindSafe);
assert_not_impl_any!(Wrapper<Rc<u8>>: Send, Sync);
assert_not_impl_any!(MustConsume<*mut u8>: Send, Sync);
assert_not_impl_any!(Wrapper<PhantomPinned>: Unpin);
assert_not_impl_any!(Wrapper<u8>: Clone, Copy, Affine);
assert_not_impl_any!(Once: Clone, Copy, Linear);
assert_not_impl_any!(Unchecked<Unit>: Linear, Clone);

assert_linear!(Unit, Wrapper<u8>, Code, WithFallback, Inherits<Unit>, WrapperParts<Unit>);
assert_linear!(Option<Unit>, Result<u8, Unit>, (u8, Unit), [Unit; 2], Pin<Box<Unit>>, Box<[Unit]>);
assert_linear!(Vec<Option<Unit>>, VecDeque<Unit>, HashMap<u8, Unit>, BTreeMap<u8, (Unit, Niche)>);
assert_not_linear!(u8, Once, Inherits<u8>, WrapperParts<u8>, Unchecked<Unit>, Vec<&'static Unit>);
assert_not_linear!(&'static mut Unit, *const Unit, fn(Unit) -> Unit, std::marker::PhantomData<Unit>);

#[test]
fn repr_is_kept() {
    assert_eq!((std::mem::offset_of!(Padded, large), std::mem::offset_of!(Padded, last)), (8, 16));
    assert_eq!(align_of::<Aligned>(), 64);
    assert!(matches!([Code::Low, Code::High(1)].map(Code::dismantle), [CodeParts::Low, CodeParts::High(1)]));
}

#[test]
fn only_a_linear_type_gains_a_drop() {
    use std::mem::needs_drop;
    assert_eq!([needs_drop::<Unit>(), needs_drop::<Inherits<u8>>(), needs_drop::<Once>()], [true, false, false]);
    assert_eq!(Once(1).0 + Inherits(1).0, 2);
}

#[test]
fn a_type_stays_covariant() {
    fn shorten<'a>(long: Wrapper<&'static str>) -> Wrapper<&'a str> {
        long
    }
    assert_eq!(shorten(Wrapper("text")).dismantle().0, "text");
}
