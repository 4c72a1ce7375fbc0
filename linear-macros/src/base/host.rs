//! Which program is expanding the macros.
//!
//! `cfg(rust_analyzer)` and `cfg(clippy)` are not set in a dependency, and the environment is handed down to real
//! builds. So the test is on the command line of the process that has loaded this crate.

use std::ffi::OsString;
use std::path::Path;
use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Host {
    /// Also the answer in any doubt.
    Compiler,
    /// It checks all that the compiler does, and also quotes the user's code by its spans.
    Clippy,
    /// rust-analyzer's macro server. It learns what names mean from an expansion, and takes its errors from
    /// `cargo check`. Obligations would only get in its way, so it is given functions as they were written.
    Editor,
}

impl Host {
    pub fn get() -> Self {
        static HOST: LazyLock<Host> = LazyLock::new(|| Host::of(std::env::args_os()));
        *HOST
    }

    fn of(mut command: impl Iterator<Item = OsString>) -> Self {
        let program = command.next().unwrap_or_default();
        // A rustc under any name has an input to compile, and refuses `--format`.
        let compiles_nothing = command.next().is_none_or(|first| first == "--format");
        match Path::new(&program).file_stem().and_then(|name| name.to_str()) {
            Some("rust-analyzer-proc-macro-srv") if compiles_nothing => Self::Editor,
            Some("clippy-driver") => Self::Clippy,
            _ => Self::Compiler,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Host;

    #[test]
    fn the_editor_is_known_by_its_name_and_its_arguments() {
        for (command, host) in [
            ("/toolchain/libexec/rust-analyzer-proc-macro-srv", Host::Editor),
            ("rust-analyzer-proc-macro-srv.exe --format postcard-legacy", Host::Editor),
            ("rust-analyzer-proc-macro-srv src/lib.rs", Host::Compiler),
            ("rust-analyzer-proc-macro-srv @arguments", Host::Compiler),
            ("/rust-analyzer-proc-macro-srv/rustc", Host::Compiler),
            ("", Host::Compiler),
            ("bin/clippy-driver rustc src/lib.rs", Host::Clippy),
        ] {
            assert_eq!(Host::of(command.split_whitespace().map(Into::into)), host, "{command}");
        }
    }
}
