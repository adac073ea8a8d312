//! The cutting-plane search: the master proposes, sweeps answer with cuts or a feasible design.
//!
//! The master's point is a lower bound, and the best feasible design an upper one. Each round
//! sweeps the master's point and three more on the way to that design. Cuts made near the feasible
//! end are nearly facets, which takes far fewer rounds than cutting at the master's point alone.

use std::sync::Arc;

use super::cut::{Cut, Pricer};
use super::examine::{Examiner, Verdict};
use super::geometry::{Design, Geometry};
use super::lanes::LANES;
use super::master::{Master, Row, Solution, weighted_sum};
use super::path::Path;
use super::steer;
use crate::model::{Capacity, Goal, Layout, Weather};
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
/// Feasible designs kept for the next problem.
const DESIGNS_KEPT: usize = 64;

/// Cuts depend on the weather and on the stores' physics, not on costs, mix or limits. A search
/// keeps them for the next problem that has the same.
pub(crate) struct Search {
    weather: Arc<Weather>,
    geometry: Geometry,
    keeps_origins: bool,
    examiner: Examiner,
    cuts: Vec<Cut>,
    /// The layout that the fields below are expressed in.
    layout: Layout,
    rows: Vec<Option<Row>>,
    feasible: Vec<Vec<f64>>,
    master: Option<(Goal, Master)>,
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
                || search.layout.nothing_built != problem.layout.nothing_built
                || (options.dispatch && !search.keeps_origins)
        });
        let search = previous.get_or_insert_with(|| Self {
            weather: problem.weather.clone(),
            geometry,
            keeps_origins: options.dispatch,
            examiner: Examiner::default(),
            cuts: Vec::new(),
            layout: problem.layout.clone(),
            rows: Vec::new(),
            feasible: Vec::new(),
            master: None,
        });
        if !search.layout.differs_only_in_costs(&problem.layout) {
            search.rows = search.cuts.iter().map(|cut| Row::new(cut, &problem.layout)).collect();
            (search.feasible, search.master) = (Vec::new(), None);
        }
        search.layout = problem.layout.clone();
        search
    }

    pub(crate) fn optimise(&mut self, goal: Goal, options: &Options) -> Result<Optimum, Error> {
        (0..self.rows.len()).try_for_each(|cut| self.check_attainable(cut))?;
        let objective = self.layout.objective(goal);
        let value = |point: &[f64]| weighted_sum(&objective, point);
        let mut best = self.cheapest_known();
        let mut master = match self.master.take() {
            Some((Goal::LeastCost, master)) if goal == Goal::LeastCost => master,
            _ => Master::new(&self.layout, goal)?,
        };
        let guess = self.guess();
        master.set_objective(&objective, value(best.as_ref().unwrap_or(&guess)).abs())?;

        let (mut margin, mut polishing, mut rounds) = (MARGIN, 0, 0);
        let (point, bound) = loop {
            options.keep_going()?;
            let bound = self.solve_master(&mut master)?;
            let lower = value(&bound.point);
            let upper = best.as_deref().filter(|point| self.affords(goal, point)).map(value);
            (options.on_progress)(Bounds { lower: Some(lower), upper });
            if self.is_known_feasible(&bound.point) {
                break (bound.point.clone(), bound);
            }
            polishing += usize::from(upper.is_some_and(|up| up - lower <= GAP / 2.0 * up.abs()));
            if polishing > POLISHING_ROUNDS || rounds == MOST_ROUNDS || margin > 100.0 * GAP {
                let stalled = || Error::Numerical("the sweep stalled; try the highs engine".into());
                break (best.filter(|_| upper.is_some()).ok_or_else(stalled)?, bound);
            }
            rounds += 1;

            let probes = match &best {
                Some(best) => between(&bound.point, best),
                None => self.beyond(&bound.point, &guess, rounds),
            };
            let round = self.sweep(&probes, margin);
            if round.feasible[0] {
                break (bound.point.clone(), bound);
            }
            if let Some(lane) = round.feasible.iter().position(|&feasible| feasible) {
                best = Some(probes[lane].clone());
            }
            let inside = best.as_deref().unwrap_or(&probes[LANES - 1]);
            if self.add_cuts(round, &bound.point, inside, &mut master)? == 0 {
                // Only rounding stands between the master's point and feasibility.
                margin *= 3.0;
            }
        };
        self.master = Some((goal, master));
        if margin == MARGIN && !self.is_known_feasible(&point) {
            self.feasible.insert(0, point.clone());
            self.feasible.truncate(DESIGNS_KEPT);
        }
        self.optimum(&point, margin, &bound, &objective, options)
    }

    /// Solves the master over the whole pool, though it holds only the rows that have mattered.
    fn solve_master(&self, master: &mut Master) -> Result<Solution, Error> {
        loop {
            let mut solution = master.solve()?;
            solution.point = self.layout.clamp(&solution.point);
            let mut broken: Vec<(usize, &Row)> = (self.rows.iter().enumerate())
                .filter_map(|(cut, row)| Some((cut, row.as_ref()?)))
                .filter(|(cut, row)| row.cuts_off(&solution.point) && !master.holds(*cut))
                .collect();
            if broken.is_empty() {
                return Ok(solution);
            }
            broken
                .sort_by(|a, b| a.1.slack(&solution.point).total_cmp(&b.1.slack(&solution.point)));
            broken.iter().take(32).try_for_each(|(cut, row)| master.add(*cut, row))?;
        }
    }

    fn check_attainable(&self, cut: usize) -> Result<(), Error> {
        match self.rows[cut].as_ref().and_then(|row| row.blocking_limits(&self.layout)) {
            Some(limits) => Err(Error::unservable(self.cuts[cut].period, limits)),
            None => Ok(()),
        }
    }

    fn affords(&self, goal: Goal, point: &[f64]) -> bool {
        let Goal::Extreme { budget, .. } = goal else { return true };
        weighted_sum(&self.layout.objective(Goal::LeastCost), point) <= budget * (1.0 + GAP)
    }

    fn cheapest_known(&self) -> Option<Vec<f64>> {
        let costs = self.layout.objective(Goal::LeastCost);
        let cost = |point: &&Vec<f64>| weighted_sum(&costs, point);
        self.feasible.iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).cloned()
    }

    /// More of everything never hurts.
    fn is_known_feasible(&self, point: &[f64]) -> bool {
        let covers =
            |known: &Vec<f64>| point.iter().zip(known).all(|(x, k)| *x >= k * (1.0 - 1e-12));
        self.feasible.iter().any(covers)
    }

    /// A system that suffices for most real profiles.
    fn guess(&self) -> Vec<f64> {
        let source_count = self.layout.nothing_built.sources.len() as f64;
        let size = |provides: &[(Capacity, f64)]| match provides {
            [(Capacity::Source(_), _)] => 1.6 / source_count,
            [(Capacity::Source(_), _), ..] => 1.6,
            [(Capacity::Energy(0), _), ..] => 12.0,
            [(Capacity::Energy(_), _), ..] => 400.0,
            _ => 1.0,
        };
        self.layout.variables.iter().map(|variable| size(&variable.provides)).collect()
    }

    /// Probes for when no feasible design is known: ever larger systems.
    fn beyond(&self, bound: &[f64], guess: &[f64], round: usize) -> [Vec<f64>; LANES] {
        let growth = 4_f64.powi(round.min(8) as i32 - 1);
        [None, Some(1.0), Some(1.5), Some(4.0)].map(|factor| {
            let Some(factor) = factor else { return bound.to_vec() };
            let larger = |(bound, guess): (&f64, &f64)| factor * bound.max(growth * guess);
            self.layout.clamp(&bound.iter().zip(guess).map(larger).collect::<Vec<_>>())
        })
    }

    fn sweep(&mut self, probes: &[Vec<f64>; LANES], margin: f64) -> Round {
        let capacities = probes.each_ref().map(|p| self.layout.capacities(p).scaled(1.0 + margin));
        let mut round = Round { feasible: [true; LANES], failures: Vec::new() };
        for (profile, horizon) in self.weather.horizons.iter().enumerate() {
            let designs = capacities.each_ref().map(|c| Design::new(c, horizon.step_hours));
            let verdicts = self.examiner.examine(&self.geometry, horizon, &designs);
            for (lane, (verdict, design)) in verdicts.into_iter().zip(designs).enumerate() {
                if let Verdict::Infeasible(paths) = verdict {
                    round.feasible[lane] = false;
                    round.failures.push(Failure { lane, profile, design, paths });
                }
            }
        }
        round
    }

    fn price(&self, failure: Failure) -> Vec<Cut> {
        let Failure { profile, design, paths, .. } = failure;
        let pricer = Pricer::new(&self.geometry, &self.weather.horizons[profile], &design);
        let cut = |path: Path| {
            let cut = pricer.cut(&path, profile, self.layout.nothing_built.clone());
            Cut { origin: self.keeps_origins.then(|| (design.clone(), path)), ..cut }
        };
        paths.into_iter().map(cut).collect()
    }

    /// Adds the cuts that cross the way from `outside` to `inside` nearest its end.
    fn add_cuts(
        &mut self,
        mut round: Round,
        outside: &[f64],
        inside: &[f64],
        master: &mut Master,
    ) -> Result<usize, Error> {
        let mut added = 0;
        for lane in (0..LANES).rev() {
            if added > 0 {
                break;
            }
            let failures = round.failures.extract_if(.., |failure| failure.lane == lane);
            let mut candidates: Vec<(f64, Cut, Row)> = (failures.flat_map(|f| self.price(f)))
                .filter_map(|cut| Row::new(&cut, &self.layout).map(|row| (cut, row)))
                .filter(|(_, row)| row.cuts_off(outside))
                .map(|(cut, row)| (row.slack(inside) / -row.slack(outside), cut, row))
                .collect();
            candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, cut, row) in candidates.into_iter().take(4) {
                self.cuts.push(cut);
                self.rows.push(Some(row.clone()));
                self.check_attainable(self.cuts.len() - 1)?;
                master.add(self.cuts.len() - 1, &row)?;
                added += 1;
            }
        }
        Ok(added)
    }

    fn optimum(
        &self,
        point: &[f64],
        margin: f64,
        bound: &Solution,
        objective: &[f64],
        options: &Options,
    ) -> Result<Optimum, Error> {
        // A capacity that sits on a limit is reported as the limit, without the margin.
        let enlarged = |(&x, variable): (&f64, &crate::model::Variable)| {
            if x > variable.lower.value {
                (x * (1.0 + margin)).min(variable.upper.value)
            } else {
                x
            }
        };
        let reported: Vec<f64> = point.iter().zip(&self.layout.variables).map(enlarged).collect();
        let upper = weighted_sum(objective, &reported);
        let lower_bound = weighted_sum(objective, &bound.point);
        let mut optimum = Optimum {
            is_optimal: upper - lower_bound <= GAP * upper.abs(),
            point: reported,
            lower_bound,
            ..Optimum::default()
        };
        let horizons = &self.weather.horizons;
        if options.dispatch {
            let capacities = self.layout.capacities(point).scaled(1.0 + margin);
            for horizon in horizons {
                optimum.plans.push(steer::plan(&self.geometry, horizon, &capacities, options)?);
                optimum.prices.push(vec![0.0; horizon.len()]);
            }
        }
        for &(index, dual) in &bound.duals {
            let (cut, Some(row)) = (&self.cuts[index], &self.rows[index]) else { continue };
            let (horizon, weight) = (&horizons[cut.period.profile], dual * row.scale);
            if let Some((design, path)) = cut.origin.as_ref().filter(|_| options.dispatch) {
                let prices = &mut optimum.prices[cut.period.profile];
                Pricer::new(&self.geometry, horizon, design).add_prices(path, weight, prices);
            }
            let balance = Balance {
                supply: cut.supply.clone().scaled(horizon.step_hours),
                demand: cut.demand * horizon.step_hours,
                peak_price: cut.peak_price,
            };
            let value = weight * cut.demand;
            optimum.binding.push(Binding { period: cut.period, value, balance: Some(balance) });
        }
        Ok(optimum)
    }
}

/// What one sweep of four probes over all horizons found.
struct Round {
    feasible: [bool; LANES],
    failures: Vec<Failure>,
}

struct Failure {
    lane: usize,
    profile: usize,
    design: Design,
    paths: Vec<Path>,
}

fn between(outside: &[f64], inside: &[f64]) -> [Vec<f64>; LANES] {
    [0.0, 0.15, 0.4, 0.7]
        .map(|part| outside.iter().zip(inside).map(|(o, i)| o + part * (i - o)).collect())
}
