//! From a plan that works to the operation that an operator would choose.
//!
//! An optimum leaves most steps free, and solvers fill them with whatever is feasible: stores that
//! charge and discharge at once, or feed each other for nothing. Here a plan's levels serve only as
//! floors. A replay keeps each store above its floor and otherwise follows the merit order, and the
//! floors are then lowered as far as curtailed energy can make up for. No pass raises the cost.

use super::Plan;
use crate::model::{Capacities, Horizon};
use crate::{Error, Options, Problem, Storage};

/// Passes end once they save less than this much transfer, in steps of mean demand.
const SETTLED: f64 = 1e-7;
const MOST_PASSES: usize = 200;

/// Flows and levels that obey the stores' equations exactly, in the engines' units.
#[derive(Debug, Clone)]
pub(crate) struct Operation {
    pub(crate) generation: Vec<f64>,
    pub(crate) curtailed: Vec<f64>,
    pub(crate) unserved: Vec<f64>,
    /// By store, then by step: positive when charging.
    pub(crate) flows: Vec<Vec<f64>>,
    pub(crate) levels: Vec<Vec<f64>>,
    pub(crate) backups: Vec<Vec<f64>>,
}

struct Store<'a> {
    spec: &'a Storage,
    energy: f64,
    charge: f64,
    discharge: f64,
    retention: f64,
    /// The rise in level per unit of charging, and its fall per unit of discharging.
    gain: f64,
    loss: f64,
}

impl Store<'_> {
    fn rise(&self, flow: f64) -> f64 {
        flow * if flow > 0.0 { self.gain } else { self.loss }
    }

    fn flow_for(&self, rise: f64) -> f64 {
        rise / if rise > 0.0 { self.gain } else { self.loss }
    }

    /// Filling early is free unless the store leaks what was paid for.
    fn fills_early(&self) -> bool {
        self.retention == 1.0 || self.spec.charge_variable_cost == 0.0
    }

    fn runs_free(&self) -> bool {
        self.spec.charge_variable_cost + self.spec.discharge_variable_cost == 0.0
    }
}

/// How far a replay may depart from the operation before it.
#[derive(Clone, Copy, PartialEq)]
enum Freedom {
    /// No store discharges more than it did, so all slack goes into cutting transfers.
    DischargeLess,
    /// Stores without variable costs may take over from less efficient ones.
    Reorder,
    /// There is no plan: what the stores cannot supply goes unserved.
    Shed,
}

/// Runs one system over one horizon.
pub(crate) struct Operator<'a> {
    horizon: &'a Horizon,
    stores: Vec<Store<'a>>,
    /// Stores from the most to the least efficient.
    merit: Vec<usize>,
    /// Backup plants from the dearest to run to the cheapest.
    dearest_backups: Vec<usize>,
    now: Operation,
}

impl<'a> Operator<'a> {
    pub(crate) fn new(problem: &'a Problem, profile: usize, capacities: &Capacities) -> Self {
        let (horizon, scenario) = (&problem.weather.horizons[profile], &problem.scenario);
        let hours = horizon.step_hours;
        let stores: Vec<Store> = (scenario.stores.iter().zip(&capacities.stores))
            .map(|(spec, size)| Store {
                spec,
                energy: size.energy,
                charge: size.charge,
                discharge: size.discharge,
                retention: spec.retention(hours),
                gain: spec.charge_efficiency * hours,
                loss: hours / spec.discharge_efficiency,
            })
            .collect();
        let descending = |count: usize, key: &dyn Fn(usize) -> f64| {
            let mut order: Vec<usize> = (0..count).collect();
            order.sort_by(|&a, &b| key(b).total_cmp(&key(a)));
            order
        };
        let zeros = vec![0.0; horizon.len()];
        let now = Operation {
            generation: (0..horizon.len())
                .map(|t| horizon.generation(t, &capacities.sources))
                .collect(),
            flows: vec![zeros.clone(); stores.len()],
            levels: vec![zeros.clone(); stores.len()],
            backups: vec![zeros.clone(); scenario.backups.len()],
            curtailed: zeros.clone(),
            unserved: zeros,
        };
        Self {
            horizon,
            merit: descending(stores.len(), &|i| stores[i].spec.round_trip()),
            dearest_backups: descending(now.backups.len(), &|i| scenario.backups[i].variable_cost),
            stores,
            now,
        }
    }

