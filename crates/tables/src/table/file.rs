//! The tables of one file, which may be an archive or a workbook.

use super::body::{self, no_table};
use super::found::Table;
use crate::bytes::{File, unpack};
use crate::error::{Result, refuse};
use crate::grid::{self, fit_together};
use crate::options::Options;

/// A sheet or a file of notes may hold a number or two, but not this many rows of them.
const FEWEST_ROWS: usize = 20;

pub(super) fn tables_in(
    file: File,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Vec<Table>> {
    let outer_name = file.name.clone();
    let members = unpack(file)?;
    let has_several = members.len() > 1;
    let mut tables = Vec::new();
    for File { name, bytes } in members {
        match read_member(&name, bytes, options, warnings) {
            Ok(found) => tables.push(found),
            Err(error) if has_several && error == no_table() => {
                warnings.push(format!("{name} holds no table, and is left out"));
            }
            Err(error) => return Err(error.within(&name)),
        }
        if !fit_together(tables.iter().map(|table| &*table.grid)) {
            refuse!(
                "{outer_name}: its tables are too large together; unpack it, and give only the files that you need"
            );
        }
    }
    if tables.is_empty() {
        return Err(no_table().within(&outer_name));
    }
    Ok(tables)
}

/// The table of a text file, or that of the one sheet that has any.
fn read_member(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let (mut found, mut first_error) = (Vec::new(), None);
    for grid in grid::read(bytes, options)? {
        let mut notes = Vec::new();
        match body::find(name, grid, &mut notes) {
            Ok(table) => found.push((table, notes)),
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    let longest = found.iter().map(|(table, _)| table.len()).max().unwrap_or(0);
    found.retain(|(table, _)| table.len() >= longest.min(FEWEST_ROWS));
    if found.len() > 1 {
        let sheets: Vec<_> =
            found.iter().filter_map(|(table, _)| table.grid.sheet.as_ref()).collect();
        refuse!("several sheets hold tables; give --sheet one of {sheets:?}");
    }
    let (table, notes) = found.pop().ok_or(first_error.unwrap_or_else(no_table))?;
    warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
    Ok(table)
}
