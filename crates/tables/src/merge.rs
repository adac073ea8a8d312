//! Puts the columns of all files on one time axis, and deals with overlaps and gaps.

use crate::select::{Choice, columns_in_use};
use crate::series::{Extraction, Point, Run};
use crate::table::Table;
use crate::time::{Clock, DAY, Timeline};
use crate::{DEMAND, Error, Need, Options, Quantity, Reading, Result, Series, Wanted, refuse};

/// About 130 years of quarter-hours. A longer axis comes from a mistyped year.
const MOST_STEPS: i64 = 5_000_000;
/// Overlapping values may differ by this part, which covers a change of unit.
const AGREEMENT: f64 = 1e-9;
const SHORT_HORIZON_DAYS: i64 = 300;

/// The runs that make up each term of a series.
type Terms<'a> = Vec<Vec<Run<'a>>>;

pub(crate) fn merge(
    tables: &[Table],
    choices: &[Choice],
    timeline: &Timeline,
    options: &Options,
    mut warnings: Vec<String>,
) -> Result<Reading> {
    let clock = &timeline.clock;
    let from = options.from.as_ref().map_or(Ok(i64::MIN), |text| clock.parse("--from", text, 0))?;
    let to = options.to.as_ref().map_or(Ok(i64::MAX), |text| clock.parse("--to", text, DAY))?;
    let mut decimals = Vec::new();
    for (index, table) in tables.iter().enumerate() {
        decimals.push(table.decimal(&columns_in_use(choices, index), options, &mut warnings)?);
    }

    let mut found: Vec<(&Choice, Terms)> = Vec::new();
    for choice in choices {
        let term = |places: &Vec<crate::select::Place>| {
            let mut runs: Vec<Run> = Vec::new();
            for place in places {
                let (table, column, decimal) =
                    (&tables[place.table], place.column, decimals[place.table]);
                let extraction = Extraction {
                    table,
                    column,
                    series: &choice.wanted.name,
                    quantity: choice.wanted.quantity,
                    decimal,
                    options,
                };
                runs.extend(extraction.runs(
                    &timeline.rows[place.table],
                    (from, to),
                    &mut warnings,
                )?);
            }
            if matches!(clock, Clock::None) {
                chain_in_order(&mut runs);
            }
            Ok(runs)
        };
        let terms = choice.terms.iter().map(term).collect();
        found.extend(tolerate(terms, choice, &mut warnings)?.map(|terms| (choice, terms)));
    }
    let axis = Axis::new(&mut found, clock, options, &mut warnings)?;
    if axis.start > from.saturating_add(axis.step) && from > i64::MIN
        || axis.end() + axis.step < to && to < i64::MAX
    {
        warnings.push(format!(
            "the files cover only {} to {} of the period asked for",
            axis.show(axis.start),
            axis.show(axis.end())
        ));
    }

    let mut series = Vec::new();
    for (choice, terms) in &found {
        let summed = axis.series(choice, terms, &mut warnings);
        series.extend(tolerate(summed, choice, &mut warnings)?);
    }
    let step_count = axis.kept.iter().filter(|&&is_kept| is_kept).count();
    let days = step_count as i64 * axis.step / DAY;
    if days < SHORT_HORIZON_DAYS {
        warnings.push(format!(
            "the profile covers {days} day(s), well under a year, so seasonal storage is understated"
        ));
    }
    let mut seen = std::collections::HashSet::new();
    warnings.retain(|warning| seen.insert(warning.clone()));
    let (start, zone) = clock.export(axis.start);
    Ok(Reading { start, zone, step_seconds: axis.step, step_count, series, warnings })
}

/// Turns the failure of a series that hardly matters into a warning.
fn tolerate<T>(
    result: Result<T>,
    choice: &Choice,
    warnings: &mut Vec<String>,
) -> Result<Option<T>> {
    match result {
        Err(error) if choice.wanted.need == Need::IfClear => {
            warnings.push(format!("{} is left out: {error}", choice.wanted.name));
            Ok(None)
        }
        result => result.map(Some),
    }
}

/// Files with no dates follow each other in the order given.
fn chain_in_order(runs: &mut [Run]) {
    let mut start = 0;
    for run in runs {
        run.points.iter_mut().for_each(|point| point.instant += start);
        start += run.points.len() as i64 * run.step;
    }
}

struct Axis<'a> {
    start: i64,
    step: i64,
    /// For each step, whether it is part of the profile.
    kept: Vec<bool>,
    clock: &'a Clock,
    options: &'a Options,
}

