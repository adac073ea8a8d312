//! Cuts a chain's steps into one segment for each lane.
//!
//! A block holds the n-th step of every segment. Where the lanes do not divide the steps, the later
//! segments are one step shorter, and their lanes are idle in the last block.

use fearless_simd::Simd;

use super::lanes::{LANES, Lanes};
use super::vector::Vector;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Timeline {
    pub(super) step_count: usize,
    pub(super) block_count: usize,
    /// All lanes, unless there are fewer steps.
    pub(super) segment_count: usize,
    /// The segments that have a step in the last block.
    long_segments: usize,
}

impl Timeline {
    /// There is at least one step.
    pub(super) fn new(step_count: usize) -> Self {
        let block_count = step_count.div_ceil(LANES);
        let long_segments = step_count - LANES * (block_count - 1);
        Self { step_count, block_count, segment_count: step_count.min(LANES), long_segments }
    }

    /// The lanes that have a step in a block, each with that step.
    pub(super) fn steps(self, block: usize) -> impl Iterator<Item = (usize, usize)> {
        let busy = if self.has_idle_lanes(block) { self.long_segments } else { LANES };
        (0..busy).map(move |lane| {
            let first = lane * (self.block_count - 1) + lane.min(self.long_segments);
            (lane, first + block)
        })
    }

    #[inline(always)]
    pub(super) fn has_idle_lanes(self, block: usize) -> bool {
        block + 1 == self.block_count && self.long_segments < LANES
    }

    /// 1 in the lanes that have a step in a block, and 0 in the others.
    #[inline(always)]
    pub(super) fn busy<S: Simd>(self, simd: S, block: usize) -> Vector<S> {
        if !self.has_idle_lanes(block) {
            return Vector::splat(simd, 1.0);
        }
        let mut mask = Lanes::ONE;
        mask.0[self.long_segments..].fill(0.0);
        Vector::load(simd, &mask)
    }

    /// Undoes what the last block did to its idle lanes.
    #[cold]
    pub(super) fn restore_idle(self, values: &mut [Lanes], had: &[Lanes]) {
        for (value, had) in values.iter_mut().zip(had) {
            value.0[self.long_segments..].copy_from_slice(&had.0[self.long_segments..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_segments_hold_every_step_once_and_in_order() {
        for step_count in 1..100 {
            let timeline = Timeline::new(step_count);
            let mut places: Vec<_> =
                (0..timeline.block_count).flat_map(|b| timeline.steps(b)).collect();
            places.sort_by_key(|&(lane, _)| lane);
            assert!(places.iter().map(|&(_, step)| step).eq(0..step_count), "{step_count}");
        }
    }
}
