//! As much of the language server protocol as the tests need.

use serde_json::{Value, json};
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, thread};

/// It is there to end a hang, so it leaves room for a busy machine to build the macros.
const TIME_LIMIT: Duration = Duration::from_secs(900);
/// The errors that mean "ask again".
const OUTDATED: [i64; 3] = [-32800, -32801, -32802];

pub struct Server {
    process: Child,
    inbox: Receiver<Value>,
    requests: u64,
}

/// The server that `RUST_ANALYZER` names, or else the installed one, if it and std's source are there.
pub fn program() -> Option<OsString> {
    env::var_os("RUST_ANALYZER").or_else(|| {
        let sysroot = Command::new("rustc").arg("--print=sysroot").output().ok()?.stdout;
        let has_source = Path::new(String::from_utf8_lossy(&sysroot).trim()).join("lib/rustlib/src/rust").is_dir();
        let runs = Command::new("rust-analyzer").arg("--version").output().ok()?.status.success();
        (has_source && runs).then(|| "rust-analyzer".into())
    })
}

pub fn uri(path: &Path) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'\\' => "/".into(),
        _ if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let path: String = path.to_str().unwrap().bytes().map(encode).collect();
    format!("file:///{}", path.trim_start_matches('/'))
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<_> = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let length = headers.iter().find_map(|header| header.strip_prefix("Content-Length: ")?.parse().ok())?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Server {
    /// Opens the package at `root`, and waits until its macros are built.
    pub fn start(program: OsString, root: &Path) -> Self {
        let mut command = Command::new(program);
        command.current_dir(root).env("CARGO_TARGET_DIR", root.join("target"));
        // The server is killed, and leaves its temporary files.
        command.env("TMPDIR", root).env("RA_LOG", "error");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("rust-analyzer runs");
        let (mut output, (sender, inbox)) = (BufReader::new(process.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|one| sender.send(one)));
        let mut server = Self { process, inbox, requests: 0 };
        let settings = json!({
            "rootUri": uri(root),
            "capabilities": { "experimental": { "serverStatusNotification": true }, "textDocument": { "diagnostic": {} } },
            "initializationOptions": { "checkOnSave": false, "cachePriming": { "enable": false } },
        });
        server.ask("initialize", &settings);
        server.tell("initialized", &json!({}));
        let status = server.wait_for(|message| message["params"]["quiescent"] == true);
        assert_ne!(status["params"]["health"], "error", "{status}");
        server
    }

    pub fn tell(&mut self, method: &str, params: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params })).unwrap();
    }

    pub fn ask(&mut self, method: &str, params: &Value) -> Value {
        loop {
            self.requests += 1;
            let id = self.requests;
            self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params })).unwrap();
            let mut reply = self.wait_for(|message| message["id"] == id && message["method"].is_null());
            match reply["error"]["code"].as_i64() {
                None => return reply["result"].take(),
                Some(code) => assert!(OUTDATED.contains(&code), "{reply}"),
            }
            thread::sleep(Duration::from_millis(100));
        }
    }

    fn send(&mut self, message: &Value) -> io::Result<()> {
        let text = message.to_string();
        write!(self.process.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{text}", text.len())
    }

    fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.inbox.recv_timeout(TIME_LIMIT).expect("a reply")).find(is_wanted).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
