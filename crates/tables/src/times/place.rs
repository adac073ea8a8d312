//! A table's local times as instants, under one zone.

use std::collections::HashSet;

use jiff::tz::{AmbiguousOffset, TimeZone};

use super::calendar::{Instants, civil, commonest_step};
use super::written::{Written, Year};
use crate::cell::number::is_missing;
use crate::table::Table;

/// The rows of an hour lie within this many rows of each other.
const ROWS_IN_AN_HOUR: usize = 60;

/// A table's times, before a zone is applied.
pub(super) struct Local<'a> {
    /// Which of the tables it is.
    pub(super) index: usize,
    pub(super) table: &'a Table,
    pub(super) written: Written,
    /// The columns that hold series, with demand first.
    pub(super) used: Vec<usize>,
}

/// A table's times under one zone.
pub(super) struct Placed {
    pub(super) instants: Instants,
    /// Gaps, repeats and empty rows: what a wrong zone leaves unexplained.
    pub(super) oddities: usize,
    /// Rows with values at times that the zone's clocks skip. They have no instants.
    pub(super) impossible: Vec<usize>,
}

impl Local<'_> {
    /// A row's time as if it were UTC.
    pub(super) fn wall(&self, row: usize) -> i64 {
        self.written.times[row].seconds()
    }

    /// Typical years have no summer time.
    pub(super) fn is_typical(&self) -> bool {
        self.written.year != Year::Real
    }

    pub(super) fn is_centred(&self) -> bool {
        let [first, second, ..] = self.written.times[..] else { return false };
        let step = (second.clock - first.clock).abs();
        (1..=3600).contains(&step) && 2 * (first.clock % step) == step
    }

    /// With each row's seconds ahead of UTC.
    pub(super) fn place_at(&self, offsets: &[i64]) -> Instants {
        let instant = |row: usize| (self.wall(row) - offsets[row], row as u32);
        let mut instants: Instants = self.oldest_first().into_iter().map(instant).collect();
        instants.sort_by_key(|&(instant, _)| instant);
        instants
    }

    pub(super) fn place(&self, zone: &TimeZone) -> Placed {
        let by_clock = self.place_by(zone, false);
        let by_count =
            (self.written.is_numbered && by_clock.oddities > 0).then(|| self.place_by(zone, true));
        by_count.filter(|placed| placed.oddities < by_clock.oddities).unwrap_or(by_clock)
    }

    /// `is_elapsed` takes the time of day as time since midnight, as settlement periods count it.
    pub(super) fn place_by(&self, zone: &TimeZone, is_elapsed: bool) -> Placed {
        let times = &self.written.times;
        let is_blank = |row: usize| {
            self.used.iter().all(|&column| is_missing(self.table.row(row).text(column)))
        };
        let mut placed = Placed {
            instants: Vec::with_capacity(times.len()),
            oddities: 0,
            impossible: Vec::new(),
        };
        let (mut repeated, fixed) = (HashSet::new(), zone.to_fixed_offset().ok());
        for row in self.oldest_first() {
            let local = if is_elapsed { times[row].midnight } else { self.wall(row) };
            let offsets = match fixed {
                Some(offset) => AmbiguousOffset::Unambiguous { offset },
                None => zone.to_ambiguous_timestamp(civil(local)).offset(),
            };
            let offset =
                match offsets {
                    AmbiguousOffset::Unambiguous { offset } => offset,
                    AmbiguousOffset::Fold { before, after } => {
                        if is_elapsed || repeated.insert(local) { before } else { after }
                    }
                    AmbiguousOffset::Gap { before, .. } if is_elapsed => before,
                    AmbiguousOffset::Gap { after, .. } if self.ends_after_the_jump(row) => after,
                    AmbiguousOffset::Gap { .. } => {
                        if !is_blank(row) {
                            placed.impossible.push(row);
                            placed.oddities += times.len();
                        }
                        continue;
                    }
                };
            placed.instants.push((self.wall(row) - i64::from(offset.seconds()), row as u32));
            placed.oddities += usize::from(is_blank(row));
        }
        placed.instants.sort_by_key(|&(instant, _)| instant);
        let sorted: Vec<i64> = placed.instants.iter().map(|&(instant, _)| instant).collect();
        let step = commonest_step(&sorted);
        placed.oddities += sorted.windows(2).filter(|pair| Some(pair[1] - pair[0]) != step).count();
        placed
    }

    /// Some publishers name the last hour of winter time by its end in summer time: the hours
    /// ending 01:00 and 03:00 follow each other.
    fn ends_after_the_jump(&self, row: usize) -> bool {
        let is_an_hour_earlier = |other: usize| self.wall(other) == self.wall(row) - 3600;
        let is_inside = row > 0 && row + 1 < self.written.times.len();
        self.written.is_by_end && is_inside && !self.within_an_hour(row).any(is_an_hour_earlier)
    }

    pub(super) fn within_an_hour(&self, row: usize) -> impl Iterator<Item = usize> {
        let near = row.saturating_sub(ROWS_IN_AN_HOUR)
            ..self.written.times.len().min(row + ROWS_IN_AN_HOUR + 1);
        near.filter(move |&other| (self.wall(other) - self.wall(row)).abs() <= 3600)
    }

    fn oldest_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.written.times.len()).collect();
        let backwards =
            order.windows(2).filter(|pair| self.wall(pair[1]) < self.wall(pair[0])).count();
        if 2 * backwards > order.len() {
            order.reverse();
        }
        order
    }
}
