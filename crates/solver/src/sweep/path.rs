//! Why a reach is no greater than it is: the normals that it came through, back in time.

use std::ops::Range;
use std::sync::Arc;

use super::geometry::{Geometry, RULES};
use super::lanes::Bound;

/// Stands in for a normal on the one-step path that says "power falls short here".
pub(super) const POWER: usize = 6;

/// Laps and paths are cut into blocks of this many steps.
pub(super) const BLOCK: usize = 192;

/// A bound on `λ · s` that is linear in the capacities and holds for every feasible design.
#[derive(Debug, Clone, Default)]
pub(super) struct Path {
    /// Each with its weight, latest first.
    pub(super) segments: Vec<(Arc<Segment>, f64)>,
    /// The λ with which it ends on "the stores are at most full".
    pub(super) full_stores: [f64; 2],
}

/// A path within one block: `h[joints.later](end) ≤ joints.gain · h[joints.earlier](start) + rest`.
#[derive(Debug)]
pub(super) struct Segment {
    pub(super) joints: Joints,
    pub(super) first_step: usize,
    /// Latest first.
    pub(super) legs: Vec<Leg>,
    /// The weight on each store's energy: the sum of all drops in its part of λ.
    pub(super) energy: [f64; 2],
}

/// How a segment meets its neighbours. Segments with equal joints can replace each other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Joints {
    /// The step after its last.
    pub(super) end: usize,
    pub(super) later: usize,
    pub(super) earlier: usize,
    /// Zero if it starts from a full store, and so has no earlier neighbour.
    pub(super) gain: f64,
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
        Self { segments: Vec::new(), full_stores: geometry.normals[normal] }
    }

    pub(super) fn short_of_power(step: usize) -> Self {
        let segment = Segment {
            joints: Joints { end: step + 1, later: POWER, earlier: 0, gain: 0.0 },
            first_step: step,
            legs: vec![Leg { steps: step..step + 1, normal: POWER, weight: 1.0 }],
            energy: [0.0; 2],
        };
        Self { segments: vec![(Arc::new(segment), 1.0)], full_stores: [0.0; 2] }
    }

    /// Continues into the past with `weight` times an earlier path.
    pub(super) fn extend(&mut self, earlier: &Self, weight: f64) {
        if weight > 0.0 {
            self.segments.extend(
                earlier.segments.iter().map(|(segment, own)| (segment.clone(), own * weight)),
            );
            self.full_stores =
                [0, 1].map(|i| self.full_stores[i] + weight * earlier.full_stores[i]);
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
    /// The step at which the lap starts.
    pub(super) origin: usize,
}

impl Tape<'_> {
    /// How many steps of the lap come before this one.
    pub(super) fn position(&self, step: usize) -> usize {
        (step + self.bound.len() - self.origin) % self.bound.len()
    }

    /// The steps from the start of a block, or from `earliest`, up to a position in the lap.
    fn block_before(&self, position: usize, earliest: usize) -> Range<usize> {
        let last = (position - 1 + self.origin) % self.bound.len();
        last + 1 - (last % BLOCK + 1).min(position - earliest)..last + 1
    }

    /// Follows the rules that bound a normal, from the end of `steps` to their start.
    fn trace(&self, later: usize, steps: Range<usize>) -> Segment {
        let joints = Joints { end: steps.end, later, earlier: later, gain: 1.0 };
        let mut segment = Segment {
            joints,
            first_step: steps.end,
            legs: Vec::with_capacity(32),
            energy: [0.0; 2],
        };
        let mut unread = steps.end;
        while segment.joints.gain > 0.0 {
            let Joints { earlier: normal, gain: weight, .. } = segment.joints;
            let turn = (self.bound[steps.start..unread].iter())
                .rposition(|bound| bound[self.lane] & BOUNDING[normal] != 0)
                .map(|offset| steps.start + offset);
            // A step clips after it adds, so the step of a turn belongs to the earlier leg.
            let leg = turn.map_or(steps.start, |step| step + 1)..segment.first_step;
            segment.first_step = leg.start;
            if !leg.is_empty() {
                segment.legs.push(Leg { steps: leg, normal, weight });
            }
            let Some(step) = turn else { break };
            segment.undo_clips(self.geometry, self.bound[step][self.lane]);
            unread = step;
        }
        segment
    }
}

impl Segment {
    fn undo_clips(&mut self, geometry: &Geometry, mut bound: i64) {
        let Joints { earlier, gain, .. } = &mut self.joints;
        while bound & BOUNDING[*earlier] != 0 && *gain > 0.0 {
            let bit = (bound & BOUNDING[*earlier]).trailing_zeros() as usize;
            bound &= !1 << bit;
            let index = RULES.len() - 1 - bit;
            let clip = &geometry.clips[index];
            self.energy[0] += *gain * clip.energy[0];
            self.energy[1] += *gain * clip.energy[1];
            *gain *= clip.gain;
            *earlier = RULES[index].from().unwrap_or(0);
        }
    }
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

    fn pass(&mut self, segment: Arc<Segment>) {
        let Joints { earlier, gain, .. } = segment.joints;
        self.path.segments.push((segment, self.weight));
        (self.normal, self.weight) = (earlier, self.weight * gain);
    }

    /// Walks from the end of a range of positions in the lap to its start.
    pub(super) fn go_back(&mut self, tape: Tape, mut positions: Range<usize>) {
        while !positions.is_empty() && self.weight > 0.0 {
            let steps = tape.block_before(positions.end, positions.start);
            positions.end -= steps.len();
            self.pass(Arc::new(tape.trace(self.normal, steps)));
        }
    }

    /// Walks all six normals through a whole lap. They soon meet, and share their segments.
    pub(super) fn whole_lap(tape: Tape) -> [Self; 6] {
        let mut walks = std::array::from_fn(Self::from);
        let mut position = tape.bound.len();
        while position > 0 && walks.iter().any(|walk| walk.weight > 0.0) {
            let steps = tape.block_before(position, 0);
            position -= steps.len();
            let mut traced: [Option<Arc<Segment>>; 6] = Default::default();
            for walk in walks.iter_mut().filter(|walk| walk.weight > 0.0) {
                let trace = || Arc::new(tape.trace(walk.normal, steps.clone()));
                walk.pass(traced[walk.normal].get_or_insert_with(trace).clone());
            }
        }
        walks
    }
}
