//! This executable as cargo's `RUSTC_WRAPPER`.
//!
//! A wrapper's flags come last, so they hold whatever the user's profiles and `RUSTFLAGS` say.
//! It also compiles every target as an rlib. Nothing is linked, so the link symbol cannot stop the
//! build, and the objects keep the relocations that say which function refers to which.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use super::dep_info;
use super::invocation::{Invocation, LINEAR_CORE};
use super::record::Record;

/// Set for cargo and all that it starts. It holds the path of this executable.
const WRAPPER: &str = "CARGO_LINEAR_WRAPPER";
/// Cargo sets this for build scripts alone. A compiler that one of them starts is left as it is.
const IN_BUILD_SCRIPT: &str = "CARGO_CFG_TARGET_ARCH";

pub fn install(cargo: &mut Command) -> Result<()> {
    let this = env::current_exe().context("could not find the path of cargo-linear")?;
    for variable in [WRAPPER, "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"] {
        cargo.env(variable, &this);
    }
    cargo.env_remove(IN_BUILD_SCRIPT);
    Ok(())
}

/// Acts as the wrapper, if that is why this process was started.
pub fn run_if_asked() -> Option<ExitCode> {
    let this = env::var_os(WRAPPER)?;
    let mut args = env::args_os().skip(1).peekable();
    // Cargo nests the two wrappers for a workspace member.
    let is_member = args.next_if_eq(&this).is_some();
    let rustc = args.next()?;
    Some(match run(&rustc, args.collect(), is_member) {
        Ok(status) => status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(101).into(),
        Err(error) => {
            eprintln!("error: cargo-linear: {error:#}");
            ExitCode::FAILURE
        }
    })
}

fn run(rustc: &OsString, args: Vec<OsString>, is_member: bool) -> Result<ExitStatus> {
    let invocation = match env::var_os(IN_BUILD_SCRIPT) {
        Some(_) => None,
        None => Invocation::for_target(read_args(&args)?),
    };
    let Some(invocation) = invocation else {
        return Command::new(rustc).args(args).status().context("could not start rustc");
    };
    let is_member = is_member && invocation.crate_name() != LINEAR_CORE;

    let argfile = invocation.output("", "args");
    fs::write(&argfile, invocation.rewritten(is_member, is_archive).join("\n"))?;
    let mut flag = OsString::from("@");
    flag.push(argfile);
    let status = Command::new(rustc).arg(flag).status().context("could not start rustc")?;
    if !status.success() {
        return Ok(status);
    }

    let rlib = invocation.output("lib", "rlib");
    let sources = if is_member { dep_info::sources(&invocation.output("", "d"))? } else { Vec::new() };
    let record = Record {
        name: invocation.unit_name(),
        uses: invocation.uses(is_archive),
        features: invocation.features(),
        is_member,
        sources,
    };
    record.append_to(&rlib)?;
    if !invocation.is_plain_library() {
        for expected in expected_outputs(rustc, &args, invocation.out_dir())? {
            if expected != rlib {
                put_in_place(&rlib, &expected)?;
            }
        }
    }
    Ok(status)
}

/// Cargo moves the arguments to an `@file` when the command line gets too long.
fn read_args(args: &[OsString]) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for arg in args {
        let arg = arg.to_str().context("an argument to rustc is not UTF-8")?;
        match arg.strip_prefix('@') {
            Some(file) => all.extend(fs::read_to_string(file)?.lines().map(str::to_owned)),
            None => all.push(arg.to_owned()),
        }
    }
    Ok(all)
}

fn is_archive(path: &Path) -> bool {
    let mut magic = object::archive::MAGIC.map(|_| 0);
    fs::File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok() && magic == object::archive::MAGIC
}

/// The executables and libraries that cargo will look for.
fn expected_outputs(rustc: &OsString, args: &[OsString], out_dir: &Path) -> Result<Vec<PathBuf>> {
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
