//! Writes a problem as a linear program, and reads a solution back.

use std::ops::Range;

use super::program::{Program, Sum};
use crate::dispatch::Plan;
use crate::model::{Capacity, Goal, Horizon};
use crate::{HOURS_PER_YEAR, Problem, Storage};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Optimise(Goal),
    /// Adds supply from nowhere to every step, and minimises it.
    LeastShortage,
}

pub(super) struct Formulation<'a> {
    problem: &'a Problem,
    pub(super) program: Program,
    /// The rows that hold the user's limits, with their keys.
    pub(super) limits: Vec<(usize, String)>,
    /// Each of the layout's variables: a column above its lower limit, or a constant.
    variables: Vec<Sum>,
    blocks: Vec<Block>,
    /// Total LCOE.
    cost: Sum,
}

/// Where one horizon's series are among the columns and rows.
#[derive(Default)]
struct Block {
    stores: Vec<StoreColumns>,
    backups: Vec<Range<usize>>,
    unserved: Range<usize>,
    shortage: Range<usize>,
    balance_rows: Vec<usize>,
}

struct StoreColumns {
    charge: Range<usize>,
    level: Range<usize>,
    level_unit: f64,
    /// Of the level before, the charge and the level after, in a step's discharge.
    weights: [f64; 3],
}

impl StoreColumns {
    fn discharge(&self, step: usize) -> Sum {
        let before = self.level.start + step.checked_sub(1).unwrap_or(self.level.len() - 1);
        let columns = [before, self.charge.start + step, self.level.start + step];
        Sum { terms: columns.into_iter().zip(self.weights).collect(), constant: 0.0 }
    }
}

impl<'a> Formulation<'a> {
    /// `typical_cost` is a guess at total LCOE, by which costs are scaled.
    pub(super) fn new(problem: &'a Problem, purpose: Purpose, typical_cost: f64) -> Self {
        let mut formulation = Self {
            problem,
            program: Program::default(),
            limits: Vec::new(),
            variables: Vec::new(),
            blocks: Vec::new(),
            cost: Sum::default(),
        };
        formulation.add_variables();
        for horizon in &problem.weather.horizons {
            formulation.add_horizon(horizon, purpose);
        }
        formulation.add_objective(purpose, typical_cost);
        formulation
    }

    fn add_variables(&mut self) {
        for variable in &self.problem.layout.variables {
            let mut value = Sum::constant(variable.lower.value.min(variable.upper.value));
            if !variable.is_fixed() || !variable.upper.key.is_empty() {
                let column = self.program.columns(1);
                let room = variable.upper.value - value.constant;
                if room.is_finite() {
                    self.add_limit(
                        Sum::constant(room).with(column, -1.0),
                        variable.upper.key.clone(),
                    );
                }
                value = value.with(column, 1.0);
            }
            self.cost.add(&value, variable.cost);
            self.variables.push(value);
        }
    }

    fn add_limit(&mut self, room: Sum, key: String) {
        self.limits.push((self.program.require_nonnegative(room), key));
    }

    fn capacity(&self, wanted: Capacity) -> Sum {
        let mut sum = Sum::default();
        for (variable, value) in self.problem.layout.variables.iter().zip(&self.variables) {
            for &(_, weight) in variable.provides.iter().filter(|(what, _)| *what == wanted) {
                sum.add(value, weight);
            }
        }
        sum
    }

    /// A column for every step, each priced per unit of energy and at most a capacity in some unit.
    fn add_series(
        &mut self,
        horizon: &Horizon,
        price: f64,
        limit: Option<(Capacity, f64)>,
    ) -> Range<usize> {
        let first = self.program.columns(horizon.len());
        let limit = limit.map(|(capacity, unit)| self.capacity(capacity).scaled(1.0 / unit));
        let weight = price * horizon.step_hours / self.problem.weather.total_hours;
        for column in first..first + horizon.len() {
            if price > 0.0 {
                self.cost.terms.push((column, weight));
            }
            if let Some(limit) = &limit {
                self.program.require_nonnegative(limit.clone().with(column, -1.0));
            }
        }
        first..first + horizon.len()
    }

