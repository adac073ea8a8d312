//! The words for each key that a result can hold, such as `battery.energy_cost`.

use std::collections::HashMap;

use doldrums_proto::v1;

/// What a key stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Size,
    Cost,
    /// A cost that is paid on the demand that a backup supplies.
    BackupOutputCost,
    /// A cost that is paid on the demand that nothing supplies.
    UnservedCost,
}

/// A field of a scenario or a design.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    name: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) unit: &'static str,
    kind: Kind,
}

const fn size(name: &'static str, meaning: &'static str, unit: &'static str) -> Field {
    Field { name, meaning, unit, kind: Kind::Size }
}

const fn cost(name: &'static str, meaning: &'static str, unit: &'static str) -> Field {
    Field { name, meaning, unit, kind: Kind::Cost }
}

pub(crate) const CAPACITY: Field = size("capacity_mw", "capacity", "MW");
pub(crate) const MEAN_OUTPUT: Field = size("mean_output_mw", "mean output", "MW");
pub(crate) const ENERGY: Field = size("energy_mwh", "energy", "MWh");
pub(crate) const POWER: Field = size("power_mw", "power", "MW");
pub(crate) const CHARGE_POWER: Field = size("charge_power_mw", "charging power", "MW");
pub(crate) const DISCHARGE_POWER: Field = size("discharge_power_mw", "discharging power", "MW");
const CAPACITY_COST: Field = cost("capacity_cost", "capacity", "per kW-year");

struct Label {
    /// None for what belongs to the system as a whole.
    component: Option<String>,
    field: Field,
}

/// The labels of one scenario's keys. Any other key is shown as it is.
#[derive(Default)]
pub(crate) struct Labels(HashMap<String, Label>);

// The patterns name every field, so that a new one does not compile until it is considered here.
impl Labels {
    pub(crate) fn new(scenario: Option<&v1::Scenario>) -> Self {
        let mut labels = Self::default();
        let Some(scenario) = scenario else { return labels };
        let v1::Scenario { sources, storages, backups, reliability, series_share_scale: _ } =
            scenario;
        sources.iter().for_each(|source| labels.add_source(source));
        storages.iter().for_each(|storage| labels.add_storage(storage));
        backups.iter().for_each(|backup| labels.add_backup(backup));
        reliability.iter().for_each(|reliability| labels.add_reliability(reliability));
        labels
    }

    fn add_source(&mut self, source: &v1::Source) {
        let v1::Source {
            name,
            lcoe: _,
            capacity_cost: _,
            share: _,
            min_capacity_mw: _,
            max_capacity_mw: _,
        } = source;
        self.add(
            name,
            &[CAPACITY, MEAN_OUTPUT, CAPACITY_COST, cost("lcoe", "generation", "per kWh")],
        );
    }

    fn add_storage(&mut self, storage: &v1::Storage) {
        let v1::Storage {
            name,
            energy_cost: _,
            power_cost: _,
            charge_power_cost: _,
            discharge_power_cost: _,
            charge_efficiency: _,
            discharge_efficiency: _,
            charge_rated_at: _,
            discharge_rated_at: _,
            charges_from_generation_only: _,
            duration_hours: _,
            max_energy_mwh: _,
            self_discharge_per_hour: _,
            charge_variable_cost: _,
            discharge_variable_cost: _,
        } = storage;
        let costs = [
            cost("energy_cost", "energy", "per kWh-year"),
            cost("power_cost", "power", "per kW-year"),
            cost("charge_power_cost", "charging power", "per kW-year"),
            cost("discharge_power_cost", "discharging power", "per kW-year"),
            cost("charge_variable_cost", "charging", "per kWh"),
            cost("discharge_variable_cost", "discharging", "per kWh"),
        ];
        self.add(name, &[ENERGY, POWER, CHARGE_POWER, DISCHARGE_POWER]);
        self.add(name, &costs);
    }

    fn add_backup(&mut self, backup: &v1::Backup) {
        let v1::Backup { name, capacity_cost: _, variable_cost: _, max_energy_share: _ } = backup;
        let running =
            Field { kind: Kind::BackupOutputCost, ..cost("variable_cost", "running", "per kWh") };
        self.add(name, &[CAPACITY, CAPACITY_COST, running]);
    }

    fn add_reliability(&mut self, reliability: &v1::Reliability) {
        let v1::Reliability { max_unserved_share: _, unserved_cost: _ } = reliability;
        let field = Field {
            kind: Kind::UnservedCost,
            ..cost("unserved_cost", "unserved demand", "per kWh")
        };
        self.0.insert(format!("reliability.{}", field.name), Label { component: None, field });
    }

    fn add(&mut self, component: &str, fields: &[Field]) {
        for &field in fields {
            let label = Label { component: Some(component.to_owned()), field };
            self.0.insert(format!("{component}.{}", field.name), label);
        }
    }

    /// As in "battery energy".
    pub(crate) fn name(&self, key: &str) -> String {
        match self.0.get(key) {
            Some(Label { component: Some(component), field }) => {
                format!("{component} {}", field.meaning)
            }
            Some(Label { component: None, field }) => field.meaning.to_owned(),
            None => key.to_owned(),
        }
    }

    /// As in "battery".
    pub(crate) fn component<'a>(&'a self, key: &'a str) -> &'a str {
        self.0.get(key).and_then(|label| label.component.as_deref()).unwrap_or(key)
    }

    pub(crate) fn unit(&self, key: &str) -> Option<&'static str> {
        self.0.get(key).map(|label| label.field.unit)
    }

    pub(crate) fn kind(&self, key: &str) -> Option<Kind> {
        self.0.get(key).map(|label| label.field.kind)
    }

    /// As in "solar generation and wind generation cost (per kWh)".
    pub(crate) fn costs(&self, keys: &[String]) -> String {
        let names = keys.iter().map(|key| self.name(key)).collect::<Vec<_>>().join(" and ");
        match keys.iter().find_map(|key| self.unit(key)) {
            Some(unit) => format!("{names} cost ({unit})"),
            None => names,
        }
    }
}
