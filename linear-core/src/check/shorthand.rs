//! One-word names for what obligations say most.
//!
//! rustc's work grows with each word of an obligation, and a number in a type costs as much as six: it is
//! checked and compiled as a constant of its own. So generated code has none.

use super::{After, All, Blame, By, Called, Digit, Excused, Here, Joined, Key, Lost, Split, StdHas, To};
use core::marker::PhantomData;
use core::ptr::null;

pub type Asked<Code, T> = PhantomData<Blame<Code, T>>;

pub const HERE: To<Here> = null();
pub const EXCUSED: To<Excused> = null();

macro_rules! losses {
    ($($kinds:literal $type:ident $whole:ident $after:ident;)*) => {$(
        pub type $type<S = All> = Lost<$kinds, S>;
        pub const $whole: PhantomData<$type> = PhantomData;
        pub type $after<E, Earlier = ()> = After<E, $type<Called<E, Earlier>>>;
    )*};
}
losses! {
    1 Lost1 LOST1 After1; 2 Lost2 LOST2 After2; 3 Lost3 LOST3 After3; 4 Lost4 LOST4 After4;
    5 Lost5 LOST5 After5; 6 Lost6 LOST6 After6; 7 Lost7 LOST7 After7; 8 Lost8 LOST8 After8;
    17 Lost17 LOST17 After17; 20 Lost20 LOST20 After20; 21 Lost21 LOST21 After21;
}

/// `By`, with its four flags written into the name.
macro_rules! methods {
    ($($name:ident $option:literal $result:literal $iterator:literal $container:literal)*) => {$(
        pub type $name<A, B = D00, C = D00, D = D00> = By<Key<A, B, C, D>, StdHas<$option, $result, $iterator, $container>>;
    )*};
}
methods! {
    By0000 false false false false
    By0001 false false false true
    By0010 false false true false
    By0011 false false true true
    By0100 false true false false
    By0101 false true false true
    By0110 false true true false
    By0111 false true true true
    By1000 true false false false
    By1001 true false false true
    By1010 true false true false
    By1011 true false true true
    By1100 true true false false
    By1101 true true false true
    By1110 true true true false
    By1111 true true true true
}

/// Each row names the pairs that have one high digit.
macro_rules! pairs {
    ($($high:literal: $($name:ident)*;)*) => { $(pairs!(@row $high [$($name)*] [0 1 2 3 4 5 6 7]);)* };
    (@row $high:literal [$($name:ident)*] [$($low:literal)*]) => {$(
        pub struct $name;
        impl Split for $name { type Digits = (Digit<$low>, Digit<$high>); }
        impl Joined for (Digit<$low>, Digit<$high>) { type Pair = $name; }
    )*};
}
pairs! {
    0: D00 D01 D02 D03 D04 D05 D06 D07;
    1: D10 D11 D12 D13 D14 D15 D16 D17;
    2: D20 D21 D22 D23 D24 D25 D26 D27;
    3: D30 D31 D32 D33 D34 D35 D36 D37;
    4: D40 D41 D42 D43 D44 D45 D46 D47;
    5: D50 D51 D52 D53 D54 D55 D56 D57;
    6: D60 D61 D62 D63 D64 D65 D66 D67;
    7: D70 D71 D72 D73 D74 D75 D76 D77;
}
