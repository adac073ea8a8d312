//! The technologies on offer, with their costs and limits. Money is in any one currency.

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
    /// Whether demand may go unserved.
    pub reliability: Reliability,
    /// Whether a source's series in several profiles are on one scale, so that a weak year stays
    /// weak. Otherwise each is scaled to its own mean. Capacity factors always share a scale.
    pub series_share_scale: bool,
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
    /// The least to build.
    pub min_capacity_mw: Option<f64>,
    /// The most to build.
    pub max_capacity_mw: Option<f64>,
}

impl Source {
    /// A source priced by the energy that it could generate.
    pub fn with_lcoe(name: impl Into<String>, lcoe: f64) -> Self {
        Self { name: name.into(), lcoe: Some(lcoe), ..Self::default() }
    }

    /// Any setting in MW of capacity makes the series a capacity factor.
    pub(crate) fn follows_capacity_factor(&self) -> bool {
        self.capacity_cost.or(self.min_capacity_mw).or(self.max_capacity_mw).is_some()
    }
}

/// The side of a converter on which its power is measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RatedAt {
    /// Between the converter and the grid.
    #[default]
    Grid,
    /// Between the converter and the store.
    Store,
}

/// A store with its converters. A direction with no rating is unlimited.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Storage {
    /// Unique in the scenario.
    pub name: String,
    /// Per kWh-year of store.
    pub energy_cost: f64,
    /// Per kW-year of one rating for both directions.
    pub power_cost: Option<f64>,
    /// Per kW-year of a rating for charging alone.
    pub charge_power_cost: Option<f64>,
    /// Per kW-year of a rating for discharging alone.
    pub discharge_power_cost: Option<f64>,
    /// The paper's `e_c`.
    pub charge_efficiency: f64,
    /// The inverse of the paper's `e_d`.
    pub discharge_efficiency: f64,
    /// Where charging power is measured.
    pub charge_rated_at: RatedAt,
    /// Where discharging power is measured.
    pub discharge_rated_at: RatedAt,
    /// Whether it takes no more in a step than the sources generate (S50).
    pub charges_from_generation_only: bool,
    /// Ties the energy to the one rating.
    pub duration_hours: Option<f64>,
    /// The most to build.
    pub max_energy_mwh: Option<f64>,
    /// The part of its level that it loses in an hour.
    pub self_discharge_per_hour: f64,
    /// Per kWh taken from the grid.
    pub charge_variable_cost: f64,
    /// Per kWh given to the grid.
    pub discharge_variable_cost: f64,
}

impl Storage {
    /// A lossless store of unlimited power.
    pub fn new(name: impl Into<String>, energy_cost: f64) -> Self {
        Self {
            name: name.into(),
            energy_cost,
            power_cost: None,
            charge_power_cost: None,
            discharge_power_cost: None,
            charge_efficiency: 1.0,
            discharge_efficiency: 1.0,
            charge_rated_at: RatedAt::Grid,
            discharge_rated_at: RatedAt::Grid,
            charges_from_generation_only: false,
            duration_hours: None,
            max_energy_mwh: None,
            self_discharge_per_hour: 0.0,
            charge_variable_cost: 0.0,
            discharge_variable_cost: 0.0,
        }
    }

    pub(crate) fn has_one_rating(&self) -> bool {
        self.power_cost.or(self.duration_hours).is_some()
    }

    pub(crate) fn rates_charge(&self) -> bool {
        self.has_one_rating() || self.charge_power_cost.is_some()
    }

    pub(crate) fn rates_discharge(&self) -> bool {
        self.has_one_rating() || self.discharge_power_cost.is_some()
    }

    /// What one unit of rating takes from the grid.
    pub(crate) fn charge_per_rating(&self) -> f64 {
        match self.charge_rated_at {
            RatedAt::Grid => 1.0,
            RatedAt::Store => 1.0 / self.charge_efficiency,
        }
    }

    /// What one unit of rating gives to the grid.
    pub(crate) fn discharge_per_rating(&self) -> f64 {
        match self.discharge_rated_at {
            RatedAt::Grid => 1.0,
            RatedAt::Store => self.discharge_efficiency,
        }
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
}

/// With neither setting, all demand is served.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Reliability {
    /// The most that may go unserved, as a part of each profile's demand.
    pub max_unserved_share: Option<f64>,
    /// Per kWh not served.
    pub unserved_cost: Option<f64>,
}

impl Reliability {
    pub(crate) fn allows_unserved(&self) -> bool {
        self.max_unserved_share.map_or(self.unserved_cost.is_some(), |share| share > 0.0)
    }
}