    pub(crate) fn follow(mut self, plan: Plan, options: &Options) -> Result<Operation, Error> {
        for (i, (store, planned)) in self.stores.iter().zip(plan.levels).enumerate() {
            // A plan may overfill a store by a hair. Clipping would put all of that into one step.
            let shrink = (store.energy / planned.iter().copied().fold(0.0, f64::max)).min(1.0);
            let levels: Vec<f64> =
                planned.iter().map(|level| (shrink * level).min(store.energy).max(0.0)).collect();
            let before = levels.last().into_iter().chain(&levels);
            let flows = before
                .zip(&levels)
                .map(|(before, after)| store.flow_for(after - store.retention * before));
            (self.now.flows[i], self.now.levels[i]) = (flows.collect(), levels);
        }
        if !plan.unserved.is_empty() {
            self.now.unserved = plan.unserved;
        }
        self.now.backups = plan.backups;
        self.replay(&self.now.levels.clone(), Freedom::DischargeLess);
        for freedom in [Freedom::DischargeLess, Freedom::Reorder, Freedom::DischargeLess] {
            self.relax(freedom, options)?;
        }
        Ok(self.now)
    }

    /// The merit order with no foresight and no backup, shedding what it cannot supply.
    pub(crate) fn improvise(mut self) -> Operation {
        for (levels, store) in self.now.levels.iter_mut().zip(&self.stores) {
            levels.fill(store.energy);
        }
        let empty = vec![vec![0.0; self.horizon.len()]; self.stores.len()];
        self.replay(&empty, Freedom::Shed);
        self.now
    }

    fn relax(&mut self, freedom: Freedom, options: &Options) -> Result<(), Error> {
        let mut waste = self.waste();
        for _ in 0..MOST_PASSES {
            for store in self.merit.clone() {
                options.keep_going()?;
                let mut floors = self.now.levels.clone();
                self.lower_floor(store, &mut floors[store]);
                self.replay(&floors, freedom);
            }
            let before = std::mem::replace(&mut waste, self.waste());
            if freedom == Freedom::Reorder || (before - waste).abs() < SETTLED {
                break;
            }
        }
        Ok(())
    }

    /// All discharge that does not go to demand.
    fn waste(&self) -> f64 {
        let in_step = |step: usize| {
            let sum =
                |sign: f64| self.now.flows.iter().map(|f| (sign * f[step]).max(0.0)).sum::<f64>();
            sum(-1.0).min(sum(1.0) + self.now.curtailed[step])
        };
        (0..self.horizon.len()).map(in_step).sum()
    }

    /// The least levels that keep up a store's discharge if it also took what is now curtailed.
    fn lower_floor(&self, index: usize, floor: &mut [f64]) {
        let (store, steps) = (&self.stores[index], self.horizon.len());
        // The second lap starts from what the first found for the turn of the cycle.
        for step in (1..2 * steps).rev().map(|position| position % steps) {
            let flow = self.now.flows[index][step];
            let flow = (flow + self.now.curtailed[step]).min(store.charge.max(flow));
            let needed = (floor[step] - store.rise(flow)).max(0.0) / store.retention;
            let before = &mut floor[(step + steps - 1) % steps];
            *before = before.min(needed);
        }
    }

