//! Compiles programs with rustc, against a `linear-core` built with the same flags.

use crate::{Compiled, artifacts};
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

/// `linear-core`'s default features.
pub const STD: &[&str] = &["alloc", "std"];
/// The flag that turns the linker tier on.
pub const ABORT: &str = "-Cpanic=abort";

/// A scratch folder, and the flags and crates that every program compiled in it gets.
///
/// `LINEAR_RUSTFLAGS` in the environment adds flags to every build, such as `-Znext-solver`.
pub struct Build {
    folder: PathBuf,
    flags: Vec<OsString>,
    externs: Vec<(String, PathBuf)>,
}

impl Build {
    /// Compiles `linear-core` with these `features` and `flags`.
    pub fn new(features: &[&str], flags: &[&str]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("linear-tests-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let extra = env::var("LINEAR_RUSTFLAGS").unwrap_or_default();
        let mut build = Self {
            folder: env::temp_dir().join(name),
            flags: flags.iter().copied().chain(extra.split_whitespace()).map(OsString::from).collect(),
            externs: vec![("linear_macros".into(), artifacts::library("linear_macros").into())],
        };
        if features.contains(&"tokio") {
            build = build.with_dependencies(&["tokio"]);
        }
        fs::create_dir_all(&build.folder).unwrap();
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../linear-core/src/lib.rs");
        let features: Vec<_> = features.iter().map(|feature| format!("--cfg=feature=\"{feature}\"")).collect();
        let mut flags = vec!["--crate-type=rlib", "--crate-name=linear_core"];
        flags.extend(features.iter().map(String::as_str));
        let core = build.invoke(&rustc(), &source, build.folder.join("liblinear_core.rlib"), &flags);
        core.assert_success();
        build.externs = vec![("linear_core".into(), core.output)];
        build
    }

    /// Compiles for another `target`. If its std is not installed, says that the test is skipped and gives `None`.
    pub fn for_target(features: &[&str], target: &str) -> Option<Self> {
        let flag = format!("--target={target}");
        let folder = Command::new(rustc()).args(["--print=target-libdir", &flag]).output().expect("rustc runs").stdout;
        if !Path::new(String::from_utf8_lossy(&folder).trim()).is_dir() {
            // `eprintln!` would be captured, and never shown for a test that passes.
            writeln!(io::stderr(), "skipped a test that needs `rustup target add {target}`").expect("stderr is open");
            return None;
        }
        Some(Self::new(features, &[&flag]))
    }

    /// Lets later programs use these dependencies of this package.
    #[must_use]
    pub fn with_dependencies(mut self, names: &[&str]) -> Self {
        self.externs.extend(names.iter().map(|&name| (name.into(), artifacts::library(name).into())));
        self
    }

    /// Compiles the file at `path` as a crate, named by its stem, that later programs can use.
    #[must_use]
    pub fn with_library(mut self, path: &str, source: &str) -> Self {
        let name = Path::new(path).file_stem().and_then(OsStr::to_str).unwrap();
        let output = self.folder.join(format!("lib{name}.rlib"));
        let library = self.invoke(&rustc(), &self.write(path, source), output, &["--crate-type=rlib"]);
        library.assert_success();
        self.externs.push((name.into(), library.output));
        self
    }

    /// Gives a crate another name in later programs, as Cargo's `package` key does.
    #[must_use]
    pub fn renaming(mut self, from: &str, to: &str) -> Self {
        self.externs.iter_mut().find(|(name, _)| name == from).expect("a crate of this build").0 = to.into();
        self
    }

    /// Makes a crate an indirect dependency of later programs, which then cannot name it.
    #[must_use]
    pub fn hiding(mut self, hidden: &str) -> Self {
        self.externs.retain(|(name, _)| name != hidden);
        self
    }

    /// Writes `source` to `path` in the scratch folder, and compiles it. The edition defaults to 2024.
    pub fn compile(&self, path: &str, source: &str, flags: &[&str]) -> Compiled {
        let source = self.write(path, source);
        self.invoke(&rustc(), &source, source.with_extension("out"), flags)
    }

    /// Compiles as far as `cargo check` does.
    pub fn check(&self, path: &str, source: &str, flags: &[&str]) -> Compiled {
        self.compile(path, source, &[flags, &["--emit=metadata"]].concat())
    }

    /// Compiles as `cargo clippy` does.
    pub fn clippy(&self, path: &str, source: &str, flags: &[&str]) -> Compiled {
        self.check_with("clippy-driver".as_ref(), path, source, flags)
    }

    /// Checks with another program in rustc's place.
    pub fn check_with(&self, compiler: &Path, path: &str, source: &str, flags: &[&str]) -> Compiled {
        let (source, flags) = (self.write(path, source), [flags, &["--emit=metadata"]].concat());
        self.invoke(compiler.as_ref(), &source, source.with_extension("out"), &flags)
    }

    fn write(&self, path: &str, source: &str) -> PathBuf {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, source).unwrap();
        path
    }

    fn invoke(&self, compiler: &OsStr, source: &Path, output: PathBuf, flags: &[&str]) -> Compiled {
        let mut command = Command::new(compiler);
        command.arg(source).arg("-o").arg(&output).arg("--error-format=json").args(&self.flags).args(flags);
        if !flags.iter().any(|flag| flag.starts_with("--edition")) {
            command.arg("--edition=2024");
        }
        for folder in [&self.folder, artifacts::folder()] {
            command.arg(format!("-Ldependency={}", folder.display()));
        }
        for (name, library) in &self.externs {
            command.arg(format!("--extern={name}={}", library.display()));
        }
        let ran = command.output().unwrap_or_else(|error| panic!("cannot run {}: {error}", compiler.display()));
        Compiled::new(output, &ran)
    }
}

impl Drop for Build {
    fn drop(&mut self) {
        // A folder left behind fails no test.
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn rustc() -> OsString {
    env::var_os("RUSTC").unwrap_or_else(|| "rustc".into())
}
