//! The tool's own `linear-core` and `linear-macros`, compiled for the project's rustc.
//!
//! Every crate of a run gets this copy, also in place of one that the project depends on. Types that one
//! crate declares linear are then linear in the next, whichever of the two has the dependency.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Message;
use serde::{Deserialize, Serialize};

use super::files::{digest, write};
use crate::cli::Options;

/// Each file's path and text.
const BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));
const HINTS: &str = include_str!("../../bundled/hints.rs");
/// A debug build of the tool is for its tests, which gain more from a quick start than from a quick macro.
const OPT_LEVEL: u8 = if cfg!(debug_assertions) { 0 } else { 2 };

/// How much of the standard library a crate links, and so how much `linear-core` may.
#[derive(Serialize, Deserialize, Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Core,
    Alloc,
    Std,
}

impl Level {
    pub fn of_features(features: &[String]) -> Self {
        let has = |level: &Self| level.features().iter().all(|wanted| features.iter().any(|name| name == wanted));
        [Self::Std, Self::Alloc].into_iter().find(has).unwrap_or(Self::Core)
    }

    fn features(self) -> &'static [&'static str] {
        match self {
            Self::Core => &[],
            Self::Alloc => &["alloc"],
            Self::Std => &["alloc", "std"],
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Support {
    /// Has the sources, and the compiled macros.
    home: PathBuf,
    /// Has `linear-core` for each target and level that has been asked for.
    cores: PathBuf,
}

impl Support {
    /// Compiles the macros, unless an earlier run has, in any project.
    pub fn prepare(options: &Options, target_dir: &Path) -> Result<Self> {
        let rustc = ask_rustc("-vV")?;
        let field = |name| rustc.lines().find_map(|line| line.strip_prefix(name)).context("cannot read `rustc -vV`");
        let (release, needed) = (field("release: ")?, env!("CARGO_PKG_RUST_VERSION"));
        let minor = |version: &str| version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
        ensure!(minor(release) >= minor(needed), "the checker needs Rust {needed}, and this project uses {release}");
        let key = digest(&(&rustc, env!("BUNDLED_HASH"), HINTS, OPT_LEVEL));
        let cache = shared_cache().filter(|cache| is_usable(cache, &key)).unwrap_or(target_dir.join("macros"));
        let support = Self { home: cache.join(&key), cores: target_dir.join("core").join(&key) };
        if !support.macros().exists() {
            support.unpack()?;
            let built = support.build_macros(options, field("host: ")?, &cache.join("build"));
            built.context("could not build the checker, which needs syn, quote and proc-macro2 from the registry")?;
        }
        fs::create_dir_all(&support.cores)?;
        Ok(support)
    }

    fn macros(&self) -> PathBuf {
        self.home.join(format!("{}linear_macros{}", env::consts::DLL_PREFIX, env::consts::DLL_SUFFIX))
    }

    /// Another run may be doing the same, so the folder appears whole or not at all.
    fn unpack(&self) -> Result<()> {
        let draft = self.home.with_extension(process::id().to_string());
        for &(name, text) in BUNDLED {
            match name {
                "linear-macros/manifest.toml" => write(&draft.join("linear-macros/Cargo.toml"), manifest(text)),
                "linear-core/src/lib.rs" => write(&draft.join(name), format!("{text}\npub mod __hints;\n")),
                _ => write(&draft.join(name), text),
            }?;
        }
        write(&draft.join("linear-core/src/__hints.rs"), HINTS)?;
        if fs::rename(&draft, &self.home).is_err() {
            fs::remove_dir_all(&draft)?;
        }
        Ok(())
    }

    fn build_macros(&self, options: &Options, host: &str, build_dir: &Path) -> Result<()> {
        // In the cache's folder, rustup would not see the project's choice of toolchain.
        let rustc = Path::new(ask_rustc("--print=sysroot")?.trim_end()).join("bin/rustc");
        let rustc = Some(rustc.with_extension(env::consts::EXE_EXTENSION)).filter(|rustc| rustc.exists());
        let cargo = |subcommand: &str| {
            let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo.current_dir(self.home.join("linear-macros")).args([subcommand, "--target", host]);
            cargo.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "").env("CARGO_INCREMENTAL", "0");
            cargo.envs(rustc.iter().map(|rustc| ("RUSTC", rustc)));
            cargo
        };
        // Installing the tool has fetched the same crates, so most machines need no network for this.
        let is_offline = options.is_offline() || cargo("fetch").arg("--offline").output()?.status.success();
        // With a `--target`, the user's `RUSTFLAGS` do not reach a procedural macro.
        let mut build = cargo("build");
        build.arg("--message-format=json-render-diagnostics");
        build.args(is_offline.then_some("--offline")).args(options.quiet.then_some("--quiet"));
        build.arg("--target-dir").arg(build_dir).env("CARGO_BUILD_BUILD_DIR", build_dir);
        let output = build.stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "cargo failed");
        let built = Message::parse_stream(&output.stdout[..]).find_map(|message| match message {
            Ok(Message::CompilerArtifact(built)) if built.target.name == "linear_macros" => {
                built.filenames.into_iter().find(|file| file.extension() == Some(env::consts::DLL_EXTENSION))
            }
            _ => None,
        });
        let draft = self.home.join(format!("draft-{}", process::id()));
        fs::copy(built.context("cargo names no library")?, &draft)?;
        publish(&draft, &self.macros())
    }

    /// For what else depends only on the compiler and the target.
    pub fn folder(&self) -> &Path {
        &self.cores
    }

    /// The flags with which rustc finds both crates, also behind a dependency.
    pub fn search_flags(&self) -> [String; 2] {
        [&self.home, &self.cores].map(|folder| format!("-Ldependency={}", folder.display()))
    }

    /// The metadata of `linear-core`, for the target that `target_flags` name.
    pub fn core(&self, rustc: &OsStr, target_flags: &[String], level: Level) -> Result<PathBuf> {
        let key = digest(&(target_flags, level.features()));
        let core = self.cores.join(format!("liblinear_core-{key}.rmeta"));
        if !core.exists() {
            let draft = self.cores.join(format!("draft-{}", process::id()));
            let output = Command::new(rustc)
                .arg(self.home.join("linear-core/src/lib.rs"))
                .args(["--crate-name=linear_core", "--crate-type=lib", "--edition=2024", "--cap-lints=allow"])
                .args([format!("-Cmetadata={key}"), format!("--emit=metadata={}", draft.display())])
                .arg(format!("--extern=linear_macros={}", self.macros().display()))
                .args(level.features().iter().map(|feature| format!("--cfg=feature=\"{feature}\"")))
                .args(target_flags)
                .output()?;
            ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            publish(&draft, &core)?;
        }
        Ok(core)
    }
}

