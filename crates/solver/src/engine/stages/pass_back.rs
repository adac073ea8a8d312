//! The passes back in time, which eliminate each step's flows from the matrix or from a right side.

use fearless_simd::{Simd, dispatch};

use super::arrays::Arrays;
use super::elimination::Elimination;
use super::lanes::Lanes;
use super::prefetch::{Way, fetch_row};
use super::segments::{Segments, poll, unknowns};
use super::stage::Stage;
use super::step::{Aim, Gap, LEAST_DUAL_PART, Step};
use super::vector::{Vector, copy};
use crate::error::Error;
use crate::options::Options;

/// The step to take before factorising, and what the rest of the program has after it.
#[derive(Clone, Copy)]
pub(super) struct Advance<'a> {
    pub(super) step: Step,
    /// The last direction in the kept unknowns.
    pub(super) kept: &'a [Lanes],
    /// What each segment's last states are charged.
    pub(super) multipliers: &'a [Lanes],
    pub(super) total_duals: &'a [f64],
    /// Before the step.
    pub(super) infeasibility: f64,
}

/// What a pass back in time leaves, by kept unknown.
pub(super) struct Remainder {
    pub(super) matrix: Vec<Lanes>,
    pub(super) side: Vec<Lanes>,
}

impl Segments {
    pub(super) fn factorise(
        &mut self,
        advance: Advance,
        options: &Options,
    ) -> Result<(Remainder, Gap), Error> {
        dispatch!(self.level, simd => self.factorise_in_lanes(simd, advance, options))
    }

    #[inline(always)]
    fn factorise_in_lanes<S: Simd>(
        &mut self,
        simd: S,
        advance: Advance,
        options: &Options,
    ) -> Result<(Remainder, Gap), Error> {
        let Advance { step, kept, multipliers, total_duals, infeasibility } = advance;
        let Stage { front, row_count: rows, ref values, .. } = self.stage;
        let loose_count = self.stage.flow_count() - front.flow_count;
        let mut x = unknowns(&self.stage, kept);
        let mut matrix = operands(&self.stage, |each| each.matrix.operand_count());
        let mut side = operands(&self.stage, |each| each.side.operand_count());
        let (kept_entries, kept_unknowns) = (front.entries(), front.kept().len());
        let [mut products, mut shifted] = [Vector::splat(simd, 0.0); 2];
        let remaining = infeasibility * (1.0 - step.primal);
        let Arrays { series, mut slacks, mut duals, notes, mut factors, mut predictor, corrector } =
            self.memory.arrays();

        // After a segment's last step there is only `(ν + Δν) · states`.
        for (i, &multiplier) in multipliers.iter().enumerate() {
            matrix[front.entry(i, front.state_count + i)] = Lanes::ONE;
            side[i] = multiplier.map(|value| -value);
        }

        for block in (0..self.timeline.block_count).rev() {
            poll(block, options)?;
            let (series, busy) = (&series[block], self.timeline.busy(simd, block));

            // Take the step, and weigh the rows.
            let (of_loose, of_front) = corrector[block].split_at(loose_count);
            copy(simd, of_front, &mut x);
            copy(simd, of_loose, &mut x[front.len()..]);
            values.prepare(simd, &mut x, series);
            let (slacks, duals, notes) = (&mut slacks[block], &mut duals[block], &notes[block]);
            let (weights, pulls) =
                (&mut matrix[kept_entries..][..=rows], &mut side[kept_unknowns..]);
            let primal_step = busy * step.primal;
            for (row, (&shift, sum)) in self.shifts.iter().zip(&values.sums).enumerate().rev() {
                fetch_row([slacks, duals, notes], row, Way::Down);
                let ds = sum.of(simd, &x) - infeasibility * shift;
                let s = primal_step * ds + &slacks[row];
                let z = Vector::load(simd, &duals[row]);
                let z = (Vector::load(simd, &notes[row]) * step.dual + z).max(z * LEAST_DUAL_PART);
                let over_s = busy / s;
                let z = z.max(over_s * step.least_product);
                s.store(&mut slacks[row]);
                z.store(&mut duals[row]);
                let weight = z * over_s;
                weight.store(&mut weights[row]);
                (weight * (remaining * shift)).store(&mut pulls[row]);
                products += s * z;
                shifted += z * shift;
            }
            busy.store(&mut weights[rows]);
            let duals = self.stage.totals.iter().map(|&total| total_duals[total]).chain([-1.0]);
            for (pull, dual) in pulls[rows..].iter_mut().zip(duals) {
                (busy * dual).store(pull);
            }

            // Eliminate the flows. An idle lane keeps what it had.
            let had = self.timeline.has_idle_lanes(block).then(|| (matrix.clone(), side.clone()));
            for (elimination, factor, flows) in self.stage.parts() {
                let factor = &mut factors[block][factor];
                elimination.factorise(Vector::splat(simd, 1.0) - busy, &mut matrix, series, factor);
                elimination.forward(simd, factor, &mut side, series, &mut predictor[block][flows]);
            }
            if let Some((had_matrix, had_side)) = had {
                self.timeline.restore_idle(&mut matrix, &had_matrix);
                self.timeline.restore_idle(&mut side, &had_side);
            }
        }
        side.truncate(kept_unknowns);
        Ok((
            Remainder { matrix, side },
            Gap { products: products.to_lanes().sum(), shifts: shifted.to_lanes().sum() },
        ))
    }

    /// Returns what the aim adds to the kept right side.
    pub(super) fn aim(&mut self, aim: Aim, options: &Options) -> Result<Vec<Lanes>, Error> {
        dispatch!(self.level, simd => self.aim_in_lanes(simd, aim, options))
    }

    #[inline(always)]
    fn aim_in_lanes<S: Simd>(
        &mut self,
        simd: S,
        aim: Aim,
        options: &Options,
    ) -> Result<Vec<Lanes>, Error> {
        let (kept_unknowns, rows) = (self.stage.front.kept().len(), self.stage.row_count);
        let mut side = operands(&self.stage, |each| each.side.operand_count());
        let Arrays { series, slacks, notes, factors, predictor, mut corrector, .. } =
            self.memory.arrays();

        for block in (0..self.timeline.block_count).rev() {
            poll(block, options)?;
            let centre = self.timeline.busy(simd, block) * aim.centre;
            let (slacks, notes) = (&slacks[block], &notes[block]);
            for (row, pull) in side[kept_unknowns..][..rows].iter_mut().enumerate().rev() {
                fetch_row([slacks, notes], row, Way::Down);
                let correction = Vector::load(simd, &notes[row]) * aim.trust;
                (centre / &slacks[row] - correction).store(pull);
            }

            // An idle lane has nothing but zeros here, and so passes on zeros.
            let y = &mut corrector[block];
            for (elimination, factor, flows) in self.stage.parts() {
                elimination.forward(
                    simd,
                    &factors[block][factor],
                    &mut side,
                    &series[block],
                    &mut y[flows],
                );
            }
            for (y, of_predictor) in y.iter_mut().zip(&predictor[block]) {
                (Vector::load(simd, y) + of_predictor).store(y);
            }
        }
        side.truncate(kept_unknowns);
        Ok(side)
    }
}

/// Zeros, as many as either front needs.
fn operands(stage: &Stage, count: impl Fn(&Elimination) -> usize) -> Vec<Lanes> {
    vec![Lanes::ZERO; stage.parts().map(|(each, ..)| count(each)).max().unwrap_or(0)]
}
