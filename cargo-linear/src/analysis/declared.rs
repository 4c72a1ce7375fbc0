//! The linear types of a program, from what `linear-core/src/backstop.rs` leaves in it.

use std::collections::{BTreeSet, HashMap, HashSet};

use anyhow::{Context, Result, bail, ensure};

use crate::finding::LinearType;
use crate::program::entries::Entry;
use crate::program::name::{short_type, without_arguments};
use crate::program::{NodeId, Program};

/// A static beside each linear type. It holds the type's sentence, and is in a `const _` block.
const TYPE_MARK: &str = "__LINEAR_TYPE";
/// Statics in `linear-core`, which has one or the other.
const SYMBOL_ON: &str = "__LINEAR_SYMBOL_ON";
const SYMBOL_OFF: &str = "__LINEAR_SYMBOL_OFF";
/// What the `Drop` of a type with the option `runtime` or `allow` calls.
const RUNTIME_PANIC: &str = "linear_core::backstop::dropped";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Default)]
pub struct Declared {
    types: Vec<LinearType>,
    /// By the path that debug info gives a type.
    by_path: HashMap<String, TypeId>,
    link_symbols: Vec<(NodeId, TypeId)>,
    /// The `Drop::drop` functions that panic at run time.
    runtime_drops: HashSet<NodeId>,
    runtime_types: BTreeSet<String>,
}

impl Declared {
    pub fn find(program: &Program) -> Result<Self> {
        let mut declared = Self::default();
        let mut is_on = false;
        for (node, symbol) in program.symbols() {
            if let Some(ty) = parse_sentence(symbol) {
                let id = declared.intern(ty);
                declared.link_symbols.push((node, id));
            } else if symbol.ends_with(TYPE_MARK) {
                declared.read_mark(program, node).context("could not read a linear type's mark")?;
            } else if symbol.ends_with(SYMBOL_ON) {
                is_on = true;
            } else if symbol.ends_with(SYMBOL_OFF) {
                bail!(
                    "the `runtime-only` feature of linear-core switches the link symbol off; \
                     `cargo tree -e features -i linear-core` shows what enables it"
                );
            } else if symbol.contains("backstop") && program.name(node).path() == RUNTIME_PANIC {
                for drop in program.referrers(node).iter().map(|reference| reference.from) {
                    declared.runtime_drops.insert(drop);
                    let ty = program.name(drop).self_type().map(without_arguments);
                    declared.runtime_types.extend(ty.as_deref().map(short_type));
                }
            }
        }
        ensure!(
            is_on || !program.has_linear_core(),
            "this version of linear-core is not one that cargo-linear {} can read",
            env!("CARGO_PKG_VERSION")
        );
        Ok(declared)
    }

    fn read_mark(&mut self, program: &Program, mark: NodeId) -> Result<()> {
        let sentence = std::str::from_utf8(program.contents(mark)?)?;
        let ty = parse_sentence(sentence).context("it holds no sentence")?;
        let scope = program.entry(mark)?.and_then(|mark| mark.parent()?.parent());
        let path = format!("{}::{}", scope.context("it has no debug info")?.qualified_name(), ty.name);
        let id = self.intern(ty);
        self.by_path.insert(path, id);
        Ok(())
    }

    fn intern(&mut self, ty: LinearType) -> TypeId {
        TypeId(self.types.iter().position(|known| *known == ty).unwrap_or_else(|| {
            self.types.push(ty);
            self.types.len() - 1
        }))
    }

    pub fn get(&self, id: TypeId) -> &LinearType {
        &self.types[id.0]
    }

    /// Leaves out the types of `linear-core`, which every program has.
    pub fn count(&self) -> usize {
        let is_users = |path: &&String| path.split("::").next() != Some(crate::rustc::LINEAR_CORE);
        self.by_path.keys().filter(is_users).count()
    }

    pub fn link_symbols(&self) -> &[(NodeId, TypeId)] {
        &self.link_symbols
    }

    pub fn runtime_types(&self) -> &BTreeSet<String> {
        &self.runtime_types
    }

    pub fn panics_at_run_time(&self, function: NodeId) -> bool {
        self.runtime_drops.contains(&function)
    }

    /// The linear type that `ty` is, with any generic arguments.
    pub fn id_of(&self, ty: Entry) -> Option<TypeId> {
        self.by_path.get(&without_arguments(&ty.qualified_name())).copied()
    }
}

fn parse_sentence(sentence: &str) -> Option<LinearType> {
    let middle = sentence.strip_prefix("linear type ")?.strip_suffix(", is dropped without being consumed")?;
    let (name, declared_at) = middle.split_once(", declared at ")?;
    let name = name.strip_prefix("r#").unwrap_or(name);
    Some(LinearType { name: name.to_owned(), declared_at: declared_at.to_owned() })
}

#[cfg(test)]
mod tests {
    use super::parse_sentence;

    #[test]
    fn reads_a_sentence_with_any_name_and_path() {
        let ty = parse_sentence("linear type Reçu, declared at a, b/é.rs:7, is dropped without being consumed");
        let ty = ty.unwrap();
        assert_eq!((ty.name.as_str(), ty.declared_at.as_str()), ("Reçu", "a, b/é.rs:7"));
        assert_eq!(parse_sentence("linear type Tx"), None);
    }
}
