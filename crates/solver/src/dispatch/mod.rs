//! The operation of a system, step by step.
//!
//! An engine supplies a [`Plan`] that works. [`settle`] makes it one that an operator would choose,
//! and [`check`] verifies the outcome from the user's own numbers.

mod check;
mod settle;

pub(crate) use settle::{Operation, Operator};

use crate::{Error, Problem, System};

/// What happens in every step of one profile. Power is in MW, measured at the grid.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Dispatch {
    /// What the sources could generate.
    pub generation_mw: Vec<f64>,
    /// Generation that goes straight to demand.
    pub direct_mw: Vec<f64>,
    /// Generation that is not used.
    pub curtailed_mw: Vec<f64>,
    /// Demand that is not served.
    pub unserved_mw: Vec<f64>,
    /// One for each store.
    pub stores: Vec<StoreDispatch>,
    /// The output of each backup plant.
    pub backups_mw: Vec<Vec<f64>>,
    /// The marginal cost of demand, per kWh. Empty for a system that was given, not sized.
    pub prices: Vec<f64>,
}

/// What one store does in every step.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct StoreDispatch {
    /// Taken from the grid.
    pub charge_mw: Vec<f64>,
    /// Given to the grid.
    pub discharge_mw: Vec<f64>,
    /// Held at the end of the step.
    pub level_mwh: Vec<f64>,
}

/// Levels that can be held all round the cycle, given the backup output and unserved demand.
#[derive(Debug, Clone, Default)]
pub(crate) struct Plan {
    /// By store, then by step.
    pub(crate) levels: Vec<Vec<f64>>,
    pub(crate) backups: Vec<Vec<f64>>,
    /// Empty if all demand is served.
    pub(crate) unserved: Vec<f64>,
}

impl Dispatch {
    /// The operation in MW, once it has passed the checker.
    pub(crate) fn checked(
        problem: &Problem,
        profile: usize,
        system: &System,
        operation: &Operation,
    ) -> Result<Self, Error> {
        let dispatch = Self::new(problem, profile, operation);
        check::check(&problem.scenario, &problem.profiles[profile], system, &dispatch)
            .map_err(|flaw| Error::Numerical(format!("the dispatch failed its check: {flaw}")))?;
        Ok(dispatch)
    }

    fn new(problem: &Problem, profile: usize, operation: &Operation) -> Self {
        let horizon = &problem.weather.horizons[profile];
        let scale = problem.mean_demand_mw();
        let physical = |values: &Vec<f64>| values.iter().map(|value| value * scale).collect();
        let positive = |flows: &[f64], sign: f64| {
            flows
                .iter()
                .map(|flow| if sign * flow > 0.0 { sign * flow * scale } else { 0.0 })
                .collect()
        };
        let direct = |step: usize| {
            let reserved: f64 = (problem.scenario.stores.iter().zip(&operation.flows))
                .filter(|(store, _)| store.charges_from_generation_only)
                .map(|(_, flows)| flows[step].max(0.0))
                .sum();
            let available = operation.generation[step] - operation.curtailed[step] - reserved;
            available.min(horizon.demand(step) - operation.unserved[step]).max(0.0) * scale
        };
        let stores =
            operation.flows.iter().zip(&operation.levels).map(|(flows, levels)| StoreDispatch {
                charge_mw: positive(flows, 1.0),
                discharge_mw: positive(flows, -1.0),
                level_mwh: physical(levels),
            });
        Self {
            generation_mw: physical(&operation.generation),
            direct_mw: (0..horizon.len()).map(direct).collect(),
            curtailed_mw: physical(&operation.curtailed),
            unserved_mw: physical(&operation.unserved),
            stores: stores.collect(),
            backups_mw: operation.backups.iter().map(physical).collect(),
            prices: Vec::new(),
        }
    }
}
