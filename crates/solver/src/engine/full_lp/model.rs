//! The model of a power system, written once as a [`Program`] (`docs/method.md` has its rows).

use super::linear::{Coefficient, Linear, Unknown};
use super::program::{Chain, Point, Program, Total};
use super::scaling::{ScaledSize, Scaling};
use crate::engine::outcome::Schedule;
use crate::instance::{Equipment, Goal, Instance, PRICED_OUT, Store, Supply};
use crate::problem::{Capacity, Horizon};

/// An interior point method needs an interior, so a budget has at least this part to spare.
const BUDGET_ROOM: f64 = 1e-9;
/// The cost of a unit of any size while the least shortage is sought, against 1 for a step's
/// shortage. It keeps the sizes that have no limit finite.
const SHORTAGE_TOKEN: f64 = 1e-7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The instance's own goal.
    Goal,
    /// Lets any demand go short, and seeks the least of that. It always has a solution.
    LeastShortage,
}

pub(super) struct Model<'a> {
    pub(super) instance: &'a Instance,
    pub(super) scaling: Scaling,
    pub(super) program: Program,
    /// One for each variable of the instance.
    pub(super) sizes: Vec<ScaledSize>,
    /// Total LCOE in parts of the reference: as the program has it, and with no cap or token.
    pub(super) cost: Total,
    pub(super) true_cost: Total,
    /// The totals that hold a user's cap, with its key.
    pub(super) caps: Vec<(usize, String)>,
    /// One for each horizon.
    pub(super) places: Vec<Places>,
}

/// Where a horizon's quantities are in its chain. What cannot be used at all has no place.
#[derive(Default)]
pub(super) struct Places {
    pub(super) stores: Vec<Option<StorePlace>>,
    backups: Vec<Option<usize>>,
    unserved: Option<usize>,
    /// The total that caps the unserved demand.
    unserved_cap: Option<usize>,
    pub(super) shortage: Option<usize>,
    pub(super) balance_row: usize,
    /// The rows that limit a backup or a store's discharge.
    pub(super) output_ratings: Vec<usize>,
}

pub(super) struct StorePlace {
    pub(super) state: usize,
    /// Of that state, in hours of mean demand.
    pub(super) unit: f64,
}

/// One horizon's stage while it is being written.
struct Stage<'a> {
    index: usize,
    horizon: &'a Horizon,
    demand: Coefficient,
    chain: Chain,
    places: Places,
    /// Supply less use, in a step.
    balance: Linear,
    /// Generation less the charging of the stores that may take nothing else; none without those.
    generation_left: Option<Linear>,
    cost: Linear,
    true_cost: Linear,
}

impl<'a> Model<'a> {
    pub(super) fn new(instance: &'a Instance, scaling: Scaling, purpose: Purpose) -> Self {
        let variables = &instance.sizes.variables;
        let sizes: Vec<ScaledSize> = variables.iter().map(|v| scaling.size(v, instance)).collect();
        let (most, units) = sizes.iter().map(|size| (size.most, size.unit)).unzip();
        let program = Program { most, units, ..Program::default() };
        let mut model = Self {
            instance,
            scaling,
            program,
            sizes,
            cost: Total::default(),
            true_cost: Total::default(),
            caps: Vec::new(),
            places: Vec::new(),
        };
        for (j, (size, variable)) in model.sizes.iter().zip(variables).enumerate() {
            let of_least = variable.cost * size.least / scaling.reference;
            for (total, cost) in
                [(&mut model.cost, size.cost), (&mut model.true_cost, size.true_cost)]
            {
                total.add_size(j, cost);
                total.constant += of_least;
            }
        }
        for (index, horizon) in instance.weather.horizons.iter().enumerate() {
            model.add_horizon(index, horizon, purpose);
        }
        model.set_objective(purpose);
        model
    }

