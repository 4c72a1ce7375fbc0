//! What ten times the code in one function costs, in time and memory.

use crate::measure;
use anyhow::Result;
use std::path::Path;
use std::process::Command;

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
    ("nested closures", 9, |n| {
        format!("let held = make(); {} take(held); {}", each(n, |_| "(move || {".into()), each(n, |_| "})();".into()))
    }),
];

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

pub fn run() -> Result<()> {
    let folder = measure::package("scaling", &measure::linear_core())?;
    measure::cost(&mut measure::cargo(&folder, &["build", "-p", "linear-core"]))?;
    // A small function takes a few milliseconds, which the start of cargo and rustup would drown.
    let sysroot = String::from_utf8(Command::new("rustc").args(["--print", "sysroot"]).output()?.stdout)?;
    let (program, built) = (Path::new(sysroot.trim()).join("bin/rustc"), measure::target().join("debug"));
    let check = |source: &String| {
        std::fs::write(folder.join("src/lib.rs"), source)?;
        let mut rustc = Command::new(&program);
        rustc.args(["src/lib.rs", "--edition=2024", "--crate-type=lib", "--emit=metadata"]).current_dir(&folder);
        rustc.arg(format!("--extern=linear_core={}", built.join("liblinear_core.rlib").display()));
        rustc.arg(format!("-Ldependency={}", built.join("deps").display()));
        measure::cost(&mut rustc)
    };
    println!("cost at ten times the size, less that of an empty function");
    for (name, size, body) in SHAPES {
        // Each file has one function. Copies of a small one would share their types, and cost less than it does alone.
        let sources = ["#[linear_core::linear]", ""].map(|attribute| {
            [String::new(), body(size), body(10 * size)]
                .map(|body| format!("{PRELUDE}{attribute} pub fn f(n: u32) -> Result<(), ()> {{ {body} Ok(()) }}"))
        });
        let costs = measure::least(25, sources.as_flattened(), check)?;
        let (checked, unchecked) = costs.split_at(3);
        let growth = |cost: &dyn Fn(usize) -> f64| (cost(2) - cost(0)) / (cost(1) - cost(0));
        println!(
            "{name}, {size} to {}: time added {:.1}x, in all {:.1}x ({:.2} s), unchecked {:.1}x ({:.2} s); memory {:.1}x",
            10 * size,
            growth(&|case| checked[case].seconds - unchecked[case].seconds),
            growth(&|case| checked[case].seconds),
            checked[2].seconds,
            growth(&|case| unchecked[case].seconds),
            unchecked[2].seconds,
            growth(&|case| checked[case].peak_kilobytes),
        );
    }
    Ok(())
}
