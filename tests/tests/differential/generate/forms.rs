//! The right and the wrong ways to end a value of each type, as [`Generator::form`](super::Generator::form) takes them.
//!
//! Where a mistake shows only for some contents, `vary` makes sure that those come up.
use super::types::{Collection, Type};

/// Wrong for every type.
pub const WRONG: &[&str] = &[
    "drop($);",
    "std::mem::forget($);",
    "let _ = $;",
    "_ = $;",
    "@;",
    "look(&@);",
    "let _kept = $;",
    "Box::leak(Box::new($));",
    "assert!(test(&@));",
    "matches!($, _);",
    "vec![$];",
];

/// Shares the value, or puts it in an unmarked type. The rules refuse that whatever follows, so these drop it at once.
pub const HIDING: &[&str] = &[
    "std::rc::Rc::new($);",
    "Wrapper($);",
    "let _ = Holder { held: $ };",
    "drop(Message::Carry(1, $));",
    "{ let x = Holder { held: $ }; look(&x.held) }",
];

pub fn right(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Tx => &[
            "@.commit();",
            "@.commit();",
            "Tx::commit($);",
            "@.step().commit();",
            "let _ = @.try_commit();",
            "let _ = format!(\"{}\", @.commit_ok());",
            "assert!(@.commit_ok());",
            "assert_eq!(flip(), @.commit_ok());",
            "end(vec![$]);",
        ],
        Type::Upload | Type::Lease => &["@.abort();"],
        Type::Span => &["@.close();", "drop($);"],
        Type::Foreign { has_consumer: true, .. } => &[
            "end($);",
            "@.finish();",
            "@.peek(); @.finish();",
            "if flip() { @.finish() } else { end($) }",
            "let x = $; x.finish();",
        ],
        Type::Foreign { .. } => &["end($);", "Foreign::finish($);", "@.peek(); end($);", "let x = $; end(x);"],
        Type::Option(_) => &[
            "@.map(end);",
            "@.consume_each(end);",
            "end(@.unwrap());",
            "if let Some(x) = @ { end(x) }",
            "match @ { Some(x) => end(x), _ => {} }",
            "for x in @ { end(x) }",
            "end(@.ok_or(Fail));",
            "end(@.unwrap_or_else(fresh));",
            "end(@.or_else(fresh));",
            "@.map_or((), end);",
        ],
        Type::Result(_, error) if !error.is_linear() => {
            &["if let Ok(x) = @ { end(x) }", "end(@.ok());", "let _ = @.map(end);", "end(@.expect(\"ok\"));"]
        }
        Type::Result(..) => &["match @ { Ok(x) => end(x), Err(x) => end(x) }", "let _ = @.map(end).map_err(end);"],
        Type::Collection(kind, _) if kind.is_map() => &[
            "for (_, x) in @ { end(x) }",
            "@.into_values().for_each(end);",
            "@.consume_each(|(_, x)| end(x));",
            "@.into_iter().map(|(_, x)| x).for_each(end);",
        ],
        Type::Iterator(..) => &[
            "for x in @ { end(x) }",
            "@.for_each(end);",
            "end(@.collect::<Vec<_>>());",
            "@.fold((), |(), x| end(x));",
            "@.chain(Some(fresh())).for_each(end);",
            "let mut x = $; end(x.next()); end(x);",
        ],
        Type::Collection(..) | Type::Array(_) => {
            &["for x in @ { end(x) }", "@.consume_each(|x| end(x));", "@.into_iter().rev().for_each(end);"]
        }
        Type::Box(_) => &["end(*@);"],
        Type::Pin(_) => &["end(Pin::into_inner($));", "end(*Pin::into_inner($));"],
        // What a closure owns is owed when its body ends, so the copy that is run drops it there.
        Type::Closure => &["let _ = «call(»$«)»‹()›;", "let _ = call($);"],
        Type::Future => &["drive($);", "drive(Box::pin($));"],
        _ => &["end($);"],
    }
}

