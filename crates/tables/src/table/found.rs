//! A table: its columns, and the rows that hold data.

use super::header::Column;
use super::notes::Notes;
use crate::cell::number;
use crate::grid::{Grid, Row};

pub(crate) struct Table {
    /// The file's name, for messages.
    pub(crate) name: String,
    pub(crate) grid: Grid,
    pub(crate) columns: Vec<Column>,
    pub(crate) notes: Notes,
    /// The rows of the grid that hold data.
    pub(super) body: Vec<u32>,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.body.len()
    }

    pub(crate) fn row(&self, index: usize) -> Row<'_> {
        self.grid.row(self.body[index] as usize)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// The file's name without its folders.
    pub(crate) fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or(&self.name)
    }

    pub(crate) fn has_values(&self, column: usize) -> bool {
        self.rows().any(|row| !number::is_missing(row.text(column)))
    }
}
