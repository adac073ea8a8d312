//! How far an iteration goes: Mehrotra's predictor and corrector, with bolder dual steps.
//!
//! A row has a slack `s`, a dual `z`, and a residual `r = (G v + h) - s`. The start shifts each kind
//! of row by one number, so that `r = -infeasibility · shift` ever after.
//!
//! Among so many rows a few always stand in the way. The duals need not be feasible before the end,
//! so their step goes past those few, which are then held back one by one.

use crate::error::Error;

/// A step goes this part of the way to the nearest boundary.
const TO_BOUNDARY: f64 = 0.9;
/// The duals go this many times as far, but no further than [`TO_BOUNDARY`] on that account.
const DUAL_BOLDNESS: f64 = 2.0;
/// A dual keeps at least this part of its value.
pub(super) const LEAST_DUAL_PART: f64 = 1.0 - TO_BOUNDARY;
/// And a product `s · z` is at least this part of the mean, or its row would block the next steps.
const LEAST_PRODUCT_PART: f64 = 0.1;
/// The corrector aims at no more than this part of the present mean product, unless it is told to.
const MOST_CENTRING: f64 = 0.3;
/// Far from feasible, the predictor's `Σ Δs Δz` can be millions of times the gap. Corrected for in
/// full, it would throw the iterate so far out that its rounding stays in the rows to the end.
const MOST_CORRECTION: f64 = 2.0;

/// A move along the last direction: `s + primal · Δs`, and
/// `max(z + dual · Δz, LEAST_DUAL_PART · z, least_product / s)`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Step {
    pub(super) primal: f64,
    pub(super) dual: f64,
    pub(super) least_product: f64,
}

/// The corrector aims at `s · z = centre - trust · Δs Δz`, with the predictor's `Δs` and `Δz`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Aim {
    pub(super) centre: f64,
    pub(super) trust: f64,
}

/// `products` is `Σ s · z`. `direction` finds the predictor if it is given no aim, and then the corrector.
pub(super) fn next_step(
    products: f64,
    row_count: usize,
    least_centring: f64,
    mut direction: impl FnMut(Option<Aim>) -> Result<Slopes, Error>,
) -> Result<Step, Error> {
    let predictor = direction(None)?;
    let (primal, dual) = predictor.lengths(1.0);
    let change = primal * predictor.primal + dual * predictor.dual + primal * dual * predictor.both;
    let left = (1.0 + change / products).max(0.0);
    let centring = (left * left * left).min(MOST_CENTRING).max(least_centring);

    let mean = products / row_count as f64;
    let trust = (MOST_CORRECTION * products / predictor.both.abs()).min(1.0);
    let aim = Aim { centre: centring * mean, trust };
    let (primal, dual) = direction(Some(aim))?.lengths(TO_BOUNDARY);
    let dual = dual.max(TO_BOUNDARY.min(DUAL_BOLDNESS * dual));
    let next_mean = mean * (1.0 - primal.max(dual) * (1.0 - centring));
    Ok(Step { primal, dual, least_product: LEAST_PRODUCT_PART * next_mean })
}

/// Sums over the rows at an iterate.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Gap {
    /// `Σ s · z`.
    pub(super) products: f64,
    /// `Σ shift · z`. Times the infeasibility, it is what the broken rows are worth.
    pub(super) shifts: f64,
}

/// Sums and extremes over the rows along a direction.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Slopes {
    /// The least of `Δs / s`, and of `Δz / z`, or 0.
    pub(super) steepest_primal: f64,
    pub(super) steepest_dual: f64,
    /// `Σ Δs · z`, `Σ s · Δz` and `Σ Δs · Δz`.
    pub(super) primal: f64,
    pub(super) dual: f64,
    pub(super) both: f64,
}

impl Slopes {
    pub(super) fn of_row(s: f64, z: f64, ds: f64, dz: f64) -> Self {
        Self {
            steepest_primal: ds / s,
            steepest_dual: dz / z,
            primal: ds * z,
            dual: s * dz,
            both: ds * dz,
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.steepest_primal = self.steepest_primal.min(other.steepest_primal);
        self.steepest_dual = self.steepest_dual.min(other.steepest_dual);
        self.primal += other.primal;
        self.dual += other.dual;
        self.both += other.both;
    }

    /// The primal and the dual step that go `part` of the way to the nearest boundary, or at most 1.
    fn lengths(&self, part: f64) -> (f64, f64) {
        let length = |steepest: f64| part / part.max(-steepest);
        (length(self.steepest_primal), length(self.steepest_dual))
    }
}
