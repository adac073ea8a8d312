//! Sizing a system: the optimum in a planner's terms.

use super::bottlenecks::{Bottleneck, bottlenecks};
use crate::dispatch::{CheckedDispatch, Dispatch, Operation, Shedding, settle};
use crate::engine::{Solution, Solver, Status};
use crate::error::Error;
use crate::instance::Instance;
use crate::options::{Engine, Options};
use crate::problem::{Flow, Priced, Problem, System};

/// Sizes systems. It remembers what it has learnt from the last problem, which makes the next one
/// much cheaper if it came from [`Problem::with_scenario`] and has the same efficiencies.
#[derive(Default)]
pub struct Sizer {
    pub(super) solver: Solver,
}

/// The cheapest system, with the evidence for it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Sizing {
    /// What to build.
    pub system: System,
    /// The cost of that system per kWh of demand.
    pub total_lcoe: f64,
    /// No system costs less.
    pub lower_bound: f64,
    /// False if the engine stopped with the bounds further apart than its tolerance.
    pub is_optimal: bool,
    /// The engine whose answer this is.
    pub engine: Engine,
    /// If another engine was tried first and gave no proved answer: which, and why.
    pub fallback_reason: Option<String>,
    /// These sum to the total.
    pub costs: Vec<CostLine>,
    /// The periods that set the size, the most costly first. None is listed twice.
    pub bottlenecks: Vec<Bottleneck>,
    /// One for each profile, if asked for.
    pub dispatch: Vec<Dispatch>,
}

/// What one priced item adds to total LCOE.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CostLine {
    /// The scenario's key, as in `battery.energy_cost`.
    pub key: String,
    /// How much of the item there is per kWh of demand: the slope of total LCOE in its cost.
    pub quantity: f64,
    /// The quantity times its cost.
    pub lcoe: f64,
}

impl Sizer {
    /// Finds the system of least total LCOE.
    pub fn size(&mut self, problem: &Problem, options: &Options) -> Result<Sizing, Error> {
        let instance = Instance::least_cost(problem);
        let finish = |solution| Findings::new(problem, &instance, solution, options);
        let outcome = self.solver.solve(&instance, options, finish)?;
        let (engine, fallback_reason) =
            (outcome.engine(), outcome.fallback_reason().map(Into::into));
        let (findings, status) = outcome.split();
        let Findings { system, total_lcoe, lower_bound, costs, bottlenecks, dispatch } = findings;
        Ok(Sizing {
            system,
            total_lcoe,
            lower_bound,
            is_optimal: status == Status::Proved,
            engine,
            fallback_reason,
            costs,
            bottlenecks,
            dispatch,
        })
    }
}

/// What one engine's solution comes to.
struct Findings {
    system: System,
    total_lcoe: f64,
    lower_bound: f64,
    costs: Vec<CostLine>,
    bottlenecks: Vec<Bottleneck>,
    dispatch: Vec<Dispatch>,
}

impl Findings {
    /// The cost is that of the checked dispatch, not the engine's own figure.
    fn new(
        problem: &Problem,
        instance: &Instance,
        mut solution: Solution,
        options: &Options,
    ) -> Result<(Self, Status), Error> {
        let amounts = problem.layout().amounts(&solution.point);
        let system = problem.system(&amounts);
        let capacities = instance.sizes.capacities(&solution.point);
        let mut checked = Vec::new();
        for (profile, schedule) in std::mem::take(&mut solution.schedules).into_iter().enumerate() {
            let operation = settle(instance, profile, &capacities, schedule, options)?;
            checked.push(CheckedDispatch::new(
                problem,
                profile,
                &system,
                operation,
                Shedding::AsAllowed,
            )?);
        }

        let costs = cost_lines(problem, &amounts, &checked);
        let total_lcoe: f64 = costs.iter().map(|line| line.lcoe).sum();
        let (lower_bound, status) =
            compare(total_lcoe, solution.lower_bound, solution.allowed_gap)?;

        let weather = problem.weather();
        let priced = checked.into_iter().zip(&solution.prices).zip(&weather.horizons);
        let dispatch = priced.filter(|_| options.dispatch).map(|((checked, prices), horizon)| {
            // An engine's price is the rise in total LCOE, of which a step is only a part.
            let steps = weather.total_hours / horizon.step_hours;
            let prices = prices.iter().map(|price| price * steps).collect();
            Dispatch { prices, ..checked.into_dispatch() }
        });
        let dispatch = dispatch.collect();
        let bottlenecks = bottlenecks(problem, solution);
        Ok((Self { system, total_lcoe, lower_bound, costs, bottlenecks, dispatch }, status))
    }
}

/// The bound to report, and whether it proves the cost.
///
/// A feasible system that undercuts the bound shows a fault in one of them, unless it does so by
/// less than the tolerance to which it is feasible.
fn compare(cost: f64, lower_bound: f64, allowed_gap: f64) -> Result<(f64, Status), Error> {
    if lower_bound > cost + allowed_gap || !cost.is_finite() {
        let message = format!("the lower bound, {lower_bound}, is above the cost, {cost}");
        return Err(Error::Numerical(message));
    }
    // No cost is negative.
    let lower_bound = lower_bound.max(0.0).min(cost);
    let status = if cost - lower_bound <= allowed_gap { Status::Proved } else { Status::Stalled };
    Ok((lower_bound, status))
}

fn cost_lines(problem: &Problem, amounts: &[f64], checked: &[CheckedDispatch]) -> Vec<CostLine> {
    let mut parts = problem.layout().parts.iter().zip(amounts);
    let lines = problem.scenario().costs().into_iter().filter_map(|cost| {
        let quantity = match cost.of {
            Priced::Size(_) => {
                parts.next().map(|(part, amount)| amount * part.quantity_per_amount)?
            }
            // The sweep has no dispatch unless asked, so these have a line only when priced.
            Priced::Flow(Flow::Charged(_) | Flow::Discharged(_)) if cost.price == 0.0 => {
                return None;
            }
            Priced::Flow(flow) => {
                let horizons = checked.iter().zip(&problem.weather().horizons);
                let energies = horizons.map(|(each, h)| sum(each.operation(), flow) * h.step_hours);
                energies.sum::<f64>() / problem.weather().total_hours
            }
        };
        Some(CostLine { key: cost.key(), quantity, lcoe: quantity * cost.price })
    });
    lines.collect()
}

/// A flow summed over the steps.
fn sum(operation: &Operation, flow: Flow) -> f64 {
    let (series, sign) = match flow {
        Flow::Charged(i) => (&operation.flows[i], 1.0),
        Flow::Discharged(i) => (&operation.flows[i], -1.0),
        Flow::BackupOutput(i) => (&operation.backups[i], 1.0),
        Flow::Unserved => (&operation.unserved, 1.0),
    };
    series.iter().map(|value| sign * value).filter(|&value| value > 0.0).fold(0.0, |a, b| a + b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_above_the_cost_is_an_error_unless_it_is_rounding() {
        assert_eq!(compare(10.0, 10.0 + 1e-9, 1e-6), Ok((10.0, Status::Proved)));
        assert_eq!(compare(10.0, 9.0, 1e-6), Ok((9.0, Status::Stalled)));
        assert!(matches!(compare(10.0, 10.001, 1e-6), Err(Error::Numerical(_))));
    }
}
