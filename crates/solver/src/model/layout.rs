//! The decisions of a problem, and how they map to prices and to physical capacities.
//!
//! A fixed mix or a fixed duration ties several parts to one variable, so the engines see no
//! constraint but bounds.

use super::{Capacities, Capacity, HOURS_PER_YEAR, Item, Scenario, Weather};
use crate::{Error, Infeasibility};

#[derive(Debug, Clone)]
pub(crate) struct Layout {
    pub(crate) parts: Vec<Part>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) nothing_built: Capacities,
}

/// Something that is built and paid for.
#[derive(Debug, Clone)]
pub(crate) struct Part {
    pub(crate) item: Item,
    pub(crate) variable: usize,
    pub(crate) size_per_variable: f64,
    /// What one unit of size provides.
    pub(crate) provides: Vec<(Capacity, f64)>,
    /// MW or MWh in one unit of size.
    pub(crate) physical_per_size: f64,
    /// Total LCOE per unit of size and of price.
    pub(crate) quantity_per_size: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Variable {
    /// Total LCOE per unit.
    pub(crate) cost: f64,
    pub(crate) provides: Vec<(Capacity, f64)>,
    pub(crate) lower: Limit,
    pub(crate) upper: Limit,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Limit {
    pub(crate) value: f64,
    /// The setting that it comes from.
    pub(crate) key: String,
}

/// What an engine optimises.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    LeastCost,
    /// The least of `sign` times a variable among systems whose total LCOE is within `budget`.
    Extreme {
        variable: usize,
        sign: f64,
        budget: f64,
    },
}

impl Variable {
    pub(crate) fn unlimited(cost: f64, provides: Vec<(Capacity, f64)>) -> Self {
        let limit = |value| Limit { value, key: String::new() };
        Self { cost, provides, lower: limit(0.0), upper: limit(f64::INFINITY) }
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.lower.value >= self.upper.value
    }
}

impl Layout {
    pub(super) fn new(scenario: &Scenario, weather: &Weather) -> Self {
        let Scenario { sources, stores, backups, .. } = scenario;
        let mut layout = Self {
            parts: Vec::new(),
            variables: Vec::new(),
            nothing_built: Capacities::zero(sources.len(), stores.len(), backups.len()),
        };
        let share_sum: f64 = sources.iter().filter_map(|source| source.share).sum();
        for item in scenario.items() {
            let Some(provides) = provides(item, scenario, weather) else { continue };
            let (tied_to_previous, size_per_variable) = match item {
                Item::Source(i) => {
                    sources[i].share.map_or((false, 1.0), |s| (i > 0, s / share_sum))
                }
                Item::Power(i) => {
                    stores[i].duration_hours.map_or((false, 1.0), |h| (true, 1.0 / h))
                }
                _ => (false, 1.0),
            };
            if !tied_to_previous {
                layout.variables.push(Variable::unlimited(0.0, Vec::new()));
            }
            let (physical_per_size, quantity_per_size) = units(item, scenario, weather);
            let variable = layout.variables.len() - 1;
            let part = Part {
                item,
                variable,
                size_per_variable,
                provides,
                physical_per_size,
                quantity_per_size,
            };
            part.join(&mut layout.variables[variable], scenario);
            layout.parts.push(part);
        }
        layout
    }

    /// Fails if a minimum exceeds a maximum, as it can through a fixed mix.
    pub(crate) fn check_limits(&self) -> Result<(), Error> {
        let clash = self.variables.iter().find(|v| v.lower.value > v.upper.value * (1.0 + 1e-12));
        let Some(Variable { lower, upper, .. }) = clash else { return Ok(()) };
        Err(Error::Infeasible(Infeasibility {
            reason: format!("in the fixed mix, {} breaks {}", lower.key, upper.key),
            period: None,
            limits: vec![lower.key.clone(), upper.key.clone()],
        }))
    }

    pub(crate) fn differs_only_in_costs(&self, other: &Self) -> bool {
        let same = |(a, b): (&Variable, &Variable)| {
            (&a.provides, &a.lower, &a.upper) == (&b.provides, &b.lower, &b.upper)
        };
        self.variables.len() == other.variables.len()
            && self.variables.iter().zip(&other.variables).all(same)
    }

