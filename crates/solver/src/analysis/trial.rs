//! The solves by which a given system is tried.

use crate::dispatch::{
    Built, CheckedDispatch, Dispatch, Operation, Shedding, by_merit_order, defer_shedding, settle,
};
use crate::engine::{Solution, Solver, Status, choose, sweep_can_model};
use crate::error::Error;
use crate::instance::{Equipment, Goal, Instance, Supply, connections};
use crate::options::Options;
use crate::problem::{Capacities, Capacity, Limit, Problem, Sizes, System, Variable, mean};

/// A system counts as sufficient if one this much larger is: sizes are only known so well.
const ROUNDING: f64 = 1e-6;
/// Caps are raised too, by less than the checker tolerates. An optimum uses them up, and a method
/// needs some room in every row.
const CAP_ROUNDING: f64 = ROUNDING / 4.0;
/// The cheapest operation may leave this part more unserved than the least, which is that solve's gap.
const SHEDDING_ROUNDING: f64 = 1e-7;

/// The equipment with its caps raised, and no demand shed.
fn serving_all(problem: &Problem) -> Equipment {
    let mut equipment = Equipment::new(problem.scenario());
    let caps = equipment.supplies.iter_mut().filter_map(|supply| supply.cap.as_mut());
    caps.chain(&mut equipment.emissions_cap).for_each(|cap| cap.value *= 1.0 + CAP_ROUNDING);
    equipment.shedding = None;
    equipment
}

/// The same with no cost of operation, and nothing sold.
pub(super) fn physics(problem: &Problem) -> Equipment {
    let mut equipment = serving_all(problem);
    for store in &mut equipment.stores {
        (store.charge_cost, store.discharge_cost) = (0.0, 0.0);
    }
    equipment.supplies.iter_mut().for_each(|supply| supply.cost = 0.0);
    (equipment.import_price, equipment.export_price) = (None, None);
    equipment
}

pub(super) enum Attempt {
    Served(Box<CheckedDispatch>),
    /// The least of it with which all demand is served.
    NeedsFirmPower(f64),
}

/// A system on one profile.
pub(super) struct Trial<'a> {
    problem: &'a Problem,
    /// Enlarged by the rounding that is forgiven, like the two below.
    pub(super) system: System,
    capacities: Capacities,
    /// Has the system as one fixed variable beside the grid's, and must serve all demand.
    instance: Instance,
    options: Options,
}

impl<'a> Trial<'a> {
    pub(super) fn new(problem: &'a Problem, system: &System, options: &Options) -> Self {
        let layout = problem.layout();
        let mut amounts = problem.amounts_in(system);
        let mut provides = Vec::new();
        for (part, amount) in layout.parts.iter().zip(&mut amounts) {
            // A higher least level leaks more, so that is lowered. The energy then gets half of
            // the rounding, so that the checker forgives the two together.
            let is_least_level = |capacity| matches!(capacity, Capacity::LeastLevel(_));
            let has_least_level =
                part.provides.iter().any(|&(capacity, _)| is_least_level(capacity));
            let rounding = if has_least_level { ROUNDING / 2.0 } else { ROUNDING };
            let lowered = *amount * (1.0 - CAP_ROUNDING);
            let raised = *amount * (1.0 + rounding);
            for &(capacity, each) in &part.provides {
                let own = if is_least_level(capacity) { lowered } else { raised };
                provides.push((capacity, each * own));
            }
            *amount = raised;
        }
        let mut built = Variable::unlimited(0.0, provides);
        built.fix(1.0);
        let nothing_built = layout.sizes.nothing_built.clone();
        let variables =
            [built].into_iter().chain(connections(problem, 1.0 + CAP_ROUNDING)).collect();
        let sizes = Sizes { variables, rules: Vec::new(), nothing_built };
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
    pub(super) fn try_to_serve(&self) -> Result<(Attempt, Status), Error> {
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
    pub(super) fn shed_least(&self) -> Result<(CheckedDispatch, Option<Status>), Error> {
        let mut instance = self.instance.clone();
        instance.equipment.shedding = Some(Supply::shortage(1.0));
        if sweep_can_model(&self.instance.equipment) {
            // With at most one store there is nothing to foresee.
            let is_exact = instance.equipment.stores.len() < 2;
            let fits =
                choose(&instance.equipment, &self.problem.step_counts(), &self.options).is_ok();
            if is_exact || !fits {
                let operation = by_merit_order(&instance, 0, &self.capacities);
                return Ok((self.check(&instance, operation)?, is_exact.then_some(Status::Proved)));
            }
        }
        let finish = |solution| Ok((self.operate(&instance, solution)?, Status::Proved));
        let (checked, status) = Solver::default().solve(&instance, &self.options, finish)?.split();
        Ok((checked, Some(status)))
    }

    /// The cheapest operation that serves as much as a known one. None if running costs nothing.
    pub(super) fn run_cheapest(&self, known: &Dispatch) -> Result<Option<CheckedDispatch>, Error> {
        let mut equipment = serving_all(self.problem);
        let trades = equipment.import_price.is_some() || equipment.export_price.is_some();
        if !trades && equipment.running_costs().all(|cost| cost == 0.0) {
            return Ok(None);
        }
        let share = mean(&known.unserved_mw) / self.problem.mean_demand_mw();
        let cap = Some(Limit::unnamed(share * (1.0 + SHEDDING_ROUNDING)));
        equipment.shedding = (share > 0.0).then(|| Supply { cap, ..Supply::shortage(0.0) });
        let instance = Instance { equipment, ..self.instance.clone() };
        // The verdict stands without this solve, so it is not worth the wait for another engine.
        let options = Options { max_lp_variables: 0, ..self.options.clone() };
        let finish = |solution| Ok((self.operate(&instance, solution)?, Status::Proved));
        match Solver::default().solve(&instance, &options, finish)?.split() {
            (checked, Status::Proved) => Ok(Some(checked)),
            (_, Status::Stalled) => Err(Error::Numerical("the solver stalled".into())),
        }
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
        self.check(instance, operation)
    }

    fn check(&self, instance: &Instance, operation: Operation) -> Result<CheckedDispatch, Error> {
        let Self { problem, system, capacities, .. } = self;
        let built = Built { problem, system, instance, capacities };
        CheckedDispatch::new(built, 0, operation, Shedding::Any)
    }
}