impl<'a> Axis<'a> {
    /// Spans all runs, at the coarsest of their steps.
    fn new(
        found: &mut [(&Choice, Terms)],
        clock: &'a Clock,
        options: &'a Options,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut runs: Vec<&mut Run> =
            found.iter_mut().flat_map(|(_, terms)| terms.iter_mut().flatten()).collect();
        let anchor = runs
            .iter()
            .map(|run| {
                (run.step, -run.points[0].instant.rem_euclid(run.step), run.points[0].instant)
            })
            .max();
        let Some((step, _, mut origin)) = anchor else {
            refuse!("no row is left to read; check --from and --to against the dates in the files");
        };
        // Satellite data is stamped a few minutes into its step.
        let lateness = |instant: i64, step: i64| instant.rem_euclid(step.min(3600));
        if runs.iter().any(|run| (run.points[0].instant - origin) % run.step != 0) {
            origin -= lateness(origin, step);
            for run in runs.iter_mut() {
                let late = lateness(run.points[0].instant, run.step);
                if late > 0 && 2 * late < run.step.min(3600) {
                    run.points.iter_mut().for_each(|point| point.instant -= late);
                    warnings.push(format!(
                        "{}: times are moved {} minutes back, onto the other files' steps",
                        run.table.name,
                        late / 60
                    ));
                }
            }
        }
        for run in &runs {
            if step % run.step != 0 {
                refuse!(
                    "{}: its step of {} s does not divide the {step} s of another file",
                    run.table.name,
                    run.step
                );
            }
            if let Some(&point) =
                run.points.iter().find(|point| (point.instant - origin) % run.step != 0)
            {
                let time = clock.show(point.instant, step);
                refuse!(
                    "{} at {time} is off the {} s steps of the other rows; correct the time, or check --zone",
                    run.place(point),
                    run.step
                );
            }
            if run.step < step {
                warnings.push(format!(
                    "{}: steps of {} minutes are averaged to {}",
                    run.table.name,
                    run.step / 60,
                    step / 60
                ));
            }
        }
        let ends = || {
            runs.iter().flat_map(|run| {
                [run.points[0], run.points[run.points.len() - 1]].map(|point| (point, run))
            })
        };
        let Some((first, last)) =
            ends().min_by_key(|end| end.0.instant).zip(ends().max_by_key(|end| end.0.instant))
        else {
            refuse!("no row is left to read");
        };
        let start = first.0.instant - (first.0.instant - origin).rem_euclid(step);
        let count = (last.0.instant - start) / step + 1;
        if count > MOST_STEPS {
            refuse!(
                "over {MOST_STEPS} steps lie between {} and {}; check those dates",
                first.1.place(first.0),
                last.1.place(last.0)
            );
        }
        let is_leap_day = |index: i64| {
            clock
                .local(start + index * step)
                .is_some_and(|time| (time.month(), time.day()) == (2, 29))
        };
        let kept =
            (0..count).map(|index| !(options.skip_leap_days && is_leap_day(index))).collect();
        Ok(Self { start, step, kept, clock, options })
    }

    fn end(&self) -> i64 {
        self.instant(self.kept.len())
    }

    fn instant(&self, index: usize) -> i64 {
        self.start + index as i64 * self.step
    }

    fn index(&self, point: &Point) -> usize {
        ((point.instant - self.start) / self.step) as usize
    }

    fn show(&self, instant: i64) -> String {
        self.clock.show(instant, self.step)
    }

