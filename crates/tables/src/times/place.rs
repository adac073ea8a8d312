//! A table's local times as instants, under one zone.

use std::collections::HashSet;

use jiff::tz::{AmbiguousOffset, TimeZone};

use super::calendar::{Instants, civil, commonest_step};
use super::written::Written;
use crate::cell::number::is_missing;
use crate::table::Table;

/// A table's times, before a zone is applied.
pub(super) struct Local<'a> {
    pub(super) table: &'a Table,
    pub(super) written: Written,
    pub(super) used: Vec<usize>,
}

/// A table's times under one zone.
pub(super) struct Placed {
    pub(super) instants: Instants,
    /// Gaps, repeats and empty rows: what a wrong zone leaves unexplained.
    pub(super) oddities: usize,
    /// A row with values at a time that the zone's clocks skip.
    pub(super) impossible: Option<usize>,
}

impl Local<'_> {
    pub(super) fn place(&self, zone: &TimeZone) -> Placed {
        let by_clock = self.place_by(zone, false);
        let by_count =
            (self.written.is_numbered && by_clock.oddities > 0).then(|| self.place_by(zone, true));
        by_count.filter(|placed| placed.oddities < by_clock.oddities).unwrap_or(by_clock)
    }

    /// `is_elapsed` takes the time of day as time since midnight, as settlement periods count it.
    fn place_by(&self, zone: &TimeZone, is_elapsed: bool) -> Placed {
        let times = &self.written.times;
        let wall = |row: usize| times[row].0 + times[row].1;
        let is_blank = |row: usize| {
            self.used.iter().all(|&column| is_missing(self.table.row(row).text(column)))
        };
        let mut order: Vec<usize> = (0..times.len()).collect();
        if 2 * order.windows(2).filter(|pair| wall(pair[1]) < wall(pair[0])).count() > order.len() {
            order.reverse();
        }
        let mut placed =
            Placed { instants: Vec::with_capacity(order.len()), oddities: 0, impossible: None };
        let (mut repeated, fixed) = (HashSet::new(), zone.to_fixed_offset().ok());
        for row in order {
            let local = if is_elapsed { times[row].0 } else { wall(row) };
            let offset =
                match fixed.map_or_else(
                    || zone.to_ambiguous_timestamp(civil(local)).offset(),
                    |offset| AmbiguousOffset::Unambiguous { offset },
                ) {
                    AmbiguousOffset::Unambiguous { offset } => offset,
                    AmbiguousOffset::Fold { before, after } => {
                        if is_elapsed || repeated.insert(local) { before } else { after }
                    }
                    AmbiguousOffset::Gap { before, .. } if is_elapsed => before,
                    AmbiguousOffset::Gap { .. } => {
                        if !is_blank(row) {
                            placed.impossible.get_or_insert(row);
                            placed.oddities += times.len();
                        }
                        continue;
                    }
                };
            let stated = self.written.offsets.as_ref().map(|offsets| offsets[row]);
            placed
                .instants
                .push((wall(row) - stated.unwrap_or(offset.seconds().into()), row as u32));
            placed.oddities += usize::from(is_blank(row));
        }
        placed.instants.sort_by_key(|&(instant, _)| instant);
        let sorted: Vec<i64> = placed.instants.iter().map(|&(instant, _)| instant).collect();
        let step = commonest_step(&sorted);
        placed.oddities += sorted.windows(2).filter(|pair| Some(pair[1] - pair[0]) != step).count();
        placed
    }
}
