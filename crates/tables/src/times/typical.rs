//! Typical years, which have no year of their own, or take each month from another.

use jiff::civil::Date;

use super::calendar::{DAY, WallTime, civil, midnight};

/// The year in which they are shown, and the one for those that have a 29 February.
const COMMON_YEAR: i16 = 2001;
const LEAP_YEAR: i16 = 2004;

/// Whether the days, given as midnights, run through one calendar while their year jumps.
pub(super) fn is_stitched(days: &[i64]) -> bool {
    let mut jumps = days.windows(2).filter(|pair| (pair[1] - pair[0]).abs() > 2 * DAY).peekable();
    let is_seam = |pair: &[i64]| {
        let [before, after] = [pair[0], pair[1]].map(|day| civil(day).date());
        // Where steps are named by their ends, a month's last row is in the next month.
        let same_month = before.month() == after.month() && before.day() == 1;
        let next_month =
            after.month() == before.month() % 12 + 1 && before.day() >= last_common_day(before);
        after.day() == 1 && (same_month || next_month)
    };
    let day_count = || days.chunk_by(|a, b| a == b).count();
    jumps.peek().is_some() && jumps.all(is_seam) && day_count() <= 366 + 12
}

pub(super) fn may_be_real(days: &[i64]) -> bool {
    days.is_sorted() && days.chunk_by(|a, b| a == b).count() < 365
}

fn last_common_day(date: Date) -> i8 {
    if date.month() == 2 { 28 } else { date.days_in_month() }
}

/// Moves the days into one year, and on into the next where December is followed by January.
pub(super) fn into_one_year(days: &mut [i64]) {
    let month_and_day = |day: i64| (civil(day).month(), civil(day).day());
    let has_leap_day = days.iter().any(|&day| month_and_day(day) == (2, 29));
    let mut year = if has_leap_day { LEAP_YEAR } else { COMMON_YEAR };
    let mut previous_month = 1;
    for midnight_of_row in days {
        let (month, day) = month_and_day(*midnight_of_row);
        year = year.saturating_add(i16::from((previous_month, month) == (12, 1)));
        previous_month = month;
        // A date that this year lacks stays where it was, and shows as a gap.
        *midnight_of_row = Date::new(year, month, day).map_or(*midnight_of_row, midnight);
    }
}

/// The times of rows with no dates, if they are as many as a year has hours, or halves or quarters.
pub(super) fn times_by_count(rows: usize) -> Option<Vec<WallTime>> {
    let years = [(COMMON_YEAR, 365), (LEAP_YEAR, 366)];
    let (year, days) = years
        .into_iter()
        .find(|(_, days)| [24, 48, 96].map(|steps| days * steps).contains(&rows))?;
    let (start, step) = (midnight(Date::new(year, 1, 1).ok()?), days as i64 * DAY / rows as i64);
    let time =
        |elapsed: i64| WallTime { midnight: start + elapsed / DAY * DAY, clock: elapsed % DAY };
    Some((0..rows as i64).map(|row| time(row * step)).collect())
}
