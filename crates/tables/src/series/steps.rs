//! The step of a column, where its rows do not show it plainly.

use super::run::Run;
use crate::times::{Instants, commonest_step};

/// A table is taken to change its step if both ends are regular for this many rows.
const REGULAR_RUN: usize = 24;

/// Publishers move from hours to quarter-hours in mid-file.
pub(super) fn split_at_step_change(rows: &Instants) -> Vec<&[(i64, u32)]> {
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
pub(super) fn coarsen_if_sparse(run: &mut Run) {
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
