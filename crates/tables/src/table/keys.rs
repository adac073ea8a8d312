//! The columns that tell apart rows of the same time, such as a region or a fuel.

use std::collections::HashMap;
use std::hash::Hash;

use super::found::Table;
use crate::cell::{Kind, Stamp, vocabulary};

/// More values than this are readings, and no names.
pub(super) const MOST_VALUES: usize = 1000;
/// The keys must tell apart this part of the rows. The hour that autumn repeats is among the rest.
const DISTINCT: f64 = 0.9;

/// None unless times repeat, and some columns explain it.
pub(super) fn find(table: &Table) -> Vec<usize> {
    let columns = 0..table.columns.len();
    let is_time = |&index: &usize| {
        let column = &table.columns[index];
        column.tells_time() && !column.phrase.has(vocabulary::SIDE_NOTE)
    };
    let times: Vec<usize> = columns.clone().filter(is_time).collect();
    if !has_dates(table, &times) || !has_repeats(table, &times) {
        return Vec::new();
    }
    let time_texts =
        table.rows().map(|row| times.iter().map(|&column| row.text(column)).collect::<Vec<_>>());
    let Some(mut groups) = Groups::of(time_texts, usize::MAX) else { return Vec::new() };
    let rows_per_time = table.len() / groups.count;

    // Words are tried before numbers, which are keys only if they are few.
    let candidates = |kind: Kind| {
        columns.clone().filter(move |&index| table.columns[index].kind == kind && !is_time(&index))
    };
    let words = candidates(Kind::Text).map(|column| (column, MOST_VALUES));
    let is_code = |&index: &usize| table.columns[index].phrase.has(vocabulary::CODE);
    let numbers =
        candidates(Kind::Number).filter(is_code).map(|column| (column, 2 * rows_per_time));
    let tells_rows_apart = |groups: &Groups| groups.count as f64 >= DISTINCT * table.len() as f64;
    let mut keys = Vec::new();
    for (column, most) in words.chain(numbers) {
        if tells_rows_apart(&groups) {
            break;
        }
        let values = Groups::of(table.rows().map(|row| row.text(column)), most);
        let finer =
            values.and_then(|values| Groups::of(groups.ids.iter().zip(values.ids), usize::MAX));
        if let Some(finer) =
            finer.filter(|finer| DISTINCT * finer.count as f64 > groups.count as f64)
        {
            groups = finer;
            keys.push(column);
        }
    }
    if tells_rows_apart(&groups) { keys } else { Vec::new() }
}

/// Without dates, the hours of the day repeat in any table.
fn has_dates(table: &Table, times: &[usize]) -> bool {
    times.iter().any(|&index| {
        let (column, first) = (&table.columns[index], table.row(0).text(index));
        let is_count = column.phrase.is(vocabulary::HOUR) || column.phrase.has(vocabulary::PERIOD);
        Stamp::parse(first)
            .map_or(column.kind == Kind::Number && !is_count, |stamp| stamp.date.is_some())
    })
}

/// Looks at three rows only, to be quick for the many tables that have none.
fn has_repeats(table: &Table, times: &[usize]) -> bool {
    [0, table.len() / 2, table.len() - 1].into_iter().any(|probe| {
        let probe = table.row(probe);
        let same = table
            .rows()
            .filter(|row| times.iter().all(|&column| row.text(column) == probe.text(column)));
        same.take(2).count() == 2
    })
}

/// Rows that have the same value.
pub(super) struct Groups {
    /// For each row, the number of its group, counted in the order of first appearance.
    pub(super) ids: Vec<usize>,
    pub(super) count: usize,
}

impl Groups {
    /// None if there are over `most`.
    pub(super) fn of<T: Hash + Eq>(values: impl Iterator<Item = T>, most: usize) -> Option<Self> {
        let (mut known, mut ids) = (HashMap::new(), Vec::new());
        for value in values {
            let next = known.len();
            ids.push(*known.entry(value).or_insert(next));
            if known.len() > most {
                return None;
            }
        }
        Some(Self { ids, count: known.len() })
    }
}
