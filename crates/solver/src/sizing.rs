//! Sizing a system: picks the engine, and states its optimum in a planner's terms.

use crate::dispatch::{Operation, Operator, Plan};
use crate::model::{Capacities, Goal, Item};
use crate::sweep::Search;
use crate::{Dispatch, Engine, Error, HOURS_PER_YEAR, Options, Period, Problem, System, lp};

/// Sizes systems. It remembers the last problem's cuts, which makes the next one much cheaper if
/// it came from [`Problem::with_scenario`] and has the same efficiencies.
#[derive(Default)]
pub struct Sizer {
    search: Option<Search>,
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
    /// The engine that ran.
    pub engine: Engine,
    /// These sum to the total.
    pub costs: Vec<CostLine>,
    /// The periods that set the size, the most costly first.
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

/// A period whose energy balance holds with nothing to spare.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Bottleneck {
    /// When.
    pub period: Period,
    /// Its part of what demand costs at marginal prices.
    pub cost_share: f64,
    /// D of S66: its demand, weighted by what it takes to supply each step. Only from the sweep.
    pub demand_mwh: Option<f64>,
    /// The other terms of S66, whose contributions sum to `demand_mwh`.
    pub terms: Vec<Term>,
}

/// What one capacity does for a bottleneck period.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// Which, as in `battery.energy_mwh`.
    pub key: String,
    /// MWh per MW or MWh built.
    pub coefficient: f64,
    /// The coefficient times what is built.
    pub contribution_mwh: f64,
}

/// What an engine finds, in its own units.
#[derive(Debug, Default)]
pub(crate) struct Optimum {
    pub(crate) point: Vec<f64>,
    pub(crate) lower_bound: f64,
    pub(crate) is_optimal: bool,
    pub(crate) binding: Vec<Binding>,
    /// One for each horizon; the sweep gives these only on request.
    pub(crate) plans: Vec<Plan>,
    /// The rise in total LCOE per unit of demand, by horizon and step.
    pub(crate) prices: Vec<Vec<f64>>,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) period: Period,
    /// Its demand at marginal prices.
    pub(crate) value: f64,
    pub(crate) balance: Option<Balance>,
}

/// `supply · capacities ≥ demand`, on any scale.
#[derive(Debug)]
pub(crate) struct Balance {
    pub(crate) supply: Capacities,
    pub(crate) demand: f64,
    pub(crate) peak_price: f64,
}

impl Sizer {
    /// Finds the system of least total LCOE.
    pub fn size(&mut self, problem: &Problem, options: &Options) -> Result<Sizing, Error> {
        let engine = problem.engine(options)?;
        let mut optimum = self.optimise(problem, Goal::LeastCost, options)?;
        let system = problem.system(&optimum.point);
        let capacities = problem.layout.capacities(&optimum.point);

        let (mut operations, mut dispatch) = (Vec::new(), Vec::new());
        for (profile, plan) in std::mem::take(&mut optimum.plans).into_iter().enumerate() {
            let operation = Operator::new(problem, profile, &capacities).follow(plan, options)?;
            let mut checked = Dispatch::checked(problem, profile, &system, &operation)?;
            let steps = problem.weather.total_hours / problem.weather.horizons[profile].step_hours;
            checked.prices = optimum.prices[profile].iter().map(|price| price * steps).collect();
            dispatch.extend(options.dispatch.then_some(checked));
            operations.push(operation);
        }

        let costs = cost_lines(problem, &optimum.point, &operations);
        let total_lcoe: f64 = costs.iter().map(|line| line.lcoe).sum();
        Ok(Sizing {
            system,
            total_lcoe,
            lower_bound: optimum.lower_bound.min(total_lcoe).max(0.0),
            is_optimal: optimum.is_optimal
                && total_lcoe - optimum.lower_bound
                    <= 2e-6 * total_lcoe.max(1e-2 * problem.typical_cost()),
            engine,
            costs,
            bottlenecks: bottlenecks(problem, &optimum),
            dispatch,
        })
    }

    pub(crate) fn optimise(
        &mut self,
        problem: &Problem,
        goal: Goal,
        options: &Options,
    ) -> Result<Optimum, Error> {
        problem.layout.check_limits()?;
        match problem.engine(options)? {
            Engine::Sweep => Search::resume(&mut self.search, problem, options).optimise(
                &problem.layout,
                goal,
                options,
            ),
            engine => lp::optimise(problem, goal, engine, options),
        }
    }
}

