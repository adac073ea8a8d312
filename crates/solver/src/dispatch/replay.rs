//! Runs a horizon again by merit order, keeping every store above a floor.
//!
//! In each step every store first takes the least flow that keeps it on its floor, and backups and
//! shedding stay as they were. That leaves
//!
//! `spare = generation + Σ backup + unserved - demand - Σ flow`
//!
//! which is not negative if the floors come from an operation that works. It is handed out in order
//! of worth: less shedding, less backup, less discharge, more charge. The rest is curtailed.

use super::operation::Operation;
use super::store::BuiltStore;
use crate::instance::Instance;
use crate::problem::{Capacities, Horizon};

/// A lap may end this far below its start, in hours of mean demand, and still count as closed.
const LAP_ROUNDING: f64 = 1e-12;

/// How far a replay may depart from the operation before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Freedom {
    /// No store discharges more than it did, so all slack goes into cutting transfers.
    DischargeLess,
    /// Stores without running costs may take over from less efficient ones.
    Reorder,
    /// There is no schedule: what the stores cannot supply goes unserved.
    Shed,
}

/// One system on one horizon.
pub(super) struct Replay<'a> {
    pub(super) horizon: &'a Horizon,
    pub(super) stores: Vec<BuiltStore>,
    /// Stores from the most to the least efficient.
    pub(super) merit: Vec<usize>,
    /// Backup plants from the dearest to run to the cheapest.
    dearest_backups: Vec<usize>,
}

/// Power that a step has yet to hand out.
struct Spare(f64);

impl Spare {
    /// As much of `wanted` as there is.
    fn take(&mut self, wanted: f64) -> f64 {
        let taken = wanted.min(self.0).max(0.0);
        self.0 -= taken;
        taken
    }
}

impl<'a> Replay<'a> {
    pub(super) fn new(instance: &'a Instance, profile: usize, capacities: &Capacities) -> Self {
        let (horizon, backups) = (&instance.weather.horizons[profile], &instance.equipment.backups);
        let stores = BuiltStore::all(instance, capacities, horizon.step_hours);
        let merit = descending(stores.len(), |i| stores[i].round_trip);
        let dearest_backups = descending(backups.len(), |i| backups[i].cost);
        Self { horizon, stores, merit, dearest_backups }
    }

    /// Runs laps until one ends no lower than it began, and makes that one end where it began.
    pub(super) fn run(
        &self,
        before: &Operation,
        floors: &[Vec<f64>],
        freedom: Freedom,
    ) -> Operation {
        let last = self.horizon.len() - 1;
        let ends = |levels: &[Vec<f64>]| levels.iter().map(|l| l[last]).collect::<Vec<_>>();
        let mut now = before.clone();

        // A store that fills up forgets its start, so a second lap usually closes.
        let mut start = ends(&before.levels);
        self.lap(before, floors, &start, freedom, &mut now);
        if ends(&now.levels) != start {
            start = ends(&now.levels);
            self.lap(before, floors, &start, freedom, &mut now);
        }
        // A lap from the floors cannot end lower.
        if ends(&now.levels).iter().zip(&start).any(|(end, start)| *end < start - LAP_ROUNDING) {
            start = ends(floors);
            self.lap(before, floors, &start, freedom, &mut now);
        }
        for (store, start) in start.into_iter().enumerate() {
            self.shave(store, now.levels[store][last] - start, &mut now);
        }
        now
    }

    fn lap(
        &self,
        before: &Operation,
        floors: &[Vec<f64>],
        start: &[f64],
        freedom: Freedom,
        now: &mut Operation,
    ) {
        let mut levels = start.to_vec();
        let mut flows = vec![0.0; levels.len()];
        for step in 0..self.horizon.len() {
            // Every store goes as low as it may.
            for (i, store) in self.stores.iter().enumerate() {
                levels[i] *= store.retention;
                // Not capped by the rating: a solver's rounding would pile up into one step.
                let to_floor = store.flow_for(floors[i][step] - levels[i]);
                flows[i] = to_floor.max(-most_discharge(store, before.flows[i][step], freedom));
            }
            let backup: f64 = before.backups.iter().map(|output| output[step]).sum();
            let supply = before.generation[step] + backup + before.unserved[step];
            let mut spare = Spare(supply - self.horizon.demand(step) - flows.iter().sum::<f64>());

            // Less shedding, then less backup.
            let newly_shed = if freedom == Freedom::Shed { (-spare.0).max(0.0) } else { 0.0 };
            now.unserved[step] =
                before.unserved[step] - spare.take(before.unserved[step]) + newly_shed;
            for &i in &self.dearest_backups {
                now.backups[i][step] =
                    before.backups[i][step] - spare.take(before.backups[i][step]);
            }

            // Less discharge, from the least efficient store first.
            for &i in self.merit.iter().rev() {
                flows[i] += spare.take(-flows[i]);
            }

            // More charge. Stores first get back what they had, or their slack would go to others.
            if freedom == Freedom::DischargeLess {
                for &i in &self.merit {
                    let had = self.stores[i].room(levels[i]).min(before.flows[i][step]);
                    flows[i] += spare.take(had - flows[i]);
                }
            }
            for &i in self.merit.iter().filter(|&&i| self.stores[i].fills_early) {
                flows[i] += spare.take(self.stores[i].room(levels[i]) - flows[i]);
            }

            now.curtailed[step] = spare.0.max(0.0);
            for (i, store) in self.stores.iter().enumerate() {
                levels[i] = (levels[i] + store.rise(flows[i])).min(store.energy).max(0.0);
                (now.flows[i][step], now.levels[i][step]) = (flows[i], levels[i]);
            }
        }
    }

    /// Takes an excess at the end of the horizon out of the latest charging.
    fn shave(&self, index: usize, mut excess: f64, now: &mut Operation) {
        let store = &self.stores[index];
        for step in (0..self.horizon.len()).rev() {
            if excess <= 0.0 {
                return;
            }
            let (flow, level) = (&mut now.flows[index][step], &mut now.levels[index][step]);
            *level = (*level - excess).max(0.0);
            let cut = flow.max(0.0).min(excess / store.gain);
            *flow -= cut;
            now.curtailed[step] += cut;
            excess = (excess - cut * store.gain) / store.retention;
        }
    }
}

fn most_discharge(store: &BuiltStore, flow_before: f64, freedom: Freedom) -> f64 {
    let as_before = (-flow_before).min(store.discharge).max(0.0);
    match freedom {
        Freedom::Shed => store.discharge,
        Freedom::Reorder if store.runs_free => store.discharge,
        Freedom::Reorder | Freedom::DischargeLess => as_before,
    }
}

fn descending(count: usize, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| key(b).total_cmp(&key(a)));
    order
}
