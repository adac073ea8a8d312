//! The third stage: the tables in the files.

mod body;
mod decimal;
mod file;
mod found;
mod header;
mod notes;
mod shape;
mod unit_column;

pub(crate) use decimal::decimal_mark;
pub(crate) use found::Table;
pub(crate) use header::Column;
pub(crate) use notes::Note;

use crate::bytes::File;
use crate::error::Result;
use crate::options::Options;

pub(crate) fn read(
    files: Vec<File>,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    for file in files {
        tables.extend(file::tables_in(file, options, warnings)?);
    }
    tables.iter_mut().try_for_each(unit_column::apply)?;
    Ok(tables)
}
