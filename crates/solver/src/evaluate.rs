//! How a given system fares against a profile.

use crate::dispatch::{Operation, Operator};
use crate::error::Faults;
use crate::model::{Capacities, Capacity, Goal, Item, Variable};
use crate::sweep::Search;
use crate::{
    Backup, Dispatch, Error, Options, Period, Problem, Reliability, Scenario, Sizer, System,
};

/// A system counts as sufficient if one this much larger is: sizes are only known so well.
const ROUNDING: f64 = 1e-6;

/// What a system can and cannot supply.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Whether all demand is served.
    pub demand_met: bool,
    /// The part of demand that is not.
    pub unserved_share: f64,
    /// False if the horizon is too long for the full LP, so that the stores were run by merit order
    /// without foresight. Better operation might then serve somewhat more.
    pub unserved_is_least: bool,
    /// When demand goes unserved, in order of time.
    pub shortfalls: Vec<Shortfall>,
    /// The least power of one more plant, always available, with which all demand is served.
    pub firm_backup_mw: f64,
    /// The operation that the shortfalls come from.
    pub dispatch: Dispatch,
}

/// A spell of unserved demand, with pauses of at most a day.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// When.
    pub period: Period,
    /// In all.
    pub unserved_mwh: f64,
    /// In its worst step.
    pub peak_mw: f64,
}

/// Operates `system` on the problem's one profile so as to serve as much demand as it can.
/// Only the scenario's physics and its backups' energy caps count, not its costs or size limits.
pub fn evaluate(
    problem: &Problem,
    system: &System,
    options: &Options,
) -> Result<Evaluation, Error> {
    problem.check_system(system, options)?;
    let sizes: Vec<f64> =
        problem.part_sizes(system)?.iter().map(|size| size * (1.0 + ROUNDING)).collect();
    let parts = problem.layout.parts.iter().zip(&sizes);
    let built: Vec<(Capacity, f64)> = parts
        .flat_map(|(part, size)| part.provides.iter().map(move |&(what, each)| (what, each * size)))
        .collect();
    let mut capacities = problem.layout.nothing_built.clone();
    capacities.add(&built, 1.0);
    let trial =
        Trial { problem, built, capacities, options: Options { engine: None, ..options.silent() } };

    let firm_backup = trial.least_firm_backup()?;
    let (operation, unserved_is_least) = trial.operate(firm_backup == 0.0)?;
    let mut shedding = problem.clone();
    shedding.scenario.reliability.max_unserved_share = Some(1.0);
    let dispatch = Dispatch::checked(&shedding, 0, &problem.system_of_parts(&sizes), &operation)?;

    let profile = &problem.profiles[0];
    let least_mw =
        if firm_backup == 0.0 { f64::MAX } else { 1e-2 * ROUNDING * problem.mean_demand_mw() };
    let shortfalls = shortfalls(&dispatch.unserved_mw, profile.step_hours, least_mw);
    let unserved_mwh: f64 = shortfalls.iter().map(|shortfall| shortfall.unserved_mwh).sum();
    Ok(Evaluation {
        demand_met: firm_backup == 0.0,
        unserved_share: unserved_mwh / (problem.mean_demand_mw() * problem.weather.total_hours)
            + 0.0,
        unserved_is_least,
        shortfalls,
        firm_backup_mw: firm_backup * problem.mean_demand_mw(),
        dispatch,
    })
}

impl Problem {
    /// Checks that [`evaluate`] can run: the system has every size that the scenario calls for and
    /// no other, and the full LP is within its limit if the stores or backups need it.
    pub fn check_system(&self, system: &System, options: &Options) -> Result<(), Error> {
        let mut faults = Faults::default();
        if self.profiles.len() > 1 {
            faults.add("profiles", "a design is evaluated against one profile at a time");
        }
        faults.finish()?;
        self.part_sizes(system)?;
        let mut problem = self.clone();
        problem.scenario = physics(&self.scenario);
        if problem.scenario.beyond_sweep().is_some() {
            problem.scenario.reliability.unserved_cost = Some(1.0);
            problem.engine(&Options { engine: None, ..options.clone() })?;
        }
        Ok(())
    }
}

/// The scenario with no cost of operation and no demand shed.
fn physics(scenario: &Scenario) -> Scenario {
    let mut scenario = scenario.clone();
    for item in scenario.items() {
        if matches!(item, Item::Charged(_) | Item::Discharged(_) | Item::BackupOutput(_)) {
            *scenario.price_mut(item) = 0.0;
        }
    }
    scenario.reliability = Reliability::default();
    scenario
}

struct Trial<'a> {
    problem: &'a Problem,
    built: Vec<(Capacity, f64)>,
    capacities: Capacities,
    options: Options,
}

