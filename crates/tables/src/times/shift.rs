//! Lays one period on another by month, day and hour.

use std::ops::Range;

use jiff::civil::Date;

use super::calendar::{DAY, Instants, YEAR, civil, midnight, overlap, whole_years};

#[derive(Default)]
pub(super) struct Shift {
    /// Each is at most a day of the source, with the seconds by which it moves.
    pieces: Vec<(Range<i64>, i64)>,
    wrapped_seconds: i64,
    repeats_leap_day: bool,
    drops_leap_day: bool,
}

impl Shift {
    /// Days are cut at midnight in standard time, which is `offset` seconds ahead of UTC. A source
    /// that is too short repeats, as a whole number of years.
    pub(super) fn new(source: &Range<i64>, target: &Range<i64>, offset: i64) -> Self {
        let date = |instant: i64| civil(instant + offset).date();
        let source_years = date(source.start).year()..=date(source.end - 1).year();
        let (lead, cycle) = (years_ahead(source, target), whole_years(source).max(1));
        let mut shift = Self::default();
        let first_midnight = midnight(date(target.start)) - offset;
        for start in (first_midnight..target.end).step_by(DAY as usize) {
            let day = date(start);
            let distance = |year: &i16| (i64::from(day.year() - year) - lead).abs();
            let mut years: Vec<i16> =
                source_years.clone().filter(|year| distance(year) % cycle == 0).collect();
            years.sort_by_key(distance);

            let mut open = overlap(&(start..start + DAY), target);
            for year in years {
                let Some(twin) = same_day_in(day, year) else { continue };
                let seconds = midnight(day) - midnight(twin);
                let piece = overlap(&open, &(source.start + seconds..source.end + seconds));
                if piece.is_empty() {
                    continue;
                }
                if distance(&year) > 0
                    && piece.end - piece.start < DAY
                    && whole_years(target) <= cycle
                {
                    shift.wrapped_seconds += piece.end - piece.start;
                }
                shift.repeats_leap_day |= twin.day() != day.day();
                shift.drops_leap_day |= (day.month(), day.day()) == (2, 28)
                    && twin.in_leap_year()
                    && !day.in_leap_year();
                open = if piece.start == open.start {
                    piece.end..open.end
                } else {
                    open.start..piece.start
                };
                shift.pieces.push((piece.start - seconds..piece.end - seconds, seconds));
            }
        }
        shift
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// None if that makes over `most` rows.
    pub(super) fn apply(&self, rows: &Instants, most: usize) -> Option<Instants> {
        let mut moved = Instants::new();
        for (piece, seconds) in &self.pieces {
            let [first, end] =
                [piece.start, piece.end].map(|edge| rows.partition_point(|row| row.0 < edge));
            moved.extend(rows[first..end].iter().map(|&(instant, row)| (instant + seconds, row)));
            if moved.len() > most {
                return None;
            }
        }
        moved.sort_by_key(|&(instant, _)| instant);
        Some(moved)
    }

    /// What did not fit, to end a sentence with.
    pub(super) fn changes(&self, skips_leap_days: bool) -> String {
        let mut changes = String::new();
        let hours = (self.wrapped_seconds + 1799) / 3600;
        if hours > 0 {
            changes += &format!("; {hours} h from its other end wrap round");
        }
        if self.repeats_leap_day && !skips_leap_days {
            changes += "; 29 February repeats the 28th";
        }
        if self.drops_leap_day {
            changes += "; its 29 February is dropped";
        }
        changes
    }
}

/// By how many years the target is later. Periods that are mostly the same stay where they are.
fn years_ahead(source: &Range<i64>, target: &Range<i64>) -> i64 {
    let length = |period: &Range<i64>| period.end - period.start;
    if 2 * length(&overlap(source, target)) > length(source).min(length(target)) {
        return 0;
    }
    (target.start - source.start + YEAR / 2).div_euclid(YEAR)
}

/// 28 February stands in for a 29th.
fn same_day_in(day: Date, year: i16) -> Option<Date> {
    Date::new(year, day.month(), day.day()).or_else(|_| Date::new(year, 2, 28)).ok()
}