    /// A capacity as an expression in the sizes.
    fn capacity(&self, wanted: Capacity) -> Linear {
        let mut sum = Linear::default();
        for (j, (variable, size)) in
            self.instance.sizes.variables.iter().zip(&self.sizes).enumerate()
        {
            let value = Linear::constant(size.least).plus(size.unit, &Unknown::Size(j).into());
            for &(_, each) in variable.provides.iter().filter(|(what, _)| *what == wanted) {
                sum = sum.plus(each, &value);
            }
        }
        sum
    }

    /// A capacity when one unit of every size is built. It is 0 only if none can be.
    fn plausible(&self, capacity: Capacity) -> f64 {
        let point: Vec<f64> =
            self.sizes.iter().map(|size| size.least + size.unit * size.most.min(1.0)).collect();
        self.instance.sizes.capacities(&point)[capacity]
    }

    /// `generation + firm + Σ (discharge - charge) + Σ backup + unserved - demand ≥ 0`. The slack is
    /// curtailment.
    fn add_horizon(&mut self, index: usize, horizon: &'a Horizon, purpose: Purpose) {
        let Equipment { source_count, size_count: _, stores, backups, shedding, has_firm_power: _ } =
            &self.instance.equipment;
        let demand = Coefficient::series(horizon.demand_series());
        let generation = (0..*source_count).fold(Linear::default(), |sum, i| {
            let output = Coefficient::series(horizon.source_series(i));
            sum.plus(output, &self.capacity(Capacity::Source(i)))
        });
        let is_restricted = stores.iter().any(|store| store.charges_from_generation_only);
        let mut stage = Stage {
            index,
            horizon,
            chain: Chain { step_count: horizon.len(), ..Chain::default() },
            places: Places::default(),
            balance: (self.capacity(Capacity::Firm).plus(1.0, &generation))
                .plus(-1.0, &Linear::constant(demand.clone())),
            generation_left: is_restricted.then_some(generation),
            demand,
            cost: Linear::default(),
            true_cost: Linear::default(),
        };

        for (i, store) in stores.iter().enumerate() {
            let place = self.add_store(&mut stage, i, store);
            stage.places.stores.push(place);
        }
        for (i, backup) in backups.iter().enumerate() {
            let is_usable = self.plausible(Capacity::Backup(i)) > 0.0
                && backup.cap.as_ref().is_none_or(|cap| cap.value > 0.0)
                && !self.is_priced_out(horizon, backup.cost);
            let rating = self.capacity(Capacity::Backup(i));
            let flow = is_usable.then(|| self.add_supply(&mut stage, backup, rating));
            stage.places.output_ratings.extend(flow.map(|flow| stage.chain.flow_ceilings[flow]));
            stage.places.backups.push(flow);
        }
        let all_demand = Linear::constant(stage.demand.clone());
        if let Some(shedding) = shedding.as_ref().filter(|s| !self.is_priced_out(horizon, s.cost)) {
            stage.places.unserved_cap = shedding.cap.as_ref().map(|_| self.program.totals.len());
            stage.places.unserved = Some(self.add_supply(&mut stage, shedding, all_demand.clone()));
        }
        if purpose == Purpose::LeastShortage {
            let shortage = Supply::unserved(0.0, None);
            stage.places.shortage = Some(self.add_supply(&mut stage, &shortage, all_demand));
        }

        let Stage { mut chain, mut places, balance, generation_left, cost, true_cost, .. } = stage;
        let is_charged =
            |row: &Linear| row.terms.iter().any(|(x, _)| matches!(x, Unknown::Flow(_)));
        if let Some(row) = generation_left.filter(is_charged) {
            chain.require(row);
        }
        places.balance_row = chain.require(balance);
        self.cost.add_steps(index, horizon.len(), cost);
        self.true_cost.add_steps(index, horizon.len(), true_cost);
        self.program.chains.push(chain);
        self.places.push(places);
    }

