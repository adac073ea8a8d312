//! What is built, in MW and MWh.

use super::{Item, Problem};
use crate::Error;
use crate::error::Faults;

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
    /// The system at a point of the layout's variables.
    pub(crate) fn system(&self, point: &[f64]) -> System {
        let sizes: Vec<f64> = self.layout.parts.iter().map(|part| part.size(point)).collect();
        self.system_of_parts(&sizes)
    }

    pub(crate) fn system_of_parts(&self, sizes: &[f64]) -> System {
        let stores = vec![StoreSize::default(); self.scenario.stores.len()];
        let mut system = System { stores, ..System::default() };
        for (part, size) in self.layout.parts.iter().zip(sizes) {
            let physical = size * part.physical_per_size;
            match part.item {
                Item::Source(i) => {
                    let multiple = size * self.mean_demand_mw() / self.weather.series_scale(i);
                    let rated = self.scenario.sources[i].follows_capacity_factor();
                    system.sources.push(SourceSize {
                        mean_output_mw: Some(multiple * self.weather.series_means[i]),
                        capacity_mw: rated.then_some(physical),
                        series_multiple: Some(multiple),
                    });
                }
                Item::Energy(i) => system.stores[i].energy_mwh = physical,
                Item::Power(i) => system.stores[i].power_mw = Some(physical),
                Item::ChargePower(i) => system.stores[i].charge_power_mw = Some(physical),
                Item::DischargePower(i) => system.stores[i].discharge_power_mw = Some(physical),
                _ => system.backups_mw.push(physical),
            }
        }
        system
    }

    /// The size of each of the layout's parts in a given system.
    pub(crate) fn part_sizes(&self, system: &System) -> Result<Vec<f64>, Error> {
        let mut faults = Faults::default();
        let mut sizes = Vec::new();
        for part in &self.layout.parts {
            let (path, value, per_size) = self.given(part.item, system);
            let path = format!("design.{path}");
            if value.is_none() {
                faults.add(&path, "is missing, but the scenario calls for it; write 0 for none");
            }
            faults.amount(&path, value);
            sizes.push(value.unwrap_or(0.0) / per_size.unwrap_or(part.physical_per_size));
        }
        for (i, (size, store)) in system.stores.iter().zip(&self.scenario.stores).enumerate() {
            let ratings = [
                ("power", size.power_mw, store.has_one_rating()),
                ("charge_power", size.charge_power_mw, store.charge_power_cost.is_some()),
                ("discharge_power", size.discharge_power_mw, store.discharge_power_cost.is_some()),
            ];
            for (key, ..) in ratings.iter().filter(|(_, mw, rated)| mw.is_some() && !rated) {
                let message = format!("the scenario has no such rating; add {key}_cost to it");
                faults.add(format!("design.storages[{i}].{key}_mw"), message);
            }
        }
        faults.finish().map(|()| sizes)
    }

    /// Where a system states an item's size, the value, and its unit if that is not the part's.
    fn given(&self, item: Item, system: &System) -> (String, Option<f64>, Option<f64>) {
        let store = |i: usize, key: &str, value: fn(&StoreSize) -> Option<f64>| {
            (format!("storages[{i}].{key}"), system.stores.get(i).and_then(value), None)
        };
        match item {
            Item::Source(i) => {
                let size = system.sources.get(i).copied().unwrap_or_default();
                let per_series = self.mean_demand_mw() / self.weather.series_scale(i);
                let (key, value, unit) = if self.scenario.sources[i].follows_capacity_factor() {
                    ("capacity_mw", size.capacity_mw, None)
                } else if self.scenario.series_share_scale {
                    ("series_multiple", size.series_multiple, Some(per_series))
                } else {
                    ("mean_output_mw", size.mean_output_mw, None)
                };
                (format!("sources[{i}].{key}"), value, unit)
            }
            Item::Energy(i) => store(i, "energy_mwh", |size| Some(size.energy_mwh)),
            Item::Power(i) => store(i, "power_mw", |size| size.power_mw),
            Item::ChargePower(i) => store(i, "charge_power_mw", |size| size.charge_power_mw),
            Item::DischargePower(i) => {
                store(i, "discharge_power_mw", |size| size.discharge_power_mw)
            }
            Item::BackupPower(i) => {
                (format!("backups[{i}].capacity_mw"), system.backups_mw.get(i).copied(), None)
            }
            Item::Charged(_) | Item::Discharged(_) | Item::BackupOutput(_) | Item::Unserved => {
                (String::new(), None, None)
            }
        }
    }
}
