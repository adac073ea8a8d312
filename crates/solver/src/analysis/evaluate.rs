//! How a given system fares against a profile.

use crate::dispatch::{
    CheckedDispatch, Dispatch, Operation, Shedding, by_merit_order, defer_shedding, settle,
};
use crate::engine::{Solution, Solver, Status, choose, sweep_can_model};
use crate::error::{Error, Faults};
use crate::instance::{Equipment, Goal, Instance, Supply};
use crate::options::Options;
use crate::period::Period;
use crate::problem::{Capacities, Capacity, Problem, Sizes, System, Variable};

/// A system counts as sufficient if one this much larger is: sizes are only known so well.
const ROUNDING: f64 = 1e-6;
/// Caps are raised too, by less than the checker tolerates. An optimum uses them up, and a method
/// needs some room in every row.
const CAP_ROUNDING: f64 = ROUNDING / 4.0;
/// Unserved power below this part of the worst step's is not listed as a shortfall.
const NOTICEABLE: f64 = 1e-5;

/// What a system can and cannot supply.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// Whether all demand is served.
    pub demand_met: bool,
    /// The part of demand that is not.
    pub unserved_share: f64,
    /// False if a solver stalled, or if the horizon is too long for the memory limit, so that the stores
    /// were run by merit order without foresight. Better operation might then serve somewhat more.
    pub unserved_is_least: bool,
    /// When demand goes unserved, in order of time.
    pub shortfalls: Vec<Shortfall>,
    /// The least power of one more plant, always available, with which all demand is served.
    pub firm_backup_mw: f64,
    /// The operation that the shortfalls come from.
    pub dispatch: Dispatch,
    /// Whether a solver stopped short of its tolerance. The operation is feasible all the same, but
    /// less backup, or less unserved energy, may be possible.
    pub is_stalled: bool,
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
    let trial = Trial::new(problem, system, options);
    let (firm_backup, mut status, served) = match trial.try_to_serve()? {
        (Attempt::Served(checked), status) => (0.0, status, Some(*checked)),
        (Attempt::NeedsFirmPower(power), status) => (power, status, None),
    };
    let demand_met = served.is_some();
    let (checked, unserved_is_least) = match served {
        Some(checked) => (checked, true),
        None => {
            let (checked, least) = trial.shed_least()?;
            status = status.max(least.unwrap_or(Status::Proved));
            (checked, least == Some(Status::Proved))
        }
    };

    let dispatch = checked.into_dispatch();
    let shortfalls = shortfalls(&dispatch.unserved_mw, problem.profiles()[0].step_hours);
    let unserved_mwh = shortfalls.iter().fold(0.0, |sum, shortfall| sum + shortfall.unserved_mwh);
    Ok(Evaluation {
        demand_met,
        unserved_share: unserved_mwh / (problem.mean_demand_mw() * problem.weather().total_hours),
        unserved_is_least,
        shortfalls,
        firm_backup_mw: firm_backup * problem.mean_demand_mw(),
        dispatch,
        is_stalled: status == Status::Stalled,
    })
}

impl Problem {
    /// Checks that [`evaluate`] can run: the system has every size that the scenario calls for and
    /// no other, and the staged engine is within its limit if the stores or backups need it.
    pub fn check_system(&self, system: &System, options: &Options) -> Result<(), Error> {
        let mut faults = Faults::default();
        if self.profiles().len() > 1 {
            faults.add("profiles", "a design is evaluated against one profile at a time");
        }
        faults.finish()?;
        system.check(self.scenario())?;
        let mut equipment = physics(self);
        if !sweep_can_model(&equipment) {
            equipment.shedding = Some(Supply::unserved(1.0, None));
            choose(&equipment, &self.step_counts(), &Options { engine: None, ..options.clone() })?;
        }
        Ok(())
    }
}

/// The equipment with no cost of operation and no demand shed.
fn physics(problem: &Problem) -> Equipment {
    let mut equipment = Equipment::new(problem.scenario());
    for store in &mut equipment.stores {
        (store.charge_cost, store.discharge_cost) = (0.0, 0.0);
    }
    for backup in &mut equipment.backups {
        backup.cost = 0.0;
        backup.cap.iter_mut().for_each(|cap| cap.value *= 1.0 + CAP_ROUNDING);
    }
    equipment.shedding = None;
    equipment
}

enum Attempt {
    Served(Box<CheckedDispatch>),
    /// The least of it with which all demand is served.
    NeedsFirmPower(f64),
}

/// A system on one profile.
struct Trial<'a> {
    problem: &'a Problem,
    /// Enlarged by the rounding that is forgiven, like the two below.
    system: System,
    capacities: Capacities,
    /// Has the system as its one, fixed variable, and must serve all demand.
    instance: Instance,
    options: Options,
}

