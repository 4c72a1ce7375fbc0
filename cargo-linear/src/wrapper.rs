//! This executable as cargo's `RUSTC_WRAPPER`, for either command.

use std::ffi::{OsStr, OsString};
use std::process::{Command, ExitCode};
use std::{env, thread};

use anyhow::{Context, Result, anyhow};

use crate::cargo::{IN_BUILD_SCRIPT, WRAPPER};
use crate::compile::Invocation;
use crate::rustc::Arguments;
use crate::{check, compile};

/// Reading source recurses as deep as it nests. Only the pages that are touched cost memory.
const STACK_SIZE: usize = 256 << 20;

/// Acts as the wrapper, if that is why this process was started.
pub fn run_if_asked() -> Option<ExitCode> {
    let this = env::var_os(WRAPPER)?;
    let mut args = env::args_os().skip(1).peekable();
    // Cargo nests the two wrappers for a workspace member.
    let is_member = args.next_if_eq(&this).is_some();
    let rustc = args.next()?;
    let args: Vec<_> = args.collect();
    let thread = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || run(&rustc, &args, is_member));
    let result = thread.map_err(Into::into).and_then(|thread| thread.join().unwrap_or(Err(anyhow!("it has a bug"))));
    Some(result.unwrap_or_else(|error| {
        eprintln!("error: cargo-linear: {error:#}");
        ExitCode::FAILURE
    }))
}

fn run(rustc: &OsStr, args: &[OsString], is_member: bool) -> Result<ExitCode> {
    let arguments = env::var_os(IN_BUILD_SCRIPT).is_none().then(|| Arguments::read(args)).transpose()?;
    let status = if env::var_os(check::PLAN).is_some() {
        match arguments.filter(check::wrapper::is_checked) {
            Some(arguments) => return Ok(u8::from(!check::wrapper::run(rustc, &arguments, is_member)?).into()),
            None => None,
        }
    } else {
        let invocation = arguments.and_then(Invocation::for_target);
        invocation.map(|invocation| compile::wrapper::run(rustc, args, &invocation, is_member)).transpose()?
    };
    let status = status.map_or_else(|| Command::new(rustc).args(args).status(), Ok).context("could not start rustc")?;
    Ok(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(101).into())
}
