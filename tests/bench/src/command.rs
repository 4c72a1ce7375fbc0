//! `cargo linear check` against `cargo clippy` after an edit, and against itself on ten times the code.

use crate::{check, measure};
use anyhow::{Context, Result, ensure};
use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{self, Command};

/// Each crate, and the file that is edited. The last two have findings, which cost a second pass.
const CRATES: [(&str, &str); 6] = [
    ("regex-syntax@0.8.5", "src/hir/mod.rs"),
    ("indexmap@2.9.0", "src/map.rs"),
    ("bytes@1.10.1", "src/bytes.rs"),
    ("cc@1.2.20", "src/lib.rs"),
    ("obj@0.10.2", "src/obj.rs"),
    ("quartz_nbt@0.2.9", "src/tag.rs"),
];
/// Makes a file anew for each number, from the text above and below the start of a function's body.
type Edit = fn(&str, &str, usize) -> String;
const EDITS: [(&str, Edit); 3] = [
    ("a body", |above, below, number| format!("{above}{}{below}", "let _ = 0;\n".repeat(number))),
    ("a new function", |above, below, number| format!("{above}{below}\nfn _added{number}() {{}}")),
    ("a new type", |above, below, number| format!("{above}{below}\nstruct _Added{number};")),
];
const ROUNDS: usize = 3;
/// A finding is still worked out, and then does not fail the run.
const ALLOW: &str = "[workspace.metadata.linear]\nallow_kinds = ['dropped', 'forgotten']\n";

pub fn run() -> Result<()> {
    let tool = build_tool()?;
    after_an_edit(&tool)?;
    scaling(&tool)
}

fn build_tool() -> Result<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--package=cargo-linear", "--target-dir=target"]).current_dir(&root);
    ensure!(cargo.status()?.success(), "cannot build cargo-linear");
    Ok(root.join("target/release/cargo-linear"))
}

/// With incremental compilation, as in a user's own loop.
fn command(program: &Path, folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder);
    command.env("CARGO_INCREMENTAL", "1").env("CARGO_TARGET_DIR", measure::target());
    command
}

fn after_an_edit(tool: &Path) -> Result<()> {
    let mut logarithms = [0.0; EDITS.len()];
    for (spec, file) in CRATES {
        let folder = measure::scratch().join("command").join(spec);
        copy(&check::download(spec)?, &folder)?;
        fs::write(folder.join("Cargo.toml"), fs::read_to_string(folder.join("Cargo.toml"))? + ALLOW)?;
        let (file, edits) = (folder.join(file), Cell::new(0));
        let original = fs::read_to_string(&file)?;
        let (above, below) = original.split_at(first_body(&original).context("no function to edit")?);

        let subjects: [(&Path, &[&str]); 2] =
            [("cargo".as_ref(), &["clippy", "--lib", "--", "--cap-lints=warn"]), (tool, &["check", "--lib"])];
        print!("{spec}:");
        for ((what, edit), logarithms) in EDITS.iter().zip(&mut logarithms) {
            // The first round may start cold, and is then not the least.
            let costs = measure::least(1 + ROUNDS, &subjects, |(program, arguments)| {
                edits.set(edits.get() + 1);
                fs::write(&file, edit(above, below, edits.get()))?;
                measure::cost(&mut command(program, &folder, arguments))
            })?;
            let ratio = costs[1].seconds / costs[0].seconds;
            print!(" {what} {ratio:.2}x of {:.2} s;", costs[0].seconds);
            *logarithms += ratio.ln();
        }
        println!(" no change {:.2} s", measure::cost(&mut command(tool, &folder, subjects[1].1))?.seconds);
    }
    for ((what, _), logarithms) in EDITS.iter().zip(logarithms) {
        println!("geometric mean for {what}: {:.2}x", (logarithms / CRATES.len() as f64).exp());
    }
    Ok(())
}

/// Where the first function's statements start. An edit there moves all that follows.
fn first_body(text: &str) -> Option<usize> {
    let mut offset = 0;
    text.split_inclusive('\n').find_map(|line| {
        offset += line.len();
        let is_function = ["fn ", "pub fn "].iter().any(|start| line.trim_start().starts_with(start));
        (is_function && line.ends_with("{\n")).then_some(offset)
    })
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        if path.is_dir() {
            copy(&path, &to.join(name))?;
        } else if name != "Cargo.lock" {
            fs::write(to.join(name), fs::read(path)?)?;
        }
    }
    Ok(())
}

fn scaling(tool: &Path) -> Result<()> {
    let rounds = Cell::new(process::id());
    for (what, sizes) in [("crates", [(4, 20), (40, 20)]), ("functions", [(1, 200), (1, 2000)])] {
        let costs = measure::least(3, &sizes, |&(crates, functions)| {
            let folder = generate(crates, functions)?;
            // No verdict of the round before is kept.
            let cfg = format!("--cfg=round{}", rounds.replace(rounds.get() + 1));
            measure::cost(command(tool, &folder, &["check"]).env("CARGO_INCREMENTAL", "0").env("RUSTFLAGS", cfg))
        })?;
        println!("ten times the {what}: {:.1}x of {:.2} s", costs[1].seconds / costs[0].seconds, costs[0].seconds);
    }
    Ok(())
}

/// Writes a workspace in which each crate depends on the one before. Every function holds a linear value, every
/// tenth loses it, and each ten have a struct and a helper of their own.
fn generate(crates: usize, functions: usize) -> Result<PathBuf> {
    let folder = measure::scratch().join("command").join(format!("{crates}x{functions}"));
    for number in 0..crates {
        let member = folder.join(format!("c{number}"));
        fs::create_dir_all(member.join("src"))?;
        let before = number.checked_sub(1).map(|before| format!("c{before}.path = '../c{before}'"));
        let manifest = format!("[package]\nname = 'c{number}'\nedition = '2024'\n[dependencies]\n");
        fs::write(member.join("Cargo.toml"), manifest + &before.unwrap_or_default())?;
        let mut source = "use std::{fs::File, io::{BufWriter, Result, Write}};\n".to_owned();
        for group in (0..functions / 10).map(|group| format!("{number}x{group}")) {
            source += &format!(
                "pub struct Log{group}(BufWriter<File>);
                fn close{group}(out: &mut BufWriter<File>) -> Result<()> {{ out.flush() }}
                pub fn lose{group}(mut log: Log{group}) -> Result<()> {{ log.0.write_all(b\"a\") }}\n"
            );
            for index in 0..8 {
                source += &format!(
                    "pub fn save{group}x{index}(file: File, rows: &[String]) -> Result<()> {{
                        let mut out = BufWriter::new(file);
                        for row in rows {{ writeln!(out, \"{{row}}\")?; }}
                        close{group}(&mut out)
                    }}\n"
                );
            }
        }
        fs::write(member.join("src/lib.rs"), source)?;
    }
    fs::write(folder.join("Cargo.toml"), format!("[workspace]\nresolver = '3'\nmembers = ['c*']\n{ALLOW}"))?;
    Ok(folder)
}
