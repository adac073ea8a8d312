//! A dispatch as the user gets it.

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
    /// The output of each source, after curtailment. The dearest to run is curtailed first, and
    /// those that cost nothing in proportion.
    pub sources_mw: Vec<Vec<f64>>,
    /// Bought from the grid. Empty if there is no import price.
    pub import_mw: Vec<f64>,
    /// Sold to the grid. Empty if there is no export price.
    pub export_mw: Vec<f64>,
    /// One for each flexible demand.
    pub flexible_demands: Vec<FlexibleDispatch>,
}

/// What one flexible demand does in every step.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FlexibleDispatch {
    /// What it takes, in place of its share of the step's demand.
    pub served_mw: Vec<f64>,
    /// What waits at the end of the step.
    pub waiting_mwh: Vec<f64>,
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
    /// The inflow that it lets pass unused, on the store's side. Empty if it has no inflow.
    pub spill_mw: Vec<f64>,
}
