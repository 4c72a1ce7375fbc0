//! The macro crate and `linear-core` each have half of a protocol. These tests hold the two halves together.

#[allow(dead_code)]
#[path = "../../linear-macros/src/base/protocol.rs"]
mod protocol;

use linear_core::__private as core;
use linear_tests::{Build, STD};
use protocol::{FROM_THE_END, TakesSelf, hash, key_digits, kinds};

/// Asserts of each bound that it holds, or that it does not. `P` in a bound is inferred, and `L` is a linear type.
fn assert_bounds(bounds: &[(String, bool)]) {
    let mut program = String::from("use linear_core::__private::*; type L = linear_core::MustConsume<u8>;");
    program += "pub struct Tasks<T>(T); #[linear_core::linear(inherit(T))] type Inheriting<T> = Tasks<T>;";
    for (index, (bound, _)) in bounds.iter().enumerate() {
        let (ty, bound) = bound.split_once(": ").unwrap();
        program += &format!("\nfn ask{index}<T: {bound}, P>() {{}} pub fn f{index}() {{ ask{index}::<{ty}, _>() }}");
    }
    let compiled = Build::new(STD, &[]).check("protocol.rs", &program, &["--crate-type=lib"]);
    let errors = compiled.errors();
    // A bound that holds in several ways leaves `P` ambiguous.
    let errors: Vec<_> = errors.into_iter().filter(|error| error.code() != "E0283").collect();
    assert!(errors.iter().all(|error| error.code() == "E0277"), "{}", compiled.text);
    for ((bound, holds), line) in bounds.iter().zip(2..) {
        let fails = errors.iter().any(|error| error.lines().any(|at| at == line));
        assert_eq!(!fails, *holds, "{bound}\n{}", compiled.text);
    }
}

#[test]
fn the_kinds_of_drop_are_the_same_bits() {
    assert_eq!(
        [kinds::ERROR, kinds::CANCEL, kinds::SCOPE_END, kinds::FORGET, kinds::CANCEL_ALONE],
        [core::ERROR, core::CANCEL, core::SCOPE_END, core::FORGET, core::CANCEL_ALONE]
    );
}

#[test]
fn keys_name_the_same_variants_and_positions() {
    let key = |number| format!("Key<{}>", key_digits(number).join(", "));
    let holds = |ty: &str, variant: &str, field| {
        let variant = if variant.is_empty() { "Any".into() } else { key(hash(variant) as usize) };
        format!("{ty}: Holds<FORGET, In<{variant}, {}, All>, Fresh, P>", key(field))
    };
    assert_bounds(&[
        (holds("Result<L, u8>", "Ok", 0), true),
        (holds("Result<L, u8>", "Err", 0), false),
        (holds("Result<u8, L>", "Err", 0), true),
        (holds("(u8, u8, u8, u8, u8, u8, u8, u8, u8, L)", "", 9), true),
        (holds("(u8, L, u8, u8)", "", 2), false),
        (holds("(u8, L, u8, u8)", "", 2 | FROM_THE_END), true),
        (holds("(u8, L, u8, u8)", "", 1 | FROM_THE_END), false),
    ]);
}

#[test]
fn each_flag_of_a_method_means_the_same_types() {
    let mut bounds = Vec::new();
    for bits in 0..16 {
        let [option, result, iterator, container] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        let by = TakesSelf { option, result, iterator, container }.type_name();
        let types =
            [("Option<L>", option), ("Result<L, u8>", result), ("std::iter::Once<L>", iterator), ("Vec<L>", container)];
        bounds.extend(types.map(|(ty, flag)| (format!("{ty}: Ends<{by}<D00>, P>"), flag)));
    }
    assert_bounds(&bounds);
}

#[test]
fn each_class_of_contents_has_its_types() {
    // The `match` makes a new class a compile error here, until it has an example.
    macro_rules! examples {
        ($($class:ident $ty:literal)*) => {{
            let example = |class| match class { $(protocol::Via::$class => $ty,)* };
            [$(protocol::Via::$class),*].map(|class| (class, example(class)))
        }};
    }
    let examples = examples! {
        Present "Option<L>"
        Success "Result<L, u8>"
        Failure "Result<u8, L>"
        Items "std::iter::Once<L>"
        Elements "Vec<L>"
        Keys "std::collections::BTreeMap<L, u8>"
        Values "std::collections::BTreeMap<u8, L>"
        Shared "std::rc::Rc<L>"
        Leaked "Vec<L>"
        Pinned "std::pin::Pin<&'static mut L>"
        Unawaited "std::future::Ready<L>"
        Outputs "Inheriting<L>"
        Flattened "std::iter::Flatten<std::iter::Once<Result<u8, L>>>"
    };
    let bounds = examples.iter().flat_map(|(class, ty)| {
        [(ty, true), (&"L", false)].map(|(ty, holds)| (format!("{ty}: Holds<FORGET, Via<{class:?}>, Fresh, P>"), holds))
    });
    assert_bounds(&bounds.collect::<Vec<_>>());
}

#[test]
fn each_emptier_is_heeded_by_its_types() {
    // As above, a new one does not compile until it has an example.
    macro_rules! examples {
        ($($emptier:ident $ty:literal)*) => {{
            let example = |emptier| match emptier { $(protocol::Emptier::$emptier => Some($ty),)* protocol::Emptier::JoinNext => None };
            [$(protocol::Emptier::$emptier),*].map(|emptier| (emptier.name(), example(emptier).unwrap()))
        }};
    }
    let examples = examples! {
        IsNone "Option<L>"
        IsOk "Result<u8, L>"
        IsErr "Result<L, u8>"
        IsEmpty "Box<[L]>"
        Taken "Option<L>"
        Append "std::collections::LinkedList<L>"
        Drain "std::collections::HashSet<L>"
        Pop "Vec<L>"
        PopFront "std::collections::VecDeque<L>"
        PopFirst "std::collections::BTreeSet<L>"
        Last "Vec<L>"
        Next "std::iter::Once<L>"
        Lacks "std::collections::BTreeMap<u8, L>"
    };
    let bounds = examples.into_iter().chain([(protocol::DEFAULT.into(), "Vec<L>")]).flat_map(|(sign, ty)| {
        let key = key_digits(hash(&sign) as usize).join(", ");
        [(ty, false), ("(L,)", true)]
            .map(|(ty, holds)| (format!("{ty}: Holds<FORGET, Emptied<Key<{key}>>, Fresh, P>"), holds))
    });
    assert_bounds(&bounds.collect::<Vec<_>>());
}
