//! What ten times the code in one function costs, in time and memory.

use crate::measure::{self, Cost};
use anyhow::Result;

const PRELUDE: &str = "#![allow(unused)]
pub struct Thing(u32);
impl Thing { fn step(self) -> Self { self } fn peek(&self) -> u32 { self.0 } }
fn make() -> Thing { Thing(1) }
fn take(_: Thing) {}
fn work() -> Result<(), ()> { Ok(()) }
";

/// A kind of function: its name, its smaller size, and its body at any size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 7] = [
    ("bindings", 200, |n| each(n, |i| format!("let v{i} = make(); v{i}.peek();"))),
    ("exits", 200, |n| format!("let held = make(); {} take(held);", each(n, |_| "work()?;".into()))),
    ("bindings and exits", 50, |n| each(n, |i| format!("let v{i} = make(); work()?;"))),
    ("arms", 200, |n| {
        format!(
            "let held = make(); match n {{ {} _ => take(held) }}",
            each(n, |i| format!("{i} => {{ held.peek(); }}"))
        )
    }),
    ("chained calls", 50, |n| format!("make(){};", each(n, |_| ".step()".into()))),
    ("else if", 50, |n| {
        format!("let held = make(); {} {{}}", each(n, |i| format!("if n == {i} {{ take(held) }} else")))
    }),
    ("nested closures", 4, |n| {
        format!("let held = make(); {} take(held); {}", each(n, |_| "(move || {".into()), each(n, |_| "})();".into()))
    }),
];

fn each(count: usize, line: fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

pub fn run() -> Result<()> {
    let folder = measure::package("scaling", &measure::linear_core())?;
    let check = |(attribute, body): &(&str, String)| {
        let source = format!("{PRELUDE}{attribute} pub fn f(n: u32) -> Result<(), ()> {{ {body} Ok(()) }}");
        std::fs::write(folder.join("src/lib.rs"), source)?;
        measure::check(&folder)
    };
    const LINEAR: &str = "#[linear_core::linear]";
    check(&(LINEAR, String::new()))?;
    println!("cost at ten times the size, less that of an empty function");
    for (name, size, body) in SHAPES {
        let sources =
            [LINEAR, ""].map(|attribute| [String::new(), body(size), body(10 * size)].map(|body| (attribute, body)));
        let costs = measure::least(5, sources.as_flattened(), check)?;
        let growth =
            |costs: &[Cost], of: fn(&Cost) -> f64| (of(&costs[2]) - of(&costs[0])) / (of(&costs[1]) - of(&costs[0]));
        let (time, memory) = (|cost: &Cost| cost.seconds, |cost: &Cost| cost.peak_kilobytes);
        println!(
            "{name}, {size} to {}: time {:.1}x ({:.2} s), memory {:.1}x; unchecked, time {:.1}x ({:.2} s)",
            10 * size,
            growth(&costs, time),
            costs[2].seconds,
            growth(&costs, memory),
            growth(&costs[3..], time),
            costs[5].seconds,
        );
    }
    Ok(())
}
