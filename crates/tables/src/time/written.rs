//! The time of each row as the table writes it, from one column or several.

use jiff::civil::{Date, date};

use super::stamp::{Stamp, WrittenDate};
use super::{DAY, commonest_step};
use crate::grid::Row;
use crate::number::parse_either;
use crate::table::{Kind, Table};
use crate::vocabulary::{self as words, Phrase};
use crate::{DateOrder, Error, Labels, Options, Result, refuse};

const UNIX_EPOCH: Date = date(1970, 1, 1);
/// A spreadsheet's day number for 1 January 1970.
const EPOCH_SERIAL: f64 = 25_569.0;
const SAMPLE_ROWS: usize = 400;

/// The start of each row's step.
pub(super) struct Written {
    /// Midnight as if it were UTC, in seconds, and the seconds after it.
    pub(super) times: Vec<(i64, i64)>,
    /// Each row's seconds ahead of UTC, if the table states them.
    pub(super) offsets: Option<Vec<i64>>,
    /// Whether steps are counted through the day, so that a day may have more or fewer.
    pub(super) is_numbered: bool,
}

pub(super) fn midnight(date: Date) -> i64 {
    date.duration_since(UNIX_EPOCH).as_secs()
}

#[derive(Clone, Copy)]
enum Dates {
    Text(usize),
    /// Days since 1900, as spreadsheets count.
    Serial(usize),
    /// Seconds since 1970, times the factor.
    Unix(usize, f64),
    Parts([usize; 3]),
}

#[derive(Clone, Copy)]
enum Clocks {
    WithTheDate,
    Text(usize),
    /// Counted from `first` in steps of `seconds`, with an optional column of minutes.
    Counted {
        column: usize,
        first: f64,
        seconds: f64,
        minutes: Option<usize>,
    },
    /// As in 1330.
    HoursAndMinutes(usize),
}

struct Reader<'a> {
    table: &'a Table,
    /// The columns that hold series, and so cannot hold times.
    used: &'a [usize],
}

