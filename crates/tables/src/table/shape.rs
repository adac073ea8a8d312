//! What the rows of a table's body look like.

use crate::cell::{Kind, Phrase, Stamp, number, vocabulary};
use crate::grid::{Grid, Row};

/// The rows from which the kind of each column is learnt.
const SAMPLE_ROWS: usize = 600;

pub(super) struct Shape {
    pub(super) kinds: Vec<Kind>,
    number_columns: Vec<usize>,
    /// The column of times that is most often filled.
    pub(super) stamp: Option<usize>,
    /// Up to the last column that nearly all rows fill.
    pub(super) usual_width: usize,
}

impl Shape {
    pub(super) fn learn(grid: &Grid) -> Option<Self> {
        let kinds_of =
            |row: Row| (0..row.width).map(|column| Kind::of(row.cell(column))).collect::<Vec<_>>();
        let mut sample: Vec<Vec<Kind>> =
            (0..grid.len().min(SAMPLE_ROWS)).map(|i| kinds_of(grid.row(i))).collect();
        let values = |row: &[Kind]| {
            row.iter().filter(|kind| matches!(kind, Kind::Number | Kind::Stamp)).count()
        };
        let most = sample.iter().map(|row| values(row)).max().filter(|&most| most > 0)?;
        sample
            .retain(|row| 2 * values(row) > most || (row.contains(&Kind::Stamp) && row.len() > 1));

        let width = sample.iter().map(Vec::len).max()?;
        let count = |column: usize, kind: Kind| {
            sample.iter().filter(|row| row.get(column) == Some(&kind)).count()
        };
        let kinds: Vec<Kind> = (0..width)
            .map(|column| {
                let commonest = [Kind::Text, Kind::Number, Kind::Stamp]
                    .into_iter()
                    .max_by_key(|&kind| count(column, kind));
                commonest.filter(|&kind| count(column, kind) > 0).unwrap_or(Kind::Empty)
            })
            .collect();
        let of_kind =
            |kind: Kind| (0..width).filter(|&column| kinds[column] == kind).collect::<Vec<_>>();
        let is_usual = |&column: &usize| {
            kinds[column] != Kind::Empty && 10 * count(column, kinds[column]) > 9 * sample.len()
        };
        Some(Self {
            number_columns: of_kind(Kind::Number),
            stamp: (of_kind(Kind::Stamp).into_iter().rev())
                .max_by_key(|&column| count(column, Kind::Stamp))
                .filter(|&column| 2 * count(column, Kind::Stamp) > sample.len()),
            usual_width: (0..width).rfind(is_usual).map_or(0, |column| column + 1),
            kinds,
        })
    }

    fn mostly(&self, row: Row, kind: Kind) -> bool {
        let matching =
            self.number_columns.iter().filter(|&&column| Kind::of(row.cell(column)) == kind);
        2 * matching.count() > self.number_columns.len()
    }

    pub(super) fn has_numbers(&self, row: Row) -> bool {
        self.mostly(row, Kind::Number)
    }

    pub(super) fn is_header(&self, row: Row) -> bool {
        self.mostly(row, Kind::Text) && !self.is_data(row)
    }

    pub(super) fn is_data(&self, row: Row) -> bool {
        if let Some(column) = self.stamp {
            return Stamp::parse(row.text(column)).is_some();
        }
        let label_is_word =
            self.kinds.first() != Some(&Kind::Text) && Kind::of(row.cell(0)) == Kind::Text;
        let has_gaps_only = || row.filled().all(|(_, text)| number::is_missing(text));
        let has_a_number =
            self.number_columns.iter().any(|&column| Kind::of(row.cell(column)) == Kind::Number);
        let is_whole = row.width >= self.usual_width || self.has_numbers(row);
        !label_is_word
            && !self.mostly(row, Kind::Text)
            && is_whole
            && (has_a_number || has_gaps_only())
            && !is_total(row)
    }
}

pub(super) fn is_total(row: Row) -> bool {
    row.filled()
        .take(2)
        .any(|(_, text)| text.starts_with('#') || Phrase::new(text).has(vocabulary::TOTAL))
}
