//! Values that are more likely slips than measurements.

use super::run::{Point, Run};
use crate::error::{Result, refuse};
use crate::options::DEMAND;

/// A plant's own use, as a part of its peak output. Beyond it, a negative value is a mistake.
const OWN_USE: f64 = 0.05;
/// A value of this many times the 99th percentile is more likely a slip than weather.
const SPIKE: f64 = 5.0;

/// One stray value can set the whole design.
pub(super) fn warn_of_outliers(series: &str, run: &Run, warnings: &mut Vec<String>) {
    let mut values: Vec<f64> =
        run.points.iter().map(|point| point.value).filter(|&value| value > 0.0).collect();
    let high = match values.len() {
        0..200 => f64::INFINITY,
        count => *values.select_nth_unstable_by(count * 99 / 100, f64::total_cmp).1,
    };
    let is_stray =
        |point: &&Point| point.value > SPIKE * high || (series == DEMAND && point.value == 0.0);
    if let Some(&first) = run.points.iter().find(is_stray) {
        warnings.push(format!(
            "{} is {}, far from the rest ({} such in all); if it is a slip, empty the cell and give --fill",
            run.place(first),
            run.text(first),
            run.points.iter().filter(is_stray).count()
        ));
    }
}

pub(super) fn clear_negatives(
    series: &str,
    run: &mut Run,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let peak = run.points.iter().map(|point| point.value).fold(0.0, f64::max);
    let allowed = if series == DEMAND { 0.0 } else { OWN_USE * peak };
    if let Some(&point) = run.points.iter().find(|point| point.value < -allowed) {
        let reason = if series == DEMAND {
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
    run.points.iter_mut().filter(|point| point.value <= 0.0).for_each(|point| point.value = 0.0);
    Ok(())
}