/// None if the table has no dates.
pub(super) fn read(
    table: &Table,
    used: &[usize],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Written>> {
    let reader = Reader { table, used };
    let Some((dates, date_column)) = reader.find_dates() else { return Ok(None) };
    let clocks = reader.find_clocks(dates, date_column);
    let mut stamps = reader.stamps(dates, clocks)?;
    undo_false_offsets(&mut stamps);
    let days = reader.settle_dates(&stamps, options, date_column)?;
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
    let offsets = reader.offsets(&stamps, dates, [date_column, clock_column])?;
    Ok(Some(Written { times, offsets, is_numbered }))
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

impl Reader<'_> {
    fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.table.columns.len()).filter(|column| !self.used.contains(column))
    }

    fn heading(&self, column: usize) -> &Phrase {
        &self.table.columns[column].phrase
    }

    fn sample(&self, column: usize) -> impl Iterator<Item = Option<Stamp>> {
        let texts = self.table.rows().take(SAMPLE_ROWS).map(move |row| row.text(column));
        texts.filter(|text| !text.is_empty()).map(Stamp::parse)
    }

    fn mostly(&self, column: usize, test: impl Fn(Stamp) -> bool) -> bool {
        2 * self.sample(column).flatten().filter(|&stamp| test(stamp)).count()
            > self.sample(column).count()
    }

    /// The least and greatest of a column of numbers, and whether all are whole.
    fn range(&self, column: usize) -> Option<(f64, f64, bool)> {
        (self.table.columns[column].kind == Kind::Number).then_some(())?;
        let numbers =
            self.table.rows().take(SAMPLE_ROWS).filter_map(|row| parse_either(row.cell(column)));
        let ranges = numbers.map(|number| (number, number, number.fract() == 0.0));
        ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1), a.2 && b.2))
    }

    fn named(&self, names: &'static [&'static str]) -> Option<usize> {
        self.candidates()
            .find(|&column| self.heading(column).is(names) && self.range(column).is_some())
    }

    /// Of several columns of dates, the best has times, in a known zone, at the start of the step.
    fn find_dates(&self) -> Option<(Dates, usize)> {
        let may_be_time = |column: usize| {
            let is_unnamed_first = column == 0 && !self.table.columns[0].is_named;
            self.table.columns[column].kind == Kind::Stamp
                || is_unnamed_first
                || self.heading(column).has(words::TIME)
        };
        let varies = |column: usize| {
            self.table.rows().any(|row| row.text(column) != self.table.row(0).text(column))
        };
        let written = self
            .candidates()
            .filter(|&c| may_be_time(c) && self.mostly(c, |stamp| stamp.date.is_some()));
        let best = written.min_by_key(|&column| {
            let heading = self.heading(column);
            let has_zone =
                heading.has(&[" utc "]) || self.mostly(column, |stamp| stamp.offset.is_some());
            let is_side_note = heading.has(&["updat", "publish", "creat", "modif", "更新"]);
            let has_clocks = self.mostly(column, |stamp| stamp.clock.is_some());
            (
                is_side_note,
                !(has_clocks && varies(column)),
                heading.has(words::END),
                !has_zone,
                !varies(column),
            )
        });
        let parts =
            || Some([self.named(words::YEAR)?, self.named(words::MONTH)?, self.named(words::DAY)?]);
        let counted = |column: usize| match self.range(column)? {
            (10_000.0..80_000.0, ..80_000.0, _) => Some((Dates::Serial(column), column)),
            (1e8..5e9, ..5e9, _) => Some((Dates::Unix(column, 1.0), column)),
            (1e11..5e12, ..5e12, _) => Some((Dates::Unix(column, 1e3), column)),
            _ => None,
        };
        (best.map(|column| (Dates::Text(column), column)))
            .or_else(|| parts().map(|parts| (Dates::Parts(parts), parts[2])))
            .or_else(|| {
                self.candidates()
                    .filter(|&column| self.heading(column).has(words::TIME))
                    .find_map(counted)
            })
    }

    fn find_clocks(&self, dates: Dates, date_column: usize) -> Clocks {
        let has_own = match dates {
            Dates::Text(column) => self
                .sample(column)
                .flatten()
                .any(|stamp| stamp.clock.is_some_and(|clock| clock > 0)),
            Dates::Serial(column) => self.range(column).is_some_and(|(.., is_whole)| !is_whole),
            Dates::Unix(..) => true,
            Dates::Parts(_) => false,
        };
        let others = || self.candidates().filter(|&column| column != date_column && !has_own);
        let written = others()
            .filter(|&column| self.mostly(column, |stamp| stamp.date.is_none()))
            .min_by_key(|&column| self.heading(column).has(words::END));
        let counted = |column: usize| {
            let (heading, (least, most, is_whole)) = (self.heading(column), self.range(column)?);
            let is_time =
                heading.is(words::HOUR) || heading.has(words::TIME) || heading.has(words::PERIOD);
            (is_time && !heading.is(words::DAY) && least >= 0.0).then_some(())?;
            let (first, minutes) = (least.min(1.0).floor(), self.named(words::MINUTE));
            let counted =
                |first, seconds| Some(Clocks::Counted { column, first, seconds, minutes });
            if !is_whole {
                return counted(0.0, if most <= 1.0 { DAY as f64 } else { 3600.0 });
            }
            // Counts may fall short of a day in a short file, or pass it on the long day of autumn.
            let is_hours = minutes.is_some()
                || (most <= 25.0 && !heading.has(&["settlement", "コマ", "コード"]));
            let starts_late = least > 1.0 || minutes.is_some();
            match most {
                _ if is_hours => counted(if starts_late { 0.0 } else { first }, 3600.0),
                ..=50.0 => counted(first, 1800.0),
                ..=100.0 => counted(first, 900.0),
                ..=300.0 => counted(first, 300.0),
                ..=2400.0 => Some(Clocks::HoursAndMinutes(column)),
                _ => None,
            }
        };
        written
            .map(Clocks::Text)
            .or_else(|| others().find_map(counted))
            .unwrap_or(Clocks::WithTheDate)
    }

    fn unreadable(&self, row: Row, column: usize) -> Error {
        let (file, name) = (&self.table.name, &self.table.columns[column].name);
        Error(format!(
            "{file}: line {}: {:?} in {name:?} is not a valid date or time; correct it",
            row.line,
            row.text(column)
        ))
    }

    fn stamps(&self, dates: Dates, clocks: Clocks) -> Result<Vec<Stamp>> {
        let mut stamps: Vec<Stamp> = Vec::with_capacity(self.table.len());
        for row in self.table.rows() {
            let number = |column: usize| {
                parse_either(row.cell(column))
                    .filter(|n| (0.0..1e13).contains(n))
                    .ok_or_else(|| self.unreadable(row, column))
            };
            let text = |column: usize| {
                Stamp::parse(row.text(column)).ok_or_else(|| self.unreadable(row, column))
            };
            let since_1970 = |column: usize, seconds: f64| {
                let moment = jiff::Timestamp::from_second(seconds as i64)
                    .map_err(|_| self.unreadable(row, column))?;
                let day = jiff::tz::Offset::UTC.to_datetime(moment).date();
                let date = WrittenDate::year_first([
                    day.year().into(),
                    day.month().into(),
                    day.day().into(),
                ]);
                Ok(Stamp {
                    date: Some(date),
                    clock: Some((seconds as i64).rem_euclid(DAY)),
                    ..Stamp::default()
                })
            };
            let (Dates::Text(column)
            | Dates::Serial(column)
            | Dates::Unix(column, _)
            | Dates::Parts([.., column])) = dates;
            let mut stamp = match dates {
                _ if row.text(column).is_empty() => Stamp::default(),
                Dates::Text(_) => text(column)?,
                // Serials are often saved with four or five decimals, which blurs the seconds.
                Dates::Serial(_) => {
                    since_1970(column, ((number(column)? - EPOCH_SERIAL) * 1440.0).round() * 60.0)?
                }
                Dates::Unix(_, factor) => since_1970(column, (number(column)? / factor).round())?,
                Dates::Parts([year, month, day]) => {
                    let numbers =
                        [number(year)?, number(month)?, number(day)?].map(|part| part as i64);
                    Stamp { date: Some(WrittenDate::year_first(numbers)), ..Stamp::default() }
                }
            };
            // Some tables give the date only in the first row of each day.
            let is_bare = stamp.clock.is_none() && matches!(clocks, Clocks::WithTheDate);
            let inherited = stamps.last().and_then(|previous| previous.date).filter(|_| !is_bare);
            stamp.date =
                Some(stamp.date.or(inherited).ok_or_else(|| self.unreadable(row, column))?);
            match clocks {
                Clocks::WithTheDate => {}
                Clocks::Text(column) => {
                    let Stamp { clock, starts_range, .. } = text(column)?;
                    (stamp.clock, stamp.starts_range) = (clock, starts_range);
                }
                Clocks::Counted { column, first, seconds, minutes } => {
                    let minutes = (number(column)? - first) * seconds / 60.0
                        + minutes.map_or(Ok(0.0), number)?;
                    let minutes =
                        Some(minutes.round()).filter(|minutes| (0.0..=1560.0).contains(minutes));
                    stamp.clock =
                        Some(minutes.ok_or_else(|| self.unreadable(row, column))? as i64 * 60);
                }
                Clocks::HoursAndMinutes(column) => {
                    let both = Some(number(column)? as i64)
                        .filter(|both| both % 100 < 60 && *both <= 2400);
                    stamp.clock = Some(
                        both.map(|n| n / 100 * 3600 + n % 100 * 60)
                            .ok_or_else(|| self.unreadable(row, column))?,
                    );
                }
            }
            stamps.push(stamp);
        }
        Ok(stamps)
    }

    /// Of the orders in which every date exists, the right one packs them the tightest.
    fn settle_dates(&self, stamps: &[Stamp], options: &Options, column: usize) -> Result<Vec<i64>> {
        let open =
            stamps.iter().position(|stamp| stamp.date.is_some_and(|date| date.order.is_none()));
        let orders = match (options.date_order, open) {
            (Some(order), _) => vec![order],
            (None, None) => vec![DateOrder::YearFirst],
            (None, Some(_)) => {
                vec![DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst]
            }
        };
        let (mut readings, mut furthest) = (Vec::new(), 0);
        for order in orders {
            let days: Vec<i64> =
                stamps.iter().map_while(|stamp| stamp.date?.read(order)).map(midnight).collect();
            furthest = furthest.max(days.len());
            let span = days.iter().max().zip(days.iter().min()).map(|(last, first)| last - first);
            readings.extend((days.len() == stamps.len()).then_some((span, days)));
        }
        readings.sort_by_key(|(span, _)| *span);
        if let [(span, days), (other_span, other_days), ..] = &readings[..]
            && span == other_span
            && days != other_days
        {
            let row = self.table.row(open.unwrap_or(0));
            let (file, text) = (&self.table.name, row.text(column));
            refuse!(
                "{file}: line {}: {text:?} may be day or month first; give --date-order dmy, mdy or ymd",
                row.line
            );
        }
        let best = readings.into_iter().next().map(|(_, days)| days);
        best.ok_or_else(|| self.unreadable(self.table.row(furthest), column))
    }

    fn offsets(
        &self,
        stamps: &[Stamp],
        dates: Dates,
        columns: [usize; 2],
    ) -> Result<Option<Vec<i64>>> {
        let stated: Option<Vec<i64>> = stamps.iter().map(|stamp| stamp.offset).collect();
        if stated.is_none() && stamps.iter().any(|stamp| stamp.offset.is_some()) {
            let odd = stamps
                .iter()
                .position(|stamp| stamp.offset.is_some() != stamps[0].offset.is_some());
            let (file, line) = (&self.table.name, self.table.row(odd.unwrap_or(0)).line);
            refuse!(
                "{file}: line {line}: some times have a zone and others none; write them all alike"
            );
        }
        // A header such as "Time (UTC+1)" speaks for the column.
        let in_header = |column: usize| {
            let name = self.table.columns[column].name.to_uppercase();
            self.heading(column).has(&[" utc ", " gmt "]).then_some(())?;
            let zone = &name[name.find("UTC").or_else(|| name.find("GMT"))? + 3..];
            let signed: String = zone
                .chars()
                .take_while(|c| "+-: 0123456789".contains(*c))
                .filter(|c| *c != ' ')
                .collect();
            Some(
                Stamp::parse(&format!("2000-01-01T00:00Z{signed}"))
                    .and_then(|stamp| stamp.offset)
                    .unwrap_or(0),
            )
        };
        let fixed = columns
            .into_iter()
            .find_map(in_header)
            .or(matches!(dates, Dates::Unix(..)).then_some(0));
        Ok(stated.or_else(|| fixed.map(|offset| vec![offset; stamps.len()])))
    }
}
