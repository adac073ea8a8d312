//! How the components behave and what running them costs, whatever their size.
//!
//! Every component is taken apart in full, so a new key does not compile until it is here.

use super::flexible::Flexible;
use crate::problem::{
    Backup, Emissions, Grid, Limit, Price, Reliability, Scenario, Source, Storage,
};

#[derive(Debug, Clone)]
pub(crate) struct Equipment {
    pub(crate) source_count: usize,
    /// The sizes that the scenario has. Some may share a variable.
    pub(crate) size_count: usize,
    pub(crate) stores: Vec<Store>,
    /// The backups, the imports, and then the sources that cost something to run.
    pub(crate) supplies: Vec<Supply>,
    /// Demand that goes unserved, if any may.
    pub(crate) shedding: Option<Supply>,
    pub(crate) flexible_demands: Vec<Flexible>,
    /// On top of the imports' own cost.
    pub(crate) import_price: Option<Price>,
    /// Without it nothing is sold.
    pub(crate) export_price: Option<Price>,
    /// On all supplies together, per unit of each horizon's demand.
    pub(crate) emissions_cap: Option<Limit>,
    /// Whether some variable provides firm power.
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
    /// The name of the series.
    pub(crate) inflow: Option<String>,
    pub(crate) min_level_share: f64,
    /// If not, it can pass on its inflow as well as all that it holds.
    pub(crate) rates_discharge: bool,
}

/// Energy on demand.
#[derive(Debug, Clone)]
pub(crate) struct Supply {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    /// Per unit of energy, with the price of what it emits.
    pub(crate) cost: f64,
    pub(crate) emissions: f64,
    /// The most that it may supply, as a part of each horizon's demand.
    pub(crate) cap: Option<Limit>,
}

/// What limits a supply in a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Source(usize),
    Backup(usize),
    Grid,
    /// The demand that cannot wait goes unserved.
    InflexibleDemand,
    /// Any demand does.
    AnyDemand,
}

impl Equipment {
    pub(crate) fn new(scenario: &Scenario) -> Self {
        let Scenario {
            sources,
            stores,
            backups,
            reliability,
            flexible_demands,
            grid,
            emissions: Emissions { max_kg_per_kwh, price },
            series_share_scale: _,
            currency: _,
        } = scenario;
        let mut supplies: Vec<Supply> = backups.iter().enumerate().map(Supply::backup).collect();
        supplies.extend(Supply::imports(grid));
        supplies.extend(sources.iter().enumerate().filter_map(Supply::source));
        for supply in &mut supplies {
            supply.cost += price.unwrap_or(0.0) * supply.emissions;
        }
        Self {
            source_count: sources.len(),
            size_count: scenario.size_count(),
            stores: stores.iter().map(Store::new).collect(),
            supplies,
            shedding: Supply::shedding(reliability),
            flexible_demands: flexible_demands.iter().map(Flexible::new).collect(),
            import_price: grid.import_price.clone(),
            export_price: grid.export_price.clone(),
            emissions_cap: limit("emissions", "max_kg_per_kwh", *max_kg_per_kwh),
            has_firm_power: false,
        }
    }

    /// Those that are the same in every step. Some may be zero.
    pub(crate) fn running_costs(&self) -> impl Iterator<Item = f64> {
        let stores = self.stores.iter().flat_map(|store| [store.charge_cost, store.discharge_cost]);
        let supplies = self.supplies.iter().chain(&self.shedding).map(|supply| supply.cost);
        stores.chain(supplies).chain(self.import_price.as_ref().and_then(Price::number))
    }

    /// The place among the supplies.
    pub(crate) fn supply(&self, origin: Origin) -> Option<usize> {
        self.supplies.iter().position(|supply| supply.origin == origin)
    }

    /// Whether a source costs nothing to run, so that it is no supply.
    pub(crate) fn runs_free(&self, source: usize) -> bool {
        self.supply(Origin::Source(source)).is_none()
    }