    /// Runs laps until one ends no lower than it began, and makes that one end where it began.
    fn replay(&mut self, floors: &[Vec<f64>], freedom: Freedom) {
        let last = self.horizon.len() - 1;
        let ends = |levels: &[Vec<f64>]| levels.iter().map(|l| l[last]).collect::<Vec<_>>();
        let before = self.now.clone();
        let mut start = ends(&before.levels);
        self.lap(&before, floors, &start, freedom);
        let holds =
            |end: Vec<f64>, start: &[f64]| end.iter().zip(start).all(|(e, s)| *e >= s - 1e-12);
        if ends(&self.now.levels) != start {
            start = ends(&self.now.levels);
            self.lap(&before, floors, &start, freedom);
        }
        if !holds(ends(&self.now.levels), &start) {
            start = ends(floors);
            self.lap(&before, floors, &start, freedom);
        }
        for (store, start) in start.into_iter().enumerate() {
            self.shave(store, self.now.levels[store][last] - start);
        }
    }

    /// Takes an excess at the end of the horizon out of the latest charging.
    fn shave(&mut self, index: usize, mut excess: f64) {
        let store = &self.stores[index];
        for step in (0..self.horizon.len()).rev() {
            if excess <= 0.0 {
                return;
            }
            let (flow, level) =
                (&mut self.now.flows[index][step], &mut self.now.levels[index][step]);
            *level = (*level - excess).max(0.0);
            let cut = flow.max(0.0).min(excess / store.gain);
            *flow -= cut;
            self.now.curtailed[step] += cut;
            excess = (excess - cut * store.gain) / store.retention.max(f64::MIN_POSITIVE);
        }
    }

    fn lap(&mut self, before: &Operation, floors: &[Vec<f64>], start: &[f64], freedom: Freedom) {
        let now = &mut self.now;
        let mut held = start.to_vec();
        let mut flows = vec![0.0; held.len()];
        for step in 0..self.horizon.len() {
            // Begin with every store as low as it may go, and hand out what that leaves.
            for (i, store) in self.stores.iter().enumerate() {
                held[i] *= store.retention;
                let most_discharge = match freedom {
                    Freedom::Shed => store.discharge,
                    Freedom::Reorder if store.runs_free() => store.discharge,
                    _ => (-before.flows[i][step]).min(store.discharge).max(0.0),
                };
                // Not capped by the rating: a solver's rounding would pile up into one step.
                let needed = store.flow_for(floors[i][step] - held[i]);
                flows[i] = needed.max(-most_discharge);
            }
            let backup: f64 = before.backups.iter().map(|output| output[step]).sum();
            let mut spare = now.generation[step] + backup + before.unserved[step]
                - self.horizon.demand(step)
                - flows.iter().sum::<f64>();
            let shed = if freedom == Freedom::Shed { (-spare).max(0.0) } else { 0.0 };
            let mut take = |wanted: f64| {
                let taken = wanted.min(spare).max(0.0);
                spare -= taken;
                taken
            };
            now.unserved[step] = before.unserved[step] - take(before.unserved[step]) + shed;
            for &i in &self.dearest_backups {
                now.backups[i][step] = before.backups[i][step] - take(before.backups[i][step]);
            }
            for &i in self.merit.iter().rev() {
                flows[i] += take(-flows[i]);
            }
            let room = |i: usize| {
                self.stores[i].flow_for(self.stores[i].energy - held[i]).min(self.stores[i].charge)
            };
            // Stores keep the surplus that they had, or their slack would go to others' charging.
            for &i in self.merit.iter().filter(|_| freedom == Freedom::DischargeLess) {
                flows[i] += take(room(i).min(before.flows[i][step]) - flows[i]);
            }
            for &i in self.merit.iter().filter(|&&i| self.stores[i].fills_early()) {
                flows[i] += take(room(i) - flows[i]);
            }
            now.curtailed[step] = spare.max(0.0);
            for (i, store) in self.stores.iter().enumerate() {
                held[i] = (held[i] + store.rise(flows[i])).min(store.energy).max(0.0);
                (now.flows[i][step], now.levels[i][step]) = (flows[i], held[i]);
            }
        }
    }
}
