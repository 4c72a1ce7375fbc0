//! The line table: which source position each piece of code comes from.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result};

use super::dwarf::{self, Dwarf};

pub struct Row {
    address: u64,
    pub file: Rc<Path>,
    pub line: usize,
    /// In bytes, from 1.
    pub column: usize,
}

/// Rows in order of address. Code that has no line is left to the row before it.
pub struct Lines(Vec<Row>);

impl Lines {
    pub(super) fn read(dwarf: &Dwarf) -> Result<Self> {
        let mut all = Vec::new();
        let mut headers = dwarf.units();
        while let Some(header) = headers.next()? {
            let unit = dwarf.unit(header)?;
            let files = dwarf::files(unit.unit_ref(dwarf))?;
            let mut rows = unit.line_program.context("it has no line table")?.rows();
            while let Some((_, row)) = rows.next_row()? {
                let file = files.get(usize::try_from(row.file_index())?);
                if let (Some(file), Some(line), false) = (file, row.line(), row.end_sequence()) {
                    let column = match row.column() {
                        gimli::ColumnType::LeftEdge => 1,
                        gimli::ColumnType::Column(column) => usize::try_from(column.get())?,
                    };
                    let line = usize::try_from(line.get())?;
                    all.push(Row { address: row.address(), file: file.clone(), line, column });
                }
            }
        }
        all.sort_by_key(|row| row.address);
        Ok(Self(all))
    }

    /// The rows that start from `first` up to and including `last`.
    pub(super) fn between(&self, first: u64, last: u64) -> &[Row] {
        let start = self.0.partition_point(|row| row.address < first);
        let end = self.0.partition_point(|row| row.address <= last);
        &self.0[start..end]
    }
}
