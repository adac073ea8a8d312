//! The only way from an operation to a dispatch, which leads through the checker.

use super::check::{Shedding, check};
use super::operation::{Operation, without_dust};
use super::series::{Dispatch, StoreDispatch};
use crate::error::Error;
use crate::problem::{Problem, System};

/// An operation that has passed the checker, in the engines' units and in MW.
pub(crate) struct CheckedDispatch {
    operation: Operation,
    dispatch: Dispatch,
}

impl CheckedDispatch {
    pub(crate) fn new(
        problem: &Problem,
        profile: usize,
        system: &System,
        mut operation: Operation,
        shedding: Shedding,
    ) -> Result<Self, Error> {
        operation.remove_dust(problem.profiles()[profile].step_hours);
        let dispatch = in_megawatts(problem, profile, &operation);
        check(problem.scenario(), &problem.profiles()[profile], system, &dispatch, shedding)
            .map_err(|flaw| Error::Numerical(format!("the dispatch failed its check: {flaw}")))?;
        Ok(Self { operation, dispatch })
    }

    pub(crate) fn operation(&self) -> &Operation {
        &self.operation
    }

    pub(crate) fn into_dispatch(self) -> Dispatch {
        self.dispatch
    }
}

fn in_megawatts(problem: &Problem, profile: usize, operation: &Operation) -> Dispatch {
    let Operation { generation, curtailed, unserved, flows, levels, backups } = operation;
    let (horizon, scale) = (&problem.weather().horizons[profile], problem.mean_demand_mw());
    let physical = |values: &Vec<f64>| values.iter().map(|value| value * scale).collect();
    let one_way = |flows: &[f64], sign: f64| {
        flows.iter().map(|flow| if sign * flow > 0.0 { sign * flow * scale } else { 0.0 }).collect()
    };
    // Generation serves demand first, apart from what must go to stores that take nothing else.
    let direct = |step: usize| {
        let reserved: f64 = (problem.scenario().stores.iter().zip(flows))
            .filter(|(store, _)| store.charges_from_generation_only)
            .map(|(_, flows)| flows[step].max(0.0))
            .sum();
        let available = generation[step] - curtailed[step] - reserved;
        without_dust(available.min(horizon.demand(step) - unserved[step]).max(0.0)) * scale
    };
    let stores = flows.iter().zip(levels).map(|(flows, levels)| StoreDispatch {
        charge_mw: one_way(flows, 1.0),
        discharge_mw: one_way(flows, -1.0),
        level_mwh: physical(levels),
    });
    Dispatch {
        generation_mw: physical(generation),
        direct_mw: (0..horizon.len()).map(direct).collect(),
        curtailed_mw: physical(curtailed),
        unserved_mw: physical(unserved),
        stores: stores.collect(),
        backups_mw: backups.iter().map(physical).collect(),
        prices: Vec::new(),
    }
}
