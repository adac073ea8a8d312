//! Several tables in one file, each under its own header.

use std::ops::Range;

use super::cells::{Grid, Row};
use crate::cell::{Cell, Kind, Phrase, Stamp};
use crate::error::{Result, refuse};

/// Fewer rows of numbers are a summary or a list of settings.
const FEWEST_ROWS: usize = 20;
const MOST_TABLES: usize = 1000;
const MOST_HEADER_ROWS: usize = 5;
/// In words.
const LONGEST_NAME: usize = 4;

/// Rows of numbers, and the words above them.
struct Block {
    /// The first row of its titles.
    top: usize,
    header: Range<usize>,
}

/// A grid for each table. A header that only repeats starts no new one.
pub(super) fn split(grid: Grid) -> Result<Vec<Grid>> {
    let mut blocks = blocks(&grid);
    let names = |row: usize| grid.row(row).filled().collect::<Vec<_>>();
    blocks.dedup_by(|block, earlier| {
        block
            .header
            .clone()
            .all(|row| earlier.header.clone().any(|other| names(row) == names(other)))
    });
    if blocks.len() > MOST_TABLES {
        refuse!("has over {MOST_TABLES} tables; keep those that you need");
    }
    let is_aligned = |block: &Block| is_aligned_by_tabs(&grid, block);
    if blocks.len() < 2 && !blocks.iter().any(is_aligned) {
        return Ok(vec![grid]);
    }

    // A report of one day has its date at the top, for all its tables.
    let first_row = grid.row(0);
    let date = Some(first_row.cell(0)).filter(|cell| Stamp::parse(cell.text).is_some());
    let mut sections = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let start = if index == 0 { 0 } else { block.top };
        let end = blocks.get(index + 1).map_or(grid.len(), |next| next.top);
        let mut section = grid.blank();
        section.add_row(date.filter(|_| index > 0), first_row.line)?;
        let keeps_empty = !is_aligned(block);
        for row in (start..end).map(|index| grid.row(index)) {
            section.add_row(
                row.cells().filter(|cell: &Cell| keeps_empty || !cell.text.is_empty()),
                row.line,
            )?;
        }
        sections.push(section);
    }
    Ok(sections)
}

fn blocks(grid: &Grid) -> Vec<Block> {
    let has_digits = |row: usize| {
        grid.row(row)
            .filled()
            .any(|(_, text)| text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric))
    };
    let run_from = |start: usize, wanted: bool| {
        (start..grid.len()).find(|&row| has_digits(row) != wanted).unwrap_or(grid.len())
    };
    let (mut blocks, mut top) = (Vec::new(), 0);
    while top < grid.len() {
        let body = run_from(top, false);
        let end = run_from(body, true);
        if end - body >= FEWEST_ROWS {
            let names = (top..body)
                .rev()
                .take(MOST_HEADER_ROWS)
                .take_while(|&row| is_header(grid.row(row), grid.row(body)))
                .count();
            let header = body - names..body;
            if header.clone().any(|row| names_a_time(grid.row(row))) {
                blocks.push(Block { top, header });
            }
        }
        top = end;
    }
    blocks
}

/// Words over all columns of the data, but perhaps that of the times.
fn is_header(row: Row, data: Row) -> bool {
    let words = row.cells().filter(|&cell| Kind::of(cell) == Kind::Text).count();
    words >= 2 && words + 1 >= data.filled().count()
}

/// A remark between two rows may have as many cells as a header, but hardly a name for the times.
fn names_a_time(row: Row) -> bool {
    let is_name = |phrase: Phrase| phrase.word_count() <= LONGEST_NAME && phrase.names_a_time();
    !row.text(0).starts_with('#') && row.filled().any(|(_, text)| is_name(Phrase::new(text)))
}

/// Text that is laid out for the eye has two tabs after a short cell and one after a long one, so
/// that only the order of the cells counts.
fn is_aligned_by_tabs(grid: &Grid, block: &Block) -> bool {
    let columns = |row: usize| grid.row(row).filled().map(|(column, _)| column).collect::<Vec<_>>();
    let (names, values) = (columns(block.header.end - 1), columns(block.header.end));
    let is_spaced = values.windows(2).all(|pair| pair[1] > pair[0] + 1);
    grid.separator == Some(b'\t') && is_spaced && names.len() == values.len() && names != values
}
