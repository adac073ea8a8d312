//! The name and unit of each column, from a header that may span rows and the notes around it.

use std::collections::HashSet;

use crate::cell::{Kind, Phrase, Unit, vocabulary};
use crate::grid::{Grid, Row};
use crate::options::DEMAND;

const MOST_HEADER_ROWS: usize = 5;
/// Titles and footers further from the table than this are not searched for units.
const MOST_NOTES: usize = 50;
const LONGEST_CELL: usize = 300;

pub(crate) struct Column {
    /// Its header cells joined, or "column 3".
    pub(crate) name: String,
    pub(crate) is_named: bool,
    /// Its header cells, from the top.
    pub(crate) parts: Vec<String>,
    pub(crate) phrase: Phrase,
    pub(crate) kind: Kind,
    /// From its header, else from the notes. More than one means that they disagree.
    pub(crate) units: Vec<Unit>,
    /// The same, if it is read as a price.
    pub(crate) price_units: Vec<Unit>,
}

/// `header_end` and `body_end` are the rows of the grid after the header and after the body.
pub(crate) fn columns(
    grid: &Grid,
    header_end: usize,
    body_end: usize,
    kinds: &[Kind],
) -> Vec<Column> {
    let mut top = header_end;
    while top > 0
        && header_end - top < MOST_HEADER_ROWS
        && extends_upwards(grid, top, header_end, kinds)
    {
        top -= 1;
    }
    let notes = (top.saturating_sub(MOST_NOTES)..top).map(|index| joined(grid.row(index)));
    let titles: Vec<String> = notes.collect();
    let footers: Vec<String> =
        (body_end..grid.len()).take(MOST_NOTES).map(|i| joined(grid.row(i))).collect();
    let header: Vec<Row> = (top..header_end).map(|index| grid.row(index)).collect();
    let (cells, unit_notes) = cells(&header, kinds.len());
    let general = general_units(&[titles.clone(), unit_notes].concat(), &footers);

    let mut general_prices: Vec<Unit> = Vec::new();
    for unit in titles.iter().chain(&footers).filter_map(|note| Unit::of_price(note, false)) {
        general_prices.extend((!general_prices.contains(&unit)).then_some(unit));
    }

    let column = |(index, parts): (usize, Vec<String>)| {
        let name = if parts.is_empty() { format!("column {}", index + 1) } else { parts.join(" ") };
        let phrase = Phrase::new(&parts.join(" "));
        // The lowest header cell is the most specific, and a legend reads "NAME: what it is (unit)".
        let legend =
            titles.iter().chain(&footers).filter_map(|note| note.strip_prefix(&format!("{name}:")));
        let own = parts
            .iter()
            .rev()
            .map(String::as_str)
            .chain(legend)
            .map(Unit::find_all)
            .find(|units| !units.is_empty());
        let units = match own {
            Some(units) => units,
            None if name.contains(['%', '％']) => vec![Unit::percent()],
            None if phrase.has(vocabulary::CAPACITY_FACTOR) => Vec::new(),
            None => general.clone(),
        };
        let price_units =
            Unit::of_price(&name, true).map_or_else(|| general_prices.clone(), |unit| vec![unit]);
        let kind = kinds.get(index).copied().unwrap_or(Kind::Empty);
        Column { name, is_named: !parts.is_empty(), parts, phrase, kind, units, price_units }
    };
    cells.into_iter().enumerate().map(column).collect()
}

