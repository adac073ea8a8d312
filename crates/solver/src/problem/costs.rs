//! The one table of what a scenario pays for: its sizes with their limits, and its flows.
//!
//! Every component is taken apart in full, so a new key does not compile until it has a place here.

use super::grid::{Grid, Price};
use super::scenario::{Backup, Emissions, Reliability, Scenario, Source};
use super::size_limits::SizeLimits;
use super::storage::Storage;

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
    SourceOutput(usize),
    Charged(usize),
    Discharged(usize),
    BackupOutput(usize),
    Unserved,
    Imported,
    Exported,
    /// In kg.
    Emitted,
}

/// A size with its name and its limits, in MW or MWh.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) size: Size,
    /// As in `energy_mwh`. The keys of its limits are this with a prefix.
    pub(crate) field: &'static str,
    pub(crate) limits: SizeLimits,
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
    /// It is 0 for the grid, whose prices are in its [`Tariff`](super::Tariff).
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
        let mut copy = self.clone();
        let costs = self.costs().into_iter().filter(|cost| copy.price_mut(cost.of).is_some());
        costs.map(|cost| cost.key()).collect()
    }

    /// Sets one of [`Self::cost_keys`]. Returns whether there is such a cost.
    pub fn set_cost(&mut self, key: &str, cost: f64) -> bool {
        let priced = self.costs().iter().find(|known| known.key() == key).map(|known| known.of);
        priced.and_then(|priced| self.price_mut(priced)).map(|price| *price = cost).is_some()
    }

    /// Component by component: sources, stores, backups, reliability, the grid, emissions.
    pub(crate) fn costs(&self) -> Vec<Cost<'_>> {
        let Self {
            sources,
            stores,
            backups,
            reliability,
            grid,
            emissions: Emissions { price, max_kg_per_kwh: _ },
            flexible_demands: _,
            series_share_scale: _,
            currency: _,
        } = self;
        let mut costs = Vec::new();
        costs.extend(sources.iter().enumerate().flat_map(source_costs));
        costs.extend(stores.iter().enumerate().flat_map(store_costs));
        costs.extend(backups.iter().enumerate().flat_map(backup_costs));
        costs.extend(unserved_cost(reliability));
        costs.extend(grid_costs(grid));
        if self.can_emit() {
            let (price, of) = (price.unwrap_or(0.0), Priced::Flow(Flow::Emitted));
            costs.push(Cost { owner: "emissions", field: "price", price, of });
        }
        costs
    }

    pub(crate) fn size_count(&self) -> usize {
        self.costs().iter().filter(|cost| matches!(cost.of, Priced::Size(_))).count()
    }

    /// None for a price that is a series, or that is earned.
    fn price_mut(&mut self, priced: Priced) -> Option<&mut f64> {
        Some(match priced {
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
                Flow::SourceOutput(i) => &mut self.sources[i].variable_cost,
                Flow::Charged(i) => &mut self.stores[i].charge_variable_cost,
                Flow::Discharged(i) => &mut self.stores[i].discharge_variable_cost,
                Flow::BackupOutput(i) => &mut self.backups[i].variable_cost,
                Flow::Unserved => self.reliability.unserved_cost.get_or_insert(0.0),
                Flow::Imported => match self.grid.import_price.as_mut()? {
                    Price::PerKwh(price) => price,
                    Price::Series(_) => return None,
                },
                Flow::Exported => return None,
                Flow::Emitted => self.emissions.price.get_or_insert(0.0),
            },
        })
    }
}

fn size(size: Size, field: &'static str, limits: SizeLimits) -> Priced {
    Priced::Size(Extent { size, field, limits })
}

fn source_costs((i, source): (usize, &Source)) -> [Cost<'_>; 2] {
    let Source {
        ref name,
        lcoe,
        capacity_cost,
        variable_cost,
        share: _,
        existing_capacity_mw: _,
        min_capacity_mw: _,
        max_capacity_mw: _,
        capacity_credit: _,
    } = *source;
    let cost = |field, price, of| Cost { owner: name, field, price, of };
    let (field, price) = match capacity_cost {
        Some(price) => ("capacity_cost", price),
        None => ("lcoe", lcoe.unwrap_or(0.0)),
    };
    let size_field =
        if source.follows_capacity_factor() { "capacity_mw" } else { "mean_output_mw" };
    [
        cost(field, price, size(Size::Source(i), size_field, source.limits())),
        cost("variable_cost", variable_cost, Priced::Flow(Flow::SourceOutput(i))),
    ]
}

