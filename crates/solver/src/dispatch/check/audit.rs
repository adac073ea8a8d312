//! What is checked, and the comparisons that all checks use.

use crate::dispatch::series::{Dispatch, StoreDispatch};
use crate::problem::{Profile, Scenario, Storage, System};

/// Equations and limits hold to this part of the quantities in them, or of peak demand.
const TOLERANCE: f64 = 1e-6;

/// The flaw, if there is one.
pub(super) type Verdict = Result<(), String>;

pub(super) struct Audit<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) profile: &'a Profile,
    pub(super) system: &'a System,
    pub(super) dispatch: &'a Dispatch,
    pub(super) peak_demand: f64,
}

/// A series that the scenario does not call for is empty.
pub(super) fn at(series: &[f64], step: usize) -> f64 {
    series.get(step).copied().unwrap_or(0.0)
}

impl<'a> Audit<'a> {
    pub(super) fn new(
        scenario: &'a Scenario,
        profile: &'a Profile,
        system: &'a System,
        dispatch: &'a Dispatch,
    ) -> Self {
        let peak_demand = profile.demand_mw.iter().copied().fold(0.0, f64::max);
        Self { scenario, profile, system, dispatch, peak_demand }
    }

    pub(super) fn series(&self, name: &str) -> Result<&'a [f64], String> {
        let series = self.profile.sources.iter().find(|series| series.name == name);
        series.map(|series| &series.values[..]).ok_or_else(|| format!("there is no series {name}"))
    }

    pub(super) fn mean(&self, series: &[f64]) -> f64 {
        series.iter().sum::<f64>() / self.steps().len() as f64
    }

    /// The demand that cannot wait.
    pub(super) fn inflexible(&self, step: usize) -> f64 {
        let share: f64 = self.scenario.flexible_demands.iter().map(|each| each.share).sum();
        (1.0 - share) * self.profile.demand_mw[step]
    }

    /// The demand that is due, after any waiting.
    pub(super) fn load(&self, step: usize) -> f64 {
        let flexible = self.dispatch.flexible_demands.iter().map(|each| each.served_mw[step]);
        self.inflexible(step) + flexible.sum::<f64>()
    }

    pub(super) fn steps(&self) -> std::ops::Range<usize> {
        0..self.profile.demand_mw.len()
    }

    /// Written so that NaN fails.
    pub(super) fn at_most(&self, what: &str, step: usize, value: f64, limit: f64) -> Verdict {
        if value <= limit + TOLERANCE * self.peak_demand.max(limit.abs()) {
            return Ok(());
        }
        Err(format!("{what} in step {step}: {value} against {limit}"))
    }

    pub(super) fn equal(&self, what: &str, step: usize, a: f64, b: f64) -> Verdict {
        self.at_most(what, step, a, b).and_then(|()| self.at_most(what, step, b, a))
    }

    pub(super) fn within(&self, what: &str, step: usize, value: f64, limit: f64) -> Verdict {
        self.at_most(what, step, 0.0, value).and_then(|()| self.at_most(what, step, value, limit))
    }

    pub(super) fn all_stores(&self, flow: impl Fn(&Storage, &StoreDispatch) -> f64) -> f64 {
        self.scenario.stores.iter().zip(&self.dispatch.stores).map(|(s, d)| flow(s, d)).sum()
    }
}