fn tidy(text: &str) -> String {
    let words = text[..text.floor_char_boundary(LONGEST_CELL)]
        .split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn joined(row: Row) -> String {
    row.filled().take(8).map(|(_, text)| tidy(text)).collect::<Vec<_>>().join(" ")
}

/// A cell such as "Unit: MW" speaks for the table, not for the column that it happens to be in.
fn is_unit_note(text: &str) -> bool {
    let phrase = Phrase::new(text);
    phrase.has(&[" unit ", " units ", "einheit", " unite", "単位"])
        && phrase.word_count() <= 4
        && !Unit::find_all(text).is_empty()
        && ![DEMAND, "solar", "wind"].iter().any(|series| phrase.measures(series))
}

/// Whether the row above `top` is still part of the header.
fn extends_upwards(grid: &Grid, top: usize, end: usize, kinds: &[Kind]) -> bool {
    if top == end {
        return true;
    }
    let above = grid.row(top - 1);
    let header: Vec<Row> = (top..end).map(|index| grid.row(index)).collect();
    let (names, _) = cells(&header, kinds.len());
    let mut seen = HashSet::new();
    let is_name = |part: &String| {
        Phrase::new(part).word_count() > 2 || Unit::find_all(part).is_empty() || part.len() > 8
    };
    let mut values = names.iter().zip(kinds).filter(|(_, kind)| **kind == Kind::Number);
    let is_complete = values.all(|(parts, _)| parts.iter().any(is_name) && seen.insert(parts));
    let is_title = above.filled().all(|(column, _)| column == 0) && kinds.len() > 1;
    let groups_columns = above.text(0).is_empty() && above.line + 1 == grid.row(top).line;
    // A row with names where the times are has the names of the columns, whatever stands below it.
    let names_times = Phrase::new(above.text(0)).has(vocabulary::TIME)
        && above.filled().count() >= kinds.len().max(2);
    !is_title && (!is_complete || groups_columns || names_times)
}

/// Each column's header cells, and the notes on units found among them.
fn cells(header: &[Row], width: usize) -> (Vec<Vec<String>>, Vec<String>) {
    let width = header.iter().map(|row| row.width).fold(width, usize::max);
    let (mut parts, mut notes) = (vec![Vec::new(); width], Vec::new());
    for (depth, row) in header.iter().enumerate() {
        let has_cell_below =
            |column: usize| header[depth + 1..].iter().any(|row| !row.text(column).is_empty());
        // A merged cell holds its text in its first column, and spans those with subheadings.
        // A row that repeats its headings has had its merged cells filled in already.
        let is_filled_in = (1..width)
            .any(|column| !row.text(column).is_empty() && row.text(column) == row.text(column - 1));
        let stands_alone = |column: usize| {
            header[depth + 1..].iter().any(|row| Phrase::new(row.text(column)).names_a_plant())
        };
        let mut spanning = String::new();
        for (column, parts) in parts.iter_mut().enumerate() {
            let mut text = tidy(row.text(column));
            if is_unit_note(&text) {
                notes.push(std::mem::take(&mut text));
            } else if text.is_empty()
                && has_cell_below(column)
                && !is_filled_in
                && !stands_alone(column)
            {
                text = spanning.clone();
            }
            spanning =
                if has_cell_below(column) && column > 0 { text.clone() } else { String::new() };
            if !text.is_empty() && parts.last() != Some(&text) {
                parts.push(text);
            }
        }
    }
    (parts, notes)
}

/// As in "a 5 MW site". A year before the unit, as in "Load 2024 MW", is no amount.
fn states_an_amount(note: &str) -> bool {
    let words: Vec<&str> = note.split(' ').collect();
    let is_amount =
        |word: &str| word.parse::<f64>().is_ok_and(|number| !(1900.0..2200.0).contains(&number));
    words.windows(2).any(|pair| is_amount(pair[0]) && !Unit::find_all(pair[1]).is_empty())
}

/// The units that notes give for the whole table. A note that says "unit" outranks a title.
fn general_units(titles: &[String], footers: &[String]) -> Vec<Unit> {
    let distinct = |notes: &mut dyn Iterator<Item = &String>| {
        let mut units: Vec<Unit> = Vec::new();
        for unit in notes.flat_map(|note| Unit::find_all(note)) {
            units.extend((!units.contains(&unit)).then_some(unit));
        }
        Some(units).filter(|units| !units.is_empty())
    };
    // "Installed capacity: 5 GW" and "Total (GWh)" are about something else.
    let is_general = |note: &&String| {
        let phrase = Phrase::new(note);
        !phrase.has(&["capacit", "install", "nominal", "容量"]) && !states_an_amount(note)
    };
    let is_explicit = |note: &&String| Phrase::new(note).has(vocabulary::UNIT_NOTE);
    let footers = footers.iter().filter(|note| !Phrase::new(note).has(vocabulary::TOTAL));
    distinct(&mut titles.iter().chain(footers).filter(is_general).filter(is_explicit))
        .or_else(|| distinct(&mut titles.iter().filter(is_general)))
        .unwrap_or_default()
}
