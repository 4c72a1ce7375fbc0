//! Writes functions about emptiness: values stay in slots and queues, which are emptied, tested, filled and let go.
//!
//! The generator tracks what the rules let the checker know of each store. A mistake makes it believe a store
//! empty that may not be. A store is given new contents before a branch depends on them, so every branch can be
//! taken, and a store that is not known to be empty is full on some path.
mod control;
mod kinds;
mod statements;

use super::Generator;
use super::copies::checked_only;
use kinds::{KINDS, Kind};

#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Empty,
    /// A free choice, on which nothing has depended yet.
    Free,
    /// Full on some path.
    Unknown,
}

#[derive(Clone)]
struct Store {
    kind: &'static Kind,
    /// As it is assigned.
    place: String,
    /// As it stands before a `.`.
    receiver: String,
    /// The function drops it. Otherwise it is behind a `&mut`.
    is_owned: bool,
    is_field: bool,
}

#[derive(Default)]
pub struct Stores {
    all: Vec<Store>,
    contents: Vec<Contents>,
    /// The struct that has the fields, as a place and as a receiver.
    holder: (&'static str, &'static str),
    round: Option<Round>,
}

/// The loop that is being written. Loops do not nest, so that every path gets its second round.
struct Round {
    /// What must hold each time round, and at a `break`.
    contents: Vec<Contents>,
    /// The queue that the loop pops. To empty it in the body would keep the next round from running.
    queue: Option<usize>,
    has_break: bool,
}

/// A way to reach the struct: its parameter or `let`, its place, its receiver, and whether the function owns it.
const HOLDERS: &[(&str, &str, &str, bool)] = &[
    ("&mut self", "*self", "self", false),
    ("&mut self", "*self", "self", false),
    ("mut self", "self", "self", true),
    ("conn: &mut Conn", "*conn", "conn", false),
    ("mut conn: Conn", "conn", "conn", true),
];

impl Generator<'_> {
    /// The function with the struct that it may use, and a call of it.
    pub fn function_over_stores(&mut self) -> (String, String) {
        self.frame.fallible = self.node(|g| g.random.one_in(2)).unwrap_or(false);
        let (parameter, holder_place, holder, owns_holder) = self.random.pick(HOLDERS);
        self.stores.holder = (holder_place, holder);
        let (mut parameters, mut lent, mut fields, mut lines) = (Vec::new(), Vec::new(), Vec::new(), String::new());
        for name in &["a", "b", "c"][..1 + self.random.below(3)] {
            let kind = self.random.pick(KINDS);
            let (ty, mut contents) = (kind.ty, Contents::Free);
            let (place, is_owned, is_field) = match self.random.below(10) {
                0..3 => {
                    fields.push((name, ty.to_owned()));
                    (format!("{holder}.{name}"), owns_holder, true)
                }
                3 => {
                    fields.push((name, format!("({ty}, u32)")));
                    (format!("{holder}.{name}.0"), owns_holder, true)
                }
                4..6 => {
                    parameters.push(format!("{name}: &mut {ty}"));
                    lent.push(true);
                    (format!("*{name}"), false, false)
                }
                6 => {
                    parameters.push(format!("mut {name}: {ty}"));
                    lent.push(false);
                    (name.to_string(), true, false)
                }
                7 if ty.starts_with("Option") => {
                    lines += &format!("let mut {name}: {ty} = None;\n");
                    contents = Contents::Empty;
                    (name.to_string(), true, false)
                }
                _ => {
                    lines += &format!("let mut {name} = fresh::<{ty}>();\n");
                    (name.to_string(), true, false)
                }
            };
            let receiver = place.trim_start_matches('*').to_owned();
            self.stores.all.push(Store { kind, place, receiver, is_owned, is_field });
            self.stores.contents.push(contents);
        }
        if !fields.is_empty() {
            parameters.insert(0, parameter.into());
            lent.insert(0, !owns_holder);
        }
        lines += &self.store_statements(2..6);
        lines += &self.let_all_go();

        let (arrow, value) = (if self.frame.fallible { " -> Out" } else { "" }, self.frame.success(""));
        let mut function = format!("fn case({}){arrow} {{\n{lines}{value}\n}}\n", parameters.join(", "));
        let is_method = !fields.is_empty() && holder == "self";
        if is_method {
            function = format!("impl Conn {{\n{function}}}\n");
        }
        (function + &declaration(&fields), call(if is_method { "Conn::case" } else { "case" }, &lent))
    }

    /// One of `forms` for a store: with its place for `$`, its receiver for `@`, and a value that is not empty for `#`.
    fn about(&mut self, store: usize, forms: &[&str]) -> String {
        let Store { kind, place, receiver, .. } = &self.stores.all[store];
        self.random.pick(forms).replace('$', place).replace('@', receiver).replace('#', kind.full)
    }

    fn kind(&self, store: usize) -> &'static Kind {
        self.stores.all[store].kind
    }

    fn is_being_popped(&self, store: usize) -> bool {
        self.stores.round.as_ref().is_some_and(|round| round.queue == Some(store))
    }
}

fn declaration(fields: &[(&&str, String)]) -> String {
    if fields.is_empty() {
        return String::new();
    }
    let each = |write: fn(&str, &str) -> String| fields.iter().map(|(name, ty)| write(name, ty)).collect::<String>();
    format!(
        "{}struct Conn {{ {}count: u32 }}
impl Value for Conn {{ fn fresh() -> Self {{ Self {{ {}count: 0 }} }} fn end(self) {{ {}}} }}\n",
        checked_only("#[linear(inherit)] "),
        each(|name, ty| format!("{name}: {ty}, ")),
        each(|name, _| format!("{name}: fresh(), ")),
        each(|name, _| format!("end(self.{name}); ")),
    )
}

/// Calls `function` with a new value for each parameter, and ends those that were only `lent`.
fn call(function: &str, lent: &[bool]) -> String {
    let (mut before, mut arguments, mut after) = (String::new(), String::new(), String::new());
    for (index, &is_lent) in lent.iter().enumerate() {
        before += &format!("let mut x{index} = fresh(); ");
        arguments += &format!("{}x{index}, ", if is_lent { "&mut " } else { "" });
        if is_lent {
            after += &format!("end(x{index}); ");
        }
    }
    format!("{{ {before}{function}({arguments}).accept(); {after}}}")
}
