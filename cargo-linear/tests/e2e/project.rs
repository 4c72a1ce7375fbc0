//! A scratch workspace, and what `cargo linear` says about it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cargo_metadata::Message;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticSpan};

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");
const TOOL: &str = env!("CARGO_BIN_EXE_cargo-linear");

/// A function that drops a `Tx`, on one line.
pub const LEAK: &str = "pub fn main() { let _tx = db::begin(); }\n";
pub const CORRECT: &str = "pub fn main() { db::begin().commit() }\n";

pub fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cargo-linear")
}

pub fn fixture(path: &str) -> String {
    fs::read_to_string(Path::new(PACKAGE).join("tests/fixtures").join(path)).unwrap()
}

/// All projects share a target folder, so each package and target needs a name of its own.
pub struct Project {
    pub root: PathBuf,
}

impl Project {
    /// An empty folder, with the repository's lock file so that nothing needs fetching.
    pub fn empty(folder: &str) -> Self {
        let root = scratch().join(folder);
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }
        fs::create_dir_all(&root).unwrap();
        fs::copy(Path::new(PACKAGE).join("../Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Self { root }
    }

    /// A workspace of one package. `manifest` follows its dependencies.
    pub fn new(name: &str, manifest: &str) -> Self {
        Self::empty(name).package(".", name, &format!("{manifest}\n[workspace]"))
    }

    /// A workspace of one package with no dependency and no lock file. `manifest` follows its name.
    pub fn untouched(name: &str, manifest: &str) -> Self {
        let project = Self::empty(name);
        fs::remove_file(project.root.join("Cargo.lock")).unwrap();
        project.file("Cargo.toml", &format!("[workspace]\n[package]\nname = '{name}'\nedition = '2024'\n{manifest}"))
    }

    pub fn package(self, folder: &str, name: &str, manifest: &str) -> Self {
        let text = format!(
            "[package]\nname = '{name}'\nedition = '2024'\n[dependencies]\n\
             db.path = '{PACKAGE}/tests/fixtures/db'\nlinear-core.path = '{PACKAGE}/../linear-core'\n{manifest}\n"
        );
        self.file(&format!("{folder}/Cargo.toml"), &text)
    }

    pub fn file(self, path: &str, text: &str) -> Self {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    /// `cargo linear`, as cargo finds it on the `PATH`.
    pub fn command(&self, args: &str) -> Command {
        let path = env::var_os("PATH").unwrap_or_default();
        let tool_dir = Path::new(TOOL).parent().unwrap().to_owned();
        // Cargo looks in its own `bin` first, unless that is on the `PATH`.
        let home = env::var_os("CARGO_HOME").map(|home| Path::new(&home).join("bin"));
        let path = [tool_dir].into_iter().chain(env::split_paths(&path)).chain(home);
        let mut command = Command::new(env!("CARGO"));
        command.arg("linear").args(args.split_whitespace()).current_dir(&self.root);
        command.env("PATH", env::join_paths(path).unwrap());
        command.env("CARGO_TARGET_DIR", scratch().join("target")).env("CARGO_LINEAR_CACHE", scratch().join("cache"));
        command.env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never");
        command.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
        command
    }

    pub fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }

    pub fn json(&self, args: &str) -> Run {
        self.run(&format!("{args} --message-format=json"))
    }
}

pub struct Run {
    code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.stderr, self.rendered());
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.stderr.contains(text), "`{text}` in:\n{}", self.stderr);
        self
    }

    /// Reads the JSON as cargo's own consumers do.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let messages = self.stdout.lines().map(|line| serde_json::from_str(line).unwrap());
        let diagnostic = |message| match message {
            Message::CompilerMessage(compiler) => Some(compiler.message),
            _ => None,
        };
        messages.filter_map(diagnostic).collect()
    }

    pub fn rendered(&self) -> String {
        self.diagnostics().into_iter().filter_map(|diagnostic| diagnostic.rendered).collect()
    }

    /// In `source`, `//~ kind` or `//~ kind: text` marks each line that has a finding.
    #[track_caller]
    pub fn finds_the_marks_of(self, source: &str) -> Self {
        let marks = source.lines().zip(1..).filter_map(|(line, number)| {
            let mark = line.split_once("//~ ")?.1;
            Some((number, mark.split_once(": ").unwrap_or((mark, ""))))
        });
        let marks: Vec<_> = marks.collect();
        let mut diagnostics = self.diagnostics();
        diagnostics.sort_by_key(|found| found.spans[0].line_start);
        let expected: Vec<_> = marks.iter().map(|(line, (kind, _))| format!("{line} linear::{kind}")).collect();
        let found: Vec<_> = (diagnostics.iter())
            .map(|found| format!("{} {}", found.spans[0].line_start, found.code.as_ref().unwrap().code))
            .collect();
        assert_eq!(found, expected, "{}\n{}", self.stderr, self.rendered());

        for ((_, (_, text)), found) in marks.iter().zip(&diagnostics) {
            // The rendered text would not do: it quotes the mark.
            let labels = found.spans.iter().filter_map(|span| span.label.as_ref());
            let mut words = labels.chain(found.children.iter().map(|child| &child.message)).chain([&found.message]);
            assert!(words.any(|words| words.contains(text)), "no `{text}` in:\n{found}");
        }
        self
    }

    /// Each finding as `file:line:column`.
    pub fn places(&self) -> Vec<String> {
        let place = |span: &DiagnosticSpan| format!("{}:{}:{}", span.file_name, span.line_start, span.column_start);
        self.diagnostics().iter().map(|diagnostic| place(&diagnostic.spans[0])).collect()
    }

    /// The file of each finding.
    pub fn files(&self) -> Vec<String> {
        self.diagnostics().iter().map(|diagnostic| diagnostic.spans[0].file_name.clone()).collect()
    }
}
