//! The segments found so far, from which cuts are put together.
//!
//! A seasonal bottleneck has a different best path for every design, so whole cuts approach it
//! slowly. But the paths differ in only a few of their blocks, and independently. Taking the
//! tightest known segment for each block gives cuts that no sweep has found, at a hundredth of the
//! cost of one.

use std::collections::HashMap;
use std::sync::Arc;

use super::geometry::{Design, Geometry};
use super::master::weighted_sum;
use super::path::{Joints, Path, Segment};
use super::price::{DEMAND, ENERGY, Pricer};
use crate::Period;
use crate::model::Horizon;

/// Segments that are kept for one set of joints. The one unused for longest makes way.
const MOST_ALTERNATIVES: usize = 16;

pub(super) struct Pool {
    /// Terms in a balance.
    width: usize,
    /// Whether segments are kept whole, as hourly prices need.
    keeps_origins: bool,
    slots: Vec<Slot>,
    slot_of: HashMap<(usize, usize, usize, usize, u64), usize>,
    pieces: Vec<Piece>,
    /// Counts the designs that cuts were put together for.
    clock: u64,
}

/// Segments that can replace each other.
#[derive(Default)]
struct Slot {
    /// `width` for each alternative.
    terms: Vec<f64>,
    /// Each one's piece, and when it was last the tightest.
    alternatives: Vec<(usize, u64)>,
    /// The tightest alternative, and when that was found.
    tightest: (usize, u64),
}

/// What is needed of a segment only if it ends up in a binding cut.
struct Piece {
    steps: std::ops::Range<usize>,
    peak_price: f64,
    origin: Option<(Design, Arc<Segment>)>,
}

/// A path with only its joints fixed: a bottleneck, whichever way it is operated.
pub(super) struct Outline {
    profile: usize,
    /// Slots with their weights, latest first.
    parts: Vec<(usize, f64)>,
    /// The weight on each store's energy where the path ends.
    full_stores: [f64; 2],
}

/// `terms · values ≥ 0` for every feasible design, with no negative term.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) outline: Arc<Outline>,
    pub(super) terms: Vec<f64>,
    /// One for each part of the outline.
    pieces: Vec<usize>,
}

impl Pool {
    pub(super) fn new(source_count: usize, keeps_origins: bool) -> Self {
        let width = DEMAND + 1 + source_count;
        Self {
            width,
            keeps_origins,
            slots: Vec::new(),
            slot_of: HashMap::new(),
            pieces: Vec::new(),
            clock: 1,
        }
    }

    pub(super) fn keeps_origins(&self) -> bool {
        self.keeps_origins
    }

    /// Takes in the segments of a path that a sweep found at the design with these `values`.
    pub(super) fn absorb(
        &mut self,
        path: &Path,
        profile: usize,
        pricer: &Pricer,
        values: &[f64],
    ) -> Arc<Outline> {
        let mut terms = vec![0.0; self.width];
        let mut parts = Vec::with_capacity(path.segments.len());
        for (segment, weight) in &path.segments {
            let peak_price = pricer.sum(segment, &mut terms);
            let place = self.slot_for(profile, segment);
            parts.push((place, *weight));

            let slot = &mut self.slots[place];
            let slack = weighted_sum(&terms, values);
            let as_tight = slot
                .terms
                .chunks_exact(self.width)
                .position(|known| weighted_sum(known, values) <= slack);
            if let Some(known) = as_tight {
                slot.alternatives[known].1 = self.clock;
                continue;
            }
            let origin = self.keeps_origins.then(|| (pricer.design.clone(), segment.clone()));
            slot.insert(&terms, (self.pieces.len(), self.clock));
            self.pieces.push(Piece {
                steps: segment.first_step..segment.joints.end,
                peak_price,
                origin,
            });
        }
        let full_stores = path.full_stores.map(|weight| weight / pricer.horizon.step_hours);
        Arc::new(Outline { profile, parts, full_stores })
    }

