//! Demand and generation over time.

/// Equally long series over a horizon that repeats for ever.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The length of every step.
    pub step_hours: f64,
    /// Mean demand in each step.
    pub demand_mw: Vec<f64>,
    /// What each source could generate, and any inflows and prices.
    pub sources: Vec<Series>,
}

/// One source's output in each step, as a capacity factor or on any scale. Or an inflow in MW, or a
/// price per kWh.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The name by which a scenario refers to it.
    pub name: String,
    /// One value a step.
    pub values: Vec<f64>,
}

impl Profile {
    /// A profile with no sources yet.
    pub fn new(step_hours: f64, demand_mw: Vec<f64>) -> Self {
        Self { step_hours, demand_mw, sources: Vec::new() }
    }

    /// Adds a series: a source's, an inflow or a price.
    #[must_use]
    pub fn with_source(mut self, name: impl Into<String>, values: Vec<f64>) -> Self {
        self.sources.push(Series { name: name.into(), values });
        self
    }

    pub(crate) fn series(&self, name: &str) -> &[f64] {
        self.sources.iter().find(|series| series.name == name).map_or(&[], |series| &series.values)
    }
}
