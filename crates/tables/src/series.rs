//! One column of one table as numbers in MW or per kWh, at its own step.

use crate::number::{is_missing, parse};
use crate::options::setting_for;
use crate::table::Table;
use crate::time::{Instants, commonest_step};
use crate::unit::Unit;
use crate::{DEMAND, Decimal, Options, Quantity, Result, refuse};

/// A plant's own use, as a part of its peak output. Beyond it, a negative value is a mistake.
const OWN_USE: f64 = 0.05;
/// A value of this many times the 99th percentile is more likely a slip than weather.
const SPIKE: f64 = 5.0;
/// Stand-ins for a missing value.
const SENTINELS: [f64; 3] = [-999.0, -9999.0, -99999.0];
const VOLUMES: [&str; 8] = ["m3", "m3s", "hm3", "mm3", "cms", "cumecs", "cfs", "ft3"];
/// A table is taken to change its step if both ends are regular for this many rows.
const REGULAR_RUN: usize = 24;

/// Rows at one step, in order of time.
pub(crate) struct Run<'a> {
    pub(crate) table: &'a Table,
    pub(crate) column: usize,
    pub(crate) step: i64,
    pub(crate) unit: Option<Unit>,
    pub(crate) points: Vec<Point>,
}

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub(crate) instant: i64,
    /// NaN where the cell holds no value.
    pub(crate) value: f64,
    pub(crate) row: u32,
}

pub(crate) struct Extraction<'a> {
    pub(crate) table: &'a Table,
    pub(crate) column: usize,
    pub(crate) series: &'a str,
    pub(crate) quantity: Quantity,
    pub(crate) decimal: Decimal,
    pub(crate) options: &'a Options,
}

impl Run<'_> {
    /// The file, line and column of a point, to start a message with.
    pub(crate) fn place(&self, point: Point) -> String {
        let line = self.table.row(point.row as usize).line;
        format!("{}: line {line}: {:?}", self.table.name, self.table.columns[self.column].name)
    }

    pub(crate) fn text(&self, point: Point) -> &str {
        self.table.row(point.row as usize).text(self.column)
    }
}

impl<'a> Extraction<'a> {
    /// Reads the rows within `period`. There is more than one run if the table changes its step.
    pub(crate) fn runs(
        &self,
        instants: &Instants,
        period: (i64, i64),
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Run<'a>>> {
        let mut runs = Vec::new();
        for rows in split_at_step_change(instants) {
            let times: Vec<i64> = rows.iter().map(|&(instant, _)| instant).collect();
            let mut run = Run {
                table: self.table,
                column: self.column,
                step: self.step(&times, warnings)?,
                unit: match self.quantity {
                    Quantity::Price => self.price_unit(warnings)?,
                    Quantity::Inflow => self.refuse_volumes().and_then(|()| self.unit(warnings))?,
                    Quantity::Power => self.unit(warnings)?,
                },
                points: Vec::new(),
            };
            for &(instant, row) in
                rows.iter().filter(|(instant, _)| (period.0..period.1).contains(instant))
            {
                let mut point = Point { instant, value: f64::NAN, row };
                point.value = self.value(&run, point)?;
                run.points.push(point);
            }
            if run.points.is_empty() {
                continue;
            }
            coarsen_if_sparse(&mut run);
            if self.quantity != Quantity::Price {
                self.clear_negatives(&mut run, warnings)?;
            }
            if self.quantity == Quantity::Power {
                self.warn_of_outliers(&run, warnings);
            }
            let factor = run.unit.as_ref().map_or(1.0, |unit| unit.to_mw(run.step));
            run.points.iter_mut().for_each(|point| point.value *= factor);
            runs.push(run);
        }
        Ok(runs)
    }

    fn step(&self, times: &[i64], warnings: &mut Vec<String>) -> Result<i64> {
        let name = &self.table.name;
        match (commonest_step(times), self.options.step) {
            (Some(found), Some(given)) if found != given => {
                refuse!(
                    "{name}: its times are {found} s apart, but --step says {given} s; leave --step out"
                )
            }
            (Some(step), _) | (None, Some(step)) => Ok(step),
            (None, None) => {
                warnings.push(format!(
                    "{name}: with a single time, the step is taken as one hour; if not, give --step"
                ));
                Ok(3600)
            }
        }
    }

