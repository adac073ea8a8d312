//! The unknowns that one step touches, and their places.

use std::ops::Range;

/// In order: the step's flows, the states at its start, the multipliers of the equations that end
/// its segment, and the border. The flows are eliminated, and the others are *kept* for the step before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Front {
    pub(super) flow_count: usize,
    pub(super) state_count: usize,
    pub(super) border_count: usize,
}

impl Front {
    pub(super) fn states(self) -> Range<usize> {
        self.flow_count..self.own()
    }

    pub(super) fn border(self) -> Range<usize> {
        self.own() + self.state_count..self.len()
    }

    pub(super) fn kept(self) -> Range<usize> {
        self.flow_count..self.len()
    }

    /// The flows and the states: what each step adds to the program.
    pub(super) fn own(self) -> usize {
        self.flow_count + self.state_count
    }

    pub(super) fn len(self) -> usize {
        self.own() + self.state_count + self.border_count
    }

    /// The place of an entry in the kept matrix, by two kept unknowns counted from the first.
    /// The matrix is an upper triangle, row by row.
    pub(super) fn entry(self, i: usize, j: usize) -> usize {
        let (row, column, size) = (i.min(j), i.max(j), self.kept().len());
        row * (2 * size - row + 1) / 2 + column - row
    }

    /// The numbers in one step's factor: a triangle for the flows, and their ties to what is kept.
    pub(super) fn factor_len(self) -> usize {
        self.flow_count * (self.flow_count + 1) / 2 + self.flow_count * self.kept().len()
    }

    /// Of the kept matrix.
    pub(super) fn entries(self) -> usize {
        self.entry(self.kept().len(), self.kept().len())
    }
}
