//! What an engine is asked: weather, equipment, sizes with their bounds, and a goal.
//!
//! An analysis turns a validated problem into one or more instances. It may fix sizes, drop costs
//! or let demand go unserved here, without forging a problem that no user wrote.

use std::sync::Arc;

use crate::problem::{
    Backup, Capacity, Limit, Problem, Reliability, Scenario, Sizes, Storage, Variable, Weather,
};

/// Something is priced out of a budget if one unit of it, or a unit in one step, costs this many
/// times the budget. What the budget could buy of it is below the accuracy of any engine.
pub(crate) const PRICED_OUT: f64 = 1e6;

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
    /// The least or most of one variable among systems whose cost is within `budget`.
    Extreme { variable: usize, end: End, budget: f64 },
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

/// How the components behave and what running them costs, whatever their size.
#[derive(Debug, Clone)]
pub(crate) struct Equipment {
    pub(crate) source_count: usize,
    /// The sizes that the scenario has. Some may share a variable.
    pub(crate) size_count: usize,
    pub(crate) stores: Vec<Store>,
    pub(crate) backups: Vec<Supply>,
    /// Demand that goes unserved, if any may.
    pub(crate) shedding: Option<Supply>,
    /// Whether some variable provides [`Capacity::Firm`].
    pub(crate) has_firm_power: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Store {
    pub(crate) name: String,
    pub(crate) charge_efficiency: f64,
    pub(crate) discharge_efficiency: f64,
    pub(crate) self_discharge_per_hour: f64,
    pub(crate) charges_from_generation_only: bool,
    /// Per unit of energy at the grid.
    pub(crate) charge_cost: f64,
    pub(crate) discharge_cost: f64,
}

/// Energy on demand.
#[derive(Debug, Clone)]
pub(crate) struct Supply {
    pub(crate) name: String,
    /// Per unit of energy.
    pub(crate) cost: f64,
    /// The most that it may supply, as a part of each horizon's demand.
    pub(crate) cap: Option<Limit>,
}

impl Instance {
    pub(crate) fn least_cost(problem: &Problem) -> Self {
        Self {
            weather: problem.weather().clone(),
            equipment: Equipment::new(problem.scenario()),
            sizes: problem.layout().sizes.clone(),
            goal: Goal::LeastCost,
        }
    }

    /// A first guess at the least cost: the cheapest generation, and as much again for the rest.
    pub(crate) fn typical_cost(&self) -> f64 {
        let is_source = |v: &&Variable| matches!(v.provides[..], [(Capacity::Source(_), _), ..]);
        let sources = self.sizes.variables.iter().filter(is_source).map(|source| source.cost);
        least_positive(sources).map_or_else(|| self.smallest_cost(), |cost| 2.0 * cost)
    }

    /// The least that a unit of anything costs, of all that is not free.
    pub(crate) fn smallest_cost(&self) -> f64 {
        let Equipment {
            stores,
            backups,
            shedding,
            source_count: _,
            size_count: _,
            has_firm_power: _,
        } = &self.equipment;
        let sizes = self.sizes.variables.iter().map(|variable| variable.cost);
        let stores = stores.iter().flat_map(|store| [store.charge_cost, store.discharge_cost]);
        let supplies = backups.iter().chain(shedding).map(|supply| supply.cost);
        least_positive(sizes.chain(stores).chain(supplies)).unwrap_or(1.0)
    }
}

fn least_positive(costs: impl Iterator<Item = f64>) -> Option<f64> {
    costs.filter(|&cost| cost > 0.0).reduce(f64::min)
}

impl Equipment {
    /// Every component is taken apart in full, so a new key does not compile until it is here.
    pub(crate) fn new(scenario: &Scenario) -> Self {
        let Scenario { sources, stores, backups, reliability, series_share_scale: _ } = scenario;
        Self {
            source_count: sources.len(),
            size_count: scenario.size_count(),
            stores: stores.iter().map(Store::new).collect(),
            backups: backups.iter().map(Supply::backup).collect(),
            shedding: Supply::shedding(reliability),
            has_firm_power: false,
        }
    }
}

impl Store {
    fn new(storage: &Storage) -> Self {
        let Storage {
            ref name,
            charge_efficiency,
            discharge_efficiency,
            charges_from_generation_only,
            self_discharge_per_hour,
            charge_variable_cost,
            discharge_variable_cost,
            // These are in the sizes.
            energy_cost: _,
            power_cost: _,
            charge_power_cost: _,
            discharge_power_cost: _,
            charge_rated_at: _,
            discharge_rated_at: _,
            duration_hours: _,
            max_energy_mwh: _,
        } = *storage;
        Self {
            name: name.clone(),
            charge_efficiency,
            discharge_efficiency,
            self_discharge_per_hour,
            charges_from_generation_only,
            charge_cost: charge_variable_cost,
            discharge_cost: discharge_variable_cost,
        }
    }

    pub(crate) fn round_trip(&self) -> f64 {
        self.charge_efficiency * self.discharge_efficiency
    }

    /// The part of its level that outlasts a step.
    pub(crate) fn retention(&self, step_hours: f64) -> f64 {
        (1.0 - self.self_discharge_per_hour).powf(step_hours)
    }
}

impl Supply {
    fn backup(backup: &Backup) -> Self {
        let Backup { ref name, variable_cost, max_energy_share, capacity_cost: _ } = *backup;
        let cap = |value| Limit { value, key: format!("{name}.max_energy_share") };
        Self { name: name.clone(), cost: variable_cost, cap: max_energy_share.map(cap) }
    }

    fn shedding(reliability: &Reliability) -> Option<Self> {
        let Reliability { max_unserved_share, unserved_cost } = *reliability;
        let cap = |value| Limit { value, key: "reliability.max_unserved_share".to_owned() };
        let shedding = Self::unserved(unserved_cost.unwrap_or(0.0), max_unserved_share.map(cap));
        reliability.allows_unserved().then_some(shedding)
    }

    pub(crate) fn unserved(cost: f64, cap: Option<Limit>) -> Self {
        Self { name: "unserved demand".to_owned(), cost, cap }
    }
}