    fn slot_for(&mut self, profile: usize, segment: &Segment) -> usize {
        let Joints { end, later, earlier, gain } = segment.joints;
        // Gains that are equal on paper differ in their last bits. A segment that stops short of
        // its block's start leads to full stores there, so it must not stand in for a longer one.
        let (gain, length) =
            ((gain.to_bits() + 0x200) >> 10, if gain > 0.0 { end - segment.first_step } else { 0 });
        *self.slot_of.entry((profile, end, later * 8 + earlier, length, gain)).or_insert_with(
            || {
                self.slots.push(Slot::default());
                self.slots.len() - 1
            },
        )
    }

    /// The cuts along the outlines that are tightest for the design with these `values`.
    pub(super) fn tightest(&mut self, outlines: &[Arc<Outline>], values: &[f64]) -> Vec<Cut> {
        self.clock += 1;
        let cut = |outline: &Arc<Outline>| {
            let mut terms = vec![0.0; self.width];
            (terms[ENERGY[0]], terms[ENERGY[1]]) = outline.full_stores.into();
            let mut pieces = Vec::with_capacity(outline.parts.len());
            for &(place, weight) in &outline.parts {
                let slot = &mut self.slots[place];
                let chosen = slot.choose(values, self.clock);
                let own = &slot.terms[chosen * self.width..][..self.width];
                terms.iter_mut().zip(own).for_each(|(sum, term)| *sum += weight * term);
                pieces.push(slot.alternatives[chosen].0);
            }
            Cut { outline: outline.clone(), terms, pieces }
        };
        outlines.iter().map(cut).collect()
    }

    fn pieces<'a>(&'a self, cut: &'a Cut) -> impl DoubleEndedIterator<Item = (&'a Piece, f64)> {
        cut.pieces
            .iter()
            .zip(&cut.outline.parts)
            .map(|(&piece, &(_, weight))| (&self.pieces[piece], weight))
    }

    pub(super) fn period(&self, cut: &Cut, horizons: &[Horizon]) -> Period {
        let (profile, horizon) = (cut.outline.profile, horizons[cut.outline.profile].len());
        let step_count = self.pieces(cut).map(|(piece, _)| piece.steps.len()).sum();
        match self.pieces(cut).next_back() {
            Some((earliest, _)) if step_count < horizon => {
                Period { profile, first_step: earliest.steps.start % horizon, step_count }
            }
            _ => Period { profile, first_step: 0, step_count: horizon },
        }
    }

    /// The weight on demand in the step where it is greatest.
    pub(super) fn peak_price(&self, cut: &Cut) -> f64 {
        self.pieces(cut).map(|(piece, weight)| weight * piece.peak_price).fold(0.0, f64::max)
    }

    /// Adds `weight` times the cut's price in each step, if origins are kept.
    pub(super) fn add_prices(
        &self,
        cut: &Cut,
        weight: f64,
        geometry: &Geometry,
        horizon: &Horizon,
        prices: &mut [f64],
    ) {
        for (piece, own) in self.pieces(cut) {
            if let Some((design, segment)) = &piece.origin {
                Pricer::new(geometry, horizon, design).add_prices(segment, weight * own, prices);
            }
        }
    }
}

impl Slot {
    fn insert(&mut self, terms: &[f64], alternative: (usize, u64)) {
        self.tightest = (0, 0);
        let stalest = (0..self.alternatives.len()).min_by_key(|&index| self.alternatives[index].1);
        match stalest.filter(|_| self.alternatives.len() >= MOST_ALTERNATIVES) {
            Some(index) => {
                self.terms[index * terms.len()..][..terms.len()].copy_from_slice(terms);
                self.alternatives[index] = alternative;
            }
            None => {
                self.terms.extend_from_slice(terms);
                self.alternatives.push(alternative);
            }
        }
    }

    fn choose(&mut self, values: &[f64], now: u64) -> usize {
        if self.tightest.1 != now && self.alternatives.len() > 1 {
            let slacks =
                self.terms.chunks_exact(values.len()).map(|terms| weighted_sum(terms, values));
            let (index, _) = slacks
                .enumerate()
                .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best });
            (self.tightest, self.alternatives[index].1) = ((index, now), now);
        }
        self.tightest.0
    }
}
