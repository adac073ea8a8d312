//! One built store on one horizon.
//!
//! A flow is positive when it charges. With `gain = η_c · hours` and `loss = hours / η_d`:
//!
//! `level(t) = retention · level(t - 1) + flow · (gain if flow > 0, else loss) + inflow(t) - drain`
//!
//! Levels count from the least, and what would pass the top is spilled.

use crate::instance::Instance;
use crate::problem::Capacities;

pub(super) struct BuiltStore {
    pub(super) energy: f64,
    pub(super) least_level: f64,
    /// The energy that flows in, by step. It may be empty.
    pub(super) inflow: Vec<f64>,
    /// What the least level leaks in a step.
    drain: f64,
    pub(super) charge: f64,
    pub(super) discharge: f64,
    pub(super) retention: f64,
    pub(super) gain: f64,
    pub(super) loss: f64,
    pub(super) round_trip: f64,
    /// Filling early is free unless the store leaks what was paid for, or spills its inflow for it.
    pub(super) fills_early: bool,
    /// Whether it has no running cost.
    pub(super) runs_free: bool,
    pub(super) charges_from_generation_only: bool,
}

impl BuiltStore {
    pub(super) fn all(instance: &Instance, profile: usize, capacities: &Capacities) -> Vec<Self> {
        let horizon = &instance.weather.horizons[profile];
        let hours = horizon.step_hours;
        let inflow = |name: &String| {
            let per_mw = hours / instance.weather.mean_demand_mw;
            horizon.other_series(name).iter().map(|mw| mw * per_mw).collect()
        };
        let stores = instance.equipment.stores.iter().zip(&capacities.stores);
        let built = stores.map(|(store, size)| Self {
            energy: size.energy,
            charge: size.charge,
            discharge: if store.inflow.is_some() && !store.rates_discharge {
                f64::MAX
            } else {
                size.discharge
            },
            least_level: size.least_level,
            inflow: store.inflow.as_ref().map(inflow).unwrap_or_default(),
            drain: (1.0 - store.retention(hours)) * size.least_level,
            // Divided by in places, so it must not underflow to zero.
            retention: store.retention(hours).max(f64::MIN_POSITIVE),
            gain: store.charge_efficiency * hours,
            loss: hours / store.discharge_efficiency,
            round_trip: store.round_trip(),
            fills_early: store.inflow.is_none()
                && (store.self_discharge_per_hour == 0.0 || store.charge_cost == 0.0),
            runs_free: store.charge_cost + store.discharge_cost == 0.0,
            charges_from_generation_only: store.charges_from_generation_only,
        });
        built.collect()
    }

    /// Where a level goes in a step with no flow, and nothing spilled.
    pub(super) fn idle(&self, level: f64, step: usize) -> f64 {
        self.retention * level + self.inflow.get(step).unwrap_or(&0.0) - self.drain
    }

    /// What must have been spilled in a step, for a flow to lead from one level to the next.
    pub(super) fn spill(&self, step: usize, before: f64, flow: f64, after: f64) -> f64 {
        let inflow = self.inflow.get(step).copied().unwrap_or(0.0);
        (self.idle(before, step) + self.rise(flow) - after).min(inflow).max(0.0)
    }

    /// The change in level that a flow makes.
    pub(super) fn rise(&self, flow: f64) -> f64 {
        flow * if flow > 0.0 { self.gain } else { self.loss }
    }

    /// The inverse of [`Self::rise`].
    pub(super) fn flow_for(&self, rise: f64) -> f64 {
        rise / if rise > 0.0 { self.gain } else { self.loss }
    }

    /// The most that it can take in a step, from its idle level.
    pub(super) fn room(&self, level: f64) -> f64 {
        self.flow_for(self.energy - level).min(self.charge)
    }
}
