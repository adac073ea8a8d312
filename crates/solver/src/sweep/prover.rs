//! The master in HiGHS, kept warm from one problem to the next.

use highs::{Col, HighsModelStatus, Model, RowProblem};

use super::master::{Row, TOLERANCE, budget_row};
use crate::Error;
use crate::highs::{failure, model, set};
use crate::model::{Goal, Layout};

/// What HiGHS finds.
pub(super) struct Proof {
    pub(super) point: Vec<f64>,
    /// The rows that bind, each with its dual value.
    pub(super) duals: Vec<(Row, f64)>,
}

pub(super) struct Prover {
    model: Model,
    pub(super) goal: Goal,
    columns: Vec<Col>,
    pub(super) rows: Vec<Row>,
    /// The model's objective is this many times the true one.
    objective_scale: f64,
}

impl Prover {
    pub(super) fn new(layout: &Layout, goal: Goal) -> Result<Self, Error> {
        let mut problem = RowProblem::default();
        let columns: Vec<Col> = (layout.variables.iter())
            .map(|v| problem.add_column(0.0, v.lower.value.min(v.upper.value)..=v.upper.value))
            .collect();
        let mut model = model(problem, TOLERANCE)?;
        set(&mut model, "presolve", "off")?;
        set(&mut model, "solver", "simplex")?;
        if let Some((weights, budget)) = budget_row(layout, goal) {
            model.try_add_row(..=budget, columns.iter().copied().zip(weights)).map_err(failure)?;
        }
        Ok(Self { model, goal, columns, rows: Vec::new(), objective_scale: 1.0 })
    }

    pub(super) fn set_objective(&mut self, weights: &[f64], typical: f64) -> Result<(), Error> {
        let reference = weights.iter().fold(typical, |most, weight| most.max(1e-6 * weight.abs()));
        self.objective_scale = if reference > 1e-300 { 100.0 / reference } else { 1.0 };
        for (&column, weight) in self.columns.iter().zip(weights) {
            let cost = Some(weight * self.objective_scale).filter(|cost| cost.is_finite());
            self.model.change_column_cost(column, cost.ok_or_else(|| failure("a cost overflows"))?);
        }
        Ok(())
    }

    pub(super) fn holds(&self, row: &Row) -> bool {
        self.rows.iter().any(|held| held.weights == row.weights && held.floor == row.floor)
    }

    pub(super) fn add(&mut self, row: &Row) -> Result<(), Error> {
        if !self.holds(row) {
            let entries = self.columns.iter().copied().zip(row.weights.iter().copied());
            self.model
                .try_add_row(row.floor.., entries.filter(|(_, weight)| *weight > 0.0))
                .map_err(failure)?;
            self.rows.push(row.clone());
        }
        Ok(())
    }

    pub(super) fn solve(self, layout: &Layout) -> Result<(Self, Proof), Error> {
        let solved = self.model.try_solve().map_err(failure)?;
        if solved.status() != HighsModelStatus::Optimal {
            return Err(failure(solved.status()));
        }
        let solution = solved.get_solution();
        // The budget, if there is one, comes before the rows.
        let duals = self
            .rows
            .iter()
            .rev()
            .zip(solution.dual_rows().iter().rev())
            .filter(|(_, dual)| **dual > 0.0);
        let duals = duals.map(|(row, dual)| (row.clone(), dual / self.objective_scale)).collect();
        Ok((
            Self { model: solved.into(), ..self },
            Proof { point: layout.clamp(solution.columns()), duals },
        ))
    }
}
