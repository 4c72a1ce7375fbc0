//! The compiled program, as a graph of which function or constant refers to which.
//!
//! rustc gives each of them a section of its own, so sections are the nodes, and relocations the
//! edges. Debug info is far larger, and is read only for the objects that a question is about.

mod dwarf;
pub mod entries;
pub mod lines;
pub mod name;
mod object_file;

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result};
use object::read::archive::ArchiveFile;
use object::{Object as _, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex, SectionKind};

use self::entries::Entry;
use self::lines::Row;
use self::name::Name;
use self::object_file::ObjectFile;
use crate::compile::{Build, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(usize);

#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub from: NodeId,
    /// Where the reference is, within `from`.
    pub offset: u64,
    pub to: NodeId,
}

#[derive(Default)]
struct Node<'a> {
    symbol: &'a str,
    /// The object and section. `None` for a symbol from outside: std's, or a link symbol.
    home: Option<(usize, SectionIndex)>,
    is_data: bool,
    referrers: Vec<Reference>,
    referents: Vec<NodeId>,
}

pub struct Program<'a> {
    build: &'a Build,
    objects: Vec<ObjectFile<'a>>,
    nodes: Vec<Node<'a>>,
}

type Globals<'a> = HashMap<&'a str, NodeId>;
type Sections = HashMap<SectionIndex, NodeId>;

impl<'a> Program<'a> {
    pub fn load(build: &'a Build) -> Result<Self> {
        let mut program = Self { build, objects: Vec::new(), nodes: Vec::new() };
        for unit in build.relevant_units() {
            let name = &unit.artifact.target.name;
            program.open(unit).with_context(|| format!("could not read the objects of `{name}`"))?;
        }
        let mut globals = Globals::new();
        let sections: Vec<_> = (0..program.objects.len()).map(|object| program.define(object, &mut globals)).collect();
        for (object, sections) in sections.iter().enumerate() {
            program.connect(object, sections, &mut globals)?;
        }
        Ok(program)
    }

    fn open(&mut self, unit: &'a Unit) -> Result<()> {
        for member in ArchiveFile::parse(&*unit.archive)?.members() {
            let member = member?;
            if member.name().ends_with(b".rcgu.o") {
                self.objects.push(ObjectFile::parse(member.data(&*unit.archive)?, unit)?);
            }
        }
        Ok(())
    }

    /// Adds a node for each section of code or data.
    fn define(&mut self, object: usize, globals: &mut Globals<'a>) -> Sections {
        let file = self.objects[object].file();
        let mut sections = Sections::new();
        for section in file.sections() {
            let is_data = match section.kind() {
                SectionKind::Text => false,
                SectionKind::Data | SectionKind::ReadOnlyData | SectionKind::Tls => true,
                _ => continue,
            };
            sections.insert(section.index(), NodeId(self.nodes.len()));
            let home = Some((object, section.index()));
            self.nodes.push(Node { home, is_data, ..Node::default() });
        }
        for symbol in file.symbols().filter(|symbol| symbol.size() > 0) {
            let node = symbol.section_index().and_then(|section| sections.get(&section));
            if let (Some(&node), Ok(name)) = (node, symbol.name()) {
                self.nodes[node.0].symbol = name;
                if symbol.is_global() {
                    globals.entry(name).or_insert(node);
                }
            }
        }
        sections
    }

    /// Adds an edge for each relocation.
    fn connect(&mut self, object: usize, sections: &Sections, globals: &mut Globals<'a>) -> Result<()> {
        let file = self.objects[object].file();
        for section in file.sections() {
            let Some(&from) = sections.get(&section.index()) else { continue };
            let section_name = section.name()?;
            for (offset, relocation) in section.relocations() {
                let RelocationTarget::Symbol(index) = relocation.target() else { continue };
                let symbol = file.symbol_by_index(index)?;
                let to = match symbol.section_index().map(|section| sections.get(&section)) {
                    Some(Some(&local)) => local,
                    Some(None) => continue,
                    None => {
                        let symbol = symbol.name()?;
                        *globals.entry(symbol).or_insert_with(|| {
                            self.nodes.push(Node { symbol, ..Node::default() });
                            NodeId(self.nodes.len() - 1)
                        })
                    }
                };
                // A function's jump tables and unwind tables point back into it, and call nothing.
                let owner = self.nodes[to.0].symbol;
                let is_table = section_name == ".eh_frame"
                    || self.nodes[from.0].is_data && !owner.is_empty() && section_name.ends_with(owner);
                if to != from && !is_table {
                    self.nodes[to.0].referrers.push(Reference { from, offset, to });
                    self.nodes[from.0].referents.push(to);
                }
            }
        }
        Ok(())
    }

    /// Every node, with its mangled name.
    pub fn symbols(&self) -> impl Iterator<Item = (NodeId, &'a str)> {
        self.nodes.iter().enumerate().map(|(index, node)| (NodeId(index), node.symbol))
    }

    pub fn name(&self, node: NodeId) -> Name {
        Name::demangle(self.nodes[node.0].symbol)
    }

    pub fn is_data(&self, node: NodeId) -> bool {
        self.nodes[node.0].is_data
    }

    pub fn referrers(&self, node: NodeId) -> &[Reference] {
        &self.nodes[node.0].referrers
    }

    pub fn referents(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node.0].referents
    }

    pub fn has_linear_core(&self) -> bool {
        self.objects.iter().any(|object| object.unit().is_linear_core())
    }

    pub fn is_user_file(&self, file: &Path) -> bool {
        self.build.owner_of(file).is_some()
    }

    fn home(&self, node: NodeId) -> Option<(&ObjectFile<'a>, SectionIndex)> {
        self.nodes[node.0].home.map(|(object, section)| (&self.objects[object], section))
    }

    /// Whether `node` was compiled as part of a workspace member, whoever wrote it.
    pub fn is_in_member(&self, node: NodeId) -> bool {
        self.home(node).is_some_and(|(object, _)| object.unit().is_member())
    }

    pub fn contents(&self, node: NodeId) -> Result<&'a [u8]> {
        let Some((object, section)) = self.home(node) else { return Ok(&[]) };
        Ok(object.file().section_by_index(section)?.data()?)
    }

    /// The debug info of a function or a static.
    pub fn entry(&self, node: NodeId) -> Result<Option<Entry<'_>>> {
        let Some((object, section)) = self.home(node) else { return Ok(None) };
        Ok(object.entries()?.at_address(object.address(section)))
    }

    /// The type that `node` is the drop glue of. Debug info has none for a slice, only its element.
    pub fn dropped_type(&self, node: NodeId) -> Result<Option<Entry<'_>>> {
        if self.name(node).glue_of().is_none_or(|ty| ty.starts_with('[')) {
            return Ok(None);
        }
        Ok(self.entry(node)?.and_then(|glue| glue.type_arguments().next()))
    }

    /// Where the user wrote the code that holds `reference`, if they did.
    pub fn user_row(&self, reference: Reference) -> Result<Option<&Row>> {
        let Some((object, section)) = self.home(reference.from) else { return Ok(None) };
        if !object.unit().is_member() || self.is_data(reference.from) {
            return Ok(None);
        }
        let start = object.address(section);
        let rows = object.lines()?.between(start, start + reference.offset);
        let is_users = |row: &&Row| self.is_user_file(&row.file);
        // In the user's function, code that has no line of theirs belongs to the last that had.
        Ok(match rows.first().filter(is_users) {
            Some(_) => rows.iter().rfind(is_users),
            None => rows.last().filter(is_users),
        })
    }
}
