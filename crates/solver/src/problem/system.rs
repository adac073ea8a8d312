//! What is built, in MW and MWh.

use super::costs::{Priced, Size};
use super::scenario::Scenario;
use super::validated::Problem;
use crate::error::{Error, Faults};

/// The capacities of a system, in the order of its scenario.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct System {
    /// One for each source.
    pub sources: Vec<SourceSize>,
    /// One for each store.
    pub stores: Vec<StoreSize>,
    /// One for each backup plant.
    pub backups_mw: Vec<f64>,
}

/// The size of a source.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct SourceSize {
    /// What it could generate on average. This is its size unless there is a `capacity_mw`.
    pub mean_output_mw: Option<f64>,
    /// Its size where its series is a capacity factor.
    pub capacity_mw: Option<f64>,
    /// MW generated per unit of its series. This is its size where series share a scale.
    pub series_multiple: Option<f64>,
}

/// The size of a store. It has the ratings that its scenario gives it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct StoreSize {
    /// The most that it holds.
    pub energy_mwh: f64,
    /// The one rating for both directions.
    pub power_mw: Option<f64>,
    /// The rating for charging alone.
    pub charge_power_mw: Option<f64>,
    /// The rating for discharging alone.
    pub discharge_power_mw: Option<f64>,
}

impl Problem {
    /// The system in which each part of the layout has the given amount.
    pub(crate) fn system(&self, amounts: &[f64]) -> System {
        let (scenario, weather) = (self.scenario(), self.weather());
        let stores = vec![StoreSize::default(); scenario.stores.len()];
        let mut system = System { stores, ..System::default() };
        for (part, amount) in self.layout().parts.iter().zip(amounts) {
            let physical = part.physical(*amount);
            match part.size {
                Size::Source(i) => {
                    let multiple = amount * weather.mean_demand_mw / weather.series_scale(i);
                    let is_rated = scenario.sources[i].follows_capacity_factor();
                    system.sources.push(SourceSize {
                        mean_output_mw: Some(multiple * weather.series_means[i]),
                        capacity_mw: is_rated.then_some(physical),
                        series_multiple: Some(multiple),
                    });
                }
                Size::Energy(i) => system.stores[i].energy_mwh = physical,
                Size::Power(i) => system.stores[i].power_mw = Some(physical),
                Size::ChargePower(i) => system.stores[i].charge_power_mw = Some(physical),
                Size::DischargePower(i) => system.stores[i].discharge_power_mw = Some(physical),
                Size::Backup(_) => system.backups_mw.push(physical),
            }
        }
        system
    }

    /// The amount of each part of the layout in a system that has passed [`System::check`].
    pub(crate) fn amounts_in(&self, system: &System) -> Vec<f64> {
        let (scenario, weather) = (self.scenario(), self.weather());
        let amounts = self.layout().parts.iter().map(|part| {
            let stated = system.stated(part.size, scenario).value.unwrap_or(0.0);
            if let Size::Source(i) = part.size
                && is_sized_by_multiple(scenario, i)
            {
                return stated * weather.series_scale(i) / weather.mean_demand_mw;
            }
            stated / part.physical_per_amount
        });
        amounts.collect()
    }
}

fn is_sized_by_multiple(scenario: &Scenario, source: usize) -> bool {
    scenario.series_share_scale && !scenario.sources[source].follows_capacity_factor()
}

/// How a system states one size.
struct Stated {
    path: String,
    value: Option<f64>,
    /// What to tell a user who left it out.
    if_missing: &'static str,
}

const MISSING: &str = "is missing, but the scenario calls for it; write 0 for none";
const MISSING_MULTIPLE: &str = "is missing: where series share a scale, a source priced by lcoe is \
    sized in MW per unit of its series, since its mean output differs from year to year; write \
    series_multiple = its mean_output_mw over the mean of its series in the profile that it was \
    sized for, or do not share the scale";

impl System {
    /// Requires every size that the scenario calls for, and no other.
    pub(crate) fn check(&self, scenario: &Scenario) -> Result<(), Error> {
        let mut faults = Faults::default();
        let mut called_for = Vec::new();
        for cost in scenario.costs() {
            let Priced::Size(extent) = cost.of else { continue };
            let Stated { path, value, if_missing } = self.stated(extent.size, scenario);
            if value.is_none() {
                faults.add(&path, if_missing);
            }
            faults.amount(&path, value);
            called_for.push(extent.size);
        }
        for i in 0..scenario.stores.len() {
            let ratings = [
                (Size::Power(i), "power_cost"),
                (Size::ChargePower(i), "charge_power_cost"),
                (Size::DischargePower(i), "discharge_power_cost"),
            ];
            for (rating, key) in ratings {
                let Stated { path, value, .. } = self.stated(rating, scenario);
                if value.is_some() && !called_for.contains(&rating) {
                    faults.add(path, format!("the scenario has no such rating; add {key} to it"));
                }
            }
        }
        faults.finish()
    }

    fn stated(&self, size: Size, scenario: &Scenario) -> Stated {
        let of_store = |i: usize, field: &str, value: fn(&StoreSize) -> Option<f64>| Stated {
            path: format!("design.storages[{i}].{field}"),
            value: self.stores.get(i).and_then(value),
            if_missing: MISSING,
        };
        match size {
            Size::Source(i) => {
                let size = self.sources.get(i).copied().unwrap_or_default();
                let (field, value, if_missing) = if is_sized_by_multiple(scenario, i) {
                    ("series_multiple", size.series_multiple, MISSING_MULTIPLE)
                } else if scenario.sources[i].follows_capacity_factor() {
                    ("capacity_mw", size.capacity_mw, MISSING)
                } else {
                    ("mean_output_mw", size.mean_output_mw, MISSING)
                };
                Stated { path: format!("design.sources[{i}].{field}"), value, if_missing }
            }
            Size::Energy(i) => of_store(i, "energy_mwh", |size| Some(size.energy_mwh)),
            Size::Power(i) => of_store(i, "power_mw", |size| size.power_mw),
            Size::ChargePower(i) => of_store(i, "charge_power_mw", |size| size.charge_power_mw),
            Size::DischargePower(i) => {
                of_store(i, "discharge_power_mw", |size| size.discharge_power_mw)
            }
            Size::Backup(i) => Stated {
                path: format!("design.backups[{i}].capacity_mw"),
                value: self.backups_mw.get(i).copied(),
                if_missing: MISSING,
            },
        }
    }
}
