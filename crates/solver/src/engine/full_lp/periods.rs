//! The full LP has no cuts to show, so its bottlenecks are the spells of high prices.

use crate::engine::outcome::Binding;
use crate::instance::Instance;
use crate::period::Period;

/// A price is high from this many times the mean.
const DEAR: f64 = 2.0;
const MOST_SHOWN: usize = 8;

pub(super) fn binding(instance: &Instance, prices: &[Vec<f64>]) -> Vec<Binding> {
    let weather = &instance.weather;
    let value = |period: Period| -> f64 {
        let (horizon, prices) = (&weather.horizons[period.profile], &prices[period.profile]);
        period.steps(horizon.len()).map(|step| prices[step] * horizon.demand(step)).sum()
    };
    let whole =
        |profile: usize| Period { profile, first_step: 0, step_count: prices[profile].len() };
    let per_hour = (0..prices.len()).map(|p| value(whole(p))).sum::<f64>() / weather.total_hours;
    let mut periods = Vec::new();
    for (profile, horizon) in weather.horizons.iter().enumerate() {
        let threshold = DEAR * per_hour * horizon.step_hours;
        let marked: Vec<bool> = prices[profile].iter().map(|&price| price > threshold).collect();
        periods.extend(Period::clusters(profile, horizon.step_hours, &marked));
    }
    if periods.is_empty() {
        periods.extend((0..prices.len()).map(whole));
    }
    let describe =
        |period| Binding { period, value: value(period), earnings: Vec::new(), balance: None };
    let mut binding: Vec<Binding> = periods.into_iter().map(describe).collect();
    binding.sort_by(|a, b| b.value.total_cmp(&a.value));
    binding.truncate(MOST_SHOWN);
    binding
}
