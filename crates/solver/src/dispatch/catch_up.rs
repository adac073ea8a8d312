//! Serves demand that waits as soon as there is energy to spare.
//!
//! An optimum leaves it open how long demand waits while generation is curtailed.

use super::operation::Operation;
use crate::instance::Instance;
use crate::problem::Horizon;

/// Later steps then have less load, so the operation must be replayed.
pub(super) fn catch_up(instance: &Instance, horizon: &Horizon, operation: &mut Operation) {
    let (steps, hours) = (horizon.len(), horizon.step_hours);
    let Operation { waiting, load, curtailed, .. } = operation;
    for (flexible, waiting) in instance.equipment.flexible_demands.iter().zip(waiting) {
        let (scheduled, most) =
            (flexible.served(horizon, waiting), flexible.most_power(&instance.weather).value);
        // Nothing waits after this step, before or after the change.
        let clear = (0..steps).min_by(|&a, &b| waiting[a].total_cmp(&waiting[b])).unwrap_or(0);
        let mut backlog = 0.0;
        for step in (1..=steps).map(|offset| (clear + offset) % steps) {
            let due = backlog / hours + flexible.share * horizon.demand(step);
            let extra = curtailed[step].min(most - scheduled[step]).max(0.0);
            let served = due.min(scheduled[step] + extra);
            backlog = (due - served) * hours;
            waiting[step] = backlog;
            load[step] += served - scheduled[step];
            curtailed[step] -= served - scheduled[step];
        }
    }
}