    fn cap_energy(&mut self, horizon: &Horizon, series: Range<usize>, share: f64, key: String) {
        let demand: f64 = (0..horizon.len()).map(|step| horizon.demand(step)).sum();
        let terms = series.map(|column| (column, -1.0)).collect();
        self.add_limit(Sum { terms, constant: share * demand }, key);
    }

    /// S52-S59. Discharge is what the levels and the charge leave over, so it needs no column and
    /// the level no equation, which makes each iteration a quarter cheaper.
    fn add_store(&mut self, horizon: &Horizon, i: usize, store: &Storage) -> StoreColumns {
        // With no rating at all, a lossless store could pass any amount in and out at once.
        let charge_limit = (store.rates_charge() || !store.rates_discharge())
            .then_some((Capacity::Charge(i), 1.0));
        let charge = self.add_series(horizon, store.charge_variable_cost, charge_limit);
        // A seasonal store holds hundreds of hours. Measuring each level in what a twentieth of
        // the total cost could buy, in place of hours, halves the iterations of an interior point method.
        let affordable = 0.05 * self.problem.typical_cost() * HOURS_PER_YEAR / store.energy_cost;
        let level_unit = affordable
            .min(0.05 * horizon.step_hours * horizon.len() as f64)
            .max(horizon.step_hours);
        let level = self.add_series(horizon, 0.0, Some((Capacity::Energy(i), level_unit)));
        let (hours, efficiency) = (horizon.step_hours, store.discharge_efficiency);
        let columns = StoreColumns {
            charge,
            level,
            level_unit,
            weights: [
                store.retention(hours) * level_unit / hours,
                store.charge_efficiency,
                -level_unit / hours,
            ]
            .map(|w| w * efficiency),
        };
        let rating = store.rates_discharge().then(|| self.capacity(Capacity::Discharge(i)));
        let price = store.discharge_variable_cost * hours / self.problem.weather.total_hours;
        for step in 0..horizon.len() {
            let discharge = columns.discharge(step);
            if let Some(mut room) = rating.clone() {
                room.add(&discharge, -1.0);
                self.program.require_nonnegative(room);
            }
            if price > 0.0 {
                self.cost.add(&discharge, price);
            }
            self.program.require_nonnegative(discharge);
        }
        columns
    }

    fn add_horizon(&mut self, horizon: &Horizon, purpose: Purpose) {
        let scenario = &self.problem.scenario;
        let mut block = Block::default();
        // The first column of every series in the balance, with its sign.
        let mut flows: Vec<(usize, f64)> = Vec::new();
        let mut from_generation: Vec<usize> = Vec::new();

        for (i, store) in scenario.stores.iter().enumerate() {
            let columns = self.add_store(horizon, i, store);
            flows.push((columns.charge.start, -1.0));
            from_generation
                .extend(store.charges_from_generation_only.then_some(columns.charge.start));
            block.stores.push(columns);
        }
        for (i, backup) in scenario.backups.iter().enumerate() {
            let output =
                self.add_series(horizon, backup.variable_cost, Some((Capacity::Backup(i), 1.0)));
            if let Some(share) = backup.max_energy_share {
                self.cap_energy(
                    horizon,
                    output.clone(),
                    share,
                    format!("{}.max_energy_share", backup.name),
                );
            }
            flows.push((output.start, 1.0));
            block.backups.push(output);
        }
        let reliability = &scenario.reliability;
        if reliability.allows_unserved() {
            block.unserved =
                self.add_series(horizon, reliability.unserved_cost.unwrap_or(0.0), None);
            for (step, column) in block.unserved.clone().enumerate() {
                self.program
                    .require_nonnegative(Sum::constant(horizon.demand(step)).with(column, -1.0));
            }
            if let Some(share) = reliability.max_unserved_share {
                let key = "reliability.max_unserved_share".to_owned();
                self.cap_energy(horizon, block.unserved.clone(), share, key);
            }
            flows.push((block.unserved.start, 1.0));
        }
        if purpose == Purpose::LeastShortage {
            block.shortage = self.add_series(horizon, 0.0, None);
            flows.push((block.shortage.start, 1.0));
        }

        let sources: Vec<Sum> =
            (0..scenario.sources.len()).map(|i| self.capacity(Capacity::Source(i))).collect();
        for step in 0..horizon.len() {
            let mut supply = Sum::default();
            sources
                .iter()
                .zip(horizon.sources(step))
                .for_each(|(size, &output)| supply.add(size, output));
            if !from_generation.is_empty() {
                let mut left = supply.clone();
                left.terms.extend(from_generation.iter().map(|first| (first + step, -1.0)));
                self.program.require_nonnegative(left);
            }
            supply.terms.extend(flows.iter().map(|&(first, sign)| (first + step, sign)));
            block.stores.iter().for_each(|store| supply.add(&store.discharge(step), 1.0));
            supply.constant -= horizon.demand(step);
            block.balance_rows.push(self.program.require_nonnegative(supply));
        }
        self.blocks.push(block);
    }

