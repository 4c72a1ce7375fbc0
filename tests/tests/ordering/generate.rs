//! Writes one program: a module `ours` with a linear type, and a module `plain` that does the same by hand.

use crate::random::Random;
use crate::steps::{Both, Rules, body};

#[derive(Clone, Copy, PartialEq)]
enum Fallback {
    None,
    Borrowing,
    ByValue,
}

/// A field's type, how to make one from a `name`, and whether a by-value fallback can be given it.
type Kind = (&'static str, &'static str, bool);

const KINDS: [Kind; 5] = [
    ("Option<Loud>", "Some(loud(name))", true),
    ("Vec<Loud>", "vec![loud(name), loud(\"second\")]", true),
    ("Box<[Loud]>", "Box::from([loud(name)])", true),
    ("Loud", "loud(name)", false),
    ("(Box<Loud>, u8)", "(Box::new(loud(name)), 1)", false),
];
const NESTED: Kind = ("Nested", "Nested(std::mem::ManuallyDrop::new(loud(name)))", true);
const CHILDREN: Kind = ("Vec<It>", "(0..depth).map(|_| make(depth - 1)).collect()", true);

/// Parameters after `self`, and arguments for them.
const PARAMETERS: [(&str, &str); 4] = [
    ("", ""),
    ("first: Loud", "loud(\"p\")"),
    ("_: Loud, mut second: Loud", "loud(\"p\"), loud(\"q\")"),
    ("(bound, _): (Loud, Loud), ref last: Loud", "(loud(\"p\"), loud(\"q\")), loud(\"r\")"),
];

pub fn program(seed: u64) -> String {
    let random = &mut Random(seed);
    let code = if random.below(8) == 0 { an_enum(random) } else { a_struct(random) };
    let module = |name, code| format!("pub mod {name} {{\nuse {{linear_core::linear, world::*}};\n{code}}}\n");
    module("ours", code.ours) + &module("plain", code.plain)
}

fn a_struct(random: &mut Random) -> Both {
    let fallback = [Fallback::None, Fallback::Borrowing, Fallback::ByValue, Fallback::ByValue][random.below(4)];
    let has_fallback = fallback != Fallback::None;
    let choices = if random.below(2) == 0 { 3 } else { KINDS.len() };
    let mut fields: Vec<_> = (0..=random.below(3)).map(|_| KINDS[random.below(choices)]).collect();
    for linear in [NESTED, CHILDREN] {
        if has_fallback && random.below(3) == 0 {
            fields.insert(random.below(fields.len() + 1), linear);
        }
    }
    let mut code = declaration(&fields, has_fallback);
    let rules = Rules {
        fields: fields.len(),
        children: fields.iter().position(|kind| *kind == CHILDREN),
        has_fallback,
        may_move: true,
        is_async: false,
        is_fallback: false,
        delegate: Some("close"),
    };
    let in_fallback = Rules { may_move: fallback != Fallback::ByValue || fields.iter().all(|kind| kind.2), ..rules };
    let (is_async, (parameters, arguments)) = (random.below(3) == 0, PARAMETERS[random.below(PARAMETERS.len())]);
    code.add("#[linear] impl It {", "impl It {");
    code.same("fn helper(&mut self) { event(\"helper\") }");
    let asyncness = if is_async { "async" } else { "" };
    method(
        &mut code,
        &format!("{asyncness} fn finish(mut self, {parameters})"),
        &body(random, Rules { is_async, ..rules }),
    );
    method(&mut code, "fn close(mut self, why: Loud)", &body(random, Rules { delegate: None, ..in_fallback }));
    code.same("fn consume(value: Self) { let _ = value.close(loud(\"why\")); }");
    match fallback {
        Fallback::None => code.same("fn by_hand(value: Self) { Self::consume(value) } }"),
        Fallback::Borrowing => {
            code.same("fn abort(&mut self) -> Res { event(\"abort\"); step()?; event(\"aborted\"); Ok(()) }");
            code.same("fn by_hand(mut value: Self) { let _ = value.abort(); } }");
            code.add("", "impl Drop for It { fn drop(&mut self) { if self.armed { let _ = self.abort(); } } }");
        }
        Fallback::ByValue => {
            code.same("fn by_hand(value: Self) { let _ = value.abort(); }");
            method(&mut code, "fn abort(mut self)", &body(random, Rules { is_fallback: true, ..in_fallback }));
            let moved: String = (0..fields.len()).map(|index| format!("f{index}: self.f{index}.take(),")).collect();
            let by_hand = format!("if self.armed {{ let _ = It {{ armed: false, {moved} }}.abort(); }}");
            code.add("}", &format!("}} impl Drop for It {{ fn drop(&mut self) {{ {by_hand} }} }}"));
        }
    }
    let call = if is_async {
        format!("drive(it.finish({arguments}), {has_fallback})")
    } else {
        format!("drop(it.finish({arguments}))")
    };
    let dropped = if has_fallback { "drop(it)" } else { "It::consume(it)" };
    code.same(&format!(
        "pub fn run(entry: u8) {{ let it = make(1); match entry {{ 0 => {call}, 1 => It::by_hand(it), _ => {dropped} }} }}"
    ));
    code
}