impl<'a> Trial<'a> {
    fn new(problem: &'a Problem, system: &System, options: &Options) -> Self {
        let layout = problem.layout();
        let mut amounts = problem.amounts_in(system);
        amounts.iter_mut().for_each(|amount| *amount *= 1.0 + ROUNDING);
        let provides = layout.parts.iter().zip(&amounts).flat_map(|(part, amount)| {
            part.provides.iter().map(move |&(capacity, each)| (capacity, each * amount))
        });
        let mut built = Variable::unlimited(0.0, provides.collect());
        built.fix(1.0);
        let nothing_built = layout.sizes.nothing_built.clone();
        let sizes = Sizes { variables: vec![built], nothing_built };
        Self {
            problem,
            system: problem.system(&amounts),
            capacities: sizes.capacities(&[1.0]),
            instance: Instance {
                weather: problem.weather().clone(),
                equipment: physics(problem),
                sizes,
                goal: Goal::LeastCost,
            },
            options: Options { engine: None, dispatch: true, ..options.silent() },
        }
    }

    /// Whether the system serves all demand.
    ///
    /// The question put to the full LP is how much firm power it needs. That has an answer however
    /// narrowly the system passes or fails, and a system that was just sized passes very narrowly.
    fn try_to_serve(&self) -> Result<(Attempt, Status), Error> {
        let mut options = self.options.clone();
        if sweep_can_model(&self.instance.equipment) {
            let finish = |solution| Ok((self.operate(&self.instance, solution)?, Status::Proved));
            match Solver::default().solve(&self.instance, &options, finish) {
                Err(Error::Infeasible(_)) => options.dispatch = false,
                outcome => {
                    let (checked, status) = outcome?.split();
                    return Ok((Attempt::Served(Box::new(checked)), status));
                }
            }
        }
        let mut instance = self.instance.clone();
        instance.equipment.has_firm_power = true;
        instance.sizes.variables.push(Variable::unlimited(1.0, vec![(Capacity::Firm, 1.0)]));
        let finish = |solution: Solution| {
            let firm_power = instance.sizes.capacities(&solution.point).firm;
            let attempt = if firm_power > 0.0 || solution.schedules.is_empty() {
                Attempt::NeedsFirmPower(firm_power)
            } else {
                Attempt::Served(Box::new(self.operate(&instance, solution)?))
            };
            Ok((attempt, Status::Proved))
        };
        Ok(Solver::default().solve(&instance, &options, finish)?.split())
    }

    /// The operation with the least unserved energy, and how its solve ended. There was none if the
    /// horizon is too long for the memory limit, and the operation is then only that by merit order.
    fn shed_least(&self) -> Result<(CheckedDispatch, Option<Status>), Error> {
        let mut instance = self.instance.clone();
        instance.equipment.shedding = Some(Supply::unserved(1.0, None));
        if sweep_can_model(&self.instance.equipment) {
            // With at most one store there is nothing to foresee.
            let is_exact = instance.equipment.stores.len() < 2;
            let fits =
                choose(&instance.equipment, &self.problem.step_counts(), &self.options).is_ok();
            if is_exact || !fits {
                let operation = by_merit_order(&instance, 0, &self.capacities);
                return Ok((self.check(operation)?, is_exact.then_some(Status::Proved)));
            }
        }
        let finish = |solution| Ok((self.operate(&instance, solution)?, Status::Proved));
        let (checked, status) = Solver::default().solve(&instance, &self.options, finish)?.split();
        Ok((checked, Some(status)))
    }

    fn operate(
        &self,
        instance: &Instance,
        mut solution: Solution,
    ) -> Result<CheckedDispatch, Error> {
        let schedule = solution.schedules.swap_remove(0);
        let mut operation = settle(instance, 0, &self.capacities, schedule, &self.options)?;
        if instance.equipment.shedding.is_some() {
            defer_shedding(instance, 0, &self.capacities, &mut operation);
        }
        self.check(operation)
    }

    fn check(&self, operation: Operation) -> Result<CheckedDispatch, Error> {
        CheckedDispatch::new(self.problem, 0, &self.system, operation, Shedding::Any)
    }
}

fn shortfalls(unserved_mw: &[f64], step_hours: f64) -> Vec<Shortfall> {
    let peak = unserved_mw.iter().copied().fold(0.0, f64::max);
    let marked: Vec<bool> = unserved_mw.iter().map(|&mw| mw > NOTICEABLE * peak).collect();
    let describe = |period: Period| {
        let unserved = || period.steps(marked.len()).map(|step| unserved_mw[step]);
        let unserved_mwh = unserved().sum::<f64>() * step_hours;
        Shortfall { period, unserved_mwh, peak_mw: unserved().fold(0.0, f64::max) }
    };
    Period::clusters(0, step_hours, &marked).into_iter().map(describe).collect()
}
