//! A small dense system, of which the first unknowns are eliminated.
//!
//! Its diagonal may be next to zero where a store is idle or far from its limits, so rows are swapped
//! for the largest pivot.

#[derive(Debug, Clone)]
pub(super) struct Dense {
    size: usize,
    /// Row by row. After elimination, `L` and `U`, and then what is left for the other unknowns.
    entries: Vec<f64>,
    /// For each eliminated unknown, the row that was swapped with its own.
    swaps: Vec<usize>,
}

impl Dense {
    pub(super) fn zero(size: usize) -> Self {
        Self { size, entries: vec![0.0; size * size], swaps: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.entries.fill(0.0);
        self.swaps.clear();
    }

    pub(super) fn get(&self, i: usize, j: usize) -> f64 {
        self.entries[i * self.size + j]
    }

    pub(super) fn add(&mut self, i: usize, j: usize, value: f64) {
        self.entries[i * self.size + j] += value;
    }

    /// Adds to the entries `(i, j)` and `(j, i)`.
    pub(super) fn add_pair(&mut self, i: usize, j: usize, value: f64) {
        self.add(i, j, value);
        self.add(j, i, value);
    }

    fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.size..][..self.size]
    }

    /// Eliminates the first `count` unknowns by the first `count` rows.
    pub(super) fn eliminate(&mut self, count: usize) {
        let size = self.size;
        for k in 0..count {
            let larger = |a: usize, b: usize| {
                if self.get(b, k).abs() > self.get(a, k).abs() { b } else { a }
            };
            let pivot = (k + 1..count).fold(k, larger);
            self.swaps.push(pivot);
            if pivot != k {
                let (upper, lower) = self.entries.split_at_mut(pivot * size);
                upper[k * size..][..size].swap_with_slice(&mut lower[..size]);
            }
            let (row, below) = self.entries[k * size..].split_at_mut(size);
            // Joints are tied only to their neighbours, so most rows need nothing.
            for other in below.chunks_exact_mut(size).filter(|other| other[k] != 0.0) {
                let multiple = other[k] / row[k];
                other[k] = multiple;
                other[k + 1..].iter_mut().zip(&row[k + 1..]).for_each(|(a, b)| *a -= multiple * b);
            }
        }
    }

    /// `L y = b`, in place. What follows the eliminated unknowns is then the rest's right side.
    pub(super) fn forward(&self, side: &mut [f64]) {
        self.swaps.iter().enumerate().for_each(|(k, &pivot)| side.swap(k, pivot));
        for i in 0..self.size {
            side[i] -= dot(&self.row(i)[..i.min(self.swaps.len())], side);
        }
    }

    /// `U x = y`, in place, given the rest's `x` after the eliminated unknowns' `y`.
    pub(super) fn backward(&self, side: &mut [f64]) {
        for i in (0..self.swaps.len()).rev() {
            side[i] = (side[i] - dot(&self.row(i)[i + 1..], &side[i + 1..])) / self.get(i, i);
        }
    }
}

/// Over the length of the shorter.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
