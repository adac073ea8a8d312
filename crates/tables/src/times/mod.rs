//! The fifth stage: the instant at which each row of each table starts.

mod align;
mod calendar;
mod clock;
mod filler;
mod layout;
mod order;
mod place;
mod shift;
mod stamps;
mod stated;
mod summer;
mod typical;
mod written;
mod zoned;
mod zones;

use std::ops::Range;

pub(crate) use calendar::{DAY, Instants, YEAR, commonest_step, hull, overlap, whole_years};
pub(crate) use clock::Clock;

use self::place::Local;
use self::written::{Written, Year};
use crate::columns::{Choice, columns_in_use};
use crate::error::{Result, refuse};
use crate::options::Options;
use crate::table::Table;

pub(crate) struct Timeline {
    /// By table. Without dates, a row's instant is its number times the step.
    pub(crate) rows: Vec<Instants>,
    /// The tables whose times are written half a step past round ones.
    pub(crate) centred: Vec<usize>,
    pub(crate) clock: Clock,
    /// What `--from` and `--to` keep.
    pub(crate) period: Range<i64>,
}

pub(crate) fn read(
    tables: &[Table],
    choices: &[Choice],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Timeline> {
    let (mut rows, mut centred) = (vec![Vec::new(); tables.len()], Vec::new());
    let clock = match (local_times(tables, choices, options, warnings)?, options.step) {
        (Some(locals), _) => {
            centred
                .extend(locals.iter().filter(|local| local.is_centred()).map(|local| local.index));
            let clock = zones::place_all(&locals, &mut rows, options, warnings)?;
            align::onto_one_calendar(&locals, choices, &mut rows, &clock, options, warnings)?;
            clock
        }
        (None, step) => {
            for (rows, table) in rows.iter_mut().zip(tables) {
                rows.extend(
                    (0..table.len() as u32).map(|row| (i64::from(row) * step.unwrap_or(0), row)),
                );
            }
            Clock::None
        }
    };
    let from = options.from.as_ref().map_or(Ok(i64::MIN), |text| clock.parse("--from", text, 0))?;
    let to = options.to.as_ref().map_or(Ok(i64::MAX), |text| clock.parse("--to", text, DAY))?;
    Ok(Timeline { rows, centred, clock, period: from..to })
}

/// The times of the tables in use; none if their rows are to be counted by `--step`.
fn local_times<'a>(
    tables: &'a [Table],
    choices: &[Choice],
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<Local<'a>>>> {
    let mut found = Vec::new();
    for (index, table) in tables.iter().enumerate() {
        let used = columns_in_use(choices, index);
        if !used.is_empty() {
            found.push((
                index,
                written::read(table, &used, options.date_order, options, warnings),
                used,
            ));
        }
    }
    // A file of one day may not show the order of its date, but its fellows with the same header do.
    let header = |index: usize| tables[index].columns.iter().map(|column| &column.name);
    let orders: Vec<_> = found
        .iter()
        .filter_map(|(index, written, _)| {
            Some((*index, written.as_ref().ok()?.as_ref()?.date_order?))
        })
        .collect();
    for (index, written, used) in found.iter_mut().filter(|(_, written, _)| written.is_err()) {
        if let Some(&(_, order)) =
            orders.iter().find(|(other, _)| header(*other).eq(header(*index)))
        {
            *written = written::read(&tables[*index], used, Some(order), options, warnings);
        }
    }

    let has_year = |written: &Written| written.year != Year::Absent;
    let is_counted = found.iter().all(
        |(_, written, _)| matches!(written, Ok(written) if !written.as_ref().is_some_and(has_year)),
    );
    if is_counted && options.step.is_some() {
        return Ok(None);
    }

    let has_dates = found.iter().any(|(_, written, _)| !matches!(written, Ok(None)));
    let mut locals = Vec::new();
    for (index, written, used) in found {
        let table = &tables[index];
        let written = written?.map_or_else(|| as_typical_year(table, has_dates, warnings), Ok)?;
        locals.push(Local { index, table, written, used });
    }
    Ok(Some(locals))
}

fn as_typical_year(
    table: &Table,
    have_others_dates: bool,
    warnings: &mut Vec<String>,
) -> Result<Written> {
    let (name, rows) = (&table.name, table.len());
    if !have_others_dates {
        refuse!(
            "{name}: found no column of dates; give the length of a row with --step, as in --step 1h"
        );
    }
    let Some(written) = Written::by_count(table) else {
        refuse!(
            "{name}: found no dates, and its {rows} rows are no whole year, so it cannot be joined to files that have dates; add a column of times"
        );
    };
    warnings.push(format!(
        "{name}: found no dates, so its {rows} rows are taken as one year from 1 January"
    ));
    Ok(written)
}
