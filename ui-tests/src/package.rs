//! A scratch package that depends on `linear-core`, as a reader of the docs would make one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Package {
    name: String,
    root: PathBuf,
    /// The workspace's own, which has built the dependencies already.
    target: PathBuf,
}

impl Package {
    /// # Panics
    ///
    /// If its folder cannot be written.
    #[must_use]
    pub fn new(name: &str) -> Self {
        let test = std::env::current_exe().expect("the test's own path");
        let target = test.ancestors().nth(3).expect("a target folder").to_owned();
        // Inside the target folder, trybuild would not shorten the paths in an error.
        let root = std::env::temp_dir().join(format!("linear-package-{}-{name}", std::process::id()));
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let core = workspace.join("linear-core");
        let core = core.to_str().unwrap();
        let manifest = toml::toml! {
            package = { name = name, edition = "2024" }
            dependencies = { linear-core = { path = core } }
            dev-dependencies = { trybuild = "1" }
            [workspace]
        };
        let package = Self { name: name.into(), root, target };
        package.write("Cargo.toml", &manifest.to_string());
        fs::copy(workspace.join("Cargo.lock"), package.root.join("Cargo.lock")).unwrap();
        package
    }

    /// # Panics
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: &str, text: &str) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Runs a command of cargo's. With `overwrites`, trybuild takes any error for the right one.
    ///
    /// # Panics
    ///
    /// If cargo does not start.
    #[must_use]
    pub fn cargo(&self, arguments: &[&str], overwrites: bool) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).args(["--offline", "--color=never"]).current_dir(&self.root);
        cargo.env("CARGO_TARGET_DIR", &self.target).env("TRYBUILD", if overwrites { "overwrite" } else { "wip" });
        cargo.output().expect("cargo runs")
    }

    /// The rendered rustdoc of one of its items, such as `struct.Tx`.
    ///
    /// # Panics
    ///
    /// If `cargo doc` has not written it.
    #[must_use]
    pub fn rustdoc(&self, item: &str) -> String {
        fs::read_to_string(self.target.join("doc").join(&self.name).join(format!("{item}.html"))).unwrap()
    }
}

impl Drop for Package {
    fn drop(&mut self) {
        // A folder left behind fails no test.
        let _ = fs::remove_dir_all(&self.root);
    }
}
