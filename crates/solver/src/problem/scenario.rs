//! The technologies on offer, with their costs and limits. Money is in any one currency.

use super::grid::Grid;
use super::size_limits::SizeLimits;
use super::storage::Storage;

/// Everything about a problem but its profiles.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// Weather-driven generation.
    pub sources: Vec<Source>,
    /// Storage.
    pub stores: Vec<Storage>,
    /// Dispatchable plants.
    pub backups: Vec<Backup>,
    /// Whether demand may go unserved, and what is held in reserve.
    pub reliability: Reliability,
    /// Whether a source's series in several profiles are on one scale, so that a weak year stays
    /// weak. Otherwise each is scaled to its own mean. Capacity factors always share a scale.
    pub series_share_scale: bool,
    /// Parts of demand that can wait.
    pub flexible_demands: Vec<FlexibleDemand>,
    /// A connection to a market.
    pub grid: Grid,
    /// A cap or a price on what plants and imports emit.
    pub emissions: Emissions,
    /// A label for the money in results, as in `EUR`.
    pub currency: String,
}

impl Scenario {
    /// The names of the series that it takes from a profile beside the sources': inflows and prices.
    pub(super) fn other_series(&self) -> Vec<&str> {
        let inflows = self.stores.iter().filter_map(|store| store.inflow.as_deref());
        inflows.chain(self.grid.price_series().map(|(_, name)| name)).collect()
    }

    pub(super) fn can_emit(&self) -> bool {
        self.backups.iter().any(|backup| backup.emissions_kg_per_kwh > 0.0)
            || self.grid.emissions_kg_per_kwh > 0.0
    }
}

/// A source that follows one of the profile's series. It has exactly one of the two costs.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// The name of the series.
    pub name: String,
    /// Per kWh that it could generate.
    pub lcoe: Option<f64>,
    /// Per kW-year.
    pub capacity_cost: Option<f64>,
    /// Its part of generated energy; on all sources or on none.
    pub share: Option<f64>,
    /// What stands already of its capacity. It costs nothing more.
    pub existing_capacity_mw: Option<f64>,
    /// The least of it in all.
    pub min_capacity_mw: Option<f64>,
    /// The most of it in all.
    pub max_capacity_mw: Option<f64>,
    /// Per kWh that is used. What is curtailed does not pay it.
    pub variable_cost: f64,
    /// The firm part of its capacity.
    pub capacity_credit: f64,
}

impl Source {
    /// A source priced by the energy that it could generate.
    pub fn with_lcoe(name: impl Into<String>, lcoe: f64) -> Self {
        Self { name: name.into(), lcoe: Some(lcoe), ..Self::default() }
    }

    /// Any setting in MW of capacity makes the series a capacity factor.
    pub(crate) fn follows_capacity_factor(&self) -> bool {
        self.capacity_cost.is_some() || self.limits().is_set() || self.capacity_credit > 0.0
    }

    pub(super) fn limits(&self) -> SizeLimits {
        SizeLimits::new(self.existing_capacity_mw, self.min_capacity_mw, self.max_capacity_mw)
    }
}

/// A plant that runs on demand.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Backup {
    /// Unique in the scenario.
    pub name: String,
    /// Per kW-year.
    pub capacity_cost: f64,
    /// Per kWh generated.
    pub variable_cost: f64,
    /// The most that it may generate, as a part of each profile's demand.
    pub max_energy_share: Option<f64>,
    /// What stands already of its capacity. It costs nothing more.
    pub existing_capacity_mw: Option<f64>,
    /// The least of it in all.
    pub min_capacity_mw: Option<f64>,
    /// The most of it in all.
    pub max_capacity_mw: Option<f64>,
    /// Of its output.
    pub emissions_kg_per_kwh: f64,
    /// The firm part of its capacity; by default all of it.
    pub capacity_credit: Option<f64>,
}

impl Backup {
    pub(super) fn limits(&self) -> SizeLimits {
        SizeLimits::new(self.existing_capacity_mw, self.min_capacity_mw, self.max_capacity_mw)
    }

    pub(super) fn credit(&self) -> f64 {
        self.capacity_credit.unwrap_or(1.0)
    }
}

/// A part of every step's demand that may wait, first in, first out. It is never lost.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FlexibleDemand {
    /// Unique in the scenario.
    pub name: String,
    /// Of every step's demand.
    pub share: f64,
    /// How long it may wait. It is rounded down to whole steps.
    pub max_delay_hours: f64,
    /// The most that it takes in a step.
    pub max_power_mw: Option<f64>,
}

/// Either setting applies to all plants and imports together.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Emissions {
    /// Per kWh of each profile's demand.
    pub max_kg_per_kwh: Option<f64>,
    /// Per kg.
    pub price: Option<f64>,
}

/// All demand is served, unless one of the first two settings is given.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Reliability {
    /// The most that may go unserved, as a part of each profile's demand.
    pub max_unserved_share: Option<f64>,
    /// Per kWh not served.
    pub unserved_cost: Option<f64>,
    /// Firm capacity is at least this part above peak demand.
    pub reserve_margin: Option<f64>,
}

impl Reliability {
    pub(crate) fn allows_unserved(&self) -> bool {
        self.max_unserved_share.map_or(self.unserved_cost.is_some(), |share| share > 0.0)
    }
}