pub fn wrong(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Tx => &[
            "@.peek();",
            "@.exec();",
            "@.step();",
            "let _ = @.id;",
            "@.split().0.commit();",
            "let _ = format!(\"{:?}\", $);",
            "assert!(flip(), \"{}\", @.commit_ok());",
        ],
        Type::Option(_) => &["@.is_some();", "if let Some(_) = @ {}", "@.map(|_| ());", "matches!($, Some(_));"],
        Type::Result(..) => &["@.is_ok();", "match @ { Ok(_) => {} Err(_) => {} }"],
        Type::Collection(Collection::Vec, _) => {
            &["@.len();", "@.clear();", "for _ in @ {}", "end(vary($).pop());", "for x in &@ { look(x) }"]
        }
        Type::Collection(Collection::VecDeque, _) => &["@.len();", "@.into_iter();", "end(vary($).pop_front());"],
        Type::Collection(..) => &["@.into_values();", "for (x, _) in @ { end(x) }", "end(vary($).remove(&0));"],
        Type::Iterator(..) => {
            &["@.len();", "@.map(end);", "end(vary($).next());", "for x in vary($) { end(x); break }"]
        }
        Type::Pin(_) => &["@.as_ref();", "Pin::into_inner($);"],
        Type::Foreign { .. } => &["@.peek();", "let x = $; x.peek();"],
        Type::Future => &["Box::pin($);"],
        Type::Array(_) => &["let [x, ..] = $; end(x);", "@.into_iter().skip(1).for_each(end);"],
        _ => WRONG,
    }
}

/// Each loses a value in one of std's methods, and consumes the rest.
pub fn lossy(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Option(_) => &[
            "end(@.filter(|_| flip()));",
            "end(@.unwrap_or(fresh()));",
            "@.map_or((), drop);",
            "@.map(drop);",
            "@.is_some_and(|_| flip());",
            "end(@.or(fresh()));",
            "end(@.xor(fresh()));",
            "end(vary($).and(fresh::<Option<u32>>()));",
            "end(vary($).zip(fresh::<Option<u32>>()));",
            "let mut x = $; let _ = x.insert(fresh()); end(x);",
            "let mut x = $; x.get_or_insert(fresh()); end(x);",
            "let mut x = $; x.take(); end(x);",
        ],
        Type::Result(..) => &[
            "end(vary($).ok());",
            "end(vary($).err());",
            "end(vary($).unwrap_or(fresh()));",
            "end(vary($).unwrap_or_else(|_| fresh()));",
            "vary($).map_or((), end);",
            "vary($).map_or_else(end, drop);",
            "end(vary($).map_err(|_| Fail));",
            "end(vary($).or(fresh::<Res<_>>()));",
            "for x in vary($) { end(x) }",
        ],
        Type::Pin(_) => &["let mut x = $; x.set(fresh()); end(x);"],
        Type::Collection(kind, _) if kind.is_map() => &[
            "let mut x = $; x.clear(); end(x);",
            "let mut x = $; x.retain(|_, _| flip()); end(x);",
            "let mut x = vary($); x.insert(0, fresh()); end(x);",
            "let mut x = vary($); x.remove(&0); end(x);",
            "let mut x = vary($); x.entry(0).or_insert(fresh()); end(x);",
            "@.into_keys().for_each(end);",
        ],
        Type::Collection(..) => &[
            "let mut x = $; x.clear(); end(x);",
            "let mut x = vary($); x.truncate(1); end(x);",
            "let mut x = $; x.retain(|_| flip()); end(x);",
            "let mut x = vary($); x.resize_with(1, fresh); end(x);",
            "let mut x = $; x.drain(..); end(x);",
            "@.into_iter().filter(|_| flip()).for_each(end);",
            "end(vary($).into_iter().last());",
            "@.consume_each(drop);",
        ],
        Type::Iterator(..) => &[
            "@.filter(|_| flip()).for_each(end);",
            "@.skip(1).for_each(end);",
            "@.take_while(|_| flip()).for_each(end);",
            "vary($).take(1).for_each(end);",
            "vary($).step_by(2).for_each(end);",
            "vary($).zip(0..1).for_each(end);",
            "end(vary($).last());",
            "@.count();",
            "@.for_each(drop);",
            "let mut x = $; end(x.nth(1)); end(x);",
            "let mut x = $; end(x.find(|_| flip())); end(x);",
        ],
        _ => &[],
    }
}
