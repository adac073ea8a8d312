//! Finds the table in a grid: which rows are its body, and which are titles, headers or footers.

use crate::grid::{self, Cell, Grid, Row};
use crate::header::{self, Column};
use crate::number::{self, Evidence};
use crate::time::Stamp;
use crate::vocabulary::{self, Phrase};
use crate::{Decimal, Error, File, Options, Result, refuse};

/// The rows from which the kind of each column is learnt.
const SAMPLE_ROWS: usize = 600;

pub(crate) struct Table {
    /// The file's name, for messages.
    pub(crate) name: String,
    pub(crate) grid: Grid,
    pub(crate) columns: Vec<Column>,
    /// The rows of the grid that hold data.
    body: Vec<u32>,
}

/// What most of a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Empty,
    Number,
    /// A date, a time of day, or both, written as such.
    Stamp,
    Text,
}

impl Kind {
    fn of(cell: Cell) -> Self {
        if number::is_missing(cell.text) {
            Self::Empty
        } else if number::parse_either(cell).is_some() {
            Self::Number
        } else if Stamp::parse(cell.text).is_some() {
            Self::Stamp
        } else {
            Self::Text
        }
    }
}

impl Table {
    pub(crate) fn read(file: File, options: &Options, warnings: &mut Vec<String>) -> Result<Self> {
        let File { name, bytes } = file;
        let in_file = |error: Error| Error(format!("{name}: {error}"));
        let (mut found, mut first_error) = (Vec::new(), None);
        for grid in grid::read(bytes, options).map_err(in_file)? {
            let mut notes = Vec::new();
            match Self::find(&name, grid, &mut notes) {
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
        let (table, notes) =
            found.pop().ok_or(first_error.unwrap_or_else(|| in_file(no_table())))?;
        warnings.extend(notes.iter().map(|note| format!("{name}: {note}")));
        Ok(table)
    }

    fn find(name: &str, grid: Grid, notes: &mut Vec<String>) -> Result<Self> {
        let shape = Shape::learn(&grid).ok_or_else(no_table)?;
        let is_followed_by_header =
            |index: usize| index + 1 < grid.len() && shape.is_header(grid.row(index + 1));
        let first = (0..grid.len())
            .find(|&index| shape.is_data(grid.row(index)) && !is_followed_by_header(index))
            .ok_or_else(no_table)?;
        let last =
            (first..grid.len()).rfind(|&index| shape.is_data(grid.row(index))).unwrap_or(first);

        // Rows of numbers under the header or past the end are totals, or data with a broken time.
        let names = (0..first).rfind(|&index| !shape.has_numbers(grid.row(index)));
        let header_end = names.map_or(first, |index| index + 1);
        let mut body = Vec::new();
        for index in header_end..grid.len() {
            let row = grid.row(index);
            let is_inside = (first..=last).contains(&index);
            if is_inside && shape.is_data(row) {
                body.push(index as u32);
            } else if (shape.has_numbers(row) || (is_inside && shape.stamp.is_none()))
                && !is_total(row)
            {
                let label = row.text(shape.stamp.unwrap_or(0));
                if is_inside && shape.is_header(row) {
                    continue;
                } else if is_inside || label.contains(|c: char| c.is_ascii_digit()) {
                    refuse!(
                        "line {}: {label:?} is not a time or a number as in the other rows; correct it",
                        row.line
                    );
                }
                notes.push(format!(
                    "line {} has numbers but is not part of the table, and is left out",
                    row.line
                ));
            }
        }
        let columns = header::columns(&grid, header_end, last + 1, &shape.kinds);
        let table = Self { name: name.to_owned(), grid, columns, body };
        table.check_widths(&shape)?;
        Ok(table)
    }

    /// A cell too many or too few moves all later values of its row under the wrong names.
    fn check_widths(&self, shape: &Shape) -> Result<()> {
        let named = self
            .columns
            .iter()
            .rposition(|column| column.is_named)
            .map_or(usize::MAX, |last| last + 1);
        let is_text = self.grid.separator.is_some();
        for row in self.rows().filter(|_| is_text) {
            if row.width > named
                && row.filled().next_back().is_some_and(|(column, _)| column >= named)
            {
                refuse!(
                    "line {}: more cells than the header has names; put numbers with commas in quotes, or name every column",
                    row.line
                );
            }
            if row.width < shape.usual_width {
                refuse!(
                    "line {}: {} cells where the other rows have {}; complete it",
                    row.line,
                    row.width,
                    shape.usual_width
                );
            }
        }
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.body.len()
    }

    pub(crate) fn row(&self, index: usize) -> Row<'_> {
        self.grid.row(self.body[index] as usize)
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    pub(crate) fn has_values(&self, column: usize) -> bool {
        self.rows().any(|row| !number::is_missing(row.text(column)))
    }

    /// The decimal mark, judged from the columns in use and, if they leave it open, from all.
    pub(crate) fn decimal(
        &self,
        used: &[usize],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Decimal> {
        let judge = |columns: &mut dyn Iterator<Item = usize>| {
            let mut evidence = Evidence::default();
            columns.for_each(|column| {
                evidence.weigh_column(self.rows().map(|row| (row.line, row.cell(column))))
            });
            evidence
        };
        if let Some(decimal) = options.decimal {
            return Ok(decimal);
        }
        let own = judge(&mut used.iter().copied());
        let mut numeric =
            (0..self.columns.len()).filter(|&column| self.columns[column].kind == Kind::Number);
        let verdict = own.verdict().or_else(|| judge(&mut numeric).verdict());
        match (verdict, own.doubtful) {
            (Some(decimal), _) => Ok(decimal),
            // Where commas separate cells, the point is the decimal mark.
            (None, Some((line, text))) if self.grid.separator == Some(b',') => {
                if text.contains(',') {
                    let name = &self.name;
                    warnings.push(format!("{name}: line {line}: the comma in {text:?} is taken to separate thousands; if not, give --decimal comma"));
                }
                Ok(Decimal::Point)
            }
            (None, doubtful) => {
                let (line, text) = doubtful.unwrap_or_default();
                refuse!(
                    "{}: line {line}: {text:?} may have decimals or thousands; give --decimal point or --decimal comma",
                    self.name
                )
            }
        }
    }
}

fn no_table() -> Error {
    Error("found no table of numbers; it needs a header, and one row for each step".to_owned())
}

fn is_total(row: Row) -> bool {
    row.filled()
        .take(2)
        .any(|(_, text)| text.starts_with('#') || Phrase::new(text).has(vocabulary::TOTAL))
}

/// What the rows of the body look like.
struct Shape {
    kinds: Vec<Kind>,
    number_columns: Vec<usize>,
    /// The column of times that is most often filled.
    stamp: Option<usize>,
    /// Up to the last column that nearly all rows fill.
    usual_width: usize,
}

impl Shape {
    fn learn(grid: &Grid) -> Option<Self> {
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

    fn has_numbers(&self, row: Row) -> bool {
        self.mostly(row, Kind::Number)
    }

    fn is_header(&self, row: Row) -> bool {
        self.mostly(row, Kind::Text) && !self.is_data(row)
    }

    fn is_data(&self, row: Row) -> bool {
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