    /// The part of demand that cannot wait.
    pub(crate) fn inflexible_share(&self) -> f64 {
        self.flexible_demands.iter().fold(1.0, |rest, flexible| rest - flexible.share).max(0.0)
    }
}

fn limit(owner: &str, field: &str, setting: Option<f64>) -> Option<Limit> {
    setting.map(|setting| Limit::new(format!("{owner}.{field}"), setting, 1.0))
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
            ref inflow,
            min_level_share,
            // These are in the sizes.
            energy_cost: _,
            power_cost: _,
            charge_power_cost: _,
            discharge_power_cost: _,
            charge_rated_at: _,
            discharge_rated_at: _,
            duration_hours: _,
            min_duration_hours: _,
            max_duration_hours: _,
            existing_energy_mwh: _,
            min_energy_mwh: _,
            max_energy_mwh: _,
            existing_power_mw: _,
            min_power_mw: _,
            max_power_mw: _,
            existing_charge_power_mw: _,
            min_charge_power_mw: _,
            max_charge_power_mw: _,
            existing_discharge_power_mw: _,
            min_discharge_power_mw: _,
            max_discharge_power_mw: _,
            capacity_credit: _,
        } = *storage;
        Self {
            name: name.clone(),
            charge_efficiency,
            discharge_efficiency,
            self_discharge_per_hour,
            charges_from_generation_only,
            charge_cost: charge_variable_cost,
            discharge_cost: discharge_variable_cost,
            inflow: inflow.clone(),
            min_level_share,
            rates_discharge: storage.rates_discharge(),
        }
    }

    /// Whether it loses energy even at its least level.
    pub(crate) fn drains(&self) -> bool {
        self.min_level_share > 0.0 && self.self_discharge_per_hour > 0.0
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
    fn source((i, source): (usize, &Source)) -> Option<Self> {
        let Source {
            ref name,
            variable_cost: cost,
            lcoe: _,
            capacity_cost: _,
            share: _,
            existing_capacity_mw: _,
            min_capacity_mw: _,
            max_capacity_mw: _,
            capacity_credit: _,
        } = *source;
        let (name, origin) = (name.clone(), Origin::Source(i));
        (cost > 0.0).then_some(Self { name, origin, cost, emissions: 0.0, cap: None })
    }

    fn backup((i, backup): (usize, &Backup)) -> Self {
        let Backup {
            ref name,
            variable_cost: cost,
            max_energy_share,
            emissions_kg_per_kwh: emissions,
            capacity_cost: _,
            existing_capacity_mw: _,
            min_capacity_mw: _,
            max_capacity_mw: _,
            capacity_credit: _,
        } = *backup;
        let cap = limit(name, "max_energy_share", max_energy_share);
        Self { name: name.clone(), origin: Origin::Backup(i), cost, emissions, cap }
    }

    fn imports(grid: &Grid) -> Option<Self> {
        let Grid {
            ref import_price,
            max_import_share,
            emissions_kg_per_kwh: emissions,
            max_import_mw: _,
            export_price: _,
            max_export_mw: _,
        } = *grid;
        let (name, cap) = ("grid".to_owned(), limit("grid", "max_import_share", max_import_share));
        import_price.as_ref().map(|_| Self {
            name,
            origin: Origin::Grid,
            cost: 0.0,
            emissions,
            cap,
        })
    }

    fn shedding(reliability: &Reliability) -> Option<Self> {
        let Reliability { max_unserved_share, unserved_cost, reserve_margin: _ } = *reliability;
        reliability.allows_unserved().then(|| Self {
            origin: Origin::InflexibleDemand,
            cap: limit("reliability", "max_unserved_share", max_unserved_share),
            ..Self::shortage(unserved_cost.unwrap_or(0.0))
        })
    }

    /// Lets any demand go unserved.
    pub(crate) fn shortage(cost: f64) -> Self {
        let name = "unserved demand".to_owned();
        Self { name, origin: Origin::AnyDemand, cost, emissions: 0.0, cap: None }
    }
}