    pub(crate) fn capacities(&self, point: &[f64]) -> Capacities {
        let mut capacities = self.nothing_built.clone();
        for (variable, &value) in self.variables.iter().zip(point) {
            capacities.add(&variable.provides, value);
        }
        capacities
    }

    /// The goal's weight on each variable.
    pub(crate) fn objective(&self, goal: Goal) -> Vec<f64> {
        let weight = |(index, candidate): (usize, &Variable)| match goal {
            Goal::LeastCost => candidate.cost,
            Goal::Extreme { variable, sign, .. } if variable == index => sign,
            Goal::Extreme { .. } => 0.0,
        };
        self.variables.iter().enumerate().map(weight).collect()
    }

    pub(crate) fn clamp(&self, point: &[f64]) -> Vec<f64> {
        let clamp = |(x, v): (&f64, &Variable)| x.max(v.lower.value).min(v.upper.value);
        point.iter().zip(&self.variables).map(clamp).collect()
    }
}

impl Part {
    pub(crate) fn size(&self, point: &[f64]) -> f64 {
        point[self.variable] * self.size_per_variable
    }

    /// Adds the part's cost, capacities and limits to its variable.
    fn join(&self, variable: &mut Variable, scenario: &Scenario) {
        let factor = self.size_per_variable;
        variable.cost += scenario.price(self.item) * self.quantity_per_size * factor;
        variable.provides.extend(self.provides.iter().map(|&(what, size)| (what, size * factor)));
        if factor == 0.0 {
            return;
        }
        let (owner, least, most, most_key) = match self.item {
            Item::Source(i) => {
                let source = &scenario.sources[i];
                (&source.name, source.min_capacity_mw, source.max_capacity_mw, "max_capacity_mw")
            }
            Item::Energy(i) => {
                let store = &scenario.stores[i];
                (&store.name, None, store.max_energy_mwh, "max_energy_mwh")
            }
            _ => return,
        };
        let limit = |physical: f64, key: &str| Limit {
            value: physical / self.physical_per_size / factor,
            key: format!("{owner}.{key}"),
        };
        let lower = least.map(|least| limit(least, "min_capacity_mw"));
        if let Some(lower) = lower.filter(|lower| lower.value > variable.lower.value) {
            variable.lower = lower;
        }
        let upper = most.map(|most| limit(most, most_key));
        if let Some(upper) = upper.filter(|upper| upper.value < variable.upper.value) {
            variable.upper = upper;
        }
    }
}

/// The capacities in one unit of an item; none if it is a flow and not built.
fn provides(item: Item, scenario: &Scenario, weather: &Weather) -> Option<Vec<(Capacity, f64)>> {
    let charge = |i: usize| (Capacity::Charge(i), scenario.stores[i].charge_per_rating());
    let discharge = |i: usize| (Capacity::Discharge(i), scenario.stores[i].discharge_per_rating());
    Some(match item {
        Item::Source(i) => vec![(Capacity::Source(i), 1.0)],
        Item::Energy(i) => {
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
        Item::Power(i) => vec![charge(i), discharge(i)],
        Item::ChargePower(i) => vec![charge(i)],
        Item::DischargePower(i) => vec![discharge(i)],
        Item::BackupPower(i) => vec![(Capacity::Backup(i), 1.0)],
        Item::Charged(_) | Item::Discharged(_) | Item::BackupOutput(_) | Item::Unserved => {
            return None;
        }
    })
}

/// [`Part::physical_per_size`] and [`Part::quantity_per_size`], by S32-S37.
fn units(item: Item, scenario: &Scenario, weather: &Weather) -> (f64, f64) {
    let demand = weather.mean_demand_mw;
    let Item::Source(i) = item else { return (demand, 1.0 / HOURS_PER_YEAR) };
    let (source, factor) = (&scenario.sources[i], weather.series_scale(i));
    (
        if source.follows_capacity_factor() { demand / factor } else { demand },
        if source.capacity_cost.is_some() { 1.0 / (factor * HOURS_PER_YEAR) } else { 1.0 },
    )
}
