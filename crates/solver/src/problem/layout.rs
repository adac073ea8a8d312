//! How the sizes of a scenario map to the engines' variables, and to MW and money.
//!
//! A fixed mix or a fixed duration ties several sizes to one variable, so the engines see no
//! constraint but bounds.

use super::capacities::{Capacities, Capacity};
use super::costs::{Cost, Extent, Priced, Size};
use super::scenario::Scenario;
use super::sizes::{Limit, Sizes, Variable};
use super::weather::Weather;
use crate::economics::HOURS_PER_YEAR;

#[derive(Debug, Clone)]
pub(crate) struct Layout {
    /// In the order of the scenario's costs.
    pub(crate) parts: Vec<Part>,
    pub(crate) sizes: Sizes,
}

/// Something that is built and paid for. Its amount is in the engines' units.
#[derive(Debug, Clone)]
pub(crate) struct Part {
    pub(crate) size: Size,
    /// As in `battery.energy_mwh`.
    pub(crate) key: String,
    pub(crate) variable: usize,
    pub(crate) amount_per_variable: f64,
    /// The capacities in one unit of its amount.
    pub(crate) provides: Vec<(Capacity, f64)>,
    /// MW or MWh in one unit of its amount.
    pub(crate) physical_per_amount: f64,
    /// Total LCOE per unit of its amount and of its price.
    pub(crate) quantity_per_amount: f64,
}

impl Layout {
    pub(super) fn new(scenario: &Scenario, weather: &Weather) -> Self {
        let (mut parts, mut variables) = (Vec::new(), Vec::new());
        for cost in scenario.costs() {
            let Priced::Size(extent) = cost.of else { continue };
            let (is_tied, amount_per_variable) = tie(extent.size, scenario);
            if !is_tied {
                variables.push(Variable::unlimited(0.0, Vec::new()));
            }
            let (physical_per_amount, quantity_per_amount) = units(extent.size, scenario, weather);
            let part = Part {
                size: extent.size,
                key: format!("{}.{}", cost.owner, extent.field),
                variable: variables.len() - 1,
                amount_per_variable,
                provides: provides(extent.size, scenario, weather),
                physical_per_amount,
                quantity_per_amount,
            };
            part.join(&mut variables[part.variable], cost, extent);
            parts.push(part);
        }
        let Scenario { sources, stores, backups, .. } = scenario;
        let nothing_built = Capacities::zero(sources.len(), stores.len(), backups.len());
        Self { parts, sizes: Sizes { variables, nothing_built } }
    }

    /// Each part's amount at a point of the variables.
    pub(crate) fn amounts(&self, point: &[f64]) -> Vec<f64> {
        self.parts.iter().map(|part| part.amount(point)).collect()
    }
}

impl Part {
    pub(crate) fn amount(&self, point: &[f64]) -> f64 {
        point[self.variable] * self.amount_per_variable
    }

    /// Adds the part's cost, capacities and limits to its variable.
    fn join(&self, variable: &mut Variable, cost: Cost, extent: Extent) {
        let factor = self.amount_per_variable;
        variable.cost += cost.price * self.quantity_per_amount * factor;
        variable.provides.extend(self.provides.iter().map(|&(what, each)| (what, each * factor)));
        if factor == 0.0 {
            return;
        }
        let limit = |physical: f64, prefix: &str| Limit {
            value: physical / self.physical_per_amount / factor,
            key: format!("{}.{prefix}_{}", cost.owner, extent.field),
        };
        let lower = extent.least.map(|least| limit(least, "min"));
        if let Some(lower) = lower.filter(|lower| lower.value > variable.lower.value) {
            variable.lower = lower;
        }
        let upper = extent.most.map(|most| limit(most, "max"));
        if let Some(upper) = upper.filter(|upper| upper.value < variable.upper.value) {
            variable.upper = upper;
        }
    }
}

/// Whether a size shares the variable of the one before it, and its amount per unit of variable.
fn tie(size: Size, scenario: &Scenario) -> (bool, f64) {
    const ON_ITS_OWN: (bool, f64) = (false, 1.0);
    match size {
        Size::Source(i) => {
            let sum: f64 = scenario.sources.iter().filter_map(|source| source.share).sum();
            scenario.sources[i].share.map_or(ON_ITS_OWN, |share| (i > 0, share / sum))
        }
        Size::Power(i) => {
            scenario.stores[i].duration_hours.map_or(ON_ITS_OWN, |hours| (true, 1.0 / hours))
        }
        Size::Energy(_) | Size::ChargePower(_) | Size::DischargePower(_) | Size::Backup(_) => {
            ON_ITS_OWN
        }
    }
}

fn provides(size: Size, scenario: &Scenario, weather: &Weather) -> Vec<(Capacity, f64)> {
    let charge = |i: usize| (Capacity::Charge(i), scenario.stores[i].charge_per_rating());
    let discharge = |i: usize| (Capacity::Discharge(i), scenario.stores[i].discharge_per_rating());
    match size {
        Size::Source(i) => vec![(Capacity::Source(i), 1.0)],
        Size::Energy(i) => {
            // No step moves more than the store holds, which makes "unlimited" a finite number.
            let store = &scenario.stores[i];
            let hours = weather.horizons.iter().map(|h| h.step_hours).fold(f64::MAX, f64::min);
            let mut provides = vec![(Capacity::Energy(i), 1.0)];
            if !store.rates_charge() {
                provides.push((Capacity::Charge(i), 1.0 / (store.charge_efficiency * hours)));
            }
            if !store.rates_discharge() {
                provides.push((Capacity::Discharge(i), store.discharge_efficiency / hours));
            }
            provides
        }
        Size::Power(i) => vec![charge(i), discharge(i)],
        Size::ChargePower(i) => vec![charge(i)],
        Size::DischargePower(i) => vec![discharge(i)],
        Size::Backup(i) => vec![(Capacity::Backup(i), 1.0)],
    }
}

/// [`Part::physical_per_amount`] and [`Part::quantity_per_amount`], by S32-S37.
fn units(size: Size, scenario: &Scenario, weather: &Weather) -> (f64, f64) {
    let demand = weather.mean_demand_mw;
    let Size::Source(i) = size else { return (demand, 1.0 / HOURS_PER_YEAR) };
    let (source, factor) = (&scenario.sources[i], weather.series_scale(i));
    (
        if source.follows_capacity_factor() { demand / factor } else { demand },
        if source.capacity_cost.is_some() { 1.0 / (factor * HOURS_PER_YEAR) } else { 1.0 },
    )
}
