//! What ten times the code in one function costs, in time and memory.

use crate::measure;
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

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

pub fn run() -> Result<()> {
    let folder = measure::package("scaling", &measure::linear_core())?;
    let check = |source: &String| {
        std::fs::write(folder.join("src/lib.rs"), format!("{PRELUDE}{source}"))?;
        measure::check(&folder)
    };
    check(&String::new())?;
    println!("cost at ten times the size, less that of an empty function");
    for (name, size, body) in SHAPES {
        // One small function takes too little time to measure, so both sizes are timed in files of equal length.
        let (small, large, copies) = (body(size), body(10 * size), (200 / size).min(10));
        let cases = [(1, ""), (1, &small), (1, &large), (10 * copies, &small), (copies, &large)];
        let sources = ["#[linear_core::linear]", ""].map(|attribute| {
            cases.map(|(count, body)| {
                each(count, |i| format!("{attribute} pub fn f{i}(n: u32) -> Result<(), ()> {{ {body} Ok(()) }}"))
            })
        });
        let costs = measure::least(9, sources.as_flattened(), check)?;
        let (checked, unchecked) = costs.split_at(cases.len());
        let time = |seconds: &dyn Fn(usize) -> f64| 10.0 * (seconds(4) - seconds(0)) / (seconds(3) - seconds(0));
        let memory = |case: usize| checked[case].peak_kilobytes - checked[0].peak_kilobytes;
        println!(
            "{name}, {size} to {}: time added {:.1}x, in all {:.1}x ({:.2} s), unchecked {:.1}x ({:.2} s); memory {:.1}x",
            10 * size,
            time(&|case| checked[case].seconds - unchecked[case].seconds),
            time(&|case| checked[case].seconds),
            checked[2].seconds,
            time(&|case| unchecked[case].seconds),
            unchecked[2].seconds,
            memory(2) / memory(1),
        );
    }
    Ok(())
}
