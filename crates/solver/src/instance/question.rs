//! An instance and its goal.

use std::sync::Arc;

use super::equipment::Equipment;
use crate::error::Error;
use crate::problem::{Capacity, Limit, Problem, Sizes, Tariff, Variable, Weather};

/// Something is priced out of a budget if one unit of it, or a unit in one step, costs this many
/// times the budget. What the budget could buy of it is below the accuracy of any engine.
pub(crate) const PRICED_OUT: f64 = 1e6;
/// A grid connection of more than this many times mean demand stands for "no limit".
const LARGE_CONNECTION: f64 = 1e2;

#[derive(Debug, Clone)]
pub(crate) struct Instance {
    pub(crate) weather: Arc<Weather>,
    pub(crate) equipment: Equipment,
    pub(crate) sizes: Sizes,
    pub(crate) goal: Goal,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// The cost of the sizes and of running the equipment.
    LeastCost,
    /// The least or most of one variable among systems whose cost is within `budget`. Sales can
    /// take that to zero or below, so `gross` says how large its parts are.
    Extreme { variable: usize, end: End, budget: f64, gross: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Least,
    Most,
}

impl End {
    /// The variable's weight in an objective that is minimised.
    pub(crate) fn weight(self) -> f64 {
        match self {
            Self::Least => 1.0,
            Self::Most => -1.0,
        }
    }
}

impl Instance {
    pub(crate) fn least_cost(problem: &Problem) -> Self {
        let mut sizes = problem.layout().sizes.clone();
        sizes.variables.extend(connections(problem, 1.0));
        Self {
            weather: problem.weather().clone(),
            equipment: Equipment::new(problem.scenario()),
            sizes,
            goal: Goal::LeastCost,
        }
    }

    /// Fails if its limits rule every system out, however much could be generated.
    pub(crate) fn check_limits(&self) -> Result<(), Error> {
        self.sizes.check_limits()?;
        self.equipment.flexible_demands.iter().try_for_each(|each| each.check_power(&self.weather))
    }

    pub(crate) fn tariff(&self, profile: usize) -> Tariff {
        let Equipment { import_price, export_price, .. } = &self.equipment;
        Tariff::new(import_price.as_ref(), export_price.as_ref(), &self.weather.horizons[profile])
    }

    /// A first guess at the least cost: the cheapest generation, and as much again for the rest.
    pub(crate) fn typical_cost(&self) -> f64 {
        let sources = self.sizes.variables.iter().filter(|variable| variable.is_generation());
        let costs = sources.map(|source| source.cost);
        least_positive(costs).map_or_else(|| self.smallest_cost(), |cost| 2.0 * cost)
    }

    /// The least that a unit of anything costs, of all that is not free.
    pub(crate) fn smallest_cost(&self) -> f64 {
        let sizes = self.sizes.variables.iter().map(|variable| variable.cost);
        least_positive(sizes.chain(self.equipment.running_costs())).unwrap_or(1.0)
    }
}

fn least_positive(costs: impl Iterator<Item = f64>) -> Option<f64> {
    costs.filter(|&cost| cost > 0.0).reduce(f64::min)
}

/// The grid's ratings, each `enlargement` times its limit. They cost nothing. One that stands for
/// "no limit" is left open, so that an engine can keep it within reach as it does any free size.
pub(crate) fn connections(problem: &Problem, enlargement: f64) -> Vec<Variable> {
    let grid = &problem.scenario().grid;
    let both = [
        (&grid.import_price, Capacity::Import, "grid.max_import_mw", grid.max_import_mw),
        (&grid.export_price, Capacity::Export, "grid.max_export_mw", grid.max_export_mw),
    ];
    let mut variables = Vec::new();
    for (_, capacity, key, limit) in both.into_iter().filter(|(price, ..)| price.is_some()) {
        let mut variable = Variable::unlimited(0.0, vec![(capacity, 1.0)]);
        if let Some(mw) = limit {
            variable.upper = Limit::new(key, mw, problem.mean_demand_mw() / enlargement);
        }
        if variable.upper.value <= LARGE_CONNECTION {
            variable.fix(variable.upper.value);
        }
        variables.push(variable);
    }
    variables
}
