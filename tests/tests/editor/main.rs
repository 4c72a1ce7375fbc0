//! rust-analyzer answers about checked code as it does about the same code without the attributes.

mod server;

use serde_json::{Value, json};
use server::{Server, uri};
use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

const CHECKED: &str = include_str!("program.rs");

/// The comment that a line is typed over, the line, with `$` for the cursor, and a name that it must be offered.
const TYPING: [(&str, &str, &str); 6] = [
    ("// function", "tx.$", "commit"),
    ("// function", "text.trim().$", "len"),
    ("// function", "let count = ro$;", "rows"),
    ("// consuming", "self.$", "log"),
    ("// consuming", "self.log.$", "push"),
    ("// module", "words.trim().$", "len"),
];

/// Uses of names, with `$` for the cursor.
const USES: [&str; 7] =
    ["$rows &&", "tx.$commit", "text.$trim", "self.$log\n", "($id, log)", "$words.trim", "$line.len"];

/// The program without its macros, and with every other token where it was.
fn unchecked() -> String {
    let unclosed = CHECKED.trim_end().strip_suffix('}').expect("it ends with `linear_fn!`");
    unclosed.lines().map(|line| if line.contains("linear") { "" } else { line }).collect::<Vec<_>>().join("\n")
}

struct Editor {
    server: Server,
    file: String,
    version: u32,
}

impl Editor {
    fn open() -> Option<Self> {
        let program = server::program()?;
        let (root, workspace) =
            (Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor"), Path::new(env!("CARGO_MANIFEST_DIR")).parent()?);
        let core = json!(workspace.join("linear-core"));
        let manifest = format!(
            "package = {{ name = 'edited', edition = '2024' }}\ndependencies.linear-core.path = {core}\n[workspace]"
        );
        fs::create_dir_all(root.join("src")).unwrap();
        fs::copy(workspace.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        fs::write(root.join("Cargo.toml"), manifest).unwrap();
        fs::write(root.join("src/lib.rs"), CHECKED).unwrap();
        let (mut server, file) = (Server::start(program, &root), uri(&root.join("src/lib.rs")));
        let document = json!({ "uri": file, "languageId": "rust", "version": 0, "text": CHECKED });
        server.tell("textDocument/didOpen", &json!({ "textDocument": document }));
        Some(Self { server, file, version: 0 })
    }

    /// Puts `text` in the file, and asks about the place of its `$`.
    fn ask(&mut self, method: &str, text: &str) -> Value {
        self.version += 1;
        let document = json!({ "uri": self.file, "version": self.version });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text.replace('$', "") }] });
        self.server.tell("textDocument/didChange", &change);
        let before: Vec<_> = text.split('$').next().unwrap().split('\n').collect();
        let position = json!({ "line": before.len() - 1, "character": before[before.len() - 1].len() });
        let params = json!({ "textDocument": document, "position": position, "context": { "includeDeclaration": true, "triggerKind": 1 } });
        self.server.ask(&format!("textDocument/{method}"), &params)
    }

    /// The answers about the unchecked and the checked program, each with `old` replaced by `new`.
    fn ask_both(&mut self, method: &str, old: &str, new: &str) -> [Value; 2] {
        assert!(CHECKED.contains(old), "{old}");
        [&unchecked(), CHECKED].map(|source| self.ask(method, &source.replacen(old, new, 1)))
    }
}

/// The `field` of each item, up to its arguments.
fn names(reply: &Value, field: &str) -> BTreeSet<String> {
    let name = |item: &Value| item[field].as_str().unwrap().split('(').next().unwrap().to_owned();
    reply["items"].as_array().into_iter().flatten().map(name).collect()
}

fn completes_the_same(editor: &mut Editor) {
    for (place, typed, wanted) in TYPING {
        let [plain, checked] = editor.ask_both("completion", place, typed).map(|reply| names(&reply, "label"));
        assert!(checked.contains(wanted), "`{typed}` offers {checked:?}");
        let differences: Vec<_> = plain.symmetric_difference(&checked).map(String::as_str).collect();
        // What the user has imported or declared with the macros.
        let is_meant = |name: &&str| ["dismantle", "TxParts", "linear_fn!"].contains(name);
        assert!(differences.iter().all(is_meant), "`{typed}` differs in {differences:?}");
        assert_eq!(checked.contains("dismantle"), ["tx.$", "self.$"].contains(&typed), "`{typed}` offers {checked:?}");
    }
}

fn knows_the_same_names(editor: &mut Editor) {
    for method in ["hover", "definition", "references"] {
        for cursor in USES {
            let answers = editor.ask_both(method, &cursor.replace('$', ""), cursor);
            let [plain, checked] = answers.map(|answer| match answer {
                Value::Array(places) => places.iter().map(Value::to_string).collect(),
                hover => BTreeSet::from_iter(hover["contents"]["value"].as_str().map(str::to_owned)),
            });
            assert!(!plain.is_empty(), "no {method} for `{cursor}`");
            assert_eq!(plain, checked, "{method} for `{cursor}`");
        }
    }
}

fn finds_the_same_mistakes(editor: &mut Editor) {
    for (typed, count) in [("", 0), ("let _number: u32 = text;", 1), ("transfer(1);", 1)] {
        let [plain, checked] =
            editor.ask_both("diagnostic", "// function", typed).map(|reply| names(&reply, "message"));
        assert!(plain.len() >= count && plain.is_empty() == (count == 0), "`{typed}` gets {plain:?}");
        assert_eq!(plain, checked, "`{typed}`");
    }
}

#[test]
fn checked_code_behaves_as_unchecked_code_does() {
    let Some(mut editor) = Editor::open() else {
        // `eprintln!` would be captured, and never shown for a test that passes.
        return writeln!(io::stderr(), "skipped a test that needs `rustup component add rust-analyzer rust-src`")
            .expect("stderr is open");
    };
    completes_the_same(&mut editor);
    knows_the_same_names(&mut editor);
    finds_the_same_mistakes(&mut editor);
}
