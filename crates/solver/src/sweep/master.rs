//! The small LP in the capacities alone (S13, S14).
//!
//! HiGHS gives its lower bound and its duals. On the way there, [`Vertex`] finds the points to try,
//! unless rounding defeats it; then HiGHS does that too.

use super::pivot::Vertex;
use super::pool::Cut;
use super::price::{DEMAND, as_values};
use super::prover::{Proof, Prover};
use crate::Error;
use crate::model::{Goal, Layout};

/// The least that HiGHS accepts.
pub(super) const TOLERANCE: f64 = 1e-10;
/// HiGHS drops smaller entries.
const NEGLIGIBLE: f64 = 1e-12;
/// Making a model costs about as much as solving one with this many rows.
const MOST_SPARE_ROWS: usize = 40;

#[inline]
pub(super) fn weighted_sum(weights: &[f64], point: &[f64]) -> f64 {
    // Two running sums, so that each addition need not wait for the one before.
    let ((weights, odd_weight), (point, odd_value)) =
        (weights.as_chunks::<2>(), point.as_chunks::<2>());
    let mut sums = [
        odd_weight.first().zip(odd_value.first()).map_or(0.0, |(weight, value)| weight * value),
        0.0,
    ];
    for (weights, values) in weights.iter().zip(point) {
        sums = [sums[0] + weights[0] * values[0], sums[1] + weights[1] * values[1]];
    }
    sums[0] + sums[1]
}

/// A cut in the layout's variables, scaled so that `floor` is 1 unless it is tiny.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) cut: Cut,
    pub(super) weights: Vec<f64>,
    pub(super) floor: f64,
    /// The row is this many times its cut.
    pub(super) scale: f64,
    /// Whether it has bound at the end of some problem, which makes it worth keeping.
    has_bound: bool,
}

impl Row {
    /// Negative where the point breaks the row.
    pub(super) fn slack(&self, point: &[f64]) -> f64 {
        weighted_sum(&self.weights, point) - self.floor
    }

    /// Whether the master would move off this point if it were given the row.
    pub(super) fn cuts_off(&self, point: &[f64]) -> bool {
        self.slack(point) < -2.0 * TOLERANCE
    }
}

pub(super) struct Master {
    pub(super) layout: Layout,
    /// For each variable, the values that one unit of it gives the terms of a cut.
    units: Vec<Vec<f64>>,
    rows: Vec<Row>,
    /// The lower limits, the upper limits, the budget and the rows, as [`Vertex`] takes them.
    constraints: Vec<f64>,
    /// None after it has failed.
    vertex: Option<Vertex>,
    goal: Goal,
    objective: Vec<f64>,
    /// The size of the objective's value, against which tolerances are to be seen.
    typical: f64,
    prover: Option<Prover>,
}

impl Master {
    pub(super) fn new(layout: &Layout) -> Self {
        let count = layout.variables.len();
        let unit = |index: usize| {
            let mut values = as_values(&layout.capacities(&unit_vector(count, index, 1.0)));
            values[DEMAND] = 0.0;
            values
        };
        let mut master = Self {
            layout: layout.clone(),
            units: (0..count).map(unit).collect(),
            rows: Vec::new(),
            constraints: Vec::new(),
            vertex: None,
            goal: Goal::LeastCost,
            objective: Vec::new(),
            typical: 1.0,
            prover: None,
        };
        master.restart();
        master
    }

    /// Starts on a problem whose layout differs at most in its costs. Of the earlier problems' rows
    /// only those that bound are kept: the pool can make the others again.
    pub(super) fn aim(&mut self, layout: &Layout, goal: Goal, typical: f64) {
        self.layout = layout.clone();
        (self.goal, self.objective, self.typical) = (goal, layout.objective(goal), typical);
        let first = self.first_row();
        let mut places: Vec<usize> = (0..first).collect();
        for row in &self.rows {
            places.push(places.last().map_or(0, |last| last + usize::from(row.has_bound)));
        }
        let basis = self.vertex.take().map(|vertex| vertex.basis);
        let is_kept = |&index: &usize| {
            index < first - 1 || (index >= first && self.rows[index - first].has_bound)
        };
        let basis = basis.filter(|basis| basis.iter().all(is_kept) && goal == Goal::LeastCost);
        self.prover.take_if(|prover| prover.goal != goal || prover.rows.len() > MOST_SPARE_ROWS);
        self.rows.retain(|row| row.has_bound);
        self.restart();
        if let Some(basis) = basis {
            self.vertex =
                Some(Vertex { basis: basis.into_iter().map(|index| places[index]).collect() });
        } else {
            // The lowest corner is optimal for costs, and their optimum is within any budget.
            let costs = layout.objective(Goal::LeastCost);
            self.vertex.take_if(|vertex| vertex.optimise(&self.constraints, &costs).is_none());
        }
    }

    fn first_row(&self) -> usize {
        2 * self.units.len() + 1
    }

    fn restart(&mut self) {
        let (count, variables) = (self.units.len(), &self.layout.variables);
        self.constraints.clear();
        let mut require = |weights: Vec<f64>, floor: f64| {
            self.constraints.extend(weights.into_iter().chain([floor]))
        };
        for (index, variable) in variables.iter().enumerate() {
            require(unit_vector(count, index, 1.0), variable.lower.value.min(variable.upper.value));
        }
        for (index, variable) in variables.iter().enumerate() {
            require(unit_vector(count, index, -1.0), -variable.upper.value.min(f64::MAX));
        }
        let (weights, budget) =
            budget_row(&self.layout, self.goal).unwrap_or((vec![0.0; count], 1.0));
        require(weights.iter().map(|weight| -weight).collect(), -budget);
        self.rows.iter().for_each(|row| require(row.weights.clone(), row.floor));
        self.vertex = Some(Vertex::lowest(count));
    }

