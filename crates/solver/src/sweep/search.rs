//! The cutting-plane search: the master proposes, sweeps answer with cuts or a feasible design.
//!
//! The master's point is a lower bound, and the best feasible design an upper one. Each round
//! sweeps the master's point and three more on the way to that design. Cuts made near the feasible
//! end are nearly facets, which takes far fewer rounds than cutting at the master's point alone.
//! Between sweeps, the pool's cuts move the master's point as far as they can.

use std::sync::Arc;

use super::examine::{Examiner, Verdict};
use super::geometry::{Design, Geometry};
use super::lanes::LANES;
use super::master::{Master, Row, weighted_sum};
use super::pool::{Outline, Pool};
use super::price::{DEMAND, Pricer, as_supply, as_values};
use super::prover::Proof;
use super::steer;
use crate::model::{Capacity, Goal, Layout, Variable, Weather};
use crate::sizing::{Balance, Binding, Optimum};
use crate::{Bounds, Error, Options, Problem};

/// The widest relative gap that counts as optimal.
const GAP: f64 = 1e-7;
/// Every design is swept this much larger than it is. The master meets its rows only to within its
/// tolerance, so without a margin the optimum itself would fail by a hair.
const MARGIN: f64 = 1e-9;
/// Rounds granted after the gap has closed, to end on a vertex, where unused capacities are zero.
const POLISHING_ROUNDS: usize = 12;
const MOST_ROUNDS: usize = 2000;
const CUTS_IN_A_ROUND: usize = 4;
const MOST_DESCENTS: usize = 60;
/// The pool's cuts are added until their depth has fallen to this part; then a sweep knows more.
const WORTH_CUTTING: f64 = 0.01;
/// Feasible designs kept for the next problem.
const DESIGNS_KEPT: usize = 64;

/// Cuts depend on the weather and on the stores' physics, not on costs, mix or limits. A search
/// keeps them for the next problem that has the same.
pub(crate) struct Search {
    weather: Arc<Weather>,
    geometry: Geometry,
    /// One for each horizon.
    examiners: Vec<Examiner>,
    pool: Pool,
    master: Master,
    /// The optima of earlier problems with the same variables, latest first.
    feasible: Vec<Vec<f64>>,
}

/// What one sweep of four probes over all horizons found.
struct Round {
    feasible: [bool; LANES],
    outlines: Vec<Arc<Outline>>,
    /// The probe at which the outlines were found.
    lane: usize,
}

