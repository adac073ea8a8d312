//! Times as seconds since 1970.

use std::collections::HashMap;
use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, date};
use jiff::tz::{Offset, TimeZone};

pub(crate) const DAY: i64 = 86_400;
/// On average.
pub(crate) const YEAR: i64 = 365 * DAY + DAY / 4;
const UNIX_EPOCH: Date = date(1970, 1, 1);

/// Rows in order of time: each instant in seconds, with its row in the table.
pub(crate) type Instants = Vec<(i64, u32)>;

/// A time as a table writes it, in no zone.
#[derive(Clone, Copy)]
pub(super) struct WallTime {
    /// The start of its day, as if that were in UTC.
    pub(super) midnight: i64,
    /// Seconds after that. It is kept apart, since 24:00 is not written as the next day's 00:00.
    pub(super) clock: i64,
}

impl WallTime {
    /// As if it were UTC.
    pub(super) fn seconds(self) -> i64 {
        self.midnight + self.clock
    }
}

pub(super) fn midnight(date: Date) -> i64 {
    date.duration_since(UNIX_EPOCH).as_secs()
}

/// The commonest distance between sorted times; of equals the shortest.
pub(crate) fn commonest_step(sorted: &[i64]) -> Option<i64> {
    let mut counts = HashMap::<i64, usize>::new();
    let gaps: Vec<i64> =
        sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0).collect();
    gaps.chunk_by(|a, b| a == b).for_each(|run| *counts.entry(run[0]).or_default() += run.len());
    counts.into_iter().max_by_key(|&(gap, count)| (count, -gap)).map(|(gap, _)| gap)
}

pub(super) fn civil(seconds: i64) -> DateTime {
    Offset::UTC.to_datetime(timestamp(seconds))
}

/// Dates are read only for the years 1000 to 9000, so the fallback is never taken.
pub(crate) fn timestamp(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or(Timestamp::UNIX_EPOCH)
}

pub(super) fn fixed_zone(seconds: i64) -> TimeZone {
    let offset = seconds.try_into().ok().and_then(|seconds| Offset::from_seconds(seconds).ok());
    TimeZone::fixed(offset.unwrap_or(Offset::UTC))
}

/// Seconds ahead of UTC without summer time, in the year from `instant`.
pub(super) fn standard_offset(zone: &TimeZone, instant: i64) -> i64 {
    let offset = |days: i64| zone.to_offset(timestamp(instant + days * DAY)).seconds();
    [0, 120, 240].map(offset).into_iter().min().unwrap_or(0).into()
}

/// As `--zone` takes it.
pub(super) fn show_offset(seconds: i64) -> String {
    let (sign, minutes) = (if seconds < 0 { '-' } else { '+' }, seconds.abs() / 60);
    format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
}

/// What two periods have in common, which may be nothing.
pub(crate) fn overlap(a: &Range<i64>, b: &Range<i64>) -> Range<i64> {
    a.start.max(b.start)..a.end.min(b.end)
}

/// From the earliest start to the latest end.
pub(crate) fn hull(periods: impl Iterator<Item = Range<i64>>) -> Option<Range<i64>> {
    periods.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
}

/// How many years a period lasts, rounded down. A day or two may be lacking.
pub(crate) fn whole_years(period: &Range<i64>) -> i64 {
    (period.end - period.start + 2 * DAY) / YEAR
}
