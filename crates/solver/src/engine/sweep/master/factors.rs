//! `P A = L U` of a small square matrix, by Gaussian elimination with partial pivoting.

use crate::engine::sweep::matrix::Matrix;

pub(super) struct Factors {
    /// L below the diagonal, and U from it on.
    entries: Matrix,
    /// The row that each one was swapped with, in turn.
    swaps: Vec<usize>,
}

impl Factors {
    /// None if the matrix is singular.
    pub(super) fn new(mut entries: Matrix) -> Option<Self> {
        let size = entries.rows().len();
        let mut swaps = Vec::with_capacity(size);
        for k in 0..size {
            let magnitude = |i: usize| entries.row(i)[k].abs();
            let larger =
                |best: usize, i: usize| if magnitude(i) > magnitude(best) { i } else { best };
            let pivot = (k..size).reduce(larger).filter(|&pivot| magnitude(pivot) > 0.0)?;
            entries.swap_rows(k, pivot);
            swaps.push(pivot);
            let (upper, below) = entries.row_and_below(k);
            for row in below {
                let factor = row[k] / upper[k];
                row[k] = factor;
                for (entry, upper) in row[k + 1..].iter_mut().zip(&upper[k + 1..]) {
                    *entry -= factor * upper;
                }
            }
        }
        Some(Self { entries, swaps })
    }

    /// `x` with `A x = b`.
    pub(super) fn solve(&self, mut b: Vec<f64>) -> Vec<f64> {
        self.swaps.iter().enumerate().for_each(|(k, &pivot)| b.swap(k, pivot));
        for (i, row) in self.entries.rows().enumerate() {
            b[i] -= dot(&row[..i], &b);
        }
        for (i, row) in self.entries.rows().enumerate().rev() {
            b[i] = (b[i] - dot(&row[i + 1..], &b[i + 1..])) / row[i];
        }
        b
    }

    /// `y` with `Aᵀ y = c`.
    pub(super) fn solve_transposed(&self, mut c: Vec<f64>) -> Vec<f64> {
        for (i, row) in self.entries.rows().enumerate() {
            c[i] /= row[i];
            (i + 1..row.len()).for_each(|j| c[j] -= row[j] * c[i]);
        }
        for (i, row) in self.entries.rows().enumerate().rev() {
            (0..i).for_each(|j| c[j] -= row[j] * c[i]);
        }
        self.swaps.iter().enumerate().rev().for_each(|(k, &pivot)| c.swap(k, pivot));
        c
    }
}

/// Over the length of the shorter.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
