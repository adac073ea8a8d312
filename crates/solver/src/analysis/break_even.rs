//! What a cost must fall to for total LCOE to reach a target.
//!
//! Total LCOE is concave and never falls as a cost rises, and its slope is the quantity that is paid
//! for. So Newton's method from zero approaches the target from below, and never passes it.

use super::size::{Sizer, Sizing, price_zero_maxima};
use crate::error::{Error, Faults, LARGEST_INPUT};
use crate::options::Options;
use crate::problem::Problem;

/// Each step ends on another linear piece. Real cases take under ten.
const MOST_STEPS: usize = 100;
/// The part by which total LCOE may miss the target: no engine knows it better.
const CLOSE_ENOUGH: f64 = 1e-7;
/// A running cost of zero on a source or a store has no cost line, and so no slope. A step as if it passed
/// this many times the demand is sure to be short, and finds one.
const STEEP: f64 = 1e4;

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
    /// Whether a solver stopped short of its tolerance there, so that a higher cost may meet the
    /// target too.
    pub is_stalled: bool,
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
    let mut faults = Faults::default();
    faults.amount("target_lcoe", target);
    let known = problem.scenario().cost_keys();
    if keys.is_empty() || keys.iter().any(|key| !known.contains(key)) {
        faults.add("cost_keys", format!("give some of {known:?}"));
    }
    faults.finish()?;

    let (mut sizer, mut cost) = (Sizer::default(), 0.0);
    for _ in 0..MOST_STEPS {
        let mut scenario = problem.scenario().clone();
        keys.iter().for_each(|key| _ = scenario.set_cost(key, cost));
        let problem = problem.with_scenario(scenario)?;
        let mut sizing = sizer.optimum(&problem, options)?;

        // The least cost is somewhere between the bounds, so a target in between is met.
        let (room, tolerance) = (target - sizing.total_lcoe, CLOSE_ENOUGH * target);
        let is_missed = sizing.lower_bound > target + tolerance;
        let slope = slope(&sizing, keys);
        let reach = if is_missed && cost == 0.0 {
            Some(Reach::Never)
        } else if is_missed {
            // The slope was a little off, and the same step leads back.
            None
        } else if slope == Some(0.0) || (cost == LARGEST_INPUT && room > tolerance) {
            Some(Reach::Always)
        } else {
            (room <= tolerance).then_some(Reach::UpToCost)
        };
        if let Some(reach) = reach {
            price_zero_maxima(&problem, &mut sizing, options)?;
            return Ok(BreakEven { reach, cost, is_stalled: !sizing.is_optimal, problem, sizing });
        }
        cost = (cost + room / slope.unwrap_or(STEEP)).clamp(0.0, LARGEST_INPUT);
    }
    Err(Error::Numerical("the search for the break-even cost did not converge".into()))
}

/// The rise in total LCOE per unit of the costs; none if one of them has no line.
fn slope(sizing: &Sizing, keys: &[String]) -> Option<f64> {
    let lines = || sizing.costs.iter().filter(|line| keys.contains(&line.key));
    let has_all = keys.iter().all(|key| lines().any(|line| line.key == *key));
    has_all.then(|| lines().map(|line| line.quantity).sum())
}
