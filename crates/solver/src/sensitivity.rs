//! How firm an optimum is: what else costs nearly as little, and what a cost must fall to.

use crate::error::Faults;
use crate::model::Goal;
use crate::{Error, Options, Problem, Sizer, Sizing};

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
    // An interior point method needs an interior.
    let least_slack = if sizing.engine == crate::Engine::Clarabel { 1e-6 } else { 0.0 };
    let budget = sizing.total_lcoe * (1.0 + slack.max(least_slack));

    let mut ends = Vec::new();
    for (variable, limits) in problem.layout.variables.iter().enumerate() {
        let mut extreme = |sign| {
            let goal = Goal::Extreme { variable, sign, budget };
            sizer.optimise(problem, goal, &options.silent()).map(|optimum| optimum.point[variable])
        };
        let most = if limits.cost > 0.0 { extreme(-1.0)? } else { limits.upper.value };
        ends.push((extreme(1.0)?, most));
    }
    let sizes = problem.part_sizes(&sizing.system)?;
    let ranges = problem.layout.parts.iter().zip(sizes).map(|(part, size)| {
        let (least, most) = ends[part.variable];
        let (unit, optimal) =
            (part.size_per_variable * part.physical_per_size, size * part.physical_per_size);
        let most = if unit > 0.0 { most * unit } else { 0.0 };
        CapacityRange {
            key: problem.scenario.size_key(part.item),
            least: (least * unit).min(optimal),
            optimal,
            most: most.is_finite().then_some(most.max(optimal)),
        }
    });
    let ranges = ranges.collect();
    Ok((sizing, ranges))
}

/// The answer to "how cheap must this get?" (Fig. S8).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BreakEven {
    /// Whether the target can be met.
    pub reach: Reach,
    /// The cost at which the search ended.
    pub cost: f64,
    /// The problem with that cost.
    pub problem: Problem,
    /// Its cheapest system.
    pub sizing: Sizing,
}

/// Whether a cost can bring total LCOE to a target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The target is met at the cost found and below.
    UpToCost,
    /// It is missed even at a cost of zero.
    Never,
    /// It is met at any cost, by doing without the item.
    Always,
}

/// The cost at which total LCOE equals `target`. All of `keys` move together, at one value.
pub fn break_even(
    problem: &Problem,
    keys: &[String],
    target: f64,
    options: &Options,
) -> Result<BreakEven, Error> {
    const MOST_STEPS: usize = 100;
    const CLOSE_ENOUGH: f64 = 1e-7;
    let mut sizer = Sizer::default();
    let mut faults = Faults::default();
    faults.amount("target_lcoe", target);
    if keys.is_empty() || keys.iter().any(|key| problem.scenario.find_item(key).is_none()) {
        faults.add("cost_keys", format!("give some of {:?}", problem.scenario.cost_keys()));
    }
    faults.finish()?;

    // Total LCOE is concave in a cost, with the item's quantity as slope. So Newton's method from
    // zero approaches the target from below and never passes it.
    let mut cost = 0.0;
    for _ in 0..MOST_STEPS {
        let mut scenario = problem.scenario.clone();
        keys.iter().for_each(|key| _ = scenario.set_cost(key, cost));
        let problem = problem.with_scenario(scenario)?;
        let sizing = sizer.size(&problem, options)?;
        let quantity =
            |key: &String| sizing.costs.iter().find(|line| line.key == *key).map(|l| l.quantity);
        let slope: Option<f64> = keys.iter().map(quantity).sum();
        let room = (target - sizing.total_lcoe) / target.max(f64::MIN_POSITIVE);
        let reach = match slope {
            _ if room < -CLOSE_ENOUGH && cost == 0.0 => Reach::Never,
            Some(slope) if slope <= 1e-12 => Reach::Always,
            _ if room <= CLOSE_ENOUGH => Reach::UpToCost,
            _ => {
                // A variable cost of zero has no line, so a small step finds its slope.
                cost += room * target / slope.unwrap_or(1e4);
                continue;
            }
        };
        return Ok(BreakEven { reach, cost, problem, sizing });
    }
    Err(Error::Numerical("the search for the break-even cost did not converge".into()))
}