impl Search {
    /// Continues `previous` if its cuts hold for this problem.
    pub(crate) fn resume<'a>(
        previous: &'a mut Option<Self>,
        problem: &Problem,
        options: &Options,
    ) -> &'a mut Self {
        let geometry = Geometry::new(&problem.scenario.stores);
        previous.take_if(|search| {
            !Arc::ptr_eq(&search.weather, &problem.weather)
                || search.geometry != geometry
                || (options.dispatch && !search.pool.keeps_origins())
        });
        previous.get_or_insert_with(|| Self {
            weather: problem.weather.clone(),
            geometry,
            examiners: problem.weather.horizons.iter().map(|_| Examiner::default()).collect(),
            pool: Pool::new(problem.scenario.sources.len(), options.dispatch),
            master: Master::new(&problem.layout),
            feasible: Vec::new(),
        })
    }

    pub(crate) fn optimise(
        &mut self,
        layout: &Layout,
        goal: Goal,
        options: &Options,
    ) -> Result<Optimum, Error> {
        let mut best = self.take_up(layout, goal)?;
        let (mut margin, mut polishing, mut outlines) = (MARGIN, 0, Vec::new());
        for round in 1..=MOST_ROUNDS {
            options.keep_going()?;
            let point = self.descend(&outlines)?;
            let lower = self.master.value(&point);
            let upper = best
                .as_deref()
                .filter(|best| self.master.affords(best))
                .map(|best| self.master.value(best));
            (options.on_progress)(Bounds { lower: Some(lower), upper });
            polishing += usize::from(upper.is_some_and(|upper| is_closed(lower, upper)));

            let probes = best
                .as_deref()
                .map_or_else(|| beyond(layout, &point, round), |best| between(&point, best));
            let swept = (!self.is_known_feasible(&point)).then(|| self.sweep(&probes, margin));
            let Some(failed) = swept.filter(|swept| !swept.feasible[0]) else {
                let proof = self.master.prove()?;
                if is_closed(self.master.value(&proof.point), lower)
                    || !self.master.distrust_pivots()
                {
                    return self.conclude(&point, margin, &proof, options);
                }
                best = Some(point);
                continue;
            };
            if let Some(lane) = failed.feasible.iter().position(|&feasible| feasible) {
                best = Some(probes[lane].clone());
            }
            let inside = best.as_deref().unwrap_or(&probes[LANES - 1]);
            outlines = self.add_cuts(&failed.outlines, &probes[failed.lane], &point, inside)?;
            if outlines.is_empty() {
                // Only rounding stands between the master's point and feasibility.
                margin *= 3.0;
            }
            if polishing >= POLISHING_ROUNDS || margin > 100.0 * GAP {
                break;
            }
        }
        let stalled = || Error::Numerical("the sweep stalled; try the highs engine".into());
        let best = best.filter(|best| self.master.affords(best)).ok_or_else(stalled)?;
        self.master.distrust_pivots();
        let proof = self.master.prove()?;
        self.conclude(&best, margin, &proof, options)
    }

    /// Turns to a new problem, and returns the cheapest design known to be feasible for it.
    fn take_up(&mut self, layout: &Layout, goal: Goal) -> Result<Option<Vec<f64>>, Error> {
        let mut carried = Vec::new();
        if !self.master.layout.differs_only_in_costs(layout) {
            carried.extend(std::mem::replace(&mut self.master, Master::new(layout)).into_cuts());
            self.feasible.clear();
        }
        let costs = layout.objective(Goal::LeastCost);
        let cost = |point: &Vec<f64>| weighted_sum(&costs, point);
        let best = self.feasible.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).cloned();
        let typical =
            weighted_sum(&layout.objective(goal), best.as_ref().unwrap_or(&guess(layout))).abs();
        self.master.aim(layout, goal, if typical > 0.0 { typical } else { 1.0 });
        let carried: Vec<Row> =
            carried.into_iter().filter_map(|cut| self.master.row(cut)).collect();
        carried.into_iter().try_for_each(|row| self.add(row)).map(|()| best)
    }

    /// More of everything never hurts.
    fn is_known_feasible(&self, point: &[f64]) -> bool {
        self.feasible
            .iter()
            .any(|known| point.iter().zip(known).all(|(x, k)| *x >= k * (1.0 - 1e-12)))
    }

    /// Solves the master, adding the pool's cuts along the outlines that are in play, until they
    /// have little more to say.
    fn descend(&mut self, fresh: &[Arc<Outline>]) -> Result<Vec<f64>, Error> {
        let (mut outlines, mut enough) = (fresh.to_vec(), None);
        for _ in 0..MOST_DESCENTS {
            let point = self.master.solve()?;
            for row in self.master.binding() {
                if !outlines.iter().any(|known| Arc::ptr_eq(known, &row.cut.outline)) {
                    outlines.push(row.cut.outline.clone());
                }
            }
            let cuts = self.pool.tightest(&outlines, &self.master.values(&point));
            let broken: Vec<Row> = cuts
                .into_iter()
                .filter_map(|cut| self.master.row(cut))
                .filter(|row| row.cuts_off(&point))
                .collect();
            let worst = broken.iter().map(|row| -row.slack(&point)).fold(0.0, f64::max);
            if worst <= *enough.get_or_insert(WORTH_CUTTING * worst) {
                return Ok(point);
            }
            broken.into_iter().try_for_each(|row| self.add(row))?;
        }
        self.master.solve()
    }

    fn add(&mut self, row: Row) -> Result<(), Error> {
        if let Some(limits) = self.master.blocking_limits(&row) {
            return Err(Error::unservable(
                self.pool.period(&row.cut, &self.weather.horizons),
                limits,
            ));
        }
        self.master.add(row);
        Ok(())
    }

    fn sweep(&mut self, probes: &[Vec<f64>; LANES], margin: f64) -> Round {
        let capacities =
            probes.each_ref().map(|p| self.master.layout.capacities(p).scaled(1.0 + margin));
        let mut round = Round { feasible: [true; LANES], outlines: Vec::new(), lane: 0 };
        for (profile, (horizon, examiner)) in
            self.weather.horizons.iter().zip(&mut self.examiners).enumerate()
        {
            let designs = capacities.each_ref().map(|c| Design::new(c, horizon.step_hours));
            let verdicts = examiner.examine(&self.geometry, horizon, &designs);
            for (feasible, verdict) in round.feasible.iter_mut().zip(&verdicts) {
                *feasible &= matches!(verdict, Verdict::Feasible(_));
            }
            let nearest = verdicts
                .iter()
                .enumerate()
                .rfind(|(_, verdict)| matches!(verdict, Verdict::Infeasible(_)));
            if let Some((lane, Verdict::Infeasible(paths))) = nearest {
                let (pricer, values) = (
                    Pricer::new(&self.geometry, horizon, &designs[lane]),
                    as_values(&capacities[lane]),
                );
                round.outlines.extend(
                    paths.iter().map(|path| self.pool.absorb(path, profile, &pricer, &values)),
                );
                round.lane = round.lane.max(lane);
            }
        }
        round
    }

    /// Adds the cuts that cross the way from `outside` to `inside` nearest its end, and returns
    /// their outlines.
    fn add_cuts(
        &mut self,
        outlines: &[Arc<Outline>],
        failed: &[f64],
        outside: &[f64],
        inside: &[f64],
    ) -> Result<Vec<Arc<Outline>>, Error> {
        let cuts = self.pool.tightest(outlines, &self.master.values(failed));
        let mut rows: Vec<Row> = cuts
            .into_iter()
            .filter_map(|cut| self.master.row(cut))
            .filter(|row| row.cuts_off(outside))
            .collect();
        let distance = |row: &Row| row.slack(inside) / -row.slack(outside);
        rows.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        rows.truncate(CUTS_IN_A_ROUND);
        let outlines = rows.iter().map(|row| row.cut.outline.clone()).collect();
        rows.into_iter().try_for_each(|row| self.add(row)).map(|()| outlines)
    }

    fn conclude(
        &mut self,
        point: &[f64],
        margin: f64,
        proof: &Proof,
        options: &Options,
    ) -> Result<Optimum, Error> {
        if margin == MARGIN && !self.is_known_feasible(point) {
            self.feasible.insert(0, point.to_vec());
            self.feasible.truncate(DESIGNS_KEPT);
        }
        let layout = &self.master.layout;
        // A capacity that sits on a limit is reported as the limit, without the margin.
        let enlarged = |(&x, variable): (&f64, &Variable)| {
            if x > variable.lower.value {
                (x * (1.0 + margin)).min(variable.upper.value)
            } else {
                x
            }
        };
        let reported: Vec<f64> = point.iter().zip(&layout.variables).map(enlarged).collect();
        let (upper, lower_bound) = (self.master.value(&reported), self.master.value(&proof.point));
        let is_optimal = upper - lower_bound <= GAP * upper.abs();
        let mut optimum =
            Optimum { is_optimal, point: reported, lower_bound, ..Optimum::default() };
        let horizons = &self.weather.horizons;
        if options.dispatch {
            let capacities = layout.capacities(point).scaled(1.0 + margin);
            for horizon in horizons {
                optimum.plans.push(steer::plan(&self.geometry, horizon, &capacities, options)?);
                optimum.prices.push(vec![0.0; horizon.len()]);
            }
        }
        for (Row { cut, scale, .. }, dual) in &proof.duals {
            let (period, weight) = (self.pool.period(cut, horizons), dual * scale);
            let horizon = &horizons[period.profile];
            if let Some(prices) = optimum.prices.get_mut(period.profile) {
                self.pool.add_prices(cut, weight, &self.geometry, horizon, prices);
            }
            let balance = Balance {
                supply: as_supply(&cut.terms, layout.nothing_built.clone())
                    .scaled(horizon.step_hours),
                demand: cut.terms[DEMAND] * horizon.step_hours,
                peak_price: self.pool.peak_price(cut),
            };
            optimum.binding.push(Binding {
                period,
                value: weight * cut.terms[DEMAND],
                balance: Some(balance),
            });
        }
        Ok(optimum)
    }
}

