//! The fifth stage: the instant at which each row of each table starts.

mod calendar;
mod clock;
mod layout;
mod place;
mod stamps;
mod stated;
mod summer;
mod written;
mod zoned;
mod zones;

use std::ops::Range;

pub(crate) use calendar::{DAY, Instants, commonest_step};
pub(crate) use clock::Clock;

use self::place::Local;
use crate::columns::{Choice, columns_in_use};
use crate::error::{Result, refuse};
use crate::options::Options;
use crate::table::Table;

pub(crate) struct Timeline {
    /// By table. Without dates, a row's instant is its number times the step.
    pub(crate) rows: Vec<Instants>,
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
    let (mut dated, mut undated) = (Vec::new(), Vec::new());
    for (index, table) in tables.iter().enumerate() {
        let used = columns_in_use(choices, index);
        if used.is_empty() {
            continue;
        }
        match written::read(table, &used, options, warnings)? {
            Some(written) => dated.push(Local { index, table, written, used }),
            None => undated.push(&table.name),
        }
    }
    let (rows, clock) = match (undated.first(), dated.first(), options.step) {
        (None, ..) => {
            let mut rows = vec![Vec::new(); tables.len()];
            let clock = zones::place_all(&dated, &mut rows, options, warnings)?;
            (rows, clock)
        }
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
            (tables.iter().map(numbered).collect(), Clock::None)
        }
    };
    let from = options.from.as_ref().map_or(Ok(i64::MIN), |text| clock.parse("--from", text, 0))?;
    let to = options.to.as_ref().map_or(Ok(i64::MAX), |text| clock.parse("--to", text, DAY))?;
    Ok(Timeline { rows, clock, period: from..to })
}
