//! Runs cargo with this executable as rustc's wrapper.

use std::env;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};

use crate::cli::{Format, Options};
use crate::workspace::Workspace;

/// Set for cargo and all that it starts. It holds the path of this executable.
pub const WRAPPER: &str = "CARGO_LINEAR_WRAPPER";
/// Cargo sets this for build scripts alone. A compiler that one of them starts is left as it is.
pub const IN_BUILD_SCRIPT: &str = "CARGO_CFG_TARGET_ARCH";

/// `cargo build` or `cargo check`, for what the command line selects.
pub fn command(subcommand: &str, options: &Options, workspace: &Workspace, target_dir: &Path) -> Result<Command> {
    let mut cargo = options.cargo(subcommand);
    cargo.args(options.build_args()).args(workspace.default_target_args(options));
    cargo.arg("--target-dir").arg(target_dir).env("CARGO_BUILD_BUILD_DIR", target_dir);
    cargo.arg(match options.message_format {
        Format::Human => "--message-format=json-render-diagnostics",
        Format::Short => "--message-format=json-render-diagnostics,json-diagnostic-short",
        Format::Json => "--message-format=json",
        Format::JsonDiagnosticRenderedAnsi => "--message-format=json-diagnostic-rendered-ansi",
    });
    let this = env::current_exe().context("could not find the path of cargo-linear")?;
    for variable in [WRAPPER, "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"] {
        cargo.env(variable, &this);
    }
    cargo.env_remove(IN_BUILD_SCRIPT).stdout(Stdio::piped());
    Ok(cargo)
}

/// `forward` gets each of the compiler's messages, as a line of JSON. `on_line` is called for every line.
pub fn run(cargo: &mut Command, forward: impl Fn(&str), mut on_line: impl FnMut()) -> Result<Vec<Artifact>> {
    let mut cargo = cargo.spawn().context("could not start cargo")?;
    let mut artifacts = Vec::new();
    let stdout = cargo.stdout.take().context("could not read from cargo")?;
    for line in BufReader::new(stdout).split(b'\n').map_while(Result::ok) {
        on_line();
        match serde_json::from_slice(&line) {
            Ok(Message::CompilerArtifact(artifact)) => artifacts.push(artifact),
            Ok(Message::CompilerMessage(_)) => forward(&String::from_utf8_lossy(&line)),
            _ => {}
        }
    }
    ensure!(cargo.wait()?.success(), "the build failed");
    Ok(artifacts)
}
