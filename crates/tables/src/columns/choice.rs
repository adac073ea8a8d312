//! The columns of one series.

use crate::options::Wanted;

/// A series as a sum of terms, each of which is one column in one or more tables.
pub(crate) struct Choice<'a> {
    pub(crate) wanted: &'a Wanted,
    pub(crate) terms: Vec<Vec<Place>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) table: usize,
    pub(crate) column: usize,
}

impl Choice<'_> {
    pub(crate) fn places(&self) -> impl Iterator<Item = Place> {
        self.terms.iter().flatten().copied()
    }
}

/// The columns of one table that any series uses.
pub(crate) fn columns_in_use(choices: &[Choice], table: usize) -> Vec<usize> {
    choices
        .iter()
        .flat_map(Choice::places)
        .filter(|place| place.table == table)
        .map(|place| place.column)
        .collect()
}
