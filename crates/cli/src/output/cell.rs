//! Cells and rows of CSV files.

use anyhow::Result;

/// Spreadsheets run a cell that starts like a formula, so such text gets a leading apostrophe.
pub(super) fn as_text(cell: &str) -> String {
    let mark = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{mark}{cell}")
}

pub(super) fn to_csv(rows: impl IntoIterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut csv = csv::Writer::from_writer(Vec::new());
    rows.into_iter().try_for_each(|row| csv.write_record(row))?;
    Ok(csv.into_inner()?)
}