    fn unit(&self, warnings: &mut Vec<String>) -> Result<Option<Unit>> {
        let column = &self.table.columns[self.column];
        let given = setting_for(&self.options.units, |series| series == self.series);
        match (&column.units[..], given) {
            ([unit], given) => {
                if given.is_some_and(|given| !given.eq_ignore_ascii_case(&unit.name)) {
                    warnings.push(format!(
                        "{}: {:?} says that it is in {}, so --unit does not apply to it",
                        self.table.name, column.name, unit.name
                    ));
                }
                Ok(Some(unit.clone()))
            }
            ([], None) => Ok(None),
            (_, Some("%")) => Ok(Some(Unit::percent())),
            (_, Some(given)) => match Unit::find_all(given).pop() {
                Some(unit) => Ok(Some(unit)),
                None => {
                    refuse!("--unit {given:?} is unknown; write kW, MW, GW, kWh, MWh, GWh or %")
                }
            },
            (several, None) => {
                let names: Vec<_> = several.iter().map(|unit| &unit.name).collect();
                refuse!(
                    "{}: {:?} could be in any of {names:?}; choose with --unit",
                    self.table.name,
                    column.name
                )
            }
        }
    }

    /// A plain `--unit` is about power, so only one that names the series counts.
    fn price_unit(&self, warnings: &mut Vec<String>) -> Result<Option<Unit>> {
        let (file, column, series) =
            (&self.table.name, &self.table.columns[self.column], self.series);
        let mut keyed = self.options.units.iter().filter_map(|setting| setting.rsplit_once('='));
        let given = match keyed.find(|(key, _)| *key == series) {
            Some((_, text)) => match Unit::of_price(text, true) {
                None => {
                    refuse!("--unit {text:?} is unknown for a price; write /kWh, /MWh or ct/kWh")
                }
                unit => unit,
            },
            None => None,
        };
        match (&column.price_units[..], given) {
            ([unit], given) => {
                if given.is_some_and(|given| given != *unit) {
                    warnings.push(format!(
                        "{file}: {:?} says that it is {}, so --unit does not apply to it",
                        column.name, unit.name
                    ));
                }
                Ok(Some(unit.clone()))
            }
            (_, Some(given)) => Ok(Some(given)),
            ([], None) => {
                warnings.push(format!(
                    "{file}: {:?} states no unit, and is taken as per kWh; if it is per MWh, give --unit {series}=/MWh",
                    column.name
                ));
                Ok(None)
            }
            (_, None) => refuse!(
                "{file}: its notes give several units for prices; choose with --unit {series}=/MWh or the like"
            ),
        }
    }

    /// Rivers are mostly measured by volume, and only the plant's head turns that into power.
    fn refuse_volumes(&self) -> Result<()> {
        let name = &self.table.columns[self.column].name;
        let folded = name.to_lowercase().replace('³', "3").replace('^', "");
        let mut words = folded.split(|c: char| !c.is_alphanumeric());
        if words.any(|word| VOLUMES.contains(&word)) {
            refuse!(
                "{}: {name:?} is a volume, but an inflow is power; convert it to MW, which is m³/s × the head in metres × 0.00981",
                self.table.name
            );
        }
        Ok(())
    }

    fn value(&self, run: &Run, point: Point) -> Result<f64> {
        let cell = self.table.row(point.row as usize).cell(self.column);
        match parse(cell, self.decimal) {
            Some(value) if SENTINELS.contains(&value) => Ok(f64::NAN),
            // The cell's own sign has been applied, and the header's is yet to be.
            Some(value) if cell.text.ends_with('%') && run.unit == Some(Unit::percent()) => {
                Ok(value * 100.0)
            }
            Some(value) => Ok(value),
            None if !is_missing(cell.text) => {
                let cure = if crate::number::parse_either(cell).is_some() {
                    "correct it, or give --decimal"
                } else {
                    "correct it"
                };
                refuse!(
                    "{} is {:?}, which is not a number like the others; {cure}",
                    run.place(point),
                    cell.text
                )
            }
            None if self.options.blank_is_zero
                && self.series != DEMAND
                && self.quantity != Quantity::Price =>
            {
                Ok(0.0)
            }
            None => Ok(f64::NAN),
        }
    }

