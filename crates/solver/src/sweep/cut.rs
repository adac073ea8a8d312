//! A path as a row in the capacities: the energy balance of a bottleneck period (S66).
//!
//! Any price is valid in any step, so a cut holds for every feasible design even if the sweep that
//! suggested it were wrong. The prices chosen are those that make it tightest for one design.

use std::array::from_fn;

use super::geometry::{Design, Geometry, ROUNDING};
use super::path::{Leg, POWER, Path};
use crate::Period;
use crate::model::{Capacities, Horizon};

/// `supply · capacities ≥ demand`, with no negative number in it. Flows count per step.
#[derive(Debug, Clone)]
pub(super) struct Cut {
    pub(super) supply: Capacities,
    pub(super) demand: f64,
    pub(super) period: Period,
    /// The weight on demand in the step where it is greatest.
    pub(super) peak_price: f64,
    /// What it was made from, kept only when hourly prices will be asked for.
    pub(super) origin: Option<(Design, Path)>,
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
    horizon: &'a Horizon,
    design: &'a Design,
    orders: [MeritOrder; POWER + 1],
}

impl<'a> Pricer<'a> {
    pub(super) fn new(geometry: &'a Geometry, horizon: &'a Horizon, design: &'a Design) -> Self {
        let orders = from_fn(|normal| MeritOrder::new(geometry, design, normal));
        Self { geometry, horizon, design, orders }
    }

    /// Sums the path's steps into `supply`, which starts as zeros.
    pub(super) fn cut(&self, path: &Path, profile: usize, mut supply: Capacities) -> Cut {
        let (mut demand, mut firm, mut peak_price) = (0.0, 0.0, 0.0_f64);
        let (mut charge, mut discharge) = ([0.0; 2], [0.0; 2]);
        for leg in &path.legs {
            for row in self.horizon.rows(leg.steps.clone()) {
                let (margin, intake) = self.margin(leg, row);
                let price = leg.weight * margin.price;
                let mut source_price = price;
                for store in 0..2 {
                    // Where generation and not the rating holds charging back, it earns the rent.
                    let rent = leg.weight * margin.charge_rent[store];
                    let starved =
                        if intake[store] < self.design.charge[store] { rent } else { 0.0 };
                    source_price += starved;
                    charge[store] += rent - starved;
                    discharge[store] += leg.weight * margin.discharge_rent[store];
                }
                for (sum, output) in supply.sources.iter_mut().zip(&row[1..]) {
                    *sum += source_price * output;
                }
                demand += price * row[0];
                firm += price;
                peak_price = if price > peak_price { price } else { peak_price };
            }
        }
        for (i, store) in supply.stores.iter_mut().take(2).enumerate() {
            store.energy = path.energy[i] / self.horizon.step_hours;
            (store.charge, store.discharge) = (charge[i], discharge[i]);
        }
        supply.backups.fill(firm);
        Cut { supply, demand, period: self.period(path, profile), peak_price, origin: None }
    }

    /// Adds `weight` times the path's price in each step.
    pub(super) fn add_prices(&self, path: &Path, weight: f64, prices: &mut [f64]) {
        for leg in &path.legs {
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

    fn period(&self, path: &Path, profile: usize) -> Period {
        let step_count: usize = path.legs.iter().map(|leg| leg.steps.len()).sum();
        match path.legs.last() {
            Some(earliest) if step_count < self.horizon.len() => {
                Period { profile, first_step: earliest.steps.start, step_count }
            }
            _ => Period { profile, first_step: 0, step_count: self.horizon.len() },
        }
    }
}
