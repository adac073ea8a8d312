//! The date and time of day in each row.

use super::calendar::{DAY, midnight};
use super::layout::{Clocks, Dates};
use crate::cell::number::parse_either;
use crate::cell::{Stamp, WrittenDate};
use crate::error::{Error, Result, refuse};
use crate::grid::Row;
use crate::options::{DateOrder, Options};
use crate::table::Table;

/// A spreadsheet's day number for 1 January 1970.
const EPOCH_SERIAL: f64 = 25_569.0;

pub(super) fn stamps(table: &Table, dates: Dates, clocks: Clocks) -> Result<Vec<Stamp>> {
    let mut stamps: Vec<Stamp> = Vec::with_capacity(table.len());
    for row in table.rows() {
        let number = |column: usize| {
            parse_either(row.cell(column))
                .filter(|n| (0.0..1e13).contains(n))
                .ok_or_else(|| unreadable(table, row, column))
        };
        let text = |column: usize| {
            Stamp::parse(row.text(column)).ok_or_else(|| unreadable(table, row, column))
        };
        let since_1970 = |column: usize, seconds: f64| {
            let moment = jiff::Timestamp::from_second(seconds as i64)
                .map_err(|_| unreadable(table, row, column))?;
            let day = jiff::tz::Offset::UTC.to_datetime(moment).date();
            let date =
                WrittenDate::year_first([day.year().into(), day.month().into(), day.day().into()]);
            Ok(Stamp {
                date: Some(date),
                clock: Some((seconds as i64).rem_euclid(DAY)),
                ..Stamp::default()
            })
        };
        let (Dates::Text(column)
        | Dates::Serial(column)
        | Dates::Unix(column, _)
        | Dates::Parts { day: column, .. }) = dates;
        let mut stamp = match dates {
            _ if row.text(column).is_empty() => Stamp::default(),
            Dates::Text(_) => text(column)?,
            // Serials are often saved with four or five decimals, which blurs the seconds.
            Dates::Serial(_) => {
                since_1970(column, ((number(column)? - EPOCH_SERIAL) * 1440.0).round() * 60.0)?
            }
            Dates::Unix(_, factor) => since_1970(column, (number(column)? / factor).round())?,
            Dates::Parts { year, month, day } => {
                let (month, day) = (number(month)? as i64, number(day)? as i64);
                let date = match year {
                    Some(year) => WrittenDate::year_first([number(year)? as i64, month, day]),
                    None => WrittenDate::without_year([month, day], Some(DateOrder::MonthFirst)),
                };
                Stamp { date: Some(date), ..Stamp::default() }
            }
        };
        // Some tables give the date only in the first row of each day.
        let is_bare = stamp.clock.is_none() && matches!(clocks, Clocks::WithTheDate);
        let inherited = stamps.last().and_then(|previous| previous.date).filter(|_| !is_bare);
        stamp.date = Some(stamp.date.or(inherited).ok_or_else(|| unreadable(table, row, column))?);
        match clocks {
            Clocks::WithTheDate => {}
            Clocks::Text(column) => {
                let Stamp { clock, zone, starts_range, .. } = text(column)?;
                stamp.zone = zone;
                (stamp.clock, stamp.starts_range) = (clock, starts_range);
            }
            Clocks::Counted { column, first, seconds, minutes } => {
                // The repeated hour of autumn is marked, as in 02X.
                let marked = || {
                    row.text(column)
                        .trim_end_matches(['X', 'x', '*', 'A', 'B', 'a', 'b'])
                        .parse::<u8>()
                };
                let count =
                    number(column).or_else(|error| marked().map(f64::from).map_err(|_| error))?;
                let minutes = (count - first) * seconds / 60.0 + minutes.map_or(Ok(0.0), number)?;
                let minutes =
                    Some(minutes.round()).filter(|minutes| (0.0..=1560.0).contains(minutes));
                stamp.clock =
                    Some(minutes.ok_or_else(|| unreadable(table, row, column))? as i64 * 60);
            }
            Clocks::HoursAndMinutes(column) => {
                let both =
                    Some(number(column)? as i64).filter(|both| both % 100 < 60 && *both <= 2400);
                stamp.clock = Some(
                    both.map(|n| n / 100 * 3600 + n % 100 * 60)
                        .ok_or_else(|| unreadable(table, row, column))?,
                );
            }
        }
        stamps.push(stamp);
    }
    Ok(stamps)
}

/// Of the orders in which every date exists, the right one packs them the tightest.
pub(super) fn settle_dates(
    table: &Table,
    stamps: &[Stamp],
    options: &Options,
    column: usize,
) -> Result<Vec<i64>> {
    let open = stamps.iter().position(|stamp| stamp.date.is_some_and(|date| date.order.is_none()));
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
        let row = table.row(open.unwrap_or(0));
        let (file, text) = (&table.name, row.text(column));
        refuse!(
            "{file}: line {}: {text:?} may be day or month first; give --date-order dmy, mdy or ymd",
            row.line
        );
    }
    let best = readings.into_iter().next().map(|(_, days)| days);
    best.ok_or_else(|| unreadable(table, table.row(furthest), column))
}

fn unreadable(table: &Table, row: Row, column: usize) -> Error {
    let (file, name) = (&table.name, &table.columns[column].name);
    Error(format!(
        "{file}: line {}: {:?} in {name:?} is not a valid date or time; correct it",
        row.line,
        row.text(column)
    ))
}
