//! What plain `cargo linear` does in place of rustc, for one crate.
//!
//! A wrapper's flags come last, so they hold whatever the user's profiles and `RUSTFLAGS` say.
//! It also compiles every target as an rlib. Nothing is linked, so the link symbol cannot stop the
//! build, and the objects keep the relocations that say which function refers to which.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use anyhow::{Context, Result, ensure};

use super::invocation::Invocation;
use super::record::Record;
use crate::rustc::{LINEAR_CORE, dep_info};

/// `args` are the arguments of `invocation` as cargo gave them.
pub fn run(rustc: &OsStr, args: &[OsString], invocation: &Invocation, is_member: bool) -> Result<ExitStatus> {
    let arguments = &invocation.arguments;
    let is_member = is_member && arguments.crate_name() != LINEAR_CORE;
    let rewritten = invocation.rewritten(is_member, is_archive).as_file(&arguments.output("", "args"))?;
    let status = Command::new(rustc).arg(rewritten).status().context("could not start rustc")?;
    if !status.success() {
        return Ok(status);
    }

    let rlib = arguments.output("lib", "rlib");
    let sources = if is_member { dep_info::inputs(&arguments.output("", "d"))? } else { Vec::new() };
    let record = Record {
        name: arguments.unit_name(),
        uses: invocation.uses(is_archive),
        features: arguments.features(),
        is_member,
        sources: sources.into_iter().filter_map(|path| fs::canonicalize(path).ok()).collect(),
    };
    record.append_to(&rlib)?;
    if !invocation.is_plain_library() {
        for expected in expected_outputs(rustc, args, arguments.out_dir())? {
            if expected != rlib {
                put_in_place(&rlib, &expected)?;
            }
        }
    }
    Ok(status)
}

fn is_archive(path: &Path) -> bool {
    let mut magic = object::archive::MAGIC.map(|_| 0);
    fs::File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok() && magic == object::archive::MAGIC
}

/// The executables and libraries that cargo will look for.
fn expected_outputs(rustc: &OsStr, args: &[OsString], out_dir: &Path) -> Result<Vec<PathBuf>> {
    let output = Command::new(rustc).args(args).arg("--print=file-names").output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.lines().map(|name| out_dir.join(name)).collect())
}

fn put_in_place(rlib: &Path, expected: &Path) -> Result<()> {
    if expected.exists() {
        fs::remove_file(expected)?;
    }
    fs::hard_link(rlib, expected)
        .or_else(|_| fs::copy(rlib, expected).map(drop))
        .with_context(|| format!("could not write `{}`", expected.display()))
}
