//! Opens the DWARF of an object that has not been linked.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use gimli::{EndianSlice, RelocateReader, RunTimeEndian, SectionId};
use object::{Object as _, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget};

pub type Reader<'a> = RelocateReader<EndianSlice<'a, RunTimeEndian>, Relocations>;
pub type Dwarf<'a> = gimli::Dwarf<Reader<'a>>;
pub type UnitRef<'d, 'a> = gimli::UnitRef<'d, Reader<'a>>;

/// What the linker would add to the value at each offset, in order of offset.
#[derive(Clone, Debug, Default)]
pub struct Relocations(Rc<[(usize, u64)]>);

impl Relocations {
    fn apply(&self, offset: usize, value: u64) -> u64 {
        let found = self.0.binary_search_by_key(&offset, |&(offset, _)| offset);
        found.map_or(value, |index| value.wrapping_add(self.0[index].1))
    }
}

impl gimli::Relocate for Relocations {
    fn relocate_address(&self, offset: usize, value: u64) -> gimli::Result<u64> {
        Ok(self.apply(offset, value))
    }

    fn relocate_offset(&self, offset: usize, value: usize) -> gimli::Result<usize> {
        usize::try_from(self.apply(offset, value as u64)).map_err(|_| gimli::Error::UnsupportedOffset)
    }
}

/// `addresses` has the address of each section, by index.
pub fn load<'a>(file: &object::File<'a>, addresses: &[u64]) -> Result<Dwarf<'a>> {
    let endian = if file.is_little_endian() { RunTimeEndian::Little } else { RunTimeEndian::Big };
    let sections: Vec<_> = file.sections().filter(is_debug).collect();
    ensure!(!sections.is_empty(), "there is none");
    Dwarf::load(|id| {
        let (data, relocations) = match sections.iter().find(|s| s.name() == Ok(id.name())) {
            Some(section) => (section.data()?, relocations(file, section, id, addresses)?),
            None => (&[][..], Relocations::default()),
        };
        Ok(RelocateReader::new(EndianSlice::new(data, endian), relocations))
    })
}

fn is_debug(section: &object::Section) -> bool {
    section.name().is_ok_and(|name| name.starts_with(".debug_"))
}

fn relocations(
    file: &object::File,
    section: &object::Section,
    id: SectionId,
    addresses: &[u64],
) -> Result<Relocations> {
    let mut all = Vec::new();
    for (offset, relocation) in section.relocations() {
        let (RelocationKind::Absolute, RelocationTarget::Symbol(index)) = (relocation.kind(), relocation.target())
        else {
            // Elsewhere these locate thread-locals. In the line table they would move the lines.
            ensure!(id != SectionId::DebugLine, "this architecture's line table is not supported");
            continue;
        };
        let symbol = file.symbol_by_index(index)?;
        let base = match symbol.section_index() {
            Some(index) if !is_debug(&file.section_by_index(index)?) => addresses[index.0],
            _ => 0,
        };
        let value = (base + symbol.address()).wrapping_add_signed(relocation.addend());
        all.push((usize::try_from(offset)?, value));
    }
    all.sort_unstable();
    Ok(Relocations(all.into()))
}

pub fn string<'a>(unit: UnitRef<'_, 'a>, value: gimli::AttributeValue<Reader<'a>>) -> Result<&'a str> {
    Ok(std::str::from_utf8(unit.attr_string(value)?.inner().slice())?)
}

/// The source files of a unit by index, with canonical paths for those that exist.
pub fn files(unit: UnitRef) -> Result<Vec<Rc<Path>>> {
    let header = unit.line_program.as_ref().context("it has no line table")?.header();
    let working_dir = unit.comp_dir.as_ref().map_or(&[][..], |dir| dir.inner().slice());
    let working_dir = Path::new(std::str::from_utf8(working_dir)?);
    // Indices start at 1 before DWARF 5.
    (0..=header.file_names().len() as u64)
        .map(|index| {
            let Some(file) = header.file(index) else { return Ok(PathBuf::new().into()) };
            let directory = file.directory(header).map(|dir| string(unit, dir)).transpose()?;
            let path = working_dir.join(directory.unwrap_or_default()).join(string(unit, file.path_name())?);
            Ok(fs::canonicalize(&path).unwrap_or(path).into())
        })
        .collect()
}
