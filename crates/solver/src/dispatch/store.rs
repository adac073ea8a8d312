//! One built store on one horizon.
//!
//! A flow is positive when it charges. With `gain = η_c · hours` and `loss = hours / η_d`:
//!
//! `level(t) = retention · level(t - 1) + flow · (gain if flow > 0, else loss)`

use crate::instance::Instance;
use crate::problem::Capacities;

pub(super) struct BuiltStore {
    pub(super) energy: f64,
    pub(super) charge: f64,
    pub(super) discharge: f64,
    pub(super) retention: f64,
    pub(super) gain: f64,
    pub(super) loss: f64,
    pub(super) round_trip: f64,
    /// Filling early is free unless the store leaks what was paid for.
    pub(super) fills_early: bool,
    /// Whether it has no running cost.
    pub(super) runs_free: bool,
}

impl BuiltStore {
    pub(super) fn all(instance: &Instance, capacities: &Capacities, hours: f64) -> Vec<Self> {
        let stores = instance.equipment.stores.iter().zip(&capacities.stores);
        let built = stores.map(|(store, size)| Self {
            energy: size.energy,
            charge: size.charge,
            discharge: size.discharge,
            // Divided by in places, so it must not underflow to zero.
            retention: store.retention(hours).max(f64::MIN_POSITIVE),
            gain: store.charge_efficiency * hours,
            loss: hours / store.discharge_efficiency,
            round_trip: store.round_trip(),
            fills_early: store.self_discharge_per_hour == 0.0 || store.charge_cost == 0.0,
            runs_free: store.charge_cost + store.discharge_cost == 0.0,
        });
        built.collect()
    }

    /// The change in level that a flow makes.
    pub(super) fn rise(&self, flow: f64) -> f64 {
        flow * if flow > 0.0 { self.gain } else { self.loss }
    }

    /// The inverse of [`Self::rise`].
    pub(super) fn flow_for(&self, rise: f64) -> f64 {
        rise / if rise > 0.0 { self.gain } else { self.loss }
    }

    /// The most that it can take in a step, from a level that has already leaked.
    pub(super) fn room(&self, level: f64) -> f64 {
        self.flow_for(self.energy - level).min(self.charge)
    }
}
