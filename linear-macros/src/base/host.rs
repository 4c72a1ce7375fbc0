//! Tells an editor's expansion from a compiler's.
//!
//! rust-analyzer expands macros to learn what names mean, and takes its errors from `cargo check`. Obligations would
//! only get between it and the user's code, so it is given functions as they were written.
//!
//! `cfg(rust_analyzer)` is not set in a dependency, and the environment is handed down to real builds. So the test is
//! on the command line of the process that has loaded this crate.

use std::ffi::OsString;
use std::path::Path;

/// Whether this is rust-analyzer's macro server. In any doubt it is not, and code is checked.
pub fn is_editor() -> bool {
    is_macro_server(std::env::args_os())
}

/// The server has no argument but `--format`. A rustc under any name has an input to compile, and refuses that flag.
fn is_macro_server(mut command: impl Iterator<Item = OsString>) -> bool {
    let Some(program) = command.next() else { return false };
    Path::new(&program).file_stem().is_some_and(|name| name == "rust-analyzer-proc-macro-srv")
        && command.next().is_none_or(|first| first == "--format")
}

#[cfg(test)]
mod tests {
    fn is_macro_server(command: &str) -> bool {
        super::is_macro_server(command.split_whitespace().map(Into::into))
    }

    #[test]
    fn the_server_is_known_by_its_name_and_its_arguments() {
        assert!(is_macro_server("/toolchain/libexec/rust-analyzer-proc-macro-srv"));
        assert!(is_macro_server("rust-analyzer-proc-macro-srv.exe --format postcard-legacy"));
        assert!(!is_macro_server("rust-analyzer-proc-macro-srv src/lib.rs"));
        assert!(!is_macro_server("rust-analyzer-proc-macro-srv @arguments"));
        assert!(!is_macro_server("/rust-analyzer-proc-macro-srv/rustc"));
        assert!(!is_macro_server(""));
    }
}