    fn series(&self, choice: &Choice, terms: &Terms, warnings: &mut Vec<String>) -> Result<Series> {
        let name = &choice.wanted.name;
        let mut total = vec![0.0; self.kept.len()];
        for runs in terms {
            let mut values = self.overlay(runs, warnings)?;
            self.close_gaps(choice.wanted, &mut values, runs, warnings)?;
            total.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        let mut kept = self.kept.iter();
        total.retain(|_| kept.next() == Some(&true));
        if total.iter().any(|value| !value.is_finite()) {
            refuse!("{name} is too large to compute with; check its unit");
        }
        let distinct = |of: &dyn Fn(&Run) -> Option<String>| {
            let mut all: Vec<String> = Vec::new();
            for text in terms.iter().flatten().filter_map(of) {
                all.extend((!all.contains(&text)).then_some(text));
            }
            all
        };
        let columns = distinct(&|run| Some(run.table.columns[run.column].name.clone()));
        let units = distinct(&|run| run.unit.as_ref().map(|unit| unit.name.clone()));
        if let Some(bare) = terms
            .iter()
            .flatten()
            .find(|run| run.unit.is_none() && units.iter().any(|unit| unit != "MW"))
        {
            refuse!(
                "{}: {name} has no unit here, but is in {} elsewhere; give it with --unit {name}=UNIT",
                bare.table.name,
                units[0]
            );
        }
        Ok(Series { name: name.clone(), columns, units, values: total })
    }

    /// The mean of each step, or NaN. Rows that repeat a time must agree.
    fn overlay(&self, runs: &[Run], warnings: &mut Vec<String>) -> Result<Vec<f64>> {
        let differ = |a: f64, b: f64| (a - b).abs() > AGREEMENT * a.abs().max(b.abs());
        let mut values = vec![f64::NAN; self.kept.len()];
        for (position, run) in runs.iter().enumerate() {
            let mut repeats = 0;
            for points in run.points.chunk_by(|a, b| self.index(a) == self.index(b)) {
                let (mut sum, mut count) = (0.0, 0);
                for same in points.chunk_by(|a, b| a.instant == b.instant) {
                    let mut filled = same.iter().filter(|point| !point.value.is_nan());
                    let Some(first) = filled.next() else { continue };
                    if let Some(&other) = filled.find(|point| differ(point.value, first.value)) {
                        let (time, line) =
                            (self.show(first.instant), run.table.row(first.row as usize).line);
                        refuse!(
                            "{} repeats {time} of line {line} with another value; keep one row for each time, or give --zone if it is summer time",
                            run.place(other)
                        );
                    }
                    (sum, count, repeats) =
                        (sum + first.value, count + 1, repeats + same.len() - 1);
                }
                let (index, mean) = (self.index(&points[0]), sum / count as f64);
                if count * run.step < self.step {
                    continue;
                }
                if differ(values[index], mean) {
                    let earlier =
                        self.nearest(&runs[..position], index).map(|(run, point)| run.place(point));
                    refuse!(
                        "{} disagrees at {} with {} ({mean} against {}); drop one file, choose columns with --demand and --source, or give --separate files",
                        run.place(points[0]),
                        self.show(self.instant(index)),
                        earlier.unwrap_or_default(),
                        values[index],
                    );
                }
                values[index] = mean;
            }
            if repeats > 0 {
                warnings.push(format!(
                    "{}: {repeats} rows repeat an earlier one, and count once",
                    run.table.name
                ));
            }
        }
        Ok(values)
    }

    /// The row to point the user to for a step: an empty one in it, else the closest.
    fn nearest<'r>(&self, runs: &'r [Run<'r>], index: usize) -> Option<(&'r Run<'r>, Point)> {
        let points = runs.iter().flat_map(|run| run.points.iter().map(move |&point| (run, point)));
        points.min_by_key(|(_, point)| {
            (self.index(point) < index, self.index(point).abs_diff(index), !point.value.is_nan())
        })
    }

    fn close_gaps(
        &self,
        wanted: &Wanted,
        values: &mut [f64],
        runs: &[Run],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let missing: Vec<usize> =
            (0..values.len()).filter(|&index| values[index].is_nan() && self.kept[index]).collect();
        for gap in missing.chunk_by(|a, b| a + 1 == *b) {
            let (first, after) = (gap[0], gap[0] + gap.len());
            let known =
                |index: Option<usize>| values.get(index?).copied().filter(|value| !value.is_nan());
            let (left, right) = (known(first.checked_sub(1)), known(Some(after)));
            let is_short =
                self.options.fill.is_some_and(|longest| gap.len() as i64 * self.step <= longest);
            // At an end of the profile there is only one neighbour to go by.
            let Some((left, right)) = left.or(right).zip(right.or(left)).filter(|_| is_short)
            else {
                return Err(self.gap_error(wanted, runs, gap, missing.len()));
            };
            for (offset, &index) in gap.iter().enumerate() {
                values[index] =
                    left + (right - left) * (offset + 1) as f64 / (gap.len() + 1) as f64;
            }
        }
        if let Some(&first) = missing.first() {
            warnings.push(format!(
                "{}: {} missing steps are interpolated, the first at {}",
                wanted.name,
                missing.len(),
                self.show(self.instant(first))
            ));
        }
        Ok(())
    }

    fn gap_error(&self, wanted: &Wanted, runs: &[Run], gap: &[usize], total: usize) -> Error {
        let name = &wanted.name;
        let (start, seconds) = (self.instant(gap[0]), gap.len() as i64 * self.step);
        let nearest = self.nearest(runs, gap[0]);
        let is_cell =
            nearest.is_some_and(|(_, point)| point.value.is_nan() && self.index(&point) == gap[0]);
        let place = match nearest {
            Some((run, point)) if is_cell => {
                format!("{} is {:?}", run.place(point), run.text(point))
            }
            Some((run, point)) => format!("{} is next to a gap", run.place(point)),
            None => "no file has it in this period".to_owned(),
        };
        let is_leap_day = seconds == DAY
            && self
                .clock
                .local(start + DAY / 2)
                .is_some_and(|time| (time.month(), time.day()) == (2, 29));
        let cure = if is_leap_day {
            "give --skip-leap-days if the data has no 29 February".to_owned()
        } else if seconds <= 3 * 3600 {
            "correct it, or interpolate with --fill".to_owned()
        } else if seconds <= 6 * 3600 || gap.len() == 1 {
            format!("correct it, or interpolate with --fill={}m", (seconds + 59) / 60)
        } else {
            "add the data, pick a whole period with --from and --to, or give --fill=DURATION"
                .to_owned()
        };
        let or_zero = if is_cell && name != DEMAND && wanted.quantity != Quantity::Price {
            " (--blank-is-zero if it means no output)"
        } else {
            ""
        };
        Error(format!(
            "{place}: {name} is missing for {} step(s) from {}, and for {total} in all; {cure}{or_zero}",
            gap.len(),
            self.show(start)
        ))
    }
}
