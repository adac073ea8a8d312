//! Why a reach is no greater than it is: the normals that it came through, back in time.

use std::ops::Range;

use super::geometry::{Geometry, RULES};
use super::lanes::Bound;

/// Stands in for a normal on the one-step path that says "power falls short here".
pub(super) const POWER: usize = 6;

/// A bound on `λ · s` that is linear in the capacities and holds for every feasible design.
#[derive(Debug, Clone, Default)]
pub(super) struct Path {
    /// Latest first.
    pub(super) legs: Vec<Leg>,
    /// The weight on each store's energy: the sum of all drops in its part of λ.
    pub(super) energy: [f64; 2],
}

/// Steps over which λ is `weight` times one normal.
#[derive(Debug, Clone)]
pub(super) struct Leg {
    pub(super) steps: Range<usize>,
    pub(super) normal: usize,
    pub(super) weight: f64,
}

impl Path {
    /// The bound that holds at any time: both stores are at most full.
    pub(super) fn full_stores(geometry: &Geometry, normal: usize) -> Self {
        Self { legs: Vec::new(), energy: geometry.normals[normal] }
    }

    pub(super) fn short_of_power(step: usize) -> Self {
        let leg = Leg { steps: step..step + 1, normal: POWER, weight: 1.0 };
        Self { legs: vec![leg], energy: [0.0; 2] }
    }

    /// Continues into the past with `weight` times an earlier path.
    pub(super) fn extend(&mut self, earlier: &Self, weight: f64) {
        if weight > 0.0 {
            let scaled = |leg: &Leg| Leg { weight: leg.weight * weight, ..leg.clone() };
            self.legs.extend(earlier.legs.iter().map(scaled));
            self.energy = [0, 1].map(|i| self.energy[i] + weight * earlier.energy[i]);
        }
    }
}

/// For each normal, the bits of the rules that bound it.
const BOUNDING: [i64; 6] = {
    let (mut masks, mut index) = ([0; 6], 0);
    while index < RULES.len() {
        masks[RULES[index].to()] |= 1 << (RULES.len() - 1 - index);
        index += 1;
    }
    masks
};

/// One lane of a lap's record.
#[derive(Clone, Copy)]
pub(super) struct Tape<'a> {
    pub(super) geometry: &'a Geometry,
    pub(super) bound: &'a [Bound],
    pub(super) lane: usize,
}

/// A path being followed back: so far `h(end) = path + weight · h[normal](here)`.
#[derive(Debug, Clone)]
pub(super) struct Walk {
    pub(super) path: Path,
    pub(super) normal: usize,
    /// Zero once the walk has reached a full store.
    pub(super) weight: f64,
}

impl Walk {
    pub(super) fn from(normal: usize) -> Self {
        Self { path: Path::default(), normal, weight: 1.0 }
    }

    /// Follows the rules that bound, from the end of `steps` to their start.
    pub(super) fn go_back(&mut self, tape: Tape, steps: Range<usize>) {
        let (mut leg_end, mut unread) = (steps.end, steps.end);
        while self.weight > 0.0 {
            let bounding = BOUNDING[self.normal];
            let turn = (tape.bound[steps.start..unread].iter())
                .rposition(|bound| bound[tape.lane] & bounding != 0)
                .map(|offset| steps.start + offset);
            // A step clips after it adds, so the step of a turn belongs to the earlier leg.
            let leg_start = turn.map_or(steps.start, |step| step + 1);
            if leg_start < leg_end {
                let (normal, weight) = (self.normal, self.weight);
                self.path.legs.push(Leg { steps: leg_start..leg_end, normal, weight });
            }
            let Some(step) = turn else { return };
            self.undo_clips(tape.geometry, tape.bound[step][tape.lane]);
            (leg_end, unread) = (step + 1, step);
        }
    }

    fn undo_clips(&mut self, geometry: &Geometry, mut bound: i64) {
        while bound & BOUNDING[self.normal] != 0 {
            let bit = (bound & BOUNDING[self.normal]).trailing_zeros() as usize;
            bound &= !1 << bit;
            let index = RULES.len() - 1 - bit;
            let clip = geometry.clips[index];
            self.path.energy = [0, 1].map(|i| self.path.energy[i] + self.weight * clip.energy[i]);
            self.weight *= clip.gain;
            self.normal = RULES[index].from().unwrap_or(self.normal);
        }
    }

    /// Walks all six normals through a whole lap. They soon meet, and go on as one from there.
    pub(super) fn whole_lap(tape: Tape) -> [Self; 6] {
        const STRIDE: usize = 24;
        let mut walks = std::array::from_fn(Self::from);
        let mut here = tape.bound.len();
        while here > 0 {
            let mut live = walks.iter().filter(|walk| walk.weight > 0.0).map(|walk| walk.normal);
            let Some(normal) = live.next() else { break };
            if live.all(|other| other == normal) {
                let mut trunk = Self::from(normal);
                trunk.go_back(tape, 0..here);
                for walk in &mut walks {
                    walk.path.extend(&trunk.path, walk.weight);
                    (walk.normal, walk.weight) = (trunk.normal, walk.weight * trunk.weight);
                }
                break;
            }
            let next = here.saturating_sub(STRIDE);
            walks.iter_mut().for_each(|walk| walk.go_back(tape, next..here));
            here = next;
        }
        walks
    }
}
