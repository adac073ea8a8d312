//! The one table of what a scenario pays for: its sizes with their limits, and its flows.
//!
//! Every component is taken apart in full, so a new key does not compile until it has a place here.

use super::scenario::{Backup, Reliability, Scenario, Source, Storage};

/// Something that is built. The number is the place of its component in the scenario.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Size {
    Source(usize),
    Energy(usize),
    Power(usize),
    ChargePower(usize),
    DischargePower(usize),
    Backup(usize),
}

/// Energy that is paid for as it flows. The number is as in [`Size`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    Charged(usize),
    Discharged(usize),
    BackupOutput(usize),
    Unserved,
}

/// A size with its name and its limits, in MW or MWh.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) size: Size,
    /// As in `energy_mwh`. The keys of its limits are this with `min_` or `max_` in front.
    pub(crate) field: &'static str,
    pub(crate) least: Option<f64>,
    pub(crate) most: Option<f64>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Priced {
    Size(Extent),
    Flow(Flow),
}

/// One row of the table.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cost<'a> {
    /// The name of its component.
    pub(crate) owner: &'a str,
    /// As in `energy_cost`.
    pub(crate) field: &'static str,
    pub(crate) price: f64,
    pub(crate) of: Priced,
}

impl Cost<'_> {
    pub(crate) fn key(&self) -> String {
        format!("{}.{}", self.owner, self.field)
    }
}

impl Scenario {
    /// The keys of the costs that can be varied, as in `battery.energy_cost`.
    pub fn cost_keys(&self) -> Vec<String> {
        self.costs().iter().map(Cost::key).collect()
    }

    /// Sets one of [`Self::cost_keys`]. Returns whether there is such a cost.
    pub fn set_cost(&mut self, key: &str, cost: f64) -> bool {
        let priced = self.costs().iter().find(|known| known.key() == key).map(|known| known.of);
        priced.map(|priced| *self.price_mut(priced) = cost).is_some()
    }

    /// Component by component: sources, stores, backups, reliability.
    pub(crate) fn costs(&self) -> Vec<Cost<'_>> {
        let Self { sources, stores, backups, reliability, series_share_scale: _ } = self;
        let mut costs = Vec::new();
        costs.extend(sources.iter().enumerate().map(source_cost));
        costs.extend(stores.iter().enumerate().flat_map(store_costs));
        costs.extend(backups.iter().enumerate().flat_map(backup_costs));
        costs.extend(unserved_cost(reliability));
        costs
    }

    pub(crate) fn size_count(&self) -> usize {
        self.costs().iter().filter(|cost| matches!(cost.of, Priced::Size(_))).count()
    }

    fn price_mut(&mut self, priced: Priced) -> &mut f64 {
        match priced {
            Priced::Size(extent) => match extent.size {
                Size::Source(i) => {
                    let Source { capacity_cost, lcoe, .. } = &mut self.sources[i];
                    capacity_cost.as_mut().unwrap_or_else(|| lcoe.get_or_insert(0.0))
                }
                Size::Energy(i) => &mut self.stores[i].energy_cost,
                Size::Power(i) => self.stores[i].power_cost.get_or_insert(0.0),
                Size::ChargePower(i) => self.stores[i].charge_power_cost.get_or_insert(0.0),
                Size::DischargePower(i) => self.stores[i].discharge_power_cost.get_or_insert(0.0),
                Size::Backup(i) => &mut self.backups[i].capacity_cost,
            },
            Priced::Flow(flow) => match flow {
                Flow::Charged(i) => &mut self.stores[i].charge_variable_cost,
                Flow::Discharged(i) => &mut self.stores[i].discharge_variable_cost,
                Flow::BackupOutput(i) => &mut self.backups[i].variable_cost,
                Flow::Unserved => self.reliability.unserved_cost.get_or_insert(0.0),
            },
        }
    }
}

fn size(size: Size, field: &'static str, least: Option<f64>, most: Option<f64>) -> Priced {
    Priced::Size(Extent { size, field, least, most })
}

fn source_cost((i, source): (usize, &Source)) -> Cost<'_> {
    let Source { ref name, lcoe, capacity_cost, share: _, min_capacity_mw, max_capacity_mw } =
        *source;
    let (field, price) = match capacity_cost {
        Some(price) => ("capacity_cost", price),
        None => ("lcoe", lcoe.unwrap_or(0.0)),
    };
    let size_field =
        if source.follows_capacity_factor() { "capacity_mw" } else { "mean_output_mw" };
    let of = size(Size::Source(i), size_field, min_capacity_mw, max_capacity_mw);
    Cost { owner: name, field, price, of }
}

fn store_costs((i, store): (usize, &Storage)) -> Vec<Cost<'_>> {
    let Storage {
        ref name,
        energy_cost,
        power_cost,
        charge_power_cost,
        discharge_power_cost,
        max_energy_mwh,
        charge_variable_cost,
        discharge_variable_cost,
        // These say how the store behaves, which is neither a cost nor a limit.
        charge_efficiency: _,
        discharge_efficiency: _,
        charge_rated_at: _,
        discharge_rated_at: _,
        charges_from_generation_only: _,
        duration_hours: _,
        self_discharge_per_hour: _,
    } = *store;
    let cost = |field, price, of| Cost { owner: name, field, price, of };

    let energy = size(Size::Energy(i), "energy_mwh", None, max_energy_mwh);
    let mut costs = vec![cost("energy_cost", energy_cost, energy)];
    if store.has_one_rating() {
        let rating = size(Size::Power(i), "power_mw", None, None);
        costs.push(cost("power_cost", power_cost.unwrap_or(0.0), rating));
    }
    if let Some(price) = charge_power_cost {
        let rating = size(Size::ChargePower(i), "charge_power_mw", None, None);
        costs.push(cost("charge_power_cost", price, rating));
    }
    if let Some(price) = discharge_power_cost {
        let rating = size(Size::DischargePower(i), "discharge_power_mw", None, None);
        costs.push(cost("discharge_power_cost", price, rating));
    }
    costs.extend([
        cost("charge_variable_cost", charge_variable_cost, Priced::Flow(Flow::Charged(i))),
        cost("discharge_variable_cost", discharge_variable_cost, Priced::Flow(Flow::Discharged(i))),
    ]);
    costs
}

fn backup_costs((i, backup): (usize, &Backup)) -> [Cost<'_>; 2] {
    let Backup { ref name, capacity_cost, variable_cost, max_energy_share: _ } = *backup;
    let cost = |field, price, of| Cost { owner: name, field, price, of };
    [
        cost("capacity_cost", capacity_cost, size(Size::Backup(i), "capacity_mw", None, None)),
        cost("variable_cost", variable_cost, Priced::Flow(Flow::BackupOutput(i))),
    ]
}

fn unserved_cost(reliability: &Reliability) -> Option<Cost<'static>> {
    let Reliability { unserved_cost, max_unserved_share: _ } = *reliability;
    reliability.allows_unserved().then(|| Cost {
        owner: "reliability",
        field: "unserved_cost",
        price: unserved_cost.unwrap_or(0.0),
        of: Priced::Flow(Flow::Unserved),
    })
}