impl Trial<'_> {
    /// The problem with its capacities fixed, nothing priced and no demand shed.
    fn fixed(&self, change: impl FnOnce(&mut Scenario)) -> Problem {
        let mut problem = self.problem.clone();
        problem.scenario = physics(&problem.scenario);
        change(&mut problem.scenario);
        let mut built = Variable::unlimited(0.0, self.built.clone());
        (built.lower.value, built.upper.value) = (1.0, 1.0);
        problem.layout.variables = vec![built];
        problem.layout.parts.clear();
        problem
    }

    fn least_firm_backup(&self) -> Result<f64, Error> {
        let on_sweep = physics(&self.problem.scenario).beyond_sweep().is_none();
        let mut problem = self.fixed(|scenario| scenario.backups.push(Backup::default()));
        let layout = &mut problem.layout;
        let firm = Capacity::Backup(layout.nothing_built.backups.len());
        layout.nothing_built.backups.push(0.0);
        layout.variables.push(Variable::unlimited(1.0, vec![(firm, 1.0)]));
        if on_sweep {
            let mut search = None;
            let search = Search::resume(&mut search, &problem, &self.options);
            let power = search.optimise(&problem.layout, Goal::LeastCost, &self.options)?.point[1];
            // The sweep limits each store's charging to the generation, but not their sum. That is
            // the same unless a backup lets two such stores take more than there is.
            let restricted =
                problem.scenario.stores.iter().filter(|store| store.charges_from_generation_only);
            if power == 0.0 || restricted.count() < 2 {
                return Ok(power);
            }
        }
        Ok(Sizer::default().optimise(&problem, Goal::LeastCost, &self.options)?.point[1])
    }

    /// The operation with the least unserved energy, and whether it is proved to be that.
    fn operate(&self, demand_met: bool) -> Result<(Operation, bool), Error> {
        let operator = Operator::new(self.problem, 0, &self.capacities);
        let served = self.fixed(|_| ());
        let on_sweep = served.scenario.beyond_sweep().is_none();
        let shedding = self.fixed(|scenario| scenario.reliability.unserved_cost = Some(1.0));
        let problem = if demand_met && on_sweep { served } else { shedding };
        // With at most one store there is nothing to foresee.
        let is_simple = on_sweep && !demand_met && problem.scenario.stores.len() < 2;
        if is_simple || (on_sweep && problem.engine(&self.options).is_err()) {
            return Ok((operator.improvise(), is_simple));
        }
        let options = Options { dispatch: true, ..self.options.clone() };
        let plan = Sizer::default().optimise(&problem, Goal::LeastCost, &options)?.plans.remove(0);
        let mut operation = operator.follow(plan, &options)?;
        defer_shedding(self.problem, &self.capacities, &mut operation);
        Ok((operation, true))
    }
}

/// The LP may spread a shortfall thinly over all the weeks before a store runs dry. An operator
/// serves demand while the store lasts, which sheds the same energy, but later.
fn defer_shedding(problem: &Problem, capacities: &Capacities, operation: &mut Operation) {
    let horizon = &problem.weather.horizons[0];
    let steps = horizon.len();
    for (i, store) in problem.scenario.stores.iter().enumerate() {
        let retention = store.retention(horizon.step_hours);
        let loss = horizon.step_hours / store.discharge_efficiency;
        let levels = &operation.levels[i];
        let emptiest = (0..steps).min_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap_or(0);
        let order: Vec<usize> = (1..=steps).map(|offset| (emptiest + offset) % steps).collect();

        // How far below its planned level the store may be after each step, if later discharge to
        // demand is given up to make good.
        let mut allowed = vec![0.0; steps];
        let mut next = 0.0_f64;
        for &t in order.iter().rev() {
            allowed[t] = next.min(levels[t]);
            let serving = (-operation.flows[i][t]).min(horizon.demand(t) - operation.unserved[t]);
            next = (allowed[t] + serving.max(0.0) * loss) / retention.max(f64::MIN_POSITIVE);
        }
        let mut debt = 0.0;
        for t in order {
            debt *= retention;
            let flow = &mut operation.flows[i][t];
            let spare = if *flow > 0.0 { 0.0 } else { capacities.stores[i].discharge + *flow };
            let extra = operation.unserved[t].min(spare).min((allowed[t] - debt) / loss);
            *flow -= extra;
            operation.unserved[t] -= extra;
            debt += extra * loss;
            operation.levels[i][t] = (operation.levels[i][t] - debt).max(0.0);
        }
    }
}

fn shortfalls(unserved_mw: &[f64], step_hours: f64, least_mw: f64) -> Vec<Shortfall> {
    let peak = unserved_mw.iter().copied().fold(0.0, f64::max);
    let marked: Vec<bool> = unserved_mw.iter().map(|&mw| mw > least_mw.max(1e-5 * peak)).collect();
    let describe = |period: Period| {
        let unserved = || period.steps(marked.len()).map(|step| unserved_mw[step]);
        let unserved_mwh = unserved().sum::<f64>() * step_hours;
        Shortfall { period, unserved_mwh, peak_mw: unserved().fold(0.0, f64::max) }
    };
    Period::clusters(0, step_hours, &marked).into_iter().map(describe).collect()
}
