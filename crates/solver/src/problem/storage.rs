//! A store, with its costs and limits.

use super::size_limits::SizeLimits;

/// The side of a converter on which its power is measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RatedAt {
    /// Between the converter and the grid.
    #[default]
    Grid,
    /// Between the converter and the store.
    Store,
}

/// A store with its converters. A cost or a limit makes a rating, and a direction with none is unlimited.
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
    /// The least of the energy over the one rating.
    pub min_duration_hours: Option<f64>,
    /// The most of that.
    pub max_duration_hours: Option<f64>,
    /// What stands already of the energy. It costs nothing more.
    pub existing_energy_mwh: Option<f64>,
    /// The least of it in all.
    pub min_energy_mwh: Option<f64>,
    /// The most of it in all.
    pub max_energy_mwh: Option<f64>,
    /// What stands already of the one rating. It costs nothing more.
    pub existing_power_mw: Option<f64>,
    /// The least of it in all.
    pub min_power_mw: Option<f64>,
    /// The most of it in all.
    pub max_power_mw: Option<f64>,
    /// What stands already of the rating for charging. It costs nothing more.
    pub existing_charge_power_mw: Option<f64>,
    /// The least of it in all.
    pub min_charge_power_mw: Option<f64>,
    /// The most of it in all.
    pub max_charge_power_mw: Option<f64>,
    /// What stands already of the rating for discharging. It costs nothing more.
    pub existing_discharge_power_mw: Option<f64>,
    /// The least of it in all.
    pub min_discharge_power_mw: Option<f64>,
    /// The most of it in all.
    pub max_discharge_power_mw: Option<f64>,
    /// The level stays above this part of the energy.
    pub min_level_share: f64,
    /// The name of a series that flows in, in MW on the store's side. What does not fit is spilled.
    pub inflow: Option<String>,
    /// The firm part of its discharge rating at the grid.
    pub capacity_credit: f64,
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
            min_duration_hours: None,
            max_duration_hours: None,
            existing_energy_mwh: None,
            min_energy_mwh: None,
            max_energy_mwh: None,
            existing_power_mw: None,
            min_power_mw: None,
            max_power_mw: None,
            existing_charge_power_mw: None,
            min_charge_power_mw: None,
            max_charge_power_mw: None,
            existing_discharge_power_mw: None,
            min_discharge_power_mw: None,
            max_discharge_power_mw: None,
            min_level_share: 0.0,
            inflow: None,
            capacity_credit: 0.0,
            self_discharge_per_hour: 0.0,
            charge_variable_cost: 0.0,
            discharge_variable_cost: 0.0,
        }
    }

    pub(super) fn energy_limits(&self) -> SizeLimits {
        SizeLimits::new(self.existing_energy_mwh, self.min_energy_mwh, self.max_energy_mwh)
    }

    pub(super) fn power_limits(&self) -> SizeLimits {
        SizeLimits::new(self.existing_power_mw, self.min_power_mw, self.max_power_mw)
    }

    pub(super) fn charge_limits(&self) -> SizeLimits {
        SizeLimits::new(
            self.existing_charge_power_mw,
            self.min_charge_power_mw,
            self.max_charge_power_mw,
        )
    }

    pub(super) fn discharge_limits(&self) -> SizeLimits {
        SizeLimits::new(
            self.existing_discharge_power_mw,
            self.min_discharge_power_mw,
            self.max_discharge_power_mw,
        )
    }

    pub(crate) fn has_one_rating(&self) -> bool {
        let duration = self.duration_hours.or(self.min_duration_hours).or(self.max_duration_hours);
        self.power_cost.or(duration).is_some() || self.power_limits().is_set()
    }

    pub(super) fn has_charge_rating(&self) -> bool {
        self.charge_power_cost.is_some() || self.charge_limits().is_set()
    }

    pub(super) fn has_discharge_rating(&self) -> bool {
        self.discharge_power_cost.is_some() || self.discharge_limits().is_set()
    }

    pub(crate) fn rates_charge(&self) -> bool {
        self.has_one_rating() || self.has_charge_rating()
    }

    pub(crate) fn rates_discharge(&self) -> bool {
        self.has_one_rating() || self.has_discharge_rating()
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
