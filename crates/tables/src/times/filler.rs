//! Rows in the hour that spring skips. Either they only pad the day, or the file ignores summer time.

use std::collections::HashSet;

use super::calendar::DAY;
use super::place::Local;
use crate::cell::number::parse_either;
use crate::options::DEMAND;

/// The days before and after the change that are compared. A week of each is the least.
const DAYS_COMPARED: i64 = 14;
/// The daily shape must fit this many times better as it is than moved by an hour.
const CLEARLY: f64 = 3.0;

pub(super) fn are_filler(local: &Local, rows: &[usize]) -> bool {
    let Some(&first) = rows.first() else { return false };
    let skipped: HashSet<usize> = rows.iter().copied().collect();
    rows.iter().all(|&row| is_copy(local, row, &skipped))
        || keeps_its_shape(local, first) == Some(true)
}

fn value(local: &Local, row: usize, column: usize) -> Option<f64> {
    parse_either(local.table.row(row).cell(column))
}

/// Whether a row is zero, or repeats a value of the hour before or after. The first column that
/// varies there decides.
fn is_copy(local: &Local, row: usize, skipped: &HashSet<usize>) -> bool {
    let verdict = |&column: &usize| {
        let others = local.within_an_hour(row).filter(|other| !skipped.contains(other));
        let around: Vec<f64> = others.filter_map(|other| value(local, other, column)).collect();
        let own = value(local, row, column)?;
        around.iter().any(|&other| other != own).then(|| own == 0.0 || around.contains(&own))
    };
    local.used.iter().find_map(verdict).unwrap_or(false)
}

/// People live by the clock. So demand keeps its daily shape across the change in a file that
/// follows summer time, and comes an hour earlier in one that does not. Hours that are numbered are
/// a market's, which mostly does not.
fn keeps_its_shape(local: &Local, skipped_row: usize) -> Option<bool> {
    let column = *local.used.first()?;
    if !local.table.columns[column].phrase.measures(DEMAND) || local.written.is_numbered {
        return None;
    }
    let change = local.written.times[skipped_row].midnight;
    let before = hourly_rises(local, column, change - DAYS_COMPARED * DAY)?;
    let after = hourly_rises(local, column, change + DAY)?;
    let misfit = |hours_earlier: usize| -> f64 {
        (0..24).map(|hour| (after[hour] - before[(hour + hours_earlier) % 24]).powi(2)).sum()
    };
    Some(CLEARLY * misfit(0) < misfit(1))
}

/// For each hour of the day, how far the mean of the next one lies above its own.
fn hourly_rises(local: &Local, column: usize, start: i64) -> Option<[f64; 24]> {
    let (mut sums, mut counts, mut days) = ([0.0; 24], [0.0; 24], HashSet::new());
    let period = start..start + DAYS_COMPARED * DAY;
    for row in (0..local.table.len()).filter(|&row| period.contains(&local.wall(row))) {
        let Some(value) = value(local, row, column) else { continue };
        let hour = (local.wall(row).rem_euclid(DAY) / 3600) as usize;
        sums[hour] += value;
        counts[hour] += 1.0;
        days.insert(local.wall(row).div_euclid(DAY));
    }
    let mean = |hour: usize| sums[hour % 24] / counts[hour % 24];
    (days.len() >= 7).then(|| std::array::from_fn(|hour| mean(hour + 1) - mean(hour)))
}
