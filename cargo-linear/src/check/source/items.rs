//! What one source file declares. Every range is in bytes of the file as it was saved.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use proc_macro2::Group;
use quote::ToTokens;
use serde::{Deserialize, Serialize};

use super::ty::Ty;

#[derive(Default)]
pub struct Items {
    pub functions: Vec<Function>,
    pub definitions: Vec<Definition>,
    pub blocks: Vec<Block>,
    pub macros: Vec<Macro>,
    /// The full path of each name that a `use` brings in, anywhere in the file.
    pub imports: BTreeMap<String, Vec<String>>,
    /// The argument of each `include!` that names its file by an absolute path.
    pub absolute_includes: Vec<Range<usize>>,
    /// The string of each `#[path]` that does.
    pub absolute_modules: Vec<Range<usize>>,
    /// The paths in `include_str!` and `include_bytes!`, whose files are not code.
    pub data_files: Vec<String>,
    /// The functions, impls and modules that a `cfg` switches off, outside macros and in order.
    pub disabled: Vec<Range<usize>>,
    pub extern_crates: BTreeSet<String>,
    pub is_no_std: bool,
    /// A `#![cfg(..)]` switches the whole file off, with all that is added to it.
    pub is_disabled: bool,
}

impl Items {
    /// `path`, with the whole of what its first name imports.
    pub fn spell_out(&self, path: &[String]) -> Vec<String> {
        match path.split_first().and_then(|(first, rest)| Some((self.imports.get(first)?, rest))) {
            Some((imported, rest)) => [imported, rest].concat(),
            None => path.to_vec(),
        }
    }
}

/// Where an item stands, from its first attribute on.
#[derive(Clone)]
pub struct Site {
    pub range: Range<usize>,
    /// The outermost macro call or definition around it. A macro may refuse an attribute in there.
    pub in_macro: Option<Range<usize>>,
    /// The names of the crate, modules, type and functions around it.
    pub scope: Vec<String>,
    /// The user has switched the checker off for it.
    pub is_skipped: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    ByValue,
    ByReference,
    /// By value, as a type of which the function knows only that it is `Write`.
    AnyWriter,
}

pub struct Function {
    pub site: Site,
    pub name: String,
    pub name_at: usize,
    /// Its impl or trait, as an index of [`Items::blocks`].
    pub block: Option<usize>,
    /// `self` counts as one. A parameter that is a pattern has no name.
    pub parameters: Vec<(Option<String>, Passing)>,
    /// It is `pub` in some way, or belongs to a trait.
    pub is_exposed: bool,
    pub has_body: bool,
    /// `None` also where the body is a macro's variable.
    pub body: Option<Group>,
    /// The user's own attribute has it checked, or the one on a function around it will.
    pub is_covered: bool,
    /// The last name of each function and method that it calls.
    pub calls: BTreeSet<String>,
    pub macro_calls: Vec<MacroCall>,
}

impl Function {
    /// Whether there is something to check, and leave to do so.
    pub fn is_wanted(&self) -> bool {
        self.has_body && !self.site.is_skipped
    }

    pub fn path(&self) -> String {
        format!("{}::{}", self.site.scope.join("::"), self.name)
    }

    /// The name of its module or type.
    pub fn home(&self) -> &str {
        self.site.scope.last().map_or("", String::as_str)
    }

    /// Its body, if syn can read it.
    pub fn parse(&self) -> Option<syn::Block> {
        syn::parse2(self.body.to_token_stream()).ok()
    }

    pub fn receiver(&self) -> Option<Passing> {
        self.parameters.first().filter(|(name, _)| name.as_deref() == Some("self")).map(|&(_, passing)| passing)
    }
}

pub struct MacroCall {
    pub name: String,
    pub range: Range<usize>,
    /// Where the statement ends, if the call is all of one.
    pub statement_end: Option<usize>,
}

/// An impl or a trait.
pub struct Block {
    pub site: Site,
    /// `None` for a trait.
    pub self_type: Option<Ty>,
    pub trait_name: Option<String>,
    /// The impl is for one of its own type parameters.
    pub is_blanket: bool,
    /// An alias's text from its generic parameters on, which names the impl's type.
    pub as_alias: String,
    /// It has the user's `#[linear]`.
    pub is_marked: bool,
    /// The user's `#[linear]`, on it or around it, records its by-value methods if its type is declared linear.
    pub may_record: bool,
    /// It has another attribute macro, such as `#[async_trait]`, which would run before one on a method.
    pub is_transformed: bool,
}

pub struct Definition {
    pub site: Site,
    pub name: String,
    pub kind: DefinitionKind,
    /// Its type and const parameters.
    pub parameters: Vec<String>,
    /// For an alias, the type that it names. For a trait, its supertraits.
    pub fields: Vec<Ty>,
    /// The user has made it linear, and not only a container.
    pub is_linear: bool,
    pub is_marked: bool,
    /// The methods in its `consumed_by` and `finished_by`.
    pub finishers: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DefinitionKind {
    StructOrEnum,
    Alias,
    /// A trait, or a `use .. as`: a name that may stand for a linear type, and takes no attribute.
    Name,
}

/// How a macro may leave the function that calls it.
#[derive(Serialize, Deserialize, Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// By `?` or `return Err(..)`.
    Error,
    /// By another `return`.
    Return,
}

pub struct Macro {
    pub name: String,
    pub exit: Option<Exit>,
    /// Each of its rules gives an `Err(..)`.
    pub is_failure: bool,
    pub macro_calls: BTreeSet<String>,
}
