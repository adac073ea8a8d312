//! Demand that can wait.

use crate::error::{Error, Infeasibility};
use crate::period::Period;
use crate::problem::{FlexibleDemand, Horizon, Limit, Weather, most_waiting};

/// In hours of mean demand: what sums over a horizon may be off by.
const ROUNDING: f64 = 1e-9;

#[derive(Debug, Clone)]
pub(crate) struct Flexible {
    pub(crate) name: String,
    pub(crate) share: f64,
    delay_hours: f64,
    max_power_mw: Option<f64>,
}

impl Flexible {
    pub(super) fn new(demand: &FlexibleDemand) -> Self {
        let FlexibleDemand { ref name, share, max_delay_hours, max_power_mw } = *demand;
        Self { name: name.clone(), share, delay_hours: max_delay_hours, max_power_mw }
    }

    /// At the end of each step.
    pub(crate) fn most_waiting(&self, horizon: &Horizon) -> Vec<f64> {
        most_waiting(self.share, self.delay_hours, horizon)
    }

    pub(crate) fn most_power(&self, weather: &Weather) -> Limit {
        let key = format!("{}.max_power_mw", self.name);
        Limit::new(key, self.max_power_mw.unwrap_or(f64::INFINITY), weather.mean_demand_mw)
    }

    /// `served(t) = share · demand(t) - (waiting(t) - waiting(t - 1)) / hours`.
    pub(crate) fn served(&self, horizon: &Horizon, waiting: &[f64]) -> Vec<f64> {
        let before = waiting.last().into_iter().chain(waiting);
        let steps = horizon.demand_series().zip(before.zip(waiting));
        let served = steps.map(|(demand, (before, after))| {
            self.share * demand - (after - before) / horizon.step_hours
        });
        served.collect()
    }

    /// Fails if it waits too long even when it always takes its most power.
    pub(crate) fn check_power(&self, weather: &Weather) -> Result<(), Error> {
        let power = self.most_power(weather);
        for (profile, horizon) in weather.horizons.iter().enumerate() {
            let is_late = self.late_steps(horizon, power.value);
            if let Some(&period) = Period::clusters(profile, horizon.step_hours, &is_late).first() {
                let delay = format!("{}.max_delay_hours", self.name);
                let reason = format!(
                    "{} is too low to serve that demand within {delay}; raise either",
                    power.key
                );
                let limits = vec![power.key, delay];
                let why = Infeasibility { reason, period: Some(period), limits };
                return Err(Error::Infeasible(why));
            }
        }
        Ok(())
    }

    /// By step, whether more waits than may, if it is served at once with up to `power`.
    fn late_steps(&self, horizon: &Horizon, power: f64) -> Vec<bool> {
        let most = self.most_waiting(horizon);
        let mut is_late = vec![false; horizon.len()];
        let mut lap = |mut waiting: f64| {
            for (step, demand) in horizon.demand_series().enumerate() {
                let excess = (self.share * demand - power) * horizon.step_hours;
                waiting = (waiting + excess).max(0.0);
                is_late[step] = waiting > most[step] + ROUNDING;
            }
            waiting
        };
        let after_first = lap(0.0);
        let after_second = lap(after_first);
        // What still grows in the second lap grows in every lap, and passes any limit.
        if after_second > after_first + ROUNDING {
            is_late.fill(true);
        }
        is_late
    }
}