    /// S52-S59: `η_c · charge - discharge / η_d = (next - retention · level) / hours`.
    fn add_store(&self, stage: &mut Stage, i: usize, store: &Store) -> Option<StorePlace> {
        let needed = [Capacity::Energy(i), Capacity::Charge(i), Capacity::Discharge(i)];
        if needed.iter().any(|&capacity| self.plausible(capacity) == 0.0)
            || self.is_priced_out(stage.horizon, store.charge_cost + store.discharge_cost)
        {
            return None;
        }
        let (hours, unit) = (stage.horizon.step_hours, self.plausible(Capacity::Energy(i)));
        let [charging, discharging] = [Capacity::Charge(i), Capacity::Discharge(i)]
            .map(|rating| stage.chain.add_flow(self.capacity(rating)));
        stage.places.output_ratings.push(stage.chain.flow_ceilings[discharging]);
        let (charge, discharge) =
            (Linear::from(Unknown::Flow(charging)), Unknown::Flow(discharging).into());
        let input = charge
            .times(store.charge_efficiency)
            .plus(-1.0 / store.discharge_efficiency, &discharge);
        let ceiling = self.capacity(Capacity::Energy(i)).times(1.0 / unit);
        let state = stage.chain.add_state(ceiling, input, unit / hours, store.retention(hours));
        self.add_running_cost(stage, store.charge_cost, &charge);
        self.add_running_cost(stage, store.discharge_cost, &discharge);
        stage.balance =
            std::mem::take(&mut stage.balance).plus(1.0, &discharge).plus(-1.0, &charge);
        if store.charges_from_generation_only {
            stage.generation_left =
                stage.generation_left.take().map(|left| left.plus(-1.0, &charge));
        }
        Some(StorePlace { state, unit })
    }

    /// A flow into the balance, with `mean(flow) ≤ share · mean(demand)` if it is capped.
    fn add_supply(&mut self, stage: &mut Stage, supply: &Supply, ceiling: Linear) -> usize {
        let flow = stage.chain.add_flow(ceiling);
        let output = Unknown::Flow(flow).into();
        self.add_running_cost(stage, supply.cost, &output);
        stage.balance = std::mem::take(&mut stage.balance).plus(1.0, &output);
        if let Some(cap) = &supply.cap {
            let steps = stage.horizon.len();
            let room = Linear::constant(stage.demand.clone()).times(cap.value).plus(-1.0, &output);
            let mut total = Total::default();
            total.add_steps(stage.index, steps, room.times(1.0 / steps as f64));
            self.caps.push((self.program.totals.len(), cap.key.clone()));
            self.program.totals.push(total);
        }
        flow
    }

    fn add_running_cost(&self, stage: &mut Stage, per_energy: f64, flow: &Linear) {
        let per_step = self.step_cost(stage.horizon, per_energy);
        stage.cost =
            std::mem::take(&mut stage.cost).plus(per_step.min(self.scaling.cost_cap), flow);
        stage.true_cost = std::mem::take(&mut stage.true_cost).plus(per_step, flow);
    }

    /// Of a unit of flow in one step, in parts of the reference.
    fn step_cost(&self, horizon: &Horizon, per_energy: f64) -> f64 {
        per_energy * self.share_of_time(horizon) / self.scaling.reference
    }

    fn is_priced_out(&self, horizon: &Horizon, per_energy: f64) -> bool {
        let per_step = per_energy * self.share_of_time(horizon);
        matches!(self.instance.goal, Goal::Extreme { budget, .. } if per_step > PRICED_OUT * budget)
    }

    /// What part of all hours one step is.
    fn share_of_time(&self, horizon: &Horizon) -> f64 {
        horizon.step_hours / self.instance.weather.total_hours
    }