    /// Objectives are scaled so that a step's price is 1 to 10, which both solvers' tolerances suit.
    fn add_objective(&mut self, purpose: Purpose, typical_cost: f64) {
        let steps = self.blocks.iter().map(|block| block.balance_rows.len()).sum::<usize>() as f64;
        let cost = std::mem::take(&mut self.cost);
        match purpose {
            Purpose::Optimise(Goal::LeastCost) => {
                self.program.minimise(&cost, 10.0 * steps / typical_cost);
            }
            Purpose::Optimise(Goal::Extreme { variable, sign, budget }) => {
                let scale = steps / typical_cost;
                let mut room = Sum::constant(budget * scale);
                room.add(&cost, -scale);
                self.program.require_nonnegative(room);
                let mut objective = Sum::default();
                objective.add(&self.variables[variable], sign);
                self.program.minimise(&objective, steps);
            }
            Purpose::LeastShortage => {
                // A token cost on capacity keeps the unlimited ones finite.
                let mut objective = Sum::default();
                self.variables.iter().for_each(|variable| objective.add(variable, 1e-7));
                let shortage = self.blocks.iter().flat_map(|block| block.shortage.clone());
                objective.terms.extend(shortage.map(|column| (column, 1.0)));
                self.program.minimise(&objective, 1.0);
            }
        }
    }

    pub(super) fn point(&self, values: &[f64]) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.value(values)).collect()
    }

    /// Moves the capacities' columns to a point.
    pub(super) fn set_point(&self, point: &[f64], values: &mut [f64]) {
        for (variable, value) in self.variables.iter().zip(point) {
            variable
                .terms
                .iter()
                .for_each(|&(column, _)| values[column] = value - variable.constant);
        }
    }

    pub(super) fn plans(&self, values: &[f64]) -> Vec<Plan> {
        let series =
            |columns: &Range<usize>| values[columns.clone()].iter().map(|v| v.max(0.0)).collect();
        // Levels may overshoot a little. Squeezing spreads that error, where clipping would put
        // all of it into one step.
        let levels = |(i, store): (usize, &StoreColumns)| {
            let energy = self.capacity(Capacity::Energy(i)).value(values);
            let levels = || store.level.clone().map(|column| values[column] * store.level_unit);
            let (low, high) = (levels().fold(0.0, f64::min), levels().fold(energy, f64::max));
            levels()
                .map(|level| (level - low) * energy / (high - low).max(f64::MIN_POSITIVE))
                .collect()
        };
        let plan = |block: &Block| Plan {
            levels: block.stores.iter().enumerate().map(levels).collect(),
            backups: block.backups.iter().map(series).collect(),
            unserved: series(&block.unserved),
        };
        self.blocks.iter().map(plan).collect()
    }

    pub(super) fn shortages<'v>(&self, values: &'v [f64]) -> Vec<&'v [f64]> {
        self.blocks.iter().map(|block| &values[block.shortage.clone()]).collect()
    }

    /// The rise in total LCOE per unit of demand in each step.
    pub(super) fn prices(&self, duals: &[f64]) -> Vec<Vec<f64>> {
        let price = |&row: &usize| duals[row].max(0.0) / self.program.objective_scale;
        self.blocks.iter().map(|block| block.balance_rows.iter().map(price).collect()).collect()
    }
}
