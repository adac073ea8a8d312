//! The third stage: the table in a file.

mod body;
mod decimal;
mod found;
mod header;
mod shape;

pub(crate) use decimal::decimal_mark;
pub(crate) use found::Table;
pub(crate) use header::Column;

use self::body::no_table;
use crate::bytes::File;
use crate::error::{Error, Result, refuse};
use crate::grid;
use crate::options::Options;

pub(crate) fn read(file: File, options: &Options, warnings: &mut Vec<String>) -> Result<Table> {
    let File { name, bytes } = file;
    let in_file = |error: Error| Error(format!("{name}: {error}"));
    let (mut found, mut first_error) = (Vec::new(), None);
    for grid in grid::read(bytes, options).map_err(in_file)? {
        let mut notes = Vec::new();
        match body::find(&name, grid, &mut notes) {
            Ok(table) => found.push((table, notes)),
            Err(error) => _ = first_error.get_or_insert(in_file(error)),
        }
    }
    // A sheet of notes may hold a number or two, but no series.
    let longest = found.iter().map(|(table, _)| table.len()).max().unwrap_or(0);
    found.retain(|(table, _)| table.len() >= longest.min(20));
    if found.len() > 1 {
        let sheets: Vec<_> =
            found.iter().filter_map(|(table, _)| table.grid.sheet.as_ref()).collect();
        refuse!("{name}: several sheets hold tables; give --sheet one of {sheets:?}");
    }
    let (table, notes) = found.pop().ok_or(first_error.unwrap_or_else(|| in_file(no_table())))?;
    warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
    Ok(table)
}
