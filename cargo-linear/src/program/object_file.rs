//! One object file, with its debug info read on first use.

use std::cell::OnceCell;

use anyhow::{Context, Result, bail};
use object::{Object as _, ObjectSection, SectionIndex};

use super::dwarf;
use super::entries::Entries;
use super::lines::Lines;
use crate::compile::Unit;

pub struct ObjectFile<'a> {
    file: object::File<'a>,
    unit: &'a Unit,
    /// By section index. Sections have no address before linking, so we lay them end to end.
    addresses: Vec<u64>,
    lines: OnceCell<Lines>,
    entries: OnceCell<Entries>,
}

impl<'a> ObjectFile<'a> {
    pub fn parse(data: &'a [u8], unit: &'a Unit) -> Result<Self> {
        let file = parse_elf(data)?;
        let mut addresses = Vec::new();
        let mut next = 1;
        for section in file.sections() {
            addresses.resize(section.index().0 + 1, next);
            next += section.size() + 1;
        }
        Ok(Self { file, unit, addresses, lines: OnceCell::new(), entries: OnceCell::new() })
    }

    pub fn file(&self) -> &object::File<'a> {
        &self.file
    }

    pub fn unit(&self) -> &'a Unit {
        self.unit
    }

    pub fn address(&self, section: SectionIndex) -> u64 {
        self.addresses[section.0]
    }

    pub fn lines(&self) -> Result<&Lines> {
        self.read_once(&self.lines, Lines::read)
    }

    pub fn entries(&self) -> Result<&Entries> {
        self.read_once(&self.entries, Entries::read)
    }

    fn read_once<'s, T>(
        &self,
        cell: &'s OnceCell<T>,
        read: impl FnOnce(&dwarf::Dwarf<'a>) -> Result<T>,
    ) -> Result<&'s T> {
        if let Some(value) = cell.get() {
            return Ok(value);
        }
        let name = &self.unit.artifact.target.name;
        let value = dwarf::load(&self.file, &self.addresses)
            .and_then(|dwarf| read(&dwarf))
            .with_context(|| format!("could not read the debug info of `{name}`"))?;
        Ok(cell.get_or_init(|| value))
    }
}

fn parse_elf(data: &[u8]) -> Result<object::File<'_>> {
    if !data.starts_with(&object::elf::ELFMAG) {
        bail!(
            "they are not in ELF format, the only one that cargo-linear reads; \
             use `cargo linear check`, or check an ELF target, as with `--target x86_64-unknown-linux-gnu`"
        );
    }
    Ok(object::File::parse(data)?)
}

#[cfg(test)]
mod tests {
    use super::parse_elf;

    #[test]
    fn refuses_other_formats() {
        let (mach_o, coff, wasm, bitcode) = (b"\xcf\xfa\xed\xfe", b"\x64\x86\0\0", b"\0asm", b"BC\xc0\xde");
        for magic in [mach_o, coff, wasm, bitcode] {
            assert!(parse_elf(magic).unwrap_err().to_string().contains("not in ELF format"));
        }
        assert!(parse_elf(b"\x7fELF cut short").is_err());
    }
}
