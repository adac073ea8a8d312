//! Serves demand that waits as soon as there is energy to spare.
//!
//! An optimum leaves it open how long demand waits while generation is curtailed.

use super::operation::Operation;
use crate::instance::Instance;
use crate::period::lap_ending_at_lowest;
use crate::problem::Horizon;

/// Later steps then have less load, so the operation must be replayed.
pub(super) fn catch_up(instance: &Instance, horizon: &Horizon, operation: &mut Operation) {
    let hours = horizon.step_hours;
    let Operation { waiting, load, curtailed, .. } = operation;
    for (flexible, waiting) in instance.equipment.flexible_demands.iter().zip(waiting) {
        let scheduled = flexible.served(horizon, waiting);
        let most = flexible.most_power(&instance.weather).value;
        // Nothing waits after the lowest step, before or after the change.
        let mut backlog = 0.0;
        for step in lap_ending_at_lowest(waiting) {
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
