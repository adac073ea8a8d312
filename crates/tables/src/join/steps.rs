//! Steps that all runs share.

use crate::error::{Result, refuse};
use crate::series::Run;
use crate::times::Clock;

/// Steps of `length` seconds, one of which starts at `origin`.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub(super) length: i64,
    pub(super) origin: i64,
}

/// The coarsest steps of any run, which all others must fit into.
pub(super) fn share(
    runs: &mut [&mut Run],
    clock: &Clock,
    warnings: &mut Vec<String>,
) -> Result<Steps> {
    let first = |run: &Run| run.points[0].instant;
    let coarsest =
        runs.iter().max_by_key(|run| (run.step, -first(run).rem_euclid(run.step), first(run)));
    let Some(mut steps) = coarsest.map(|run| Steps { length: run.step, origin: first(run) }) else {
        refuse!("no row is left to read; check --from and --to against the dates in the files");
    };
    if runs.iter().any(|run| (first(run) - steps.origin) % run.step != 0) {
        steps.origin -= lateness(steps.origin, steps.length);
        runs.iter_mut().for_each(|run| move_back_if_late(run, warnings));
    }
    for run in runs {
        check_fit(run, steps, clock, warnings)?;
    }
    Ok(steps)
}

fn lateness(instant: i64, step: i64) -> i64 {
    instant.rem_euclid(step.min(3600))
}

/// Satellite data is stamped a few minutes into its step.
fn move_back_if_late(run: &mut Run, warnings: &mut Vec<String>) {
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

fn check_fit(run: &Run, steps: Steps, clock: &Clock, warnings: &mut Vec<String>) -> Result<()> {
    let Steps { length: step, origin } = steps;
    if step % run.step != 0 {
        refuse!(
            "{}: its step of {} s does not divide the {step} s of another file",
            run.table.name,
            run.step
        );
    }
    if let Some(&point) = run.points.iter().find(|point| (point.instant - origin) % run.step != 0) {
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
    Ok(())
}
