//! The only way from an operation to a dispatch, which leads through the checker.

use super::check::{Shedding, check};
use super::operation::{Operation, without_dust};
use super::series::{Dispatch, FlexibleDispatch, StoreDispatch};
use super::store::BuiltStore;
use crate::error::Error;
use crate::instance::{Instance, Origin};
use crate::problem::{Capacities, Horizon, Problem, System};

/// In multiples of mean demand. Less is what a solver's rounding leaves over in a reservoir.
const LEAST_SPILL: f64 = 1e-7;

/// A dispatch that has passed the checker.
pub(crate) struct CheckedDispatch(Dispatch);

/// What is operated: as the user knows it, and as the engines do.
#[derive(Clone, Copy)]
pub(crate) struct Built<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) system: &'a System,
    pub(crate) instance: &'a Instance,
    pub(crate) capacities: &'a Capacities,
}

impl CheckedDispatch {
    pub(crate) fn new(
        built: Built,
        profile: usize,
        mut operation: Operation,
        shedding: Shedding,
    ) -> Result<Self, Error> {
        let Built { problem, system, instance, .. } = built;
        let horizon = &instance.weather.horizons[profile];
        operation.remove_dust(horizon.step_hours);
        let scale = problem.mean_demand_mw();
        let dispatch = Conversion { built, profile, horizon, operation, scale }.dispatch();
        check(problem.scenario(), &problem.profiles()[profile], system, &dispatch, shedding)
            .map_err(|flaw| Error::Numerical(format!("the dispatch failed its check: {flaw}")))?;
        Ok(Self(dispatch))
    }

    pub(crate) fn into_dispatch(self) -> Dispatch {
        self.0
    }
}

/// From the engines' units to MW.
struct Conversion<'a> {
    built: Built<'a>,
    profile: usize,
    horizon: &'a Horizon,
    operation: Operation,
    scale: f64,
}

impl Conversion<'_> {
    fn physical(&self, values: &[f64]) -> Vec<f64> {
        values.iter().map(|value| value * self.scale).collect()
    }

    /// A series that is worked out from others, which leaves rounding.
    fn derived(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        (0..self.horizon.len())
            .map(|step| without_dust(value(step).max(0.0)) * self.scale)
            .collect()
    }

    fn dispatch(&self) -> Dispatch {
        let Built { problem, instance, capacities, .. } = self.built;
        let (scenario, equipment) = (problem.scenario(), &instance.equipment);
        let Operation {
            curtailed,
            unserved,
            exports,
            supplies,
            waiting,
            generation: _,
            load: _,
            flows: _,
            levels: _,
        } = &self.operation;
        let supplied = |origin| equipment.supply(origin).map(|i| self.physical(&supplies[i]));

        let available = |step: usize| self.horizon.generation(step, &capacities.sources);
        let sources = (0..equipment.source_count)
            .map(|i| supplied(Origin::Source(i)).unwrap_or_else(|| self.free_source(i)));
        let stores = BuiltStore::all(instance, self.profile, capacities);
        let flexible = equipment.flexible_demands.iter().zip(waiting).map(|(flexible, waiting)| {
            let served = flexible.served(self.horizon, waiting);
            FlexibleDispatch {
                served_mw: self.derived(|step| served[step]),
                waiting_mwh: self.physical(waiting),
            }
        });
        Dispatch {
            generation_mw: self.derived(available),
            direct_mw: self.direct(),
            curtailed_mw: self.derived(|step| curtailed[step] + self.curtailed_at_a_cost(step)),
            unserved_mw: self.physical(unserved),
            stores: stores.iter().enumerate().map(|(i, store)| self.store(i, store)).collect(),
            backups_mw: (0..scenario.backups.len())
                .filter_map(|i| supplied(Origin::Backup(i)))
                .collect(),
            prices: Vec::new(),
            sources_mw: sources.collect(),
            import_mw: supplied(Origin::Grid).unwrap_or_default(),
            export_mw: if scenario.grid.export_price.is_some() {
                self.physical(exports)
            } else {
                Vec::new()
            },
            flexible_demands: flexible.collect(),
        }
    }

    /// Generation serves demand first, apart from what must go to stores that take nothing else.
    fn direct(&self) -> Vec<f64> {
        let equipment = &self.built.instance.equipment;
        let Operation { generation, curtailed, load, unserved, flows, supplies, .. } =
            &self.operation;
        let paid_sources: Vec<usize> = (0..equipment.source_count)
            .filter_map(|i| equipment.supply(Origin::Source(i)))
            .collect();
        self.derived(|step| {
            let paid: f64 = paid_sources.iter().map(|&i| supplies[i][step]).sum();
            let used = generation[step] - curtailed[step] + paid;
            let stores = equipment.stores.iter().zip(flows);
            let restricted = stores.filter(|(store, _)| store.charges_from_generation_only);
            let reserved: f64 = restricted.map(|(_, flows)| flows[step].max(0.0)).sum();
            (used - reserved).min(load[step] - unserved[step])
        })
    }

    fn available(&self, source: usize, step: usize) -> f64 {
        self.horizon.sources(step)[source] * self.built.capacities.sources[source]
    }

    /// Of the sources that cost something to run.
    fn curtailed_at_a_cost(&self, step: usize) -> f64 {
        let supplies = self.built.instance.equipment.supplies.iter().zip(&self.operation.supplies);
        let unused = supplies.map(|(supply, used)| match supply.origin {
            Origin::Source(i) => self.available(i, step) - used[step],
            Origin::Backup(_) | Origin::Grid | Origin::InflexibleDemand | Origin::AnyDemand => 0.0,
        });
        unused.sum()
    }

    fn free_source(&self, source: usize) -> Vec<f64> {
        let Operation { generation, curtailed, .. } = &self.operation;
        self.derived(|step| {
            let used_part = 1.0 - curtailed[step] / generation[step].max(f64::MIN_POSITIVE);
            used_part * self.available(source, step)
        })
    }

    fn store(&self, index: usize, store: &BuiltStore) -> StoreDispatch {
        let (flows, levels) = (&self.operation.flows[index], &self.operation.levels[index]);
        let spill = |step: usize| {
            let before = levels[(step + levels.len() - 1) % levels.len()];
            let spill =
                store.spill(step, before, flows[step], levels[step]) / self.horizon.step_hours;
            if spill < LEAST_SPILL { 0.0 } else { spill }
        };
        StoreDispatch {
            charge_mw: self.derived(|step| flows[step]),
            discharge_mw: self.derived(|step| -flows[step]),
            level_mwh: levels
                .iter()
                .map(|level| (level + store.least_level) * self.scale)
                .collect(),
            spill_mw: if store.inflow.is_empty() { Vec::new() } else { self.derived(spill) },
        }
    }
}