fn cost_lines(problem: &Problem, point: &[f64], operations: &[Operation]) -> Vec<CostLine> {
    let Problem { scenario, weather, layout, .. } = problem;
    let energy = |series: &dyn Fn(&Operation) -> &[f64], sign: f64| {
        let of = |(operation, horizon): (&Operation, &crate::model::Horizon)| {
            series(operation).iter().map(|flow| (sign * flow).max(0.0)).sum::<f64>()
                * horizon.step_hours
        };
        operations.iter().zip(&weather.horizons).map(of).sum::<f64>() / weather.total_hours
    };
    let line = |item: Item| {
        let part = layout.parts.iter().find(|part| part.item == item);
        let quantity = match (part, item) {
            (Some(part), _) => part.size(point) * part.quantity_per_size,
            (None, Item::Charged(_) | Item::Discharged(_)) if scenario.price(item) == 0.0 => {
                return None;
            }
            (None, Item::Charged(i)) => energy(&|operation| &operation.flows[i], 1.0),
            (None, Item::Discharged(i)) => energy(&|operation| &operation.flows[i], -1.0),
            (None, Item::BackupOutput(i)) => energy(&|operation| &operation.backups[i], 1.0),
            (None, _) => energy(&|operation| &operation.unserved, 1.0),
        };
        Some(CostLine {
            key: scenario.cost_key(item),
            quantity,
            lcoe: quantity * scenario.price(item),
        })
    };
    scenario.items().into_iter().filter_map(line).collect()
}

fn bottlenecks(problem: &Problem, optimum: &Optimum) -> Vec<Bottleneck> {
    let priced: f64 = (optimum.prices.iter().zip(&problem.weather.horizons))
        .flat_map(|(prices, horizon)| prices.iter().enumerate().map(|(t, p)| p * horizon.demand(t)))
        .sum();
    let total = priced.max(optimum.binding.iter().map(|binding| binding.value).sum());
    let describe = |binding: &Binding| {
        let (demand_mwh, terms) =
            binding.balance.as_ref().map(|balance| terms(problem, &optimum.point, balance)).unzip();
        let (period, cost_share) = (binding.period, binding.value / total);
        Bottleneck { period, cost_share, demand_mwh, terms: terms.unwrap_or_default() }
    };
    let mut bottlenecks: Vec<_> =
        optimum.binding.iter().map(describe).filter(|found| found.cost_share > 1e-9).collect();
    bottlenecks.sort_by(|a, b| b.cost_share.total_cmp(&a.cost_share));
    bottlenecks
}

/// Scales a balance as S66 does, so that the last store in it counts once. With no store in it,
/// the dearest step counts once.
fn terms(problem: &Problem, point: &[f64], balance: &Balance) -> (f64, Vec<Term>) {
    let stores = balance.supply.stores.iter().take(problem.scenario.stores.len());
    let last_store =
        stores.map(|store| store.energy).rfind(|&weight| weight > 1e-9 * balance.peak_price);
    let to_mwh = problem.mean_demand_mw() / last_store.unwrap_or(balance.peak_price);
    let terms = problem.layout.parts.iter().filter_map(|part| {
        let per_size = balance.supply.weigh(&part.provides) * to_mwh;
        (per_size > 0.0).then(|| Term {
            key: problem.scenario.size_key(part.item),
            coefficient: per_size / part.physical_per_size,
            contribution_mwh: per_size * part.size(point),
        })
    });
    (balance.demand * to_mwh, terms.collect())
}

impl Problem {
    /// The order of magnitude of total LCOE, for scaling an objective.
    pub(crate) fn typical_cost(&self) -> f64 {
        let scenario = &self.scenario;
        let sources = self.layout.parts.iter().filter(|part| matches!(part.item, Item::Source(_)));
        let generation = sources.map(|part| scenario.price(part.item) * part.quantity_per_size);
        let generation = generation.sum::<f64>() / scenario.sources.len() as f64;
        let storage = scenario.stores.iter().map(|store| {
            let ratings = [store.power_cost, store.charge_power_cost, store.discharge_power_cost];
            (12.0 * store.energy_cost + ratings.iter().flatten().sum::<f64>()) / HOURS_PER_YEAR
        });
        let typical = generation + storage.reduce(f64::min).unwrap_or(0.0);
        if typical > 0.0 { typical } else { 1.0 }
    }
}