    fn set_objective(&mut self, purpose: Purpose) {
        let mut objective = Total::default();
        match (purpose, self.instance.goal) {
            (Purpose::Goal, Goal::LeastCost) => objective = self.cost.clone(),
            (Purpose::Goal, Goal::Extreme { variable, end, budget }) => {
                let limit = budget / self.scaling.reference + BUDGET_ROOM;
                self.program.totals.push(self.cost.room_under(limit));
                let ScaledSize { least, unit, .. } = self.sizes[variable];
                objective.add_size(variable, end.weight());
                objective.constant = end.weight() * least / unit;
            }
            (Purpose::LeastShortage, _) => {
                let per_step = 1.0 / self.instance.weather.step_count() as f64;
                (0..self.sizes.len())
                    .for_each(|j| objective.add_size(j, SHORTAGE_TOKEN * per_step));
                for (index, places) in self.places.iter().enumerate() {
                    let shortage = places.shortage.map(Unknown::Flow).map(Linear::from);
                    objective.steps.extend(shortage.map(|flow| (index, flow.times(per_step))));
                }
            }
        }
        self.program.objective = objective;
    }

    /// The instance's objective per unit of the program's.
    pub(super) fn objective_unit(&self) -> f64 {
        match self.instance.goal {
            Goal::LeastCost => self.scaling.reference,
            Goal::Extreme { variable, .. } => self.sizes[variable].unit,
        }
    }

    /// The value of each of the instance's variables. One that sits on a limit is that limit.
    pub(super) fn variables(&self, point: &Point) -> Vec<f64> {
        let scaled = self.sizes.iter().zip(&point.sizes).zip(&self.instance.sizes.variables);
        let values = scaled.map(|((size, &value), variable)| {
            let is_on_limit = value >= size.most && !size.has_working_limit;
            if is_on_limit { variable.upper.value } else { size.least + size.unit * value }
        });
        values.collect()
    }

    pub(super) fn schedules(&self, point: &Point) -> Vec<Schedule> {
        let built = self.instance.sizes.capacities(&self.variables(point));
        let chains = self.program.chains.iter().zip(&self.places).zip(&point.chains);
        let schedules = chains.map(|((chain, places), own)| {
            let idle = || vec![0.0; chain.step_count];
            let flow = |place: &Option<usize>| place.map_or_else(idle, |i| own.flows[i].clone());
            let levels =
                places.stores.iter().zip(&built.stores).map(|(level, store)| match level {
                    Some(StorePlace { state, unit }) => {
                        squeezed(&own.states[*state], *unit, store.energy)
                    }
                    None => idle(),
                });
            Schedule {
                levels: levels.collect(),
                backups: places.backups.iter().map(flow).collect(),
                unserved: flow(&places.unserved),
            }
        });
        schedules.collect()
    }

    /// The rise in total LCOE per unit of demand in each step: the balance's dual value, or what it
    /// costs to shed that unit if that is less. In a step that is wholly shed the two differ.
    pub(super) fn prices(&self, point: &Point) -> Vec<Vec<f64>> {
        let reference = self.scaling.reference;
        let horizons = self.instance.weather.horizons.iter().zip(&self.places).enumerate();
        let prices = horizons.map(|(chain, (horizon, places))| {
            let cap_dual = places.unserved_cap.map_or(0.0, |total| point.total_duals[total]);
            let to_shed =
                self.instance.equipment.shedding.as_ref().map_or(f64::INFINITY, |shedding| {
                    shedding.cost * self.share_of_time(horizon)
                        + cap_dual * reference / horizon.len() as f64
                });
            let duals = self.program.duals_without_dust(chain, places.balance_row, point);
            duals.into_iter().map(|dual| (dual * reference).min(to_shed)).collect()
        });
        prices.collect()
    }
}

/// The levels at the end of each step. They may overshoot a little. Squeezing them into the store
/// spreads that error over all steps, where clipping would put all of it into one.
fn squeezed(states: &[f64], unit: f64, energy: f64) -> Vec<f64> {
    let levels = || states[1..].iter().chain(states.first()).map(|state| state * unit);
    let (low, high) = (levels().fold(0.0, f64::min), levels().fold(energy, f64::max));
    let factor = if high > low { energy / (high - low) } else { 0.0 };
    levels().map(|level| (level - low) * factor).collect()
}