fn method(code: &mut Both, signature: &str, body: &Both) {
    code.add(&format!("{signature} -> Res {{\n{}}}", body.ours), &format!("{signature} -> Res {{\n{}}}", body.plain));
}

fn declaration(fields: &[Kind], has_fallback: bool) -> Both {
    let text = |[declared, made]: [&str; 2], [ty, value]: [&str; 2]| {
        let (mut types, mut values) = (String::new(), String::new());
        for (index, (kind, make, _)) in fields.iter().enumerate() {
            types += &format!("f{index}: {},", ty.replace('@', kind));
            values +=
                &format!("f{index}: {{ let name = format!(\"f{index}.{{depth}}\"); {} }},", value.replace('@', make));
        }
        format!("struct It {{ {declared} {types} }}\nfn make(depth: u8) -> It {{ It {{ {made} {values} }} }}")
    };
    let (bare, mut code) = (text(["", ""], ["@", "@"]), Both::default());
    if has_fallback {
        let flagged = text(["armed: bool,", "armed: true,"], ["Option<@>", "Some(@)"]);
        code.add(&format!("#[linear(fallback = abort, allow(error, cancel, scope_end))] {bare}"), &flagged);
    } else {
        code.add(&format!("#[linear] {bare}"), &bare);
    }
    code
}

/// An enum with no fallback, whose method has a `match self` with guards, wildcards and arms that keep it whole.
fn an_enum(random: &mut Random) -> Both {
    const ARMS: [&str; 8] = [
        "Self::Pair(first, _) if fails() => { look(&first); step()?; }",
        "Self::Pair(_, second) => give(second),",
        "It::Pair(ref first, ..) if fails() => look(first),",
        "Self::Named { y, .. } if fails() => { let local = loud(\"l\"); step()?; }",
        "Self::Named { x: only, .. } | Self::Pair(.., only) => event(1),",
        "Self::Unit => event(2),",
        "other if fails() => { event(3); other.end() }",
        "_ if fails() => { event(4); self.end() }",
    ];
    let arms: String = (0..=random.below(4)).map(|_| ARMS[random.below(ARMS.len())]).collect();
    let (parameters, arguments) = PARAMETERS[random.below(PARAMETERS.len())];
    let text = format!(
        "@ enum It {{ Unit, Pair(Loud, Loud), Named {{ x: Loud, y: Loud }} }}
        @ impl It {{
            fn end(self) {{ event(\"end\") }}
            fn finish(self, {parameters}) -> Res {{
                let before = loud(\"before\");
                match self {{ {arms} Self::Unit => {{}} _ => event(5) }}
                step()
            }}
        }}
        pub fn run(entry: u8) {{
            let it = match entry {{
                0 => It::Unit,
                1 => It::Pair(loud(\"a\"), loud(\"b\")),
                _ => It::Named {{ x: loud(\"x\"), y: loud(\"y\") }},
            }};
            drop(it.finish({arguments}))
        }}"
    );
    Both { ours: text.replace('@', "#[linear]"), plain: text.replace('@', "") }
}
