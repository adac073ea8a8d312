//! The instant at which each row of each table starts.
//!
//! Local times that state no zone are tried against the summer time rules of the world. A rule is
//! adopted only if it explains every skipped and repeated hour better than no rule does.

mod stamp;
mod written;

use std::collections::{HashMap, HashSet};

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
pub(crate) use stamp::Stamp;

use self::written::Written;
use crate::number::is_missing;
use crate::options::setting_for;
use crate::select::{Choice, columns_in_use};
use crate::table::Table;
use crate::{DateOrder, Error, Options, Result, refuse};

pub(crate) const DAY: i64 = 86_400;

/// One zone for each way of switching clocks that is in wide use.
const SUMMER_TIME_RULES: [&str; 11] = [
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "America/Mexico_City",
    "America/Santiago",
    "America/Sao_Paulo",
    "Australia/Sydney",
    "Pacific/Auckland",
    "Asia/Jerusalem",
    "Africa/Cairo",
];

/// Rows in order of time: each instant in seconds, with its row in the table.
pub(crate) type Instants = Vec<(i64, u32)>;

pub(crate) struct Timeline {
    /// By table. Without dates, a row's instant is its number times the step.
    pub(crate) rows: Vec<Instants>,
    pub(crate) clock: Clock,
}

/// How instants relate to the times that the user knows.
pub(crate) enum Clock {
    /// There are no dates.
    None,
    /// The instants are true.
    Known(TimeZone),
    /// The files state no zone. They are read as if in this one, which has their summer time.
    Assumed(TimeZone),
}

/// The commonest distance between sorted times; of equals the shortest.
pub(crate) fn commonest_step(sorted: &[i64]) -> Option<i64> {
    let mut counts = HashMap::<i64, usize>::new();
    let gaps: Vec<i64> =
        sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0).collect();
    gaps.chunk_by(|a, b| a == b).for_each(|run| *counts.entry(run[0]).or_default() += run.len());
    counts.into_iter().max_by_key(|&(gap, count)| (count, -gap)).map(|(gap, _)| gap)
}

fn civil(seconds: i64) -> DateTime {
    Offset::UTC.to_datetime(timestamp(seconds))
}

/// Dates are read only for the years 1000 to 9000, so the fallback is never taken.
pub(crate) fn timestamp(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or(Timestamp::UNIX_EPOCH)
}

fn parse_zone(name: &str) -> Result<TimeZone> {
    let fixed = Stamp::parse(&format!("2000-01-01T00:00{name}")).and_then(|stamp| stamp.offset);
    let zone = fixed.map_or_else(|| TimeZone::get(name).ok(), fixed_zone);
    zone.ok_or_else(|| {
        Error(format!("--zone {name:?} is unknown; write Europe/Berlin, UTC or +09:00"))
    })
}

fn fixed_zone(offset: i64) -> Option<TimeZone> {
    Offset::from_seconds(offset.try_into().ok()?).ok().map(TimeZone::fixed)
}

/// A table's times, before a zone is applied.
struct Local<'a> {
    table: &'a Table,
    written: Written,
    used: Vec<usize>,
}

/// A table's times under one zone.
struct Placed {
    instants: Instants,
    /// Gaps, repeats and empty rows: what a wrong zone leaves unexplained.
    oddities: usize,
    /// A row with values at a time that the zone's clocks skip.
    impossible: Option<usize>,
}

