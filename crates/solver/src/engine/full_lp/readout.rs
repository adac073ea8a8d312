//! A point of the program in the instance's terms.

use super::model::Model;
use super::places::{FlexiblePlace, StorePlace};
use super::program::Point;
use crate::engine::outcome::{Margins, Schedule};
use crate::engine::tolerance::LEAST_SCALE;
use crate::problem::Capacity;

impl Model<'_> {
    /// The value of each of the instance's variables. One that sits on a limit is that limit.
    pub(super) fn variables(&self, point: &Point) -> Vec<f64> {
        let scaled = self.sizes.iter().zip(&point.sizes).zip(&self.instance.sizes.variables);
        let values = scaled.map(|((size, &value), variable)| {
            let is_on_limit = value >= size.most && !size.has_working_limit;
            if is_on_limit { variable.upper.value } else { size.least + size.unit * value }
        });
        values.collect()
    }

    /// What a gap is measured against, given the cost net of sales: the cost before them, or the
    /// sales if those are more. Sales of next to nothing count as a small part of what they could be.
    pub(super) fn gross(&self, net: f64, point: &Point) -> f64 {
        (net.max(0.0) + self.program.total(&self.sales, point)).max(LEAST_SCALE * self.most_sales)
    }

    pub(super) fn schedules(&self, point: &Point) -> Vec<Schedule> {
        let built = self.instance.sizes.capacities(&self.variables(point));
        let chains = self.program.chains.iter().zip(&self.places).zip(&point.chains);
        let schedules = chains.map(|((chain, places), own)| {
            let idle = || vec![0.0; chain.step_count];
            let flow = |place: &Option<usize>| place.map_or_else(idle, |i| own.flows[i].clone());
            let levels =
                places.stores.iter().zip(&built.stores).map(|(level, store)| match level {
                    Some(StorePlace { state, unit, .. }) => {
                        squeezed(&own.states[*state], *unit, store.energy)
                    }
                    None => idle(),
                });
            let spills =
                places.stores.iter().map(|place| Some(own.flows[place.as_ref()?.spill?].clone()));
            let waiting = places.flexible_demands.iter().map(|place| match place {
                Some(FlexiblePlace { state, unit, .. }) => {
                    at_ends(&own.states[*state], *unit).collect()
                }
                None => idle(),
            });
            Schedule {
                levels: levels.collect(),
                spills: spills.collect(),
                supplies: places.supplies.iter().map(flow).collect(),
                exports: places.exports.map(|exports| own.flows[exports].clone()),
                unserved: Some(flow(&places.unserved)),
                waiting: waiting.collect(),
            }
        });
        schedules.collect()
    }

    /// The rise in total LCOE per unit of demand in each step: the balance's dual value, or what it
    /// costs to shed that unit if that is less. In a step that is wholly shed the two differ.
    pub(super) fn prices(&self, point: &Point) -> Vec<Vec<f64>> {
        let reference = self.scaling.reference;
        let (weather, shedding) = (&self.instance.weather, &self.instance.equipment.shedding);
        let horizons = weather.horizons.iter().zip(&self.places).enumerate();
        let prices = horizons.map(|(chain, (horizon, places))| {
            let cap_dual = places.unserved_cap.map_or(0.0, |total| point.total_duals[total]);
            // Shedding a unit costs its price, and `1 / steps` of the room under the cap.
            let to_shed = shedding.as_ref().map_or(f64::INFINITY, |shedding| {
                shedding.cost * horizon.step_hours / weather.total_hours
                    + cap_dual * reference / horizon.len() as f64
            });
            let duals = self.program.duals_without_dust(chain, places.balance_row, point);
            duals.into_iter().map(|dual| (dual * reference).min(to_shed)).collect()
        });
        prices.collect()
    }

    /// `reduced_costs` are those of the program's sizes at the point.
    pub(super) fn margins(&self, point: &Point, reduced_costs: &[f64]) -> Margins {
        let reference = self.scaling.reference;
        let variables =
            self.sizes.iter().zip(reduced_costs).map(|(size, reduced)| {
                (reduced - size.cost + size.true_cost) * reference / size.unit
            });
        let rules = self.rules.iter().map(|rule| {
            rule.map_or(0.0, |(total, scale)| point.total_duals[total] * scale * reference)
        });
        let stores = &self.instance.equipment.stores;
        let mut margins = Margins {
            variables: variables.collect(),
            rules: rules.collect(),
            caps: Vec::new(),
            least_levels: vec![0.0; stores.len()],
        };
        for (index, (places, own)) in self.places.iter().zip(&point.chains).enumerate() {
            let chain = &self.program.chains[index];
            let hours = self.instance.weather.horizons[index].step_hours;
            let rent = |row: usize| own.duals[row].iter().sum::<f64>() * reference;
            for cap in &places.caps {
                let dual = point.total_duals[cap.total] * reference;
                margins.add_cap(&cap.limit, -dual * cap.room_per_unit);
            }
            for place in places.flexible_demands.iter().flatten() {
                if let Some(limit) = &place.most_power {
                    margins.add_cap(limit, -rent(chain.flow_ceilings[place.served]));
                }
            }
            for (i, place) in places.stores.iter().enumerate() {
                let Some(StorePlace { state, unit, can_charge, .. }) = *place else { continue };
                if !can_charge {
                    self.credit_charging(
                        i,
                        index,
                        &own.multipliers[state],
                        &own.duals[places.balance_row],
                        &mut margins,
                    );
                }
                // A higher least level leaves less room above it, and leaks more.
                let worth = own.multipliers[state].iter().sum::<f64>() * reference;
                let drain = (1.0 - stores[i].retention(hours)) / hours;
                margins.least_levels[i] += rent(chain.state_ceilings[state]) / unit + worth * drain;
            }
        }
        margins
    }

    /// A store that cannot charge has no such flow, and so no rent. This is what a first unit of
    /// rating would earn: `Σ (η_c · worth - price - running cost)⁺`.
    fn credit_charging(
        &self,
        store: usize,
        horizon: usize,
        worths: &[f64],
        prices: &[f64],
        margins: &mut Margins,
    ) {
        let (weather, own) = (&self.instance.weather, &self.instance.equipment.stores[store]);
        let cost = own.charge_cost * weather.horizons[horizon].step_hours / weather.total_hours;
        let gains = worths.iter().zip(prices).map(|(worth, price)| {
            ((own.charge_efficiency * worth - price) * self.scaling.reference - cost).max(0.0)
        });
        let rent: f64 = gains.sum();
        for (variable, reduced) in self.instance.sizes.variables.iter().zip(&mut margins.variables)
        {
            let ratings =
                variable.provides.iter().filter(|(what, _)| *what == Capacity::Charge(store));
            ratings.for_each(|(_, each)| *reduced -= rent * each);
        }
    }
}

/// A state at the end of each step.
fn at_ends(states: &[f64], unit: f64) -> impl Iterator<Item = f64> {
    states[1..].iter().chain(states.first()).map(move |state| state * unit)
}

/// The levels at the end of each step. They may overshoot a little. Squeezing them into the store
/// spreads that error over all steps, where clipping would put all of it into one.
fn squeezed(states: &[f64], unit: f64, energy: f64) -> Vec<f64> {
    let levels = || at_ends(states, unit);
    let (low, high) = (levels().fold(0.0, f64::min), levels().fold(energy, f64::max));
    let factor = if high > low { energy / (high - low) } else { 0.0 };
    levels().map(|level| (level - low) * factor).collect()
}
