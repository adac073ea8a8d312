//! One step of the sweep, written to be read. [`super::lanes`] must agree with it.

use super::geometry::{Design, Geometry, RULES, Run, dot};
use crate::model::Horizon;

/// Carries the polygon through one step. Returns which rules bound, the last in the lowest bit.
pub(super) fn advance(
    geometry: &Geometry,
    design: &Design,
    horizon: &Horizon,
    step: usize,
    run: &mut Run,
) -> u64 {
    let generation = horizon.generation(step, &design.sources);
    let residual = generation + design.firm - horizon.demand(step);
    let intake = geometry.intake(design, generation);

    // Power falls short or not whatever the levels. If it does, go on as if it had just sufficed.
    let output = design.discharge[0] + design.discharge[1];
    run.note_spare_power(step, residual + output);
    let residual = residual.max(-output);

    for (h, normal) in run.reach.iter_mut().zip(geometry.normals) {
        *h += best_gain(geometry, normal, residual, intake, design.discharge);
    }

    let mut bound = 0;
    for (rule, clip) in RULES.iter().zip(geometry.clips) {
        let inherited = rule.from().map_or(0.0, |from| clip.gain * run.reach[from]);
        let limit = inherited + dot(clip.energy, design.energy);
        let h = &mut run.reach[rule.to()];
        // A full store wins a tie, so that a bottleneck period starts as late as it can.
        let binds = if rule.from().is_some() { limit < *h } else { limit <= *h };
        bound = bound << 1 | u64::from(binds);
        *h = h.min(limit);
    }

    run.note_levels(step, geometry.full(design));
    bound
}

/// σ(λ): the most by which a step can raise `λ · s`.
///
/// By duality that is the least, over prices `p`, of the residual's value at `p` plus the profit
/// of each converter that would run at `p`. The least is at zero or where a converter breaks even.
fn best_gain(
    geometry: &Geometry,
    normal: [f64; 2],
    residual: f64,
    intake: [f64; 2],
    output: [f64; 2],
) -> f64 {
    let charging_earns = [0, 1].map(|i| normal[i] * geometry.e_c[i]);
    let discharging_costs = [0, 1].map(|i| normal[i] * geometry.e_d[i]);
    let value = |p: f64| {
        p * residual
            + dot(charging_earns.map(|earns| (earns - p).max(0.0)), intake)
            + dot(discharging_costs.map(|costs| (p - costs).max(0.0)), output)
    };
    charging_earns.into_iter().chain(discharging_costs).map(value).fold(value(0.0), f64::min)
}