impl Local<'_> {
    fn place(&self, zone: &TimeZone) -> Placed {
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

impl Timeline {
    pub(crate) fn new(
        tables: &[Table],
        choices: &[Choice],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (mut dated, mut undated) = (Vec::new(), Vec::new());
        for (index, table) in tables.iter().enumerate() {
            let used = columns_in_use(choices, index);
            if used.is_empty() {
                continue;
            }
            match written::read(table, &used, options, warnings)? {
                Some(written) => dated.push((index, Local { table, written, used })),
                None => undated.push(&table.name),
            }
        }
        match (undated.first(), dated.first(), options.step) {
            (None, ..) => Self::dated(tables.len(), &dated, options, warnings),
            (Some(name), Some(_), _) => {
                refuse!("{name}: found no dates, so it cannot be joined to files that have them")
            }
            (Some(name), None, None) => refuse!(
                "{name}: found no column of dates; give the length of a row with --step, as in --step 1h"
            ),
            (Some(_), None, Some(step)) => {
                let numbered = |table: &Table| {
                    (0..table.len() as u32).map(|row| (i64::from(row) * step, row)).collect()
                };
                Ok(Self { rows: tables.iter().map(numbered).collect(), clock: Clock::None })
            }
        }
    }

    fn dated(
        count: usize,
        tables: &[(usize, Local)],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut rows = vec![Vec::new(); count];
        let (mut known, mut unknown) = (None, Vec::new());
        for (index, local) in tables {
            let given = setting_for(&options.zones, |part| local.table.name.contains(part))
                .map(parse_zone)
                .transpose()?;
            let stated = local
                .written
                .offsets
                .as_ref()
                .and_then(|offsets| fixed_zone(*offsets.iter().min()?));
            let Some(zone) = stated.as_ref().or(given.as_ref()) else {
                unknown.push((*index, local));
                continue;
            };
            let placed = local.place(zone);
            if let Some(row) = placed.impossible {
                let (file, line) = (&local.table.name, local.table.row(row).line);
                refuse!(
                    "{file}: line {line}: the clocks of --zone skip this time; if the file ignores summer time, give a fixed zone such as +01:00"
                );
            }
            rows[*index] = placed.instants;
            if given.is_some() || known.is_none() {
                known = given.or(stated).map(|zone| (zone, &local.table.name));
            }
        }
        let clock = match (known, unknown.first()) {
            (Some((_, zoned)), Some((_, local))) => refuse!(
                "{} states no time zone, so it cannot be aligned with {zoned}, which has one; give it with --zone, as in --zone Europe/Berlin",
                local.table.name
            ),
            (Some((zone, _)), None) => Clock::Known(zone),
            (None, _) => {
                let (zone, placed) = infer_summer_time(&unknown, warnings)?;
                unknown
                    .iter()
                    .zip(placed)
                    .for_each(|((index, _), placed)| rows[*index] = placed.instants);
                Clock::Assumed(zone)
            }
        };
        Ok(Self { rows, clock })
    }
}

fn infer_summer_time(
    tables: &[(usize, &Local)],
    warnings: &mut Vec<String>,
) -> Result<(TimeZone, Vec<Placed>)> {
    let place_all =
        |zone: &TimeZone| tables.iter().map(|(_, local)| local.place(zone)).collect::<Vec<_>>();
    let plain = place_all(&TimeZone::UTC);
    if plain.iter().all(|placed| placed.oddities == 0) {
        return Ok((TimeZone::UTC, plain));
    }
    // The rule that explains the most; the files that it does not suit are looked at next.
    let mut best: Option<(usize, TimeZone, Vec<Placed>)> = None;
    for zone in SUMMER_TIME_RULES.iter().filter_map(|name| TimeZone::get(name).ok()) {
        let placed = place_all(&zone);
        let explained = plain
            .iter()
            .zip(&placed)
            .map(|(plain, ruled)| plain.oddities.saturating_sub(ruled.oddities))
            .sum();
        if explained > best.as_ref().map_or(0, |best| best.0) {
            best = Some((explained, zone, placed));
        }
    }
    let Some((_, zone, placed)) = best else { return Ok((TimeZone::UTC, plain)) };
    if let Some(odd) =
        (0..tables.len()).find(|&index| placed[index].oddities > plain[index].oddities)
    {
        refuse!(
            "{} does not follow summer time as the other files do, so they cannot be aligned; give each its zone, as in --zone FILE=UTC --zone Europe/Berlin",
            tables[odd].1.table.name
        );
    }
    warnings.push("times are local, with summer time, and are shown without it; give --zone to see them as written".to_owned());
    Ok((zone, placed))
}

impl Clock {
    fn zone(&self) -> Option<&TimeZone> {
        match self {
            Self::None => None,
            Self::Known(zone) | Self::Assumed(zone) => Some(zone),
        }
    }

    pub(crate) fn local(&self, instant: i64) -> Option<DateTime> {
        self.zone().map(|zone| zone.to_datetime(timestamp(instant)))
    }

    /// An instant as the files would write it.
    pub(crate) fn show(&self, instant: i64, step: i64) -> String {
        match self.local(instant) {
            Some(local) => local.strftime("%Y-%m-%d %H:%M").to_string(),
            None => format!("step {}", instant / step + 1),
        }
    }

    /// The value of `--from` or `--to`. A bare date stands for `day_offset` seconds into that day.
    pub(crate) fn parse(&self, option: &str, text: &str, day_offset: i64) -> Result<i64> {
        let Some(zone) = self.zone() else { refuse!("{option} needs files with dates") };
        let parsed = || {
            let stamp = Stamp::parse(text).filter(|stamp| !stamp.starts_range)?;
            let date =
                stamp.date.filter(|date| date.order.is_some())?.read(DateOrder::YearFirst)?;
            let wall = written::midnight(date) + stamp.clock.unwrap_or(day_offset);
            stamp
                .offset
                .map(|offset| wall - offset)
                .or_else(|| zone.to_timestamp(civil(wall)).ok().map(Timestamp::as_second))
        };
        parsed().ok_or_else(|| {
            Error(format!("{option} {text:?} is not a date; write 2024-01-31 or 2024-01-31T06:00"))
        })
    }

    /// [`Reading::start`](crate::Reading::start) and its zone.
    pub(crate) fn export(&self, start: i64) -> (Option<Timestamp>, Option<TimeZone>) {
        match self {
            Self::None => (None, None),
            Self::Known(zone) => (Some(timestamp(start)), Some(zone.clone())),
            Self::Assumed(zone) => {
                let offset = |days: i64| zone.to_offset(timestamp(start + days * DAY)).seconds();
                let standard = [0, 120, 240].map(offset).into_iter().min().unwrap_or(0);
                (Some(timestamp(start + i64::from(standard))), None)
            }
        }
    }
}
