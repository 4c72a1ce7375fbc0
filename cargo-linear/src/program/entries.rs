//! The tree of DWARF entries: namespaces, functions, variables and types.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use anyhow::Result;
use gimli::{AttributeValue, DwTag, Operation};

use super::dwarf::{self, Dwarf, Reader, UnitRef};

/// What we keep of an entry. Links are offsets in `.debug_info`.
struct Stored {
    offset: usize,
    tag: DwTag,
    /// Bytes of [`Entries::names`].
    name: Range<usize>,
    ty: Option<usize>,
    /// The declaration of a method, which has its name.
    specification: Option<usize>,
    file: Option<Rc<Path>>,
    line: usize,
    parent: Option<usize>,
    /// The index that follows the last descendant.
    end: usize,
}

/// All entries of an object, in depth-first order.
#[derive(Default)]
pub struct Entries {
    all: Vec<Stored>,
    names: String,
    by_address: HashMap<u64, usize>,
}

impl Entries {
    pub(super) fn read(dwarf: &Dwarf) -> Result<Self> {
        let mut entries = Self::default();
        let mut headers = dwarf.units();
        while let Some(header) = headers.next()? {
            entries.read_unit(dwarf.unit(header)?.unit_ref(dwarf))?;
        }
        Ok(entries)
    }

    fn read_unit(&mut self, unit: UnitRef) -> Result<()> {
        let files = dwarf::files(unit)?;
        let mut ancestors: Vec<usize> = Vec::new();
        let mut cursor = unit.entries();
        while let Some(entry) = cursor.next_dfs()? {
            let index = self.all.len();
            ancestors.truncate(usize::try_from(entry.depth())?);
            let mut stored = Stored {
                offset: entry.offset().to_unit_section_offset(&unit.header).0,
                tag: entry.tag(),
                name: 0..0,
                ty: None,
                specification: None,
                file: None,
                line: 0,
                parent: ancestors.last().copied(),
                end: index + 1,
            };
            for attribute in entry.attrs() {
                match (attribute.name(), attribute.value()) {
                    (gimli::DW_AT_name, value) => {
                        let start = self.names.len();
                        self.names.push_str(dwarf::string(unit, value)?);
                        stored.name = start..self.names.len();
                    }
                    (gimli::DW_AT_type, value) => stored.ty = link(unit, &value),
                    (gimli::DW_AT_specification | gimli::DW_AT_abstract_origin, value) => {
                        stored.specification = link(unit, &value);
                    }
                    (gimli::DW_AT_decl_file, AttributeValue::FileIndex(file)) => {
                        stored.file = files.get(usize::try_from(file)?).cloned();
                    }
                    (gimli::DW_AT_decl_line, AttributeValue::Udata(line)) => {
                        stored.line = usize::try_from(line)?;
                    }
                    (gimli::DW_AT_low_pc | gimli::DW_AT_location, value)
                        if matches!(stored.tag, gimli::DW_TAG_subprogram | gimli::DW_TAG_variable) =>
                    {
                        self.by_address.extend(address(unit, value)?.map(|address| (address, index)));
                    }
                    _ => {}
                }
            }
            self.all.push(stored);
            for &ancestor in &ancestors {
                self.all[ancestor].end = index + 1;
            }
            ancestors.push(index);
        }
        Ok(())
    }

    pub(super) fn at_address(&self, address: u64) -> Option<Entry<'_>> {
        self.by_address.get(&address).map(|&index| Entry { entries: self, index })
    }
}

fn link(unit: UnitRef, value: &AttributeValue<Reader>) -> Option<usize> {
    match value {
        AttributeValue::UnitRef(offset) => Some(offset.to_unit_section_offset(&unit.header).0),
        AttributeValue::DebugInfoRef(offset) => Some(offset.0),
        _ => None,
    }
}

/// The address of a function or a static. A local variable has none.
fn address<'a>(unit: UnitRef<'_, 'a>, value: AttributeValue<Reader<'a>>) -> Result<Option<u64>> {
    let AttributeValue::Exprloc(location) = value else { return Ok(unit.attr_address(value)?) };
    Ok(match location.operations(unit.encoding()).next() {
        Ok(Some(Operation::Address { address })) => Some(address),
        Ok(Some(Operation::AddressIndex { index })) => Some(unit.address(index)?),
        _ => None,
    })
}

#[derive(Clone, Copy)]
pub struct Entry<'e> {
    entries: &'e Entries,
    index: usize,
}

impl<'e> Entry<'e> {
    fn stored(self) -> &'e Stored {
        &self.entries.all[self.index]
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    fn follow(self, offset: Option<usize>) -> Option<Self> {
        let found = self.entries.all.binary_search_by_key(&offset?, |stored| stored.offset);
        found.ok().map(|index| self.at(index))
    }

    fn declaration(self) -> Self {
        self.follow(self.stored().specification).unwrap_or(self)
    }

    /// Tells entries of one object apart.
    pub fn id(self) -> usize {
        self.index
    }

    pub fn tag(self) -> DwTag {
        self.stored().tag
    }

    /// With generic arguments, and without the path.
    pub fn name(self) -> &'e str {
        &self.entries.names[self.declaration().stored().name.clone()]
    }

    /// The type of a variable, field or parameter; what a pointer points to; what a function returns.
    pub fn ty(self) -> Option<Self> {
        self.follow(self.declaration().stored().ty)
    }

    pub fn position(self) -> Option<(&'e Path, usize)> {
        Some((self.stored().file.as_deref()?, self.stored().line))
    }

    pub fn parent(self) -> Option<Self> {
        let parent = self.at(self.stored().parent?);
        (parent.tag() != gimli::DW_TAG_compile_unit).then_some(parent)
    }

    /// The name with its path, as in `alloc::vec::Vec<u8, alloc::alloc::Global>`.
    pub fn qualified_name(self) -> String {
        match self.parent() {
            Some(parent) => format!("{}::{}", parent.qualified_name(), self.name()),
            None => self.name().to_owned(),
        }
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.stored().end).map(move |index| self.at(index))
    }

    pub fn children(self, tag: DwTag) -> impl Iterator<Item = Self> {
        let end = self.stored().end;
        let within = move |index: usize| (index < end).then(|| self.at(index));
        std::iter::successors(within(self.index + 1), move |child| within(child.stored().end))
            .filter(move |child| child.tag() == tag)
    }

    /// The generic arguments of a type or function.
    pub fn type_arguments(self) -> impl Iterator<Item = Self> {
        self.declaration().children(gimli::DW_TAG_template_type_parameter).filter_map(Self::ty)
    }

    /// The parameters and local variables of a function.
    pub fn variables(self) -> impl Iterator<Item = Self> {
        self.descendants()
            .filter(|entry| matches!(entry.tag(), gimli::DW_TAG_variable | gimli::DW_TAG_formal_parameter))
    }

    /// For an enum or a future, one member for each variant. Its type is a struct of the fields.
    pub fn variants(self) -> impl Iterator<Item = Self> {
        self.children(gimli::DW_TAG_variant_part)
            .flat_map(|part| part.children(gimli::DW_TAG_variant))
            .flat_map(Self::fields)
    }

    pub fn fields(self) -> impl Iterator<Item = Self> {
        self.children(gimli::DW_TAG_member)
    }
}
