//! One of cargo's calls to rustc, and what the wrapper makes of it.

use std::path::Path;

use crate::rustc::{Arguments, LINEAR_CORE};

/// For every crate. The last `-C` flag of a kind wins.
const FLAGS: &[&str] = &[
    "--crate-type=rlib",
    // A binary has dead code as a library, and lints are not this tool's business.
    "--cap-lints=allow",
    "-Cpanic=abort",
    "-Copt-level=0",
    "-Cdebuginfo=2",
    "-Clto=off",
    "-Clinker-plugin-lto=no",
    "-Cembed-bitcode=no",
    // These symbols spell out their generic arguments.
    "-Csymbol-mangling-version=v0",
];

const MEMBER_FLAGS: &[&str] = &[
    // Compiles `#[inline]` functions, and others that nothing calls yet.
    "-Clink-dead-code",
    // Keeps `#[inline(always)]` functions, such as `ManuallyDrop::new`, as calls.
    "-Cno-prepopulate-passes",
];

/// Flags that [`FLAGS`] cannot override, or that would hide where the sources are.
const REMOVED: &[&str] = &["--crate-type", "--cap-lints", "--remap-path-prefix", "--remap-path-scope"];

/// Removed too. It is off by default wherever objects are ELF, and MSVC targets refuse to have it off.
const SPLIT_DEBUGINFO: &str = "split-debuginfo=";

pub struct Invocation {
    pub arguments: Arguments,
}

impl Invocation {
    /// Returns `None` unless `arguments` compile a crate for the target.
    ///
    /// Cargo applies a profile's `panic` to those alone. It does so before `--out-dir`, while
    /// `RUSTFLAGS`, which can reach host crates too, come after.
    pub fn for_target(arguments: Arguments) -> Option<Self> {
        let out_dir = arguments.0.iter().position(|arg| arg == "--out-dir")?;
        arguments.0[..out_dir].iter().any(|arg| arg == "panic=abort").then_some(Self { arguments })
    }

    pub fn is_plain_library(&self) -> bool {
        self.arguments.values("--crate-type").all(|kind| matches!(kind, "lib" | "rlib"))
    }

    /// The [`unit_name`](Arguments::unit_name) of each direct dependency but the procedural macros.
    pub fn uses(&self, is_archive: impl Fn(&Path) -> bool) -> Vec<String> {
        let paths = self.arguments.externs().map(|(_, path)| path);
        let paths = paths.filter(|path| path.extension().is_some_and(|end| end == "rmeta") || is_archive(path));
        let stems = paths.filter_map(|path| path.file_stem()?.to_str());
        stems.map(|stem| stem.strip_prefix("lib").unwrap_or(stem).to_owned()).collect()
    }

    pub fn rewritten(&self, is_member: bool, is_archive: impl Fn(&Path) -> bool) -> Arguments {
        let Arguments(mut args) = self.arguments.without(|flag, value| {
            REMOVED.contains(&flag) || matches!(flag, "-C" | "--codegen") && value.starts_with(SPLIT_DEBUGINFO)
        });
        for index in 1..args.len() {
            if args[index - 1] == "--extern" {
                args[index] = as_rlib(&args[index], &is_archive);
            }
        }
        let member_flags = if is_member { MEMBER_FLAGS } else { &[] };
        args.extend(FLAGS.iter().chain(member_flags).map(|&flag| flag.to_owned()));
        if self.arguments.crate_name() == LINEAR_CORE {
            args.push("--cfg=cargo_linear".to_owned());
        }
        Arguments(args)
    }
}

/// Points an `--extern` at the rlib, if the wrapper made one in place of a dylib.
fn as_rlib(value: &str, is_archive: impl Fn(&Path) -> bool) -> String {
    match value.split_once('=') {
        Some((name, path)) if is_archive(Path::new(path)) => {
            format!("{name}={}", Path::new(path).with_extension("rlib").display())
        }
        _ => value.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Option<Invocation> {
        Invocation::for_target(Arguments(line.split(' ').map(str::to_owned).collect()))
    }

    #[test]
    fn leaves_host_crates_and_probes_alone() {
        assert!(parse("-vV").is_none());
        assert!(parse("--crate-name syn --out-dir deps").is_none());
        assert!(parse("--crate-name syn --out-dir deps -C panic=abort").is_none());
    }

    #[test]
    fn names_its_files_and_dependencies() {
        let call = "--crate-name app -C panic=abort -C extra-filename=-1f --out-dir d \
                    --extern db=d/libdb-2e.rmeta --extern proc_macro --extern m=d/libm-3d.so";
        let call = parse(call).unwrap();
        assert_eq!(call.arguments.output("lib", "rlib"), Path::new("d/libapp-1f.rlib"));
        assert_eq!(call.uses(|_| false), ["db-2e"]);
    }

    #[test]
    fn overrides_the_users_flags_and_keeps_their_cfg() {
        let call = "--crate-type bin -C panic=abort --out-dir d --extern a=liba.so --extern m=libm.so \
                    --cfg x --remap-path-prefix=/a=/b --cap-lints warn -Copt-level=3 \
                    -C split-debuginfo=packed -Csplit-debuginfo=unpacked";
        let args = parse(call).unwrap().rewritten(false, |path| path == Path::new("liba.so"));
        let kept = "-C panic=abort --out-dir d --extern a=liba.rlib --extern m=libm.so --cfg x -Copt-level=3";
        assert_eq!(args.0.join(" "), format!("{kept} {}", FLAGS.join(" ")));
    }
}