fn store_costs((i, store): (usize, &Storage)) -> Vec<Cost<'_>> {
    let Storage {
        ref name,
        energy_cost,
        power_cost,
        charge_power_cost,
        discharge_power_cost,
        charge_variable_cost,
        discharge_variable_cost,
        // The store gives these as its sizes' limits.
        existing_energy_mwh: _,
        min_energy_mwh: _,
        max_energy_mwh: _,
        existing_power_mw: _,
        min_power_mw: _,
        max_power_mw: _,
        existing_charge_power_mw: _,
        min_charge_power_mw: _,
        max_charge_power_mw: _,
        existing_discharge_power_mw: _,
        min_discharge_power_mw: _,
        max_discharge_power_mw: _,
        // These say how the store behaves.
        charge_efficiency: _,
        discharge_efficiency: _,
        charge_rated_at: _,
        discharge_rated_at: _,
        charges_from_generation_only: _,
        duration_hours: _,
        min_duration_hours: _,
        max_duration_hours: _,
        self_discharge_per_hour: _,
        min_level_share: _,
        inflow: _,
        capacity_credit: _,
    } = *store;
    let cost = |field, price, of| Cost { owner: name, field, price, of };

    let energy = size(Size::Energy(i), "energy_mwh", store.energy_limits());
    let mut costs = vec![cost("energy_cost", energy_cost, energy)];
    if store.has_one_rating() {
        let rating = size(Size::Power(i), "power_mw", store.power_limits());
        costs.push(cost("power_cost", power_cost.unwrap_or(0.0), rating));
    }
    if store.has_charge_rating() {
        let rating = size(Size::ChargePower(i), "charge_power_mw", store.charge_limits());
        costs.push(cost("charge_power_cost", charge_power_cost.unwrap_or(0.0), rating));
    }
    if store.has_discharge_rating() {
        let rating = size(Size::DischargePower(i), "discharge_power_mw", store.discharge_limits());
        costs.push(cost("discharge_power_cost", discharge_power_cost.unwrap_or(0.0), rating));
    }
    costs.extend([
        cost("charge_variable_cost", charge_variable_cost, Priced::Flow(Flow::Charged(i))),
        cost("discharge_variable_cost", discharge_variable_cost, Priced::Flow(Flow::Discharged(i))),
    ]);
    costs
}

fn backup_costs((i, backup): (usize, &Backup)) -> [Cost<'_>; 2] {
    let Backup {
        ref name,
        capacity_cost,
        variable_cost,
        max_energy_share: _,
        existing_capacity_mw: _,
        min_capacity_mw: _,
        max_capacity_mw: _,
        emissions_kg_per_kwh: _,
        capacity_credit: _,
    } = *backup;
    let cost = |field, price, of| Cost { owner: name, field, price, of };
    [
        cost("capacity_cost", capacity_cost, size(Size::Backup(i), "capacity_mw", backup.limits())),
        cost("variable_cost", variable_cost, Priced::Flow(Flow::BackupOutput(i))),
    ]
}

fn unserved_cost(reliability: &Reliability) -> Option<Cost<'static>> {
    let Reliability { unserved_cost, max_unserved_share: _, reserve_margin: _ } = *reliability;
    reliability.allows_unserved().then(|| Cost {
        owner: "reliability",
        field: "unserved_cost",
        price: unserved_cost.unwrap_or(0.0),
        of: Priced::Flow(Flow::Unserved),
    })
}

fn grid_costs(grid: &Grid) -> impl Iterator<Item = Cost<'_>> {
    let Grid {
        import_price,
        export_price,
        max_import_mw: _,
        max_import_share: _,
        emissions_kg_per_kwh: _,
        max_export_mw: _,
    } = grid;
    let cost = |field, flow| Cost { owner: "grid", field, price: 0.0, of: Priced::Flow(flow) };
    let imports = import_price.as_ref().map(|_| cost("import_price", Flow::Imported));
    let exports = export_price.as_ref().map(|_| cost("export_price", Flow::Exported));
    imports.into_iter().chain(exports)
}
