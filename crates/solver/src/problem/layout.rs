//! How the sizes of a scenario map to the engines' variables, and to MW and money.
//!
//! A fixed mix or a fixed duration ties several sizes to one variable, and limits are bounds. Only
//! a range of durations and a reserve margin are rules between variables.

use super::capacities::{Capacities, Capacity};
use super::costs::{Cost, Extent, Priced, Size};
use super::scenario::Scenario;
use super::size_limits::SizeLimits;
use super::sizes::{CONVERSION_ROUNDING, Limit, Rule, Sizes, Variable};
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
    pub(crate) limits: SizeLimits,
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
                limits: extent.limits,
            };
            part.join(&mut variables[part.variable], cost, extent);
            parts.push(part);
        }
        let Scenario { sources, stores, backups, .. } = scenario;
        let nothing_built = Capacities::zero(sources.len(), stores.len(), backups.len());
        let mut rules = duration_rules(scenario, &parts);
        rules.extend(reserve_rule(scenario, weather, &parts));
        Self { parts, sizes: Sizes { variables, rules, nothing_built } }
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

    /// An amount in MW or MWh. One that sits on a limit is that limit to the last digit.
    pub(crate) fn physical(&self, amount: f64) -> f64 {
        let physical = amount * self.physical_per_amount;
        let mut limits = self.limits.by_prefix().into_iter().filter_map(|(_, limit)| limit);
        let is_on = |limit: &f64| (physical - limit).abs() <= CONVERSION_ROUNDING * limit;
        limits.find(is_on).unwrap_or(physical)
    }

    /// The part of an amount that does not exist yet, in MW or MWh.
    pub(crate) fn added(&self, amount: f64) -> f64 {
        (self.physical(amount) - self.limits.existing.unwrap_or(0.0)).max(0.0)
    }

    /// Adds the part's cost, capacities and limits to its variable.
    fn join(&self, variable: &mut Variable, cost: Cost, extent: Extent) {
        let factor = self.amount_per_variable;
        let own_cost = cost.price * self.quantity_per_amount * factor;
        variable.cost += own_cost;
        variable.provides.extend(self.provides.iter().map(|&(what, each)| (what, each * factor)));
        if factor == 0.0 {
            return;
        }
        let unit = self.physical_per_amount * factor;
        if own_cost > 0.0 {
            // The mean over the parts, weighted by their costs.
            let existing = self.limits.existing.unwrap_or(0.0) / unit;
            variable.existing += (existing - variable.existing) * (own_cost / variable.cost);
        }
        let limit = |prefix: &str, setting: f64| {
            Limit::new(format!("{}.{prefix}_{}", cost.owner, extent.field), setting, unit)
        };
        for lower in self.limits.floors().map(|(prefix, floor)| limit(prefix, floor)) {
            if lower.value > variable.lower.value {
                variable.lower = lower;
            }
        }
        let upper = self.limits.most.map(|most| limit("max", most));
        if let Some(upper) = upper.filter(|upper| upper.value < variable.upper.value) {
            variable.upper = upper;
        }
    }
}

/// `energy ≥ least hours · power`, and `power ≥ energy / most hours`.
fn duration_rules(scenario: &Scenario, parts: &[Part]) -> Vec<Rule> {
    let variable = |size| parts.iter().find(|part| part.size == size).map(|part| part.variable);
    let mut rules = Vec::new();
    for (i, store) in scenario.stores.iter().enumerate() {
        let Some((energy, power)) = variable(Size::Energy(i)).zip(variable(Size::Power(i))) else {
            continue;
        };
        if let Some(hours) = store.min_duration_hours {
            let need = Limit::new(format!("{}.min_duration_hours", store.name), hours, 1.0);
            rules.push(Rule { weights: vec![(energy, 1.0)], need, leader: Some(power) });
        }
        if let Some(hours) = store.max_duration_hours {
            let need = Limit {
                value: 1.0 / hours,
                key: format!("{}.max_duration_hours", store.name),
                setting: hours,
                per_setting: -1.0 / (hours * hours),
            };
            rules.push(Rule { weights: vec![(power, 1.0)], need, leader: Some(energy) });
        }
    }
    rules
}

/// `Σ credit · capacity ≥ (1 + margin) · peak demand`.
fn reserve_rule(scenario: &Scenario, weather: &Weather, parts: &[Part]) -> Option<Rule> {
    let margin = scenario.reliability.reserve_margin?;
    let mut weights: Vec<(usize, f64)> = Vec::new();
    for part in parts {
        let credit = match part.size {
            Size::Source(i) => scenario.sources[i].capacity_credit,
            Size::Power(i) | Size::DischargePower(i) => {
                scenario.stores[i].capacity_credit * scenario.stores[i].discharge_per_rating()
            }
            Size::Backup(i) => scenario.backups[i].credit(),
            Size::Energy(_) | Size::ChargePower(_) => 0.0,
        };
        let weight =
            credit * part.amount_per_variable * part.physical_per_amount / weather.mean_demand_mw;
        match weights.iter_mut().find(|(variable, _)| *variable == part.variable) {
            Some((_, sum)) => *sum += weight,
            None if weight > 0.0 => weights.push((part.variable, weight)),
            None => {}
        }
    }
    let demands = weather.horizons.iter().flat_map(|horizon| horizon.demand_series());
    let peak = demands.fold(0.0, f64::max);
    let key = "reliability.reserve_margin".to_owned();
    let need = Limit { value: (1.0 + margin) * peak, key, setting: margin, per_setting: peak };
    Some(Rule { weights, need, leader: None })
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
            let mut provides = vec![(Capacity::Energy(i), 1.0 - store.min_level_share)];
            if store.min_level_share > 0.0 {
                provides.push((Capacity::LeastLevel(i), store.min_level_share));
            }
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
