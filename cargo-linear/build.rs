//! Puts the sources of `linear-core` and `linear-macros` into the executable.
//!
//! `cargo linear check` must compile them with the project's own rustc, wherever it was installed from.
//! In a checkout they stand beside this package. `cargo package` follows the links in `bundled`, so a
//! `.crate` file has copies there.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    // Git writes a link as a plain file where it cannot make one.
    let (home, manifest) = match package.join("bundled") {
        bundled if bundled.join("linear-core/src").is_dir() => (bundled, "linear-macros/manifest.toml"),
        _ => (package.join(".."), "linear-macros/Cargo.toml"),
    };
    let mut files = vec![("linear-macros/manifest.toml".to_owned(), home.join(manifest))];
    for folder in ["linear-core/src", "linear-macros/src"] {
        println!("cargo::rerun-if-changed={}", home.join(folder).display());
        list(folder, &home.join(folder), &mut files)?;
    }
    println!("cargo::rerun-if-changed={}", home.join(manifest).display());
    files.sort();

    let mut table = String::new();
    for (name, path) in &files {
        writeln!(table, "({name:?}, include_str!({path:?})),")?;
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("bundled.rs"), format!("&[{table}]"))?;
    println!("cargo::rustc-env=BUNDLED_HASH={:016x}", hash(&files)?);

    // Two installs from git may share a version, and must not share cached findings.
    println!("cargo::rerun-if-changed=src");
    list("src", &package.join("src"), &mut files)?;
    files.sort();
    println!("cargo::rustc-env=TOOL_HASH={:016x}", hash(&files)?);
    Ok(())
}

fn list(name: &str, path: &Path, files: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            let entry = entry?;
            list(&format!("{name}/{}", entry.file_name().to_string_lossy()), &entry.path(), files)?;
        }
    } else if path.extension().is_some_and(|extension| extension == "rs" || extension == "md") {
        files.push((name.to_owned(), path.to_owned()));
    }
    Ok(())
}

fn hash(files: &[(String, PathBuf)]) -> io::Result<u64> {
    let mut hasher = DefaultHasher::new();
    for (name, path) in files {
        (name, fs::read(path)?).hash(&mut hasher);
    }
    Ok(hasher.finish())
}
