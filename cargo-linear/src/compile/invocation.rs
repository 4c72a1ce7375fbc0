//! One of cargo's calls to rustc, and what the wrapper makes of it.

use std::path::{Path, PathBuf};

/// The crate that defines the link symbol. It may forget linear values, so it is never user code.
pub const LINEAR_CORE: &str = "linear_core";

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
    args: Vec<String>,
}

impl Invocation {
    /// Returns `None` unless `args` compile a crate for the target.
    ///
    /// Cargo applies a profile's `panic` to those alone. It does so before `--out-dir`, while
    /// `RUSTFLAGS`, which can reach host crates too, come after.
    pub fn for_target(args: Vec<String>) -> Option<Self> {
        let out_dir = args.iter().position(|arg| arg == "--out-dir")?;
        args[..out_dir].iter().any(|arg| arg == "panic=abort").then_some(Self { args })
    }

    fn values<'a>(&'a self, flag: &'a str) -> impl Iterator<Item = &'a str> {
        self.args.windows(2).filter(move |pair| pair[0] == flag).map(|pair| pair[1].as_str())
    }

    pub fn crate_name(&self) -> &str {
        self.values("--crate-name").next().unwrap_or_default()
    }

    pub fn out_dir(&self) -> &Path {
        Path::new(self.values("--out-dir").next().unwrap_or_default())
    }

    pub fn is_plain_library(&self) -> bool {
        self.values("--crate-type").all(|kind| matches!(kind, "lib" | "rlib"))
    }

    /// The crate's name with cargo's hash, as in the names of its files.
    pub fn unit_name(&self) -> String {
        let hash = self.values("-C").find_map(|option| option.strip_prefix("extra-filename="));
        format!("{}{}", self.crate_name(), hash.unwrap_or_default())
    }

    pub fn output(&self, prefix: &str, extension: &str) -> PathBuf {
        self.out_dir().join(format!("{prefix}{}.{extension}", self.unit_name()))
    }

    /// The [`unit_name`](Self::unit_name) of each direct dependency but the procedural macros.
    pub fn uses(&self, is_archive: impl Fn(&Path) -> bool) -> Vec<String> {
        let paths = self.values("--extern").filter_map(|value| Some(value.split_once('=')?.1));
        let paths = paths.filter(|path| path.ends_with(".rmeta") || is_archive(Path::new(path)));
        let stems = paths.filter_map(|path| Path::new(path).file_stem()?.to_str());
        stems.map(|stem| stem.strip_prefix("lib").unwrap_or(stem).to_owned()).collect()
    }

    pub fn features(&self) -> Vec<String> {
        let names = self.values("--cfg").filter_map(|cfg| cfg.strip_prefix("feature=\"")?.strip_suffix('"'));
        names.map(str::to_owned).collect()
    }

    pub fn rewritten(&self, is_member: bool, is_archive: impl Fn(&Path) -> bool) -> Vec<String> {
        let mut rewritten = Vec::new();
        let mut args = self.args.iter().peekable();
        while let Some(arg) = args.next() {
            if REMOVED.contains(&arg.as_str()) {
                args.next();
            } else if is_codegen_option(arg, args.peek().copied(), SPLIT_DEBUGINFO) {
                args.next_if(|_| !arg.contains('='));
            } else if arg == "--extern" {
                rewritten.push(arg.clone());
                rewritten.extend(args.next().map(|value| as_rlib(value, &is_archive)));
            } else if !arg.split_once('=').is_some_and(|(flag, _)| REMOVED.contains(&flag)) {
                rewritten.push(arg.clone());
            }
        }
        let member_flags = if is_member { MEMBER_FLAGS } else { &[] };
        rewritten.extend(FLAGS.iter().chain(member_flags).map(|&flag| flag.to_owned()));
        if self.crate_name() == LINEAR_CORE {
            rewritten.push("--cfg=cargo_linear".to_owned());
        }
        rewritten
    }
}

/// Whether `arg`, alone or with the `next`, sets the `-C` option that starts with `option`.
fn is_codegen_option(arg: &str, next: Option<&String>, option: &str) -> bool {
    let value = match arg {
        "-C" | "--codegen" => next.map(String::as_str),
        _ => arg.strip_prefix("-C").or(arg.strip_prefix("--codegen=")),
    };
    value.is_some_and(|value| value.starts_with(option))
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
        Invocation::for_target(line.split(' ').map(str::to_owned).collect())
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
        assert_eq!(call.output("lib", "rlib"), Path::new("d/libapp-1f.rlib"));
        assert_eq!(call.uses(|_| false), ["db-2e"]);
    }

    #[test]
    fn overrides_the_users_flags_and_keeps_their_cfg() {
        let call = "--crate-type bin -C panic=abort --out-dir d --extern a=liba.so --extern m=libm.so \
                    --cfg x --remap-path-prefix=/a=/b --cap-lints warn -Copt-level=3 \
                    -C split-debuginfo=packed -Csplit-debuginfo=unpacked";
        let args = parse(call).unwrap().rewritten(false, |path| path == Path::new("liba.so"));
        let kept = "-C panic=abort --out-dir d --extern a=liba.rlib --extern m=libm.so --cfg x -Copt-level=3";
        assert_eq!(args.join(" "), format!("{kept} {}", FLAGS.join(" ")));
    }
}