/// With room for the margin to come on top.
fn is_closed(lower: f64, upper: f64) -> bool {
    upper - lower <= GAP / 2.0 * upper.abs()
}

/// A system that suffices for most real profiles.
fn guess(layout: &Layout) -> Vec<f64> {
    let size = |variable: &Variable| match variable.provides[..] {
        [(Capacity::Source(_), _)] => 1.6 / layout.nothing_built.sources.len() as f64,
        [(Capacity::Source(_), _), ..] => 1.6,
        [(Capacity::Energy(0), _), ..] => 12.0,
        [(Capacity::Energy(_), _), ..] => 400.0,
        _ => 1.0,
    };
    layout.variables.iter().map(size).collect()
}

/// Probes for when no feasible design is known: ever larger systems.
fn beyond(layout: &Layout, bound: &[f64], round: usize) -> [Vec<f64>; LANES] {
    let guess = guess(layout);
    let growth = 4_f64.powi(round.min(8) as i32 - 1);
    [None, Some(1.0), Some(1.5), Some(4.0)].map(|factor| {
        let Some(factor) = factor else { return bound.to_vec() };
        let larger = |(bound, guess): (&f64, &f64)| factor * bound.max(growth * guess);
        layout.clamp(&bound.iter().zip(&guess).map(larger).collect::<Vec<_>>())
    })
}

fn between(outside: &[f64], inside: &[f64]) -> [Vec<f64>; LANES] {
    [0.0, 0.25, 0.55, 0.8]
        .map(|part| outside.iter().zip(inside).map(|(o, i)| o + part * (i - o)).collect())
}
