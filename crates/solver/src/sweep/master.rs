//! The small LP in the capacities alone (S13, S14), kept warm in HiGHS between rounds.

use highs::{Col, HighsModelStatus, Model, RowProblem};

use super::cut::Cut;
use crate::Error;
use crate::highs::{failure, model, set};
use crate::model::{Goal, Layout};

/// The least that HiGHS accepts.
const TOLERANCE: f64 = 1e-10;
/// HiGHS drops smaller entries.
const NEGLIGIBLE: f64 = 1e-12;

/// A cut in the layout's variables, scaled so that `floor` is 1 unless it is tiny.
#[derive(Debug, Clone)]
pub(super) struct Row {
    pub(super) weights: Vec<f64>,
    pub(super) floor: f64,
    /// The row is this many times its cut.
    pub(super) scale: f64,
}

impl Row {
    /// None if the cut says nothing or has overflowed.
    pub(super) fn new(cut: &Cut, layout: &Layout) -> Option<Self> {
        let mut weights: Vec<f64> =
            layout.variables.iter().map(|variable| cut.supply.weigh(&variable.provides)).collect();
        let scale = 1.0 / weights.iter().fold(cut.demand, |most, weight| most.max(1e-7 * weight));
        for weight in &mut weights {
            *weight = if *weight * scale <= NEGLIGIBLE { 0.0 } else { *weight * scale };
        }
        let floor = cut.demand * scale;
        (floor > 0.0 && weights.iter().all(|w| w.is_finite())).then_some(Self {
            weights,
            floor,
            scale,
        })
    }

    /// Negative where the point breaks the row.
    pub(super) fn slack(&self, point: &[f64]) -> f64 {
        weighted_sum(&self.weights, point) - self.floor
    }

    /// Whether HiGHS would move off this point if it were given the row.
    pub(super) fn cuts_off(&self, point: &[f64]) -> bool {
        self.slack(point) < -2.0 * TOLERANCE
    }

    /// If no system within the limits meets the row: the limits that stand in its way. As no
    /// weight is negative, rows can only conflict with upper limits, and only one at a time.
    pub(super) fn blocking_limits(&self, layout: &Layout) -> Option<Vec<String>> {
        let used = || self.weights.iter().zip(&layout.variables).filter(|(w, _)| **w > 0.0);
        let most: f64 = used().map(|(weight, variable)| weight * variable.upper.value).sum();
        (most < self.floor * (1.0 - TOLERANCE))
            .then(|| used().map(|(_, variable)| variable.upper.key.clone()).collect())
    }
}

pub(super) fn weighted_sum(weights: &[f64], point: &[f64]) -> f64 {
    weights.iter().zip(point).map(|(weight, value)| weight * value).sum()
}

pub(super) struct Master {
    /// Absent only after HiGHS has failed, which consumes it.
    model: Option<Model>,
    columns: Vec<Col>,
    /// For each row of the model, which cut of the pool it is. The budget row is none.
    members: Vec<Option<usize>>,
    /// The model's objective is this many times the true one.
    objective_scale: f64,
}

pub(super) struct Solution {
    pub(super) point: Vec<f64>,
    /// The cuts that bind, each with its row's dual value.
    pub(super) duals: Vec<(usize, f64)>,
}

impl Master {
    pub(super) fn new(layout: &Layout, goal: Goal) -> Result<Self, Error> {
        let mut problem = RowProblem::default();
        let columns: Vec<Col> = (layout.variables.iter())
            .map(|v| problem.add_column(0.0, v.lower.value.min(v.upper.value)..=v.upper.value))
            .collect();
        let mut model = model(problem, TOLERANCE)?;
        set(&mut model, "presolve", "off")?;
        set(&mut model, "solver", "simplex")?;
        let mut members = Vec::new();
        if let Goal::Extreme { budget, .. } = goal {
            let scale = if budget > 0.0 { 1.0 / budget } else { 1.0 };
            let costs = layout.variables.iter().map(|variable| variable.cost * scale);
            model
                .try_add_row(..=budget * scale, columns.iter().copied().zip(costs))
                .map_err(failure)?;
            members.push(None);
        }
        Ok(Self { model: Some(model), columns, members, objective_scale: 1.0 })
    }

    pub(super) fn holds(&self, cut: usize) -> bool {
        self.members.contains(&Some(cut))
    }

    fn model(&mut self) -> Result<&mut Model, Error> {
        self.model.as_mut().ok_or_else(|| failure("no model"))
    }

    /// `typical` is the size of the objective's value, against which tolerances are to be seen.
    pub(super) fn set_objective(&mut self, weights: &[f64], typical: f64) -> Result<(), Error> {
        let largest = weights.iter().fold(0.0, |most: f64, weight| most.max(weight.abs()));
        let reference = typical.max(1e-6 * largest);
        self.objective_scale = if reference > 1e-300 { 100.0 / reference } else { 1.0 };
        for (column, weight) in self.columns.clone().into_iter().zip(weights) {
            let cost = weight * self.objective_scale;
            if !cost.is_finite() {
                return Err(failure("a cost overflows"));
            }
            self.model()?.change_column_cost(column, cost);
        }
        Ok(())
    }

    pub(super) fn add(&mut self, cut: usize, row: &Row) -> Result<(), Error> {
        let model = self.model.as_mut().ok_or_else(|| failure("no model"))?;
        let entries = self.columns.iter().copied().zip(row.weights.iter().copied());
        model
            .try_add_row(row.floor.., entries.filter(|(_, weight)| *weight > 0.0))
            .map_err(failure)?;
        self.members.push(Some(cut));
        Ok(())
    }

    pub(super) fn solve(&mut self) -> Result<Solution, Error> {
        let model = self.model.take().ok_or_else(|| failure("no model"))?;
        let solved = model.try_solve().map_err(failure)?;
        if solved.status() != HighsModelStatus::Optimal {
            return Err(failure(solved.status()));
        }
        let solution = solved.get_solution();
        self.model = Some(solved.into());
        let duals = (self.members.iter().zip(solution.dual_rows()))
            .filter(|(_, dual)| **dual > 0.0)
            .filter_map(|(cut, dual)| Some(((*cut)?, dual / self.objective_scale)))
            .collect();
        Ok(Solution { point: solution.columns().to_vec(), duals })
    }
}
