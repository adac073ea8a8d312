//! Simplex pivots on a handful of variables, to move from one of the master's points to the next.
//!
//! A round changes the point by a pivot or two, a few microseconds' work, while a call to HiGHS
//! takes a hundred times that. Nothing rests on these points: a sweep judges each of them, and
//! HiGHS proves the bound.

/// Rows are scaled so that this is a relative error.
const TOLERANCE: f64 = 1e-11;
const MOST_PIVOTS: usize = 400;

/// Minimises over constraints `weights · x ≥ floor`, each given as its weights and then its floor.
pub(super) struct Vertex {
    /// The constraints that hold with equality, one for each variable.
    pub(super) basis: Vec<usize>,
}

impl Vertex {
    /// The corner of the first `size` constraints, which must be the variables' lower bounds.
    pub(super) fn lowest(size: usize) -> Self {
        Self { basis: (0..size).collect() }
    }

    /// Moves to the optimum. The vertex must be feasible, or else optimal for fewer constraints.
    /// None if rounding gets in the way.
    pub(super) fn optimise(&mut self, constraints: &[f64], costs: &[f64]) -> Option<Vec<f64>> {
        let size = costs.len();
        let rows = || constraints.chunks_exact(size + 1);
        let row = |index: usize| &constraints[index * (size + 1)..][..=size];
        let slack = |row: &[f64], point: &[f64]| dot(&row[..size], point) - row[size];
        let cost_scale = costs.iter().fold(0.0, |most: f64, cost| most.max(cost.abs()));
        for _ in 0..MOST_PIVOTS {
            let factors = Factors::new(
                self.basis.iter().flat_map(|&index| &row(index)[..size]).copied().collect(),
                size,
            )?;
            let point = factors.solve(self.basis.iter().map(|&index| row(index)[size]).collect());
            let duals = factors.solve_transposed(costs.to_vec());
            let shortfalls = rows().map(|row| slack(row, &point) / row[size].abs().max(1.0));
            let (entering, shortfall) = least(shortfalls.enumerate())?;

            if shortfall < -TOLERANCE {
                // Dual step: take in the most broken constraint, and keep the duals non-negative.
                let shares = factors.solve_transposed(row(entering)[..size].to_vec());
                let usable = (0..size).filter(|&i| shares[i] > TOLERANCE);
                let (leaving, _) = least(
                    usable.map(|i| (i, (duals[i].max(0.0) + 1e-15 * cost_scale) / shares[i])),
                )?;
                self.basis[leaving] = entering;
                continue;
            }
            let (leaving, dual) = least(duals.into_iter().enumerate())?;
            if dual >= -1e-2 * TOLERANCE * cost_scale {
                return Some(point);
            }
            // Primal step: let go of a constraint that holds the cost up, as far as the next one.
            let direction = factors.solve((0..size).map(|i| f64::from(i == leaving)).collect());
            let distances = rows()
                .enumerate()
                .filter(|(index, _)| !self.basis.contains(index))
                .filter_map(|(index, row)| {
                    let approach = -dot(&row[..size], &direction);
                    (approach > 1e-9).then(|| {
                        (index, (slack(row, &point).max(0.0) + 1e-3 * TOLERANCE) / approach)
                    })
                });
            self.basis[leaving] = least(distances)?.0;
        }
        None
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// None if there is no value, or the least is not a number.
fn least(values: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    values
        .reduce(|best, next| if next.1 < best.1 { next } else { best })
        .filter(|best| !best.1.is_nan())
}

/// `P A = L U`, by Gaussian elimination with partial pivoting.
struct Factors {
    size: usize,
    /// Row by row: L below the diagonal, and U from it on.
    entries: Vec<f64>,
    swaps: Vec<usize>,
}

impl Factors {
    fn new(mut entries: Vec<f64>, size: usize) -> Option<Self> {
        let mut swaps = Vec::with_capacity(size);
        for k in 0..size {
            let (pivot, _) = least((k..size).map(|i| (i, -entries[i * size + k].abs())))
                .filter(|found| found.1 < 0.0)?;
            (0..size).for_each(|j| entries.swap(k * size + j, pivot * size + j));
            swaps.push(pivot);
            let (above, below) = entries.split_at_mut((k + 1) * size);
            let upper = &above[k * size..];
            for row in below.chunks_exact_mut(size) {
                let factor = row[k] / upper[k];
                row[k] = factor;
                row[k + 1..]
                    .iter_mut()
                    .zip(&upper[k + 1..])
                    .for_each(|(entry, upper)| *entry -= factor * upper);
            }
        }
        Some(Self { size, entries, swaps })
    }

    fn row(&self, index: usize) -> &[f64] {
        &self.entries[index * self.size..][..self.size]
    }

    /// `x` with `A x = b`.
    fn solve(&self, mut b: Vec<f64>) -> Vec<f64> {
        self.swaps.iter().enumerate().for_each(|(k, &pivot)| b.swap(k, pivot));
        for i in 0..self.size {
            b[i] -= dot(&self.row(i)[..i], &b);
        }
        for i in (0..self.size).rev() {
            b[i] = (b[i] - dot(&self.row(i)[i + 1..], &b[i + 1..])) / self.row(i)[i];
        }
        b
    }

    /// `y` with `Aᵀ y = c`.
    fn solve_transposed(&self, mut c: Vec<f64>) -> Vec<f64> {
        for i in 0..self.size {
            c[i] /= self.row(i)[i];
            (i + 1..self.size).for_each(|j| c[j] -= self.row(i)[j] * c[i]);
        }
        for i in (0..self.size).rev() {
            (0..i).for_each(|j| c[j] -= self.row(i)[j] * c[i]);
        }
        self.swaps.iter().enumerate().rev().for_each(|(k, &pivot)| c.swap(k, pivot));
        c
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_follows_new_rows_and_new_costs() {
        let mut constraints = vec![1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 4.0, 4.0, 4.0, 1.0, 4.0];
        let mut vertex = Vertex::lowest(2);
        assert_eq!(vertex.optimise(&constraints, &[1.0, 1.0]), Some(vec![0.8, 0.8]));
        assert_eq!(vertex.optimise(&constraints, &[1.0, 5.0]), Some(vec![4.0, 0.0]));
        constraints.extend([-1.0, 0.0, -2.0]);
        assert_eq!(vertex.optimise(&constraints, &[1.0, 5.0]), Some(vec![2.0, 0.5]));
        constraints.extend([0.0, -1.0, -0.25]);
        assert_eq!(vertex.optimise(&constraints, &[1.0, 5.0]), None);
    }
}
