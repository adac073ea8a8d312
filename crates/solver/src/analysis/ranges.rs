//! What else costs nearly as little as the cheapest system.

use super::size::{Sizer, Sizing};
use crate::engine::{Solution, Solver, Status};
use crate::error::{Error, Faults};
use crate::instance::{End, Goal, Instance, PRICED_OUT};
use crate::options::{Engine, Options};
use crate::problem::{Problem, Variable};

/// The full LP knows the least cost only to this part, so a budget has at least this slack.
const LEAST_LP_SLACK: f64 = 1e-6;
/// A size that the slack can raise by this factor is beyond any use, and beyond what an LP that also
/// has the useful sizes can resolve.
const FAR_MORE: f64 = 1e2;

/// The sizes that one capacity can have in systems that cost nearly the least.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CapacityRange {
    /// Which, with its unit, as in `battery.energy_mwh`.
    pub key: String,
    /// The least.
    pub least: f64,
    /// In the cheapest system.
    pub optimal: f64,
    /// The most; none if it is free and unlimited.
    pub most: Option<f64>,
    /// Whether a solver stopped short of its tolerance, so that the true range may differ.
    pub is_stalled: bool,
}

/// The cheapest system, and the range of each capacity when total LCOE may be `slack` (a fraction)
/// higher. Each end of each range is a different system.
pub fn capacity_ranges(
    problem: &Problem,
    slack: f64,
    options: &Options,
) -> Result<(Sizing, Vec<CapacityRange>), Error> {
    let mut faults = Faults::default();
    faults.amount("cost_slack", slack);
    faults.finish()?;
    let mut sizer = Sizer::default();
    let sizing = sizer.size(problem, options)?;
    let slack = if sizing.engine == Engine::Sweep { slack } else { slack.max(LEAST_LP_SLACK) };

    let parts = &problem.layout().parts;
    let amounts = problem.amounts_in(&sizing.system);
    let mut optimum = vec![0.0; problem.layout().sizes.variables.len()];
    for (part, amount) in parts.iter().zip(&amounts).filter(|(_, amount)| **amount > 0.0) {
        optimum[part.variable] = amount / part.amount_per_variable;
    }
    let mut search =
        Search::new(problem, &mut sizer.solver, optimum, sizing.total_lcoe, slack, options);
    let spans = (0..search.optimum.len()).map(|variable| search.span(variable));
    let spans = spans.collect::<Result<Vec<Span>, Error>>()?;

    let ranges = parts.iter().zip(amounts).map(|(part, amount)| {
        let Span { least, most, status } = spans[part.variable];
        let unit = part.amount_per_variable * part.physical_per_amount;
        let optimal = amount * part.physical_per_amount;
        let most = if unit > 0.0 { most * unit } else { 0.0 };
        CapacityRange {
            key: part.key.clone(),
            least: (least * unit).min(optimal),
            optimal,
            most: most.is_finite().then_some(most.max(optimal)),
            is_stalled: status == Status::Stalled || !sizing.is_optimal,
        }
    });
    let ranges = ranges.collect();
    Ok((sizing, ranges))
}

/// The range of one variable.
#[derive(Clone, Copy)]
struct Span {
    least: f64,
    most: f64,
    status: Status,
}

struct Search<'a> {
    solver: &'a mut Solver,
    /// As the problem has them.
    variables: &'a [Variable],
    /// With what is priced out left unbuilt.
    instance: Instance,
    optimum: Vec<f64>,
    budget: f64,
    /// The budget less the least cost.
    spare: f64,
    options: Options,
}

impl<'a> Search<'a> {
    fn new(
        problem: &'a Problem,
        solver: &'a mut Solver,
        optimum: Vec<f64>,
        least_cost: f64,
        slack: f64,
        options: &Options,
    ) -> Self {
        let (budget, spare) = (least_cost * (1.0 + slack), least_cost * slack);
        let mut instance = Instance::least_cost(problem);
        for (variable, &optimal) in instance.sizes.variables.iter_mut().zip(&optimum) {
            if variable.cost > PRICED_OUT * budget && optimal == 0.0 {
                variable.fix(0.0);
                variable.cost = 0.0;
            }
        }
        let variables = &problem.layout().sizes.variables;
        Self { solver, variables, instance, optimum, budget, spare, options: options.silent() }
    }

    fn span(&mut self, variable: usize) -> Result<Span, Error> {
        let (most, upwards) = self.most(variable)?;
        let (lowest, optimal) = (self.variables[variable].least(), self.optimum[variable]);
        let (least, downwards) = match optimal > lowest {
            true => self.extreme(variable, End::Least)?,
            false => (lowest, Status::Proved),
        };
        Ok(Span { least, most, status: upwards.max(downwards) })
    }

    fn most(&mut self, variable: usize) -> Result<(f64, Status), Error> {
        let Variable { cost, upper, .. } = &self.variables[variable];
        // More of a size never hurts, so the spare money can buy this much.
        let affordable = self.optimum[variable] + self.spare / cost;
        if *cost == 0.0 || affordable >= upper.value {
            return Ok((upper.value, Status::Proved));
        }
        if self.instance.sizes.variables[variable].upper.value == 0.0 {
            return Ok((affordable, Status::Proved));
        }
        if affordable > FAR_MORE * self.optimum[variable].max(1.0)
            && let Some((most, status)) = self.most_of_what_is_cheap(variable)?
        {
            return Ok((most.min(upper.value), status));
        }
        self.extreme(variable, End::Most)
    }

    /// The rest of the system costs at least what it would if this size were free, and the remainder
    /// of the budget buys it. None if that buys less than such a system needs.
    fn most_of_what_is_cheap(&mut self, variable: usize) -> Result<Option<(f64, Status)>, Error> {
        let mut instance = Instance { goal: Goal::LeastCost, ..self.instance.clone() };
        let cost = std::mem::take(&mut instance.sizes.variables[variable].cost);
        let finish = |solution: Solution| Ok((solution, Status::Proved));
        let (rest, status) = self.solver.solve(&instance, &self.options, finish)?.split();
        let most = (self.budget - rest.objective) / cost;
        Ok((most >= rest.point[variable]).then_some((most, status)))
    }

    fn extreme(&mut self, variable: usize, end: End) -> Result<(f64, Status), Error> {
        self.instance.goal = Goal::Extreme { variable, end, budget: self.budget };
        let finish = |solution: Solution| Ok((solution.point[variable], Status::Proved));
        Ok(self.solver.solve(&self.instance, &self.options, finish)?.split())
    }
}
