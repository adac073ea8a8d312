//! The decisions of a problem, as the engines see them: variables with costs and bounds.

use super::capacities::{Capacities, Capacity};
use crate::error::{Error, Infeasibility};

/// A minimum may exceed a maximum by this part, as two conversions of one number can.
const CONVERSION_ROUNDING: f64 = 1e-12;

#[derive(Debug, Clone)]
pub(crate) struct Sizes {
    pub(crate) variables: Vec<Variable>,
    /// A zero for every capacity that the scenario has.
    pub(crate) nothing_built: Capacities,
}

#[derive(Debug, Clone)]
pub(crate) struct Variable {
    /// Total LCOE per unit.
    pub(crate) cost: f64,
    /// The capacities in one unit.
    pub(crate) provides: Vec<(Capacity, f64)>,
    pub(crate) lower: Limit,
    pub(crate) upper: Limit,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Limit {
    pub(crate) value: f64,
    /// The setting that it comes from; empty if the user did not set it.
    pub(crate) key: String,
}

impl Limit {
    pub(crate) fn unnamed(value: f64) -> Self {
        Self { value, key: String::new() }
    }
}

impl Variable {
    pub(crate) fn unlimited(cost: f64, provides: Vec<(Capacity, f64)>) -> Self {
        Self { cost, provides, lower: Limit::unnamed(0.0), upper: Limit::unnamed(f64::INFINITY) }
    }

    pub(crate) fn fix(&mut self, value: f64) {
        (self.lower.value, self.upper.value) = (value, value);
    }

    /// The lower limit, or the upper one where rounding has put that below it.
    pub(crate) fn least(&self) -> f64 {
        self.lower.value.min(self.upper.value)
    }
}

impl Sizes {
    /// Fails if a minimum exceeds a maximum, as it can through a fixed mix.
    pub(crate) fn check_limits(&self) -> Result<(), Error> {
        let clashes = |v: &&Variable| v.lower.value > v.upper.value * (1.0 + CONVERSION_ROUNDING);
        let Some(Variable { lower, upper, .. }) = self.variables.iter().find(clashes) else {
            return Ok(());
        };
        Err(Error::Infeasible(Infeasibility {
            reason: format!("in the fixed mix, {} breaks {}", lower.key, upper.key),
            period: None,
            limits: vec![lower.key.clone(), upper.key.clone()],
        }))
    }

    pub(crate) fn differ_only_in_costs(&self, other: &Self) -> bool {
        let same = |(a, b): (&Variable, &Variable)| {
            (&a.provides, &a.lower, &a.upper) == (&b.provides, &b.lower, &b.upper)
        };
        self.variables.len() == other.variables.len()
            && self.variables.iter().zip(&other.variables).all(same)
    }

    pub(crate) fn costs(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.cost).collect()
    }

    /// What is built at a point, which has a value for each variable.
    pub(crate) fn capacities(&self, point: &[f64]) -> Capacities {
        let mut capacities = self.nothing_built.clone();
        for (variable, &value) in self.variables.iter().zip(point) {
            capacities.add(&variable.provides, value);
        }
        capacities
    }

    pub(crate) fn clamp(&self, point: &[f64]) -> Vec<f64> {
        let clamp = |(x, v): (&f64, &Variable)| x.max(v.lower.value).min(v.upper.value);
        point.iter().zip(&self.variables).map(clamp).collect()
    }
}
