//! A sparse linear program in a form that belongs to no solver.

/// Minimise `costs · x + constant` over `x ≥ 0`, subject to rows.
#[derive(Debug, Default)]
pub(super) struct Program {
    pub(super) costs: Vec<f64>,
    pub(super) constant: f64,
    /// The objective is this many times the quantity that the caller has in mind.
    pub(super) objective_scale: f64,
    pub(super) rows: Vec<Row>,
    entries: Vec<(usize, f64)>,
}

/// `entries · x + constant` is at least zero.
#[derive(Debug)]
pub(super) struct Row {
    entries: std::ops::Range<usize>,
    pub(super) constant: f64,
}

/// A linear expression in the program's columns.
#[derive(Debug, Clone, Default)]
pub(super) struct Sum {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) constant: f64,
}

impl Sum {
    pub(super) fn constant(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub(super) fn with(mut self, column: usize, weight: f64) -> Self {
        self.terms.push((column, weight));
        self
    }

    pub(super) fn add(&mut self, other: &Self, weight: f64) {
        self.terms.extend(other.terms.iter().map(|&(column, own)| (column, own * weight)));
        self.constant += other.constant * weight;
    }

    pub(super) fn scaled(&self, factor: f64) -> Self {
        let mut scaled = Self::default();
        scaled.add(self, factor);
        scaled
    }

    pub(super) fn value(&self, values: &[f64]) -> f64 {
        self.terms.iter().map(|&(column, weight)| values[column] * weight).sum::<f64>()
            + self.constant
    }
}

impl Program {
    /// Adds `count` columns and returns the first.
    pub(super) fn columns(&mut self, count: usize) -> usize {
        self.costs.resize(self.costs.len() + count, 0.0);
        self.costs.len() - count
    }

    pub(super) fn minimise(&mut self, objective: &Sum, scale: f64) {
        for &(column, weight) in &objective.terms {
            self.costs[column] += weight * scale;
        }
        (self.constant, self.objective_scale) = (objective.constant * scale, scale);
    }

    /// Returns the new row. Repeated columns, which HiGHS refuses, are summed: a fixed mix and a
    /// one-step cycle have them.
    pub(super) fn require_nonnegative(&mut self, mut sum: Sum) -> usize {
        let start = self.entries.len();
        sum.terms.sort_by_key(|&(column, _)| column);
        let merged = (sum.terms.chunk_by(|a, b| a.0 == b.0))
            .map(|same| (same[0].0, same.iter().map(|term| term.1).sum::<f64>()));
        self.entries.extend(merged.filter(|&(_, weight)| weight != 0.0));
        self.rows.push(Row { entries: start..self.entries.len(), constant: sum.constant });
        self.rows.len() - 1
    }

    pub(super) fn entries(&self, row: &Row) -> &[(usize, f64)] {
        &self.entries[row.entries.clone()]
    }

    /// The most by which the values break a row, relative to its constant where that is large.
    pub(super) fn worst_violation(&self, values: &[f64]) -> f64 {
        let violation = |row: &Row| {
            let sum: f64 =
                self.entries(row).iter().map(|&(column, weight)| weight * values[column]).sum();
            -(sum + row.constant) / row.constant.abs().max(1.0)
        };
        self.rows.iter().map(violation).chain(values.iter().map(|value| -value)).fold(0.0, f64::max)
    }

    pub(super) fn is_finite(&self) -> bool {
        let constants = self.rows.iter().map(|row| &row.constant);
        self.entries
            .iter()
            .map(|entry| &entry.1)
            .chain(constants)
            .chain(&self.costs)
            .all(|x| x.is_finite())
    }
}
