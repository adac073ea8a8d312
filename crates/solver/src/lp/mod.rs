//! The full LP, with every store's flows and level in every step (S49-S59 and extensions).
//!
//! [`build`] writes one [`Program`], which either solver can take.

mod build;
mod program;
mod solve;

use self::build::{Formulation, Purpose};
use self::solve::{Care, Solution};
use crate::model::{Goal, Item};
use crate::sizing::{Binding, Optimum};
use crate::{Engine, Error, Options, Period, Problem};

/// The widest relative gap that counts as optimal.
const GAP: f64 = 1e-6;
/// Rows hold to this part of mean demand, which leaves room within the checker's tolerance.
const ACCURACY: f64 = 2e-7;
/// A shortage or a dual value below this is rounding.
const NEGLIGIBLE: f64 = 1e-6;

pub(crate) fn optimise(
    problem: &Problem,
    goal: Goal,
    engine: Engine,
    options: &Options,
) -> Result<Optimum, Error> {
    let typical_cost = problem.typical_cost();
    let attempt =
        |care, typical_cost| Attempt::new(problem, goal, engine, care, typical_cost, options);
    let mut best = attempt(Care::Quick, typical_cost)?;
    if best.failure.is_some() {
        explain_infeasibility(problem, engine, options)?;
    }
    if best.failure.is_some()
        || (engine == Engine::Clarabel && !(best.is_accurate && best.optimum.is_optimal))
    {
        // The first try at least shows the size of the optimum.
        let found =
            Some(best.objective).filter(|_| goal == Goal::LeastCost && best.failure.is_none());
        let second = attempt(
            Care::Thorough,
            found.map_or(typical_cost, |cost| cost.max(1e-4 * typical_cost)),
        )?;
        if second.is_accurate || (!best.is_accurate && second.failure.is_none()) {
            best = second;
        }
    }
    match best.failure {
        None => Ok(best.optimum),
        Some(status) => {
            Err(Error::Numerical(format!("the LP solver gave up ({status}); try another engine")))
        }
    }
}

struct Attempt {
    optimum: Optimum,
    objective: f64,
    is_accurate: bool,
    failure: Option<String>,
}

impl Attempt {
    fn new(
        problem: &Problem,
        goal: Goal,
        engine: Engine,
        care: Care,
        typical_cost: f64,
        options: &Options,
    ) -> Result<Self, Error> {
        let formulation = Formulation::new(problem, Purpose::Optimise(goal), typical_cost);
        let Solution { failure, mut values, duals, objective, lower_bound } =
            solve::solve(&formulation.program, engine, care, options)?;
        if failure.is_some() {
            return Ok(Self {
                optimum: Optimum::default(),
                objective,
                is_accurate: false,
                failure,
            });
        }
        let dust = match (engine, care) {
            (Engine::Highs, _) => 1e-9,
            (_, Care::Quick) => 1e-5,
            (_, Care::Thorough) => 1e-7,
        };
        let point = without_dust(problem, &formulation.point(&values), dust);
        formulation.set_point(&point, &mut values);
        let prices = formulation.prices(&duals);
        // Near an optimum of zero, the gap is measured against what the objective could have been.
        let floor = if goal == Goal::LeastCost { 1e-2 * typical_cost } else { 1.0 };
        let optimum = Optimum {
            point,
            lower_bound,
            is_optimal: (objective - lower_bound).abs() <= GAP * objective.abs().max(floor),
            plans: formulation.plans(&values),
            binding: dear_periods(problem, &prices),
            prices,
        };
        let is_well_scaled = care == Care::Thorough || goal != Goal::LeastCost || objective > floor;
        let is_accurate =
            is_well_scaled && formulation.program.worst_violation(&values) <= ACCURACY;
        Ok(Self { optimum, objective, is_accurate, failure })
    }
}

/// An interior point only approaches its bounds, so a capacity within `dust` of one is put on it.
fn without_dust(problem: &Problem, point: &[f64], dust: f64) -> Vec<f64> {
    let layout = &problem.layout;
    let mut point = layout.clamp(point);
    for (value, variable) in point.iter_mut().zip(&layout.variables) {
        if *value - variable.lower.value < dust {
            *value = variable.lower.value;
        } else if variable.upper.value - *value < dust {
            *value = variable.upper.value;
        }
    }
    // Ratings are of no use without a store.
    for part in &layout.parts {
        let (Item::Power(i) | Item::ChargePower(i) | Item::DischargePower(i)) = part.item else {
            continue;
        };
        if layout.capacities(&point).stores[i].energy == 0.0 {
            point[part.variable] = layout.variables[part.variable].lower.value;
        }
    }
    point
}

/// Finds the least shortage that would make the problem feasible, and fails with it if it has one.
fn explain_infeasibility(
    problem: &Problem,
    engine: Engine,
    options: &Options,
) -> Result<(), Error> {
    let elastic = Formulation::new(problem, Purpose::LeastShortage, 1.0);
    let Solution { failure, values, duals, .. } =
        solve::solve(&elastic.program, engine, Care::Quick, &options.silent())?;
    if failure.is_some() {
        return Ok(());
    }
    let mut worst: Option<(f64, Period)> = None;
    for (profile, shortage) in elastic.shortages(&values).iter().enumerate() {
        let marked: Vec<bool> = shortage.iter().map(|&short| short > NEGLIGIBLE).collect();
        let step_hours = problem.weather.horizons[profile].step_hours;
        for period in Period::clusters(profile, step_hours, &marked) {
            let energy = period.steps(marked.len()).map(|step| shortage[step] * step_hours).sum();
            if worst.is_none_or(|(most, _)| energy > most) {
                worst = Some((energy, period));
            }
        }
    }
    let limits = (elastic.limits.iter())
        .filter(|(row, _)| duals[*row].abs() > NEGLIGIBLE * 100.0)
        .map(|(_, key)| key.clone());
    let mut limits: Vec<String> = limits.collect();
    limits.sort();
    limits.dedup();
    worst.map_or(Ok(()), |(_, period)| Err(Error::unservable(period, limits)))
}

/// The full LP has no cuts to show, so its bottlenecks are the spells of high prices.
fn dear_periods(problem: &Problem, prices: &[Vec<f64>]) -> Vec<Binding> {
    const DEAR: f64 = 2.0;
    const SHOWN: usize = 8;
    let weather = &problem.weather;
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
    let mut binding: Vec<Binding> = periods
        .into_iter()
        .map(|period| Binding { period, value: value(period), balance: None })
        .collect();
    binding.sort_by(|a, b| b.value.total_cmp(&a.value));
    binding.truncate(SHOWN);
    binding
}
