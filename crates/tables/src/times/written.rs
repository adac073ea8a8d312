//! The time of each row as the table writes it, from one column or several.

use super::calendar::{DAY, commonest_step};
use super::layout::{Clocks, Finder};
use super::stamps::{settle_dates, stamps};
use super::stated::{self, Stated};
use super::typical;
use crate::cell::{Stamp, vocabulary as words};
use crate::error::Result;
use crate::options::{Labels, Options};
use crate::table::Table;

/// The start of each row's step.
pub(super) struct Written {
    /// Midnight as if it were UTC, in seconds, and the seconds after it.
    pub(super) times: Vec<(i64, i64)>,
    pub(super) stated: Stated,
    /// Whether steps are counted through the day, so that a day may have more or fewer.
    pub(super) is_numbered: bool,
    /// Whether the table names a step by its end.
    pub(super) is_by_end: bool,
    pub(super) year: Year,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Year {
    Real,
    /// A typical year, whose months are from different years.
    Stitched,
    /// A typical year that names none.
    Absent,
}

impl Written {
    /// For a table with no dates that is as long as a year.
    pub(super) fn by_count(table: &Table) -> Option<Self> {
        let times = typical::times_by_count(table.len())?;
        Some(Self {
            times,
            stated: Stated::Nothing,
            is_numbered: false,
            is_by_end: false,
            year: Year::Absent,
        })
    }
}

/// None if the table has no dates.
pub(super) fn read(
    table: &Table,
    used: &[usize],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Written>> {
    let finder = Finder { table, used };
    let Some((dates, date_column)) = finder.find_dates() else { return Ok(None) };
    let clocks = finder.find_clocks(dates, date_column);
    let mut stamps = stamps(table, dates, clocks)?;
    undo_false_offsets(&mut stamps);
    let mut days = settle_dates(table, &stamps, options, date_column)?;
    let year = match stamps.iter().any(|stamp| stamp.date.is_some_and(|date| date.has_year)) {
        false => Year::Absent,
        true if typical::is_stitched(&days) => Year::Stitched,
        true => Year::Real,
    };
    if year != Year::Real {
        typical::into_one_year(&mut days);
    }
    let mut times: Vec<(i64, i64)> =
        days.into_iter().zip(stamps.iter().map(|stamp| stamp.clock.unwrap_or(0))).collect();

    let (clock_column, is_numbered) = match clocks {
        Clocks::WithTheDate => (date_column, false),
        Clocks::Text(column) | Clocks::HoursAndMinutes(column) => (column, false),
        Clocks::Counted { column, first, .. } => (column, first == 1.0),
    };
    let sorted = |times: &[(i64, i64)]| {
        let mut wall: Vec<i64> = times.iter().map(|(day, clock)| day + clock).collect();
        wall.sort_unstable();
        wall
    };
    // Loggers stamp a row when they get to it, a few seconds late or early.
    let is_blurred = times.iter().any(|time| time.1 % 60 != times[0].1 % 60);
    if is_blurred && commonest_step(&sorted(&times)).is_some_and(|step| step >= 240) {
        times.iter_mut().for_each(|time| time.1 = (time.1 + 30) / 60 * 60);
        warnings.push(format!("{}: times are rounded to the minute", table.name));
    }
    let wall = sorted(&times);
    let step = commonest_step(&wall).unwrap_or(0);
    let heading = &table.columns[clock_column].phrase;
    let labels = match options.labels {
        _ if is_numbered || stamps.iter().all(|stamp| stamp.starts_range) => Labels::Start,
        Some(labels) => labels,
        None if heading.has(words::START) || step >= DAY => Labels::Start,
        None if heading.has(words::END) => Labels::End,
        None if times.iter().any(|time| time.1 == DAY) && times.iter().all(|time| time.1 != 0) => {
            Labels::End
        }
        None if wall.len() > 1
            && wall[0].rem_euclid(DAY) == step
            && wall[wall.len() - 1].rem_euclid(DAY) == 0 =>
        {
            let name = &table.name;
            warnings.push(format!("{name}: it ends at midnight, so times are taken as the ends of steps; if not, give --labels start"));
            Labels::End
        }
        None => Labels::Start,
    };
    if labels == Labels::End {
        times.iter_mut().for_each(|time| time.1 -= step);
    }
    let stated = stated::read(table, &stamps, dates, [date_column, clock_column])?;
    Ok(Some(Written {
        times,
        stated,
        is_numbered,
        is_by_end: is_numbered || labels == Labels::End,
        year,
    }))
}

/// In `00:00-01:00` the second part is no offset if it moves with the first.
fn undo_false_offsets(stamps: &mut [Stamp]) {
    let length = |stamp: &Stamp| Some((-stamp.offset? - stamp.clock?).rem_euclid(DAY));
    if let [first, second, ..] = stamps
        && first.offset != second.offset
        && length(first).is_some()
        && length(first) == length(second)
    {
        stamps.iter_mut().for_each(|stamp| (stamp.offset, stamp.starts_range) = (None, true));
    }
}