    /// One stray value can set the whole design.
    fn warn_of_outliers(&self, run: &Run, warnings: &mut Vec<String>) {
        let mut values: Vec<f64> =
            run.points.iter().map(|point| point.value).filter(|&value| value > 0.0).collect();
        let high = match values.len() {
            0..200 => f64::INFINITY,
            count => *values.select_nth_unstable_by(count * 99 / 100, f64::total_cmp).1,
        };
        let is_stray = |point: &&Point| {
            point.value > SPIKE * high || (self.series == DEMAND && point.value == 0.0)
        };
        if let Some(&first) = run.points.iter().find(is_stray) {
            warnings.push(format!(
                "{} is {}, far from the rest ({} such in all); if it is a slip, empty the cell and give --fill",
                run.place(first),
                run.text(first),
                run.points.iter().filter(is_stray).count()
            ));
        }
    }

    fn clear_negatives(&self, run: &mut Run, warnings: &mut Vec<String>) -> Result<()> {
        let peak = run.points.iter().map(|point| point.value).fold(0.0, f64::max);
        let allowed = if self.series == DEMAND { 0.0 } else { OWN_USE * peak };
        if let Some(&point) = run.points.iter().find(|point| point.value < -allowed) {
            let reason = if self.series == DEMAND {
                "demand cannot be negative"
            } else {
                "that is more than a plant's own use"
            };
            refuse!(
                "{} is {}, and {reason}; correct it, or empty the cell and give --fill",
                run.place(point),
                run.text(point)
            );
        }
        let negative = || run.points.iter().filter(|point| point.value < 0.0);
        if let Some(&first) = negative().next() {
            warnings.push(format!(
                "{} is slightly negative, as in {} rows in all; they count as zero",
                run.place(first),
                negative().count()
            ));
        }
        run.points
            .iter_mut()
            .filter(|point| point.value <= 0.0)
            .for_each(|point| point.value = 0.0);
        Ok(())
    }
}

/// Publishers move from hours to quarter-hours in mid-file.
fn split_at_step_change(rows: &Instants) -> Vec<&[(i64, u32)]> {
    let regular_step = |at: usize| {
        let run = rows.get(at..=at + REGULAR_RUN)?;
        let step = run[1].0 - run[0].0;
        (step > 0 && run.windows(2).all(|pair| pair[1].0 - pair[0].0 == step)).then_some(step)
    };
    let last = regular_step(rows.len().saturating_sub(REGULAR_RUN + 1));
    let differs = regular_step(0).zip(last).is_some_and(|(first, last)| first != last);
    match (0..rows.len()).find(|&at| !differs || regular_step(at) == last) {
        Some(change) if change > 0 => vec![&rows[..change], &rows[change..]],
        _ => vec![&rows[..]],
    }
}

/// Some tables have quarter-hourly rows for their forecasts, and power only in every second one.
fn coarsen_if_sparse(run: &mut Run) {
    if run.points.iter().take(2).all(|point| !point.value.is_nan())
        || run.unit.as_ref().is_some_and(|unit| unit.is_energy)
    {
        return;
    }
    let filled: Vec<i64> = run
        .points
        .iter()
        .filter(|point| !point.value.is_nan())
        .map(|point| point.instant)
        .collect();
    let Some(step) =
        commonest_step(&filled).filter(|&step| step <= 3600 && filled.len() >= REGULAR_RUN)
    else {
        return;
    };
    if step > run.step && filled.iter().all(|instant| (instant - run.points[0].instant) % step == 0)
    {
        let first = run.points[0].instant;
        run.points.retain(|point| (point.instant - first) % step == 0);
        run.step = step;
    }
}