fn ask_rustc(question: &str) -> Result<String> {
    let output = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg(question).output();
    Ok(String::from_utf8(output.context("could not start rustc")?.stdout)?)
}

/// Of two processes that have made the same file, the first wins: a compiler may be reading that one.
fn publish(draft: &Path, path: &Path) -> Result<()> {
    if fs::hard_link(draft, path).is_ok() || path.exists() {
        return Ok(fs::remove_file(draft)?);
    }
    fs::rename(draft, path).with_context(|| format!("could not write `{}`", path.display()))
}

fn shared_cache() -> Option<PathBuf> {
    let cargo_home = || env::var_os("CARGO_HOME").map(PathBuf::from).or(Some(env::home_dir()?.join(".cargo")));
    let chosen = env::var_os("CARGO_LINEAR_CACHE").map(PathBuf::from);
    std::path::absolute(chosen.or_else(|| Some(cargo_home()?.join("cargo-linear")))?).ok()
}

fn is_usable(cache: &Path, key: &str) -> bool {
    cache.join(key).exists()
        || write(&cache.join("CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n").is_ok()
}

/// The macro crate's manifest, standing alone: its own inherits from a workspace, and may name test tools.
fn manifest(original: &str) -> String {
    let edition = original.lines().find(|line| line.starts_with("edition")).unwrap_or_default();
    let dependencies = original.lines().skip_while(|line| line.trim() != "[dependencies]").skip(1);
    let dependencies: Vec<_> = dependencies.take_while(|line| !line.starts_with('[')).collect();
    format!(
        "[package]\nname = 'linear-macros'\nversion = '{}'\n{edition}\n[lib]\nproc-macro = true\n\
         [workspace]\nresolver = '3'\n[lints.rust]\nwarnings = 'allow'\n\
         [profile.dev.build-override]\nopt-level = {OPT_LEVEL}\ndebug-assertions = false\noverflow-checks = false\n\
         [dependencies]\n{}\n",
        env!("CARGO_PKG_VERSION"),
        dependencies.join("\n"),
    )
}
