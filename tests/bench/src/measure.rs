//! Scratch packages, and what a command costs.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time, of the command and all that it started.
    pub seconds: f64,
    pub peak_kilobytes: f64,
}

pub fn scratch() -> PathBuf {
    std::env::temp_dir().join("linear-bench")
}

/// Where [`cargo`] builds.
pub fn target() -> PathBuf {
    scratch().join("target")
}

/// The manifest's section for a dependency on this checkout's `linear-core`.
pub fn linear_core() -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../linear-core");
    format!("[dependencies.linear-core]\npath = {}\n", serde_json::json!(path))
}

/// Writes an empty library with these dependencies.
pub fn package(name: &str, dependencies: &str) -> Result<PathBuf> {
    let folder = scratch().join(name);
    std::fs::create_dir_all(folder.join("src"))?;
    let manifest = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n{dependencies}");
    std::fs::write(folder.join("Cargo.toml"), manifest)?;
    std::fs::write(folder.join("src/lib.rs"), "")?;
    Ok(folder)
}

pub fn cargo(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("cargo");
    command.args(arguments).current_dir(folder);
    command.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", target());
    command
}

pub fn cost(command: &mut Command) -> Result<Cost> {
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let (pid, mut status) = (libc::pid_t::try_from(child.id())?, 0);
    // SAFETY: zeroes are a valid `rusage`, both pointers are to locals, and nothing else waits for the child.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(pid, &raw mut status, 0, &raw mut usage), usage)
    };
    ensure!(waited == pid && status == 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Cost { seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime), peak_kilobytes: usage.ru_maxrss as f64 })
}

/// Checks a library anew.
pub fn check(folder: &Path) -> Result<Cost> {
    let root = std::fs::File::options().append(true).open(folder.join("src/lib.rs")).context("no src/lib.rs")?;
    root.set_modified(std::time::SystemTime::now())?;
    cost(&mut cargo(folder, &["check", "--lib"]))
}

/// The cheapest of `rounds` runs of each subject, taken in turn so that all meet the same noise.
pub fn least<T>(rounds: usize, subjects: &[T], run: impl Fn(&T) -> Result<Cost>) -> Result<Vec<Cost>> {
    let mut least = vec![Cost { seconds: f64::MAX, peak_kilobytes: f64::MAX }; subjects.len()];
    for _ in 0..rounds {
        for (subject, least) in subjects.iter().zip(&mut least) {
            let Cost { seconds, peak_kilobytes } = run(subject)?;
            *least =
                Cost { seconds: least.seconds.min(seconds), peak_kilobytes: least.peak_kilobytes.min(peak_kilobytes) };
        }
    }
    Ok(least)
}
