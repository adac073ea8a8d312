//! A segment as terms in the capacities: its part of the energy balance of a bottleneck (S66).
//!
//! Any price is valid in any step, so a cut holds for every feasible design even if the sweep that
//! suggested it were wrong. The prices chosen are those that make it tightest for one design.

use std::array::from_fn;

use super::geometry::{Design, Geometry, ROUNDING};
use super::path::{Leg, POWER, Segment};
use crate::model::{Capacities, Horizon};

/// The terms of a balance, or the values that they multiply, are laid out as each store's energy,
/// charge and discharge, then backup, demand and the sources. Flows count per step.
pub(super) const ENERGY: [usize; 2] = [0, 3];
const BACKUP: usize = 6;
pub(super) const DEMAND: usize = 7;

/// What the terms of a balance are multiplied by to give its slack.
pub(super) fn as_values(capacities: &Capacities) -> Vec<f64> {
    let stores = capacities.stores[..2]
        .iter()
        .flat_map(|store| [store.energy, store.charge, store.discharge]);
    stores
        .chain([capacities.backups.iter().sum(), -1.0])
        .chain(capacities.sources.iter().copied())
        .collect()
}

/// The supply side of a balance, written over `shape`.
pub(super) fn as_supply(terms: &[f64], mut shape: Capacities) -> Capacities {
    for (store, at) in shape.stores.iter_mut().zip(ENERGY) {
        (store.energy, store.charge, store.discharge) = (terms[at], terms[at + 1], terms[at + 2]);
    }
    shape.backups.fill(terms[BACKUP]);
    shape.sources.copy_from_slice(&terms[DEMAND + 1..]);
    shape
}

/// A price, and what a unit of each rating earns at it.
#[derive(Debug, Clone, Copy, Default)]
struct Margin {
    price: f64,
    charge_rent: [f64; 2],
    discharge_rent: [f64; 2],
}

/// For one normal, the four uses of power from the most to the least valuable: not discharging a
/// store, or charging it. The price is the value of the first use that cannot be met in full.
#[derive(Debug, Clone, Copy, Default)]
struct MeritOrder {
    /// Power taken by the uses up to each one, as `fixed + charging[store] · intake[store]`.
    fixed: [f64; 4],
    charging: [[f64; 4]; 2],
    /// By the number of uses that are met in full.
    margins: [Margin; 5],
}

impl MeritOrder {
    fn new(geometry: &Geometry, design: &Design, normal: usize) -> Self {
        if normal == POWER {
            let margin = Margin { price: 1.0, charge_rent: [0.0; 2], discharge_rent: [1.0; 2] };
            return Self { margins: [margin; 5], ..Self::default() };
        }
        let lambda = geometry.normals[normal];
        let earns = [0, 1].map(|i| lambda[i] * geometry.e_c[i]);
        let costs = [0, 1].map(|i| lambda[i] * geometry.e_d[i]);
        let mut uses =
            [(costs[0], 0, false), (costs[1], 1, false), (earns[0], 0, true), (earns[1], 1, true)];
        uses.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut order = Self::default();
        let mut fixed = -(design.discharge[0] + design.discharge[1]);
        for (rank, &(_, store, is_charging)) in uses.iter().enumerate() {
            if is_charging {
                order.charging[store][rank..].fill(1.0);
            } else {
                fixed += design.discharge[store];
            }
            order.fixed[rank] = fixed;
        }
        let excess = |a: f64, b: f64| if a - b > ROUNDING * a { a - b } else { 0.0 };
        order.margins = from_fn(|met| {
            let price = uses.get(met).map_or(0.0, |usage| usage.0);
            let charge_rent = earns.map(|earns| excess(earns, price));
            Margin { price, charge_rent, discharge_rent: costs.map(|costs| excess(price, costs)) }
        });
        order
    }

    fn margin(&self, residual: f64, intake: [f64; 2]) -> &Margin {
        let taken = |rank: usize| {
            self.fixed[rank]
                + self.charging[0][rank] * intake[0]
                + self.charging[1][rank] * intake[1]
        };
        &self.margins[(0..4).map(|rank| usize::from(taken(rank) <= residual)).sum::<usize>()]
    }
}

/// Prices paths for one design on one horizon.
pub(super) struct Pricer<'a> {
    geometry: &'a Geometry,
    pub(super) horizon: &'a Horizon,
    pub(super) design: &'a Design,
    orders: [MeritOrder; POWER + 1],
}

impl<'a> Pricer<'a> {
    pub(super) fn new(geometry: &'a Geometry, horizon: &'a Horizon, design: &'a Design) -> Self {
        let orders = from_fn(|normal| MeritOrder::new(geometry, design, normal));
        Self { geometry, horizon, design, orders }
    }

    /// Sums the segment's steps into `terms`, and returns the highest price among them.
    pub(super) fn sum(&self, segment: &Segment, terms: &mut [f64]) -> f64 {
        let (mut demand, mut backup, mut peak_price) = (0.0, 0.0, 0.0_f64);
        let (mut charge, mut discharge) = ([0.0; 2], [0.0; 2]);
        let (own, sources) = terms.split_at_mut(DEMAND + 1);
        sources.fill(0.0);
        for leg in &segment.legs {
            for row in self.horizon.rows(leg.steps.clone()) {
                let (margin, intake) = self.margin(leg, row);
                let price = leg.weight * margin.price;
                let mut source_price = price;
                for store in 0..2 {
                    // Where generation and not the rating holds charging back, it earns the rent.
                    let rent = leg.weight * margin.charge_rent[store];
                    let starved = rent * f64::from(intake[store] < self.design.charge[store]);
                    source_price += starved;
                    charge[store] += rent - starved;
                    discharge[store] += leg.weight * margin.discharge_rent[store];
                }
                for (sum, output) in sources.iter_mut().zip(&row[1..]) {
                    *sum += source_price * output;
                }
                demand += price * row[0];
                backup += price;
                peak_price = if price > peak_price { price } else { peak_price };
            }
        }
        let energy = segment.energy.map(|weight| weight / self.horizon.step_hours);
        own.copy_from_slice(&[
            energy[0],
            charge[0],
            discharge[0],
            energy[1],
            charge[1],
            discharge[1],
            backup,
            demand,
        ]);
        peak_price
    }

    /// Adds `weight` times the segment's price in each step.
    pub(super) fn add_prices(&self, segment: &Segment, weight: f64, prices: &mut [f64]) {
        for leg in &segment.legs {
            let rows = self.horizon.rows(leg.steps.clone());
            for (price, row) in prices[leg.steps.clone()].iter_mut().zip(rows) {
                *price += weight * leg.weight * self.margin(leg, row).0.price;
            }
        }
    }

    #[inline(always)]
    fn margin(&self, leg: &Leg, row: &[f64]) -> (&Margin, [f64; 2]) {
        let generation: f64 = self.design.sources.iter().zip(&row[1..]).map(|(x, g)| x * g).sum();
        let intake = self.geometry.intake(self.design, generation);
        (self.orders[leg.normal].margin(generation + self.design.firm - row[0], intake), intake)
    }
}
