//! The one table of what can be varied in a scenario beside its costs.
//!
//! Every component is taken apart in full, so a new key does not compile until it has a place here.

use super::grid::{Grid, Price};
use super::scenario::{Backup, Emissions, FlexibleDemand, Reliability, Scenario, Source};
use super::storage::Storage;

enum Slot<'a> {
    Optional(&'a mut Option<f64>),
    Required(&'a mut f64),
}

/// Slots by their keys.
#[derive(Default)]
struct Table<'a>(Vec<(String, Slot<'a>)>);

impl Scenario {
    /// The keys of the limits and caps that can be varied, as in `emissions.max_kg_per_kwh`, whether
    /// they are set or not. An export price is among them, as it is no cost.
    pub fn limit_keys(&self) -> Vec<String> {
        Table::new(&mut self.clone()).0.into_iter().map(|(key, _)| key).collect()
    }

    /// Sets one of [`Self::limit_keys`]. Returns whether there is such a limit.
    pub fn set_limit(&mut self, key: &str, value: f64) -> bool {
        let found = Table::new(self).0.into_iter().find(|(known, _)| known == key);
        match found {
            Some((_, Slot::Optional(slot))) => *slot = Some(value),
            Some((_, Slot::Required(slot))) => *slot = value,
            None => return false,
        }
        true
    }

    /// The keys of the maxima that are 0.
    pub(crate) fn zero_maxima(&self) -> Vec<String> {
        let mut copy = self.clone();
        let zeros = Table::new(&mut copy).0.into_iter().filter_map(|(key, slot)| {
            let is_zero = matches!(slot, Slot::Optional(value) if *value == Some(0.0));
            (is_zero && field_of(&key).starts_with("max_")).then_some(key)
        });
        zeros.collect()
    }
}

/// The field of a key, as in `max_capacity_mw`. A name may have dots, but a field has none.
pub(crate) fn field_of(key: &str) -> &str {
    key.rsplit('.').next().unwrap_or(key)
}

impl<'a> Table<'a> {
    fn new(scenario: &'a mut Scenario) -> Self {
        let Scenario {
            sources,
            stores,
            backups,
            reliability,
            flexible_demands,
            grid,
            emissions,
            series_share_scale: _,
            currency: _,
        } = scenario;
        let mut table = Self::default();
        sources.iter_mut().for_each(|source| table.add_source(source));
        stores.iter_mut().for_each(|store| table.add_store(store));
        backups.iter_mut().for_each(|backup| table.add_backup(backup));
        for FlexibleDemand { name, share, max_delay_hours, max_power_mw } in flexible_demands {
            table.required(name, "share", share);
            table.required(name, "max_delay_hours", max_delay_hours);
            table.optional(name, "max_power_mw", max_power_mw);
        }
        table.add_grid(grid);
        let Emissions { max_kg_per_kwh, price: _ } = emissions;
        table.optional("emissions", "max_kg_per_kwh", max_kg_per_kwh);
        let Reliability { max_unserved_share, reserve_margin, unserved_cost: _ } = reliability;
        table.optional("reliability", "max_unserved_share", max_unserved_share);
        table.optional("reliability", "reserve_margin", reserve_margin);
        table
    }

    fn optional(&mut self, owner: &str, field: &str, slot: &'a mut Option<f64>) {
        self.0.push((format!("{owner}.{field}"), Slot::Optional(slot)));
    }

    fn required(&mut self, owner: &str, field: &str, slot: &'a mut f64) {
        self.0.push((format!("{owner}.{field}"), Slot::Required(slot)));
    }

    fn size(&mut self, owner: &str, field: &str, slots: [&'a mut Option<f64>; 3]) {
        for (prefix, slot) in ["existing", "min", "max"].into_iter().zip(slots) {
            self.optional(owner, &format!("{prefix}_{field}"), slot);
        }
    }

    fn add_source(&mut self, source: &'a mut Source) {
        let Source {
            name,
            existing_capacity_mw,
            min_capacity_mw,
            max_capacity_mw,
            lcoe: _,
            capacity_cost: _,
            share: _,
            variable_cost: _,
            capacity_credit: _,
        } = source;
        self.size(name, "capacity_mw", [existing_capacity_mw, min_capacity_mw, max_capacity_mw]);
    }

    /// A limit makes its rating, so only those are listed that can stand beside the store's own.
    fn add_store(&mut self, store: &'a mut Storage) {
        let has_one_rating = store.has_one_rating();
        let has_two_ratings = store.has_charge_rating() || store.has_discharge_rating();
        let Storage {
            name,
            duration_hours,
            min_duration_hours,
            max_duration_hours,
            existing_energy_mwh,
            min_energy_mwh,
            max_energy_mwh,
            existing_power_mw,
            min_power_mw,
            max_power_mw,
            existing_charge_power_mw,
            min_charge_power_mw,
            max_charge_power_mw,
            existing_discharge_power_mw,
            min_discharge_power_mw,
            max_discharge_power_mw,
            min_level_share,
            energy_cost: _,
            power_cost: _,
            charge_power_cost: _,
            discharge_power_cost: _,
            charge_efficiency: _,
            discharge_efficiency: _,
            charge_rated_at: _,
            discharge_rated_at: _,
            charges_from_generation_only: _,
            self_discharge_per_hour: _,
            charge_variable_cost: _,
            discharge_variable_cost: _,
            inflow: _,
            capacity_credit: _,
        } = store;
        self.size(name, "energy_mwh", [existing_energy_mwh, min_energy_mwh, max_energy_mwh]);
        self.required(name, "min_level_share", min_level_share);
        if !has_two_ratings {
            self.size(name, "power_mw", [existing_power_mw, min_power_mw, max_power_mw]);
            if duration_hours.is_some() {
                self.optional(name, "duration_hours", duration_hours);
            } else {
                self.optional(name, "min_duration_hours", min_duration_hours);
                self.optional(name, "max_duration_hours", max_duration_hours);
            }
        }
        if !has_one_rating {
            let charge = [existing_charge_power_mw, min_charge_power_mw, max_charge_power_mw];
            self.size(name, "charge_power_mw", charge);
            let discharge =
                [existing_discharge_power_mw, min_discharge_power_mw, max_discharge_power_mw];
            self.size(name, "discharge_power_mw", discharge);
        }
    }

    fn add_backup(&mut self, backup: &'a mut Backup) {
        let Backup {
            name,
            existing_capacity_mw,
            min_capacity_mw,
            max_capacity_mw,
            max_energy_share,
            capacity_cost: _,
            variable_cost: _,
            emissions_kg_per_kwh: _,
            capacity_credit: _,
        } = backup;
        self.size(name, "capacity_mw", [existing_capacity_mw, min_capacity_mw, max_capacity_mw]);
        self.optional(name, "max_energy_share", max_energy_share);
    }

    fn add_grid(&mut self, grid: &'a mut Grid) {
        let Grid {
            import_price,
            max_import_mw,
            max_import_share,
            export_price,
            max_export_mw,
            emissions_kg_per_kwh: _,
        } = grid;
        if import_price.is_some() {
            self.optional("grid", "max_import_mw", max_import_mw);
            self.optional("grid", "max_import_share", max_import_share);
        }
        if export_price.is_some() {
            self.optional("grid", "max_export_mw", max_export_mw);
        }
        if let Some(Price::PerKwh(price)) = export_price {
            self.required("grid", "export_price", price);
        }
    }
}