    pub(super) fn value(&self, point: &[f64]) -> f64 {
        weighted_sum(&self.objective, point)
    }

    /// Whether the point is within the goal's budget, if it has one.
    pub(super) fn affords(&self, point: &[f64]) -> bool {
        budget_row(&self.layout, self.goal)
            .is_none_or(|(costs, budget)| weighted_sum(&costs, point) <= budget * (1.0 + 1e-8))
    }

    /// What the terms of a cut are multiplied by at a point.
    pub(super) fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.units[0].len()];
        for (unit, size) in self.units.iter().zip(point) {
            values.iter_mut().zip(unit).for_each(|(value, each)| *value += each * size);
        }
        values[DEMAND] = -1.0;
        values
    }

    /// None if the cut says nothing or has overflowed.
    pub(super) fn row(&self, cut: Cut) -> Option<Row> {
        let mut weights: Vec<f64> =
            self.units.iter().map(|unit| weighted_sum(&cut.terms, unit)).collect();
        let scale =
            1.0 / weights.iter().fold(cut.terms[DEMAND], |most, weight| most.max(1e-7 * weight));
        for weight in &mut weights {
            *weight = if *weight * scale <= NEGLIGIBLE { 0.0 } else { *weight * scale };
        }
        let floor = cut.terms[DEMAND] * scale;
        (floor > 0.0 && weights.iter().all(|w| w.is_finite())).then_some(Row {
            cut,
            weights,
            floor,
            scale,
            has_bound: false,
        })
    }

    /// If no system within the limits meets the row: the limits that stand in its way. As no
    /// weight is negative, rows can only conflict with upper limits, and only one at a time.
    pub(super) fn blocking_limits(&self, row: &Row) -> Option<Vec<String>> {
        let used =
            || row.weights.iter().zip(&self.layout.variables).filter(|(weight, _)| **weight > 0.0);
        let most: f64 = used().map(|(weight, variable)| weight * variable.upper.value).sum();
        (most < row.floor * (1.0 - TOLERANCE))
            .then(|| used().map(|(_, variable)| variable.upper.key.clone()).collect())
    }

    pub(super) fn add(&mut self, row: Row) {
        self.constraints.extend(row.weights.iter().chain([&row.floor]));
        self.rows.push(row);
    }

    /// The rows that hold the present point in place, as far as that is known.
    pub(super) fn binding(&self) -> impl Iterator<Item = &Row> {
        self.basic_rows().map(|index| &self.rows[index])
    }

    fn basic_rows(&self) -> impl Iterator<Item = usize> {
        self.vertex
            .iter()
            .flat_map(|vertex| &vertex.basis)
            .filter_map(|index| index.checked_sub(self.first_row()))
    }

    pub(super) fn into_cuts(self) -> impl Iterator<Item = Cut> {
        self.rows.into_iter().filter(|row| row.has_bound).map(|row| row.cut)
    }

    /// The best point that meets all rows.
    pub(super) fn solve(&mut self) -> Result<Vec<f64>, Error> {
        // Of equally good points, the one with the least of what is free.
        let nudge = 1e-13 * self.typical;
        let costs: Vec<f64> =
            self.objective.iter().map(|&cost| if cost == 0.0 { nudge } else { cost }).collect();
        match self.vertex.as_mut().and_then(|vertex| vertex.optimise(&self.constraints, &costs)) {
            Some(point) => Ok(self.layout.clamp(&point)),
            None => {
                self.distrust_pivots();
                self.prove().map(|proof| proof.point)
            }
        }
    }

    /// Leaves the rest of this problem to HiGHS. Returns whether that changes anything.
    pub(super) fn distrust_pivots(&mut self) -> bool {
        self.vertex.take().is_some()
    }

    /// Solves with HiGHS: on the rows that bind if those are known, else on all that matter.
    pub(super) fn prove(&mut self) -> Result<Proof, Error> {
        let mut prover =
            self.prover.take().map_or_else(|| Prover::new(&self.layout, self.goal), Ok)?;
        prover.set_objective(&self.objective, self.typical)?;
        let mut wanted: Vec<usize> = self.basic_rows().collect();
        loop {
            for index in wanted.drain(..) {
                self.rows[index].has_bound |= self.vertex.is_some();
                prover.add(&self.rows[index])?;
            }
            let proof;
            (prover, proof) = prover.solve(&self.layout)?;
            let is_missing = |&index: &usize| {
                self.rows[index].cuts_off(&proof.point) && !prover.holds(&self.rows[index])
            };
            wanted
                .extend((0..self.rows.len()).filter(|_| self.vertex.is_none()).filter(is_missing));
            if wanted.is_empty() {
                self.prover = Some(prover);
                return Ok(proof);
            }
        }
    }
}

fn unit_vector(length: usize, index: usize, value: f64) -> Vec<f64> {
    (0..length).map(|other| if other == index { value } else { 0.0 }).collect()
}

/// The weights and the limit of "total LCOE is within the budget", scaled to a limit of 1.
pub(super) fn budget_row(layout: &Layout, goal: Goal) -> Option<(Vec<f64>, f64)> {
    let Goal::Extreme { budget, .. } = goal else { return None };
    let scale = if budget > 0.0 { 1.0 / budget } else { 1.0 };
    Some((layout.variables.iter().map(|variable| variable.cost * scale).collect(), budget * scale))
}
