//! `cargo check` of published crates with an attribute on every function, over the plain crate's.

use crate::measure;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use syn::{spanned::Spanned, visit::Visit};

const CRATES: [&str; 5] = ["semver@1.0.26", "regex-syntax@0.8.5", "indexmap@2.9.0", "bytes@1.10.1", "async-lock@3.4.0"];

struct Variant {
    name: &'static str,
    attribute: &'static str,
    dependency: String,
    on_const_fn: bool,
}

pub fn run(crates: &[String]) -> Result<()> {
    let variants = [
        Variant { name: "plain", attribute: "", dependency: String::new(), on_const_fn: false },
        Variant {
            name: "linear",
            attribute: "#[::linear_core::linear] ",
            dependency: measure::linear_core(),
            on_const_fn: true,
        },
        Variant {
            name: "tracing",
            attribute: "#[::tracing::instrument(skip_all)] ",
            dependency: "[dependencies.tracing]\nversion = \"0.1\"\n".into(),
            on_const_fn: false,
        },
    ];
    let crates: Vec<&str> = if crates.is_empty() { CRATES.into() } else { crates.iter().map(String::as_str).collect() };
    let mut logarithms = 0.0;
    for spec in &crates {
        let source = download(spec)?;
        let mut copies = variants.iter().map(|variant| copy(&source, spec, variant)).collect::<Result<Vec<_>>>()?;
        if measure::check(&copies[2]).is_err() {
            copies.pop();
        }
        let costs = measure::least(6, &copies, |copy| measure::check(copy))?;
        let ratio = |index: usize| costs.get(index).map(|cost| cost.seconds / costs[0].seconds);
        let show = |index| ratio(index).map_or("does not build".into(), |ratio| format!("{ratio:.2}x"));
        println!("{spec}: plain {:.2} s, linear {}, tracing {}", costs[0].seconds, show(1), show(2));
        logarithms += ratio(1).context("no ratio")?.ln();
    }
    println!("geometric mean: {:.2}x", (logarithms / crates.len() as f64).exp());
    Ok(())
}

/// Has cargo fetch the crate, and returns where it is.
pub fn download(spec: &str) -> Result<PathBuf> {
    let (name, version) = spec.split_once('@').context("expected NAME@VERSION")?;
    let folder = measure::package("download", &format!("[dependencies]\n{name} = \"={version}\"\n"))?;
    let output = measure::cargo(&folder, &["metadata", "--format-version=1"]).output()?;
    let metadata: serde_json::Value =
        serde_json::from_slice(&output.stdout).with_context(|| format!("cannot fetch {spec}"))?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest =
        packages.find(|package| package["name"] == name).and_then(|package| package["manifest_path"].as_str());
    Ok(Path::new(manifest.context("not in the metadata")?).with_file_name(""))
}

fn copy(source: &Path, spec: &str, variant: &Variant) -> Result<PathBuf> {
    let folder = measure::scratch().join(variant.name).join(spec);
    copy_tree(source, &folder, variant, false)?;
    let manifest = std::fs::read_to_string(source.join("Cargo.toml"))?;
    std::fs::write(folder.join("Cargo.toml"), format!("{manifest}\n{}", variant.dependency))?;
    Ok(folder)
}

fn copy_tree(from: &Path, to: &Path, variant: &Variant, is_source: bool) -> Result<()> {
    std::fs::create_dir_all(to)?;
    for entry in std::fs::read_dir(from)? {
        let (path, name) = entry.map(|entry| (entry.path(), entry.file_name()))?;
        if path.is_dir() {
            copy_tree(&path, &to.join(&name), variant, is_source || name == "src")?;
        } else if is_source && path.extension().is_some_and(|extension| extension == "rs") {
            std::fs::write(to.join(name), annotate(std::fs::read_to_string(path)?, variant))?;
        } else if name != "Cargo.lock" {
            std::fs::write(to.join(name), std::fs::read(path)?)?;
        }
    }
    Ok(())
}

fn annotate(mut text: String, variant: &Variant) -> String {
    let mut functions = Functions(Vec::new());
    if let Ok(file) = syn::parse_file(&text) {
        functions.visit_file(&file);
    }
    for (start, _) in functions.0.into_iter().rev().filter(|(_, is_const)| variant.on_const_fn || !is_const) {
        text.insert_str(start, variant.attribute);
    }
    text
}

/// Where each outermost function with a body starts, and whether it is `const`.
struct Functions(Vec<(usize, bool)>);

impl Functions {
    fn add(&mut self, function: &impl Spanned, signature: &syn::Signature) {
        self.0.push((function.span().byte_range().start, signature.constness.is_some()));
    }
}

impl Visit<'_> for Functions {
    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.add(function, &function.sig);
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.add(function, &function.sig);
    }

    fn visit_trait_item_fn(&mut self, function: &syn::TraitItemFn) {
        if function.default.is_some() {
            self.add(function, &function.sig);
        }
    }
}
