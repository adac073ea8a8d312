//! How much of a flexible demand may wait.

use super::weather::Horizon;

/// A delay that is this part short of a whole number of steps is that number, as 0.3 h is 3 × 0.1 h.
const ROUNDING: f64 = 1e-9;

/// The whole steps in a delay.
pub(super) fn whole_steps(delay_hours: f64, step_hours: f64) -> f64 {
    (delay_hours / step_hours * (1.0 + ROUNDING)).floor()
}

pub(super) fn is_whole(delay_hours: f64, step_hours: f64) -> bool {
    whole_steps(delay_hours, step_hours) * step_hours >= delay_hours * (1.0 - ROUNDING)
}

/// The most energy that may wait at the end of each step: the share of the demand in the last
/// `delay_hours`, that step included. A delay past the horizon is worth no more than one as long.
pub(crate) fn most_waiting(share: f64, delay_hours: f64, horizon: &Horizon) -> Vec<f64> {
    let steps = horizon.len();
    let delay = (whole_steps(delay_hours, horizon.step_hours) as usize).min(steps);
    // Sums from the start of the lap before.
    let mut sums = vec![0.0];
    for demand in horizon.demand_series().chain(horizon.demand_series()) {
        sums.push(sums[sums.len() - 1] + demand);
    }
    let in_window = (steps + 1..=2 * steps).map(|end| sums[end] - sums[end - delay]);
    in_window.map(|demand| share * demand * horizon.step_hours).collect()
}
