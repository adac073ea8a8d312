//! Levels by which a feasible design gets through its horizon.
//!
//! In terms of drawdown, `u = X - s`, the sweep run backwards in time gives the polygon of states
//! from which the future can still be served. Going forwards, the stores then do what is natural
//! unless that would leave the polygon.

use std::array::from_fn;

use super::examine::{Examiner, Verdict};
use super::geometry::{Design, Geometry, Reach, Run, dot};
use super::plain;
use crate::dispatch::Plan;
use crate::model::{Capacities, Horizon};
use crate::{Error, Options};

/// Planning and steering each get this much more capacity than the stage before, so that rounding
/// cannot push a trajectory that rides the boundary over it.
const HEADROOM: f64 = 1.0 + 1e-9;
const BISECTIONS: usize = 52;

pub(super) fn plan(
    geometry: &Geometry,
    horizon: &Horizon,
    capacities: &Capacities,
    options: &Options,
) -> Result<Plan, Error> {
    let planned = capacities.clone().scaled(HEADROOM);
    let viable = viable_states(geometry, horizon, &Design::new(&planned, horizon.step_hours))?;
    let design = Design::new(&planned.scaled(HEADROOM), horizon.step_hours);
    let pilot = Pilot { geometry, horizon, design: &design, viable: &viable };

    // A lap maps the viable polygon into itself. Along its upper boundary, the first drawdown
    // grows at one end and shrinks at the other, so somewhere between neither of them grows.
    let boundary = viable[horizon.len() - 1];
    let (mut low, mut high, mut first) = (0.0, boundary[5].max(0.0), 0.0);
    for attempt in 0..2 * BISECTIONS {
        options.keep_going()?;
        let second = (0..5).map(|k| boundary[k] - geometry.normals[k][0] * first);
        let start = [first, second.fold(f64::MAX, f64::min).max(0.0)];
        let mut drawdowns = pilot.lap(start);
        let end = std::mem::replace(&mut drawdowns[horizon.len() - 1], start);
        let grows = [0, 1].map(|i| end[i] > start[i] + 1e-9 * (1.0 + 1e-2 * design.energy[i]));
        match grows {
            [false, false] => {
                let level = |i: usize, u: &[f64; 2]| (design.energy[i] - u[i]) * horizon.step_hours;
                let levels = [0, 1].map(|i| drawdowns.iter().map(|u| level(i, u)).collect());
                return Ok(Plan { levels: levels.into(), ..Plan::default() });
            }
            [true, _] => low = first,
            [false, true] => high = first,
        }
        // Laps usually forget their start, and then the last end is the answer.
        let follow = attempt % 2 == 0 && (low..=high).contains(&end[0]);
        first = if follow { end[0] } else { low.midpoint(high) };
    }
    Err(no_dispatch())
}

fn no_dispatch() -> Error {
    Error::Numerical("found no cyclic dispatch for the sized system; try the highs engine".into())
}

/// The greatest drawdowns that are tolerable at the end of each step.
fn viable_states(
    geometry: &Geometry,
    horizon: &Horizon,
    design: &Design,
) -> Result<Vec<Reach>, Error> {
    let backwards = horizon.reversed();
    let [.., verdict] =
        Examiner::default().examine(geometry, &backwards, &from_fn(|_| design.clone()));
    let Verdict::Feasible(reach) = verdict else { return Err(no_dispatch()) };
    let mut run = Run::starting_at(reach);
    let mut states = Vec::with_capacity(horizon.len());
    for step in 0..horizon.len() {
        states.push(run.reach);
        plain::advance(geometry, design, &backwards, step, &mut run);
    }
    states.reverse();
    Ok(states)
}

struct Pilot<'a> {
    geometry: &'a Geometry,
    horizon: &'a Horizon,
    design: &'a Design,
    viable: &'a [Reach],
}

impl Pilot<'_> {
    fn lap(&self, mut drawdown: [f64; 2]) -> Vec<[f64; 2]> {
        let step = |step| {
            drawdown = self.step(step, drawdown);
            drawdown
        };
        (0..self.horizon.len()).map(step).collect()
    }

    /// Chooses the first store's flow; the second takes what is left.
    fn step(&self, step: usize, drawdown: [f64; 2]) -> [f64; 2] {
        let Self { geometry, design, .. } = *self;
        let generation = self.horizon.generation(step, &design.sources);
        let residual = generation - self.horizon.demand(step);
        let intake = geometry.intake(design, generation);
        let most = intake[0].min(residual + design.discharge[1]);
        let least = (residual - intake[1]).max(-design.discharge[0]).min(most);
        let natural = self.natural_flow(residual, intake, drawdown).max(least).min(most);

        let rate = |i: usize, flow: f64| if flow < 0.0 { geometry.e_d[i] } else { geometry.e_c[i] };
        // The drawdowns after a flow, and whether a greater flow would be better.
        let outcome = |flow: f64| {
            let flows = [flow, intake[1].min(residual - flow)];
            let after = [0, 1].map(|i| drawdown[i] - rate(i, flows[i]) * flows[i]);
            let excesses = (geometry.normals.iter().zip(self.viable[step]))
                .map(|(&normal, h)| (dot(normal, after) - h, normal));
            let (excess, normal) =
                excesses.fold((0.0, [0.0; 2]), |a, b| if b.0 > a.0 { b } else { a });
            let slope = dot(normal, [-rate(0, flows[0]), rate(1, flows[1])]);
            let is_level = slope.abs() <= 1e-12 * normal[1] * rate(1, flows[1]);
            (after.map(|u| u.max(0.0)), excess, if is_level { flow < natural } else { slope < 0.0 })
        };

        let (after, excess, _) = outcome(natural);
        if excess == 0.0 {
            return after;
        }
        // The excess is convex in the flow: this finds the viable flow nearest the natural one.
        let (mut low, mut high) = (least, most);
        for _ in 0..BISECTIONS {
            let middle = low.midpoint(high);
            *(if outcome(middle).2 { &mut low } else { &mut high }) = middle;
        }
        let (low, high) = (outcome(low), outcome(high));
        if low.1 <= high.1 { low.0 } else { high.0 }
    }

    /// The more efficient store goes first, in both directions, and nothing moves between them.
    fn natural_flow(&self, residual: f64, intake: [f64; 2], drawdown: [f64; 2]) -> f64 {
        let Geometry { e_c, e_d, .. } = self.geometry;
        let i = usize::from(e_c[1] / e_d[1] > e_c[0] / e_d[0]);
        let room = intake[i].min(drawdown[i] / e_c[i]);
        let stock = self.design.discharge[i].min((self.design.energy[i] - drawdown[i]) / e_d[i]);
        let flow = residual.min(room).max(-stock);
        if i == 0 { flow } else { residual - flow }
    }
}
