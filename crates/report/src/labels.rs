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
    /// A limit or a cap in a unit of its own, or a price that is earned.
    Limit,
    /// A limit that is a fraction.
    Share,
}

/// A field of a scenario or a design.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) name: &'static str,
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

const fn limit(name: &'static str, meaning: &'static str, unit: &'static str) -> Field {
    Field { name, meaning, unit, kind: Kind::Limit }
}

const fn share(name: &'static str, meaning: &'static str, unit: &'static str) -> Field {
    Field { name, meaning, unit, kind: Kind::Share }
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
    /// As in "battery energy".
    name: String,
    field: Field,
}

/// The labels of one scenario's keys. Any other key is shown as it is.
#[derive(Default)]
pub(crate) struct Labels {
    by_key: HashMap<String, Label>,
    /// With a space after it, unless it is empty.
    currency: String,
}

// The patterns name every field, so that a new one does not compile until it is considered here.
impl Labels {
    pub(crate) fn new(scenario: Option<&v1::Scenario>) -> Self {
        let mut labels = Self::default();
        let Some(scenario) = scenario else { return labels };
        let v1::Scenario {
            sources,
            storages,
            backups,
            reliability,
            flexible_demands,
            grid,
            emissions,
            currency,
            series_share_scale: _,
        } = scenario;
        sources.iter().for_each(|source| labels.add_source(source));
        storages.iter().for_each(|storage| labels.add_storage(storage));
        backups.iter().for_each(|backup| labels.add_backup(backup));
        flexible_demands.iter().for_each(|flexible| labels.add_flexible(flexible));
        grid.iter().for_each(|grid| labels.add_grid(grid));
        // A study can vary these where the scenario leaves them out.
        labels.add_reliability(&reliability.unwrap_or_default());
        labels.add_emissions(&emissions.unwrap_or_default());
        labels.currency = if currency.is_empty() { String::new() } else { format!("{currency} ") };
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
            existing_capacity_mw: _,
            variable_cost: _,
            capacity_credit: _,
        } = source;
        let running = cost("variable_cost", "running", "per kWh");
        self.add_sizes(name, &[CAPACITY, MEAN_OUTPUT]);
        self.add(name, &[CAPACITY_COST, cost("lcoe", "generation", "per kWh"), running]);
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
            existing_energy_mwh: _,
            min_energy_mwh: _,
            existing_power_mw: _,
            min_power_mw: _,
            max_power_mw: _,
            existing_charge_power_mw: _,
            min_charge_power_mw: _,
            max_charge_power_mw: _,
            existing_discharge_power_mw: _,
            min_discharge_power_mw: _,
            max_discharge_power_mw: _,
            min_duration_hours: _,
            max_duration_hours: _,
            min_level_share: _,
            inflow: _,
            capacity_credit: _,
        } = storage;
        let costs = [
            cost("energy_cost", "energy", "per kWh-year"),
            cost("power_cost", "power", "per kW-year"),
            cost("charge_power_cost", "charging power", "per kW-year"),
            cost("discharge_power_cost", "discharging power", "per kW-year"),
            cost("charge_variable_cost", "charging", "per kWh"),
            cost("discharge_variable_cost", "discharging", "per kWh"),
        ];
        let limits = [
            limit("duration_hours", "duration", "h"),
            limit("min_duration_hours", "minimum duration", "h"),
            limit("max_duration_hours", "maximum duration", "h"),
            share("min_level_share", "minimum level", "of its energy"),
        ];
        self.add_sizes(name, &[ENERGY, POWER, CHARGE_POWER, DISCHARGE_POWER]);
        self.add(name, &costs);
        self.add(name, &limits);
    }

    fn add_backup(&mut self, backup: &v1::Backup) {
        let v1::Backup {
            name,
            capacity_cost: _,
            variable_cost: _,
            max_energy_share: _,
            existing_capacity_mw: _,
            min_capacity_mw: _,
            max_capacity_mw: _,
            emissions_kg_per_kwh: _,
            capacity_credit: _,
        } = backup;
        let running =
            Field { kind: Kind::BackupOutputCost, ..cost("variable_cost", "running", "per kWh") };
        let cap = share("max_energy_share", "maximum output", "of demand");
        self.add_sizes(name, &[CAPACITY]);
        self.add(name, &[CAPACITY_COST, running, cap]);
    }

    fn add_flexible(&mut self, flexible: &v1::FlexibleDemand) {
        let v1::FlexibleDemand { name, share: _, max_delay_hours: _, max_power_mw: _ } = flexible;
        let limits = [
            share("share", "share", "of demand"),
            limit("max_delay_hours", "maximum delay", "h"),
            limit("max_power_mw", "maximum power", "MW"),
        ];
        self.add(name, &limits);
    }

    fn add_grid(&mut self, grid: &v1::Grid) {
        let v1::Grid {
            import_price: _,
            max_import_mw: _,
            max_import_share: _,
            emissions_kg_per_kwh: _,
            export_price: _,
            max_export_mw: _,
        } = grid;
        let fields = [
            cost("import_price", "import", "per kWh"),
            limit("export_price", "export", "per kWh"),
            limit("max_import_mw", "maximum import", "MW"),
            share("max_import_share", "maximum import", "of demand"),
            limit("max_export_mw", "maximum export", "MW"),
        ];
        self.add("grid", &fields);
    }

    fn add_reliability(&mut self, reliability: &v1::Reliability) {
        let v1::Reliability { max_unserved_share: _, unserved_cost: _, reserve_margin: _ } =
            reliability;
        let fields = [
            Field {
                kind: Kind::UnservedCost,
                ..cost("unserved_cost", "unserved demand", "per kWh")
            },
            share("max_unserved_share", "maximum unserved demand", "of demand"),
            share("reserve_margin", "reserve margin", "of peak demand"),
        ];
        self.add_general("reliability", &fields);
    }

    fn add_emissions(&mut self, emissions: &v1::Emissions) {
        let v1::Emissions { max_kg_per_kwh: _, price: _ } = emissions;
        let fields = [
            cost("price", "emissions", "per kg"),
            limit("max_kg_per_kwh", "emissions cap", "kg per kWh"),
        ];
        self.add_general("emissions", &fields);
    }

    fn add(&mut self, component: &str, fields: &[Field]) {
        for &field in fields {
            let name = format!("{component} {}", field.meaning);
            let label = Label { component: Some(component.to_owned()), name, field };
            self.by_key.insert(format!("{component}.{}", field.name), label);
        }
    }

    /// Each with its three limits.
    fn add_sizes(&mut self, component: &str, sizes: &[Field]) {
        self.add(component, sizes);
        for (prefix, word) in [("existing", "existing"), ("min", "minimum"), ("max", "maximum")] {
            for &size in sizes {
                let name = format!("{component} {word} {}", size.meaning);
                let field = Field { kind: Kind::Limit, ..size };
                let label = Label { component: Some(component.to_owned()), name, field };
                self.by_key.insert(format!("{component}.{prefix}_{}", size.name), label);
            }
        }
    }

    fn add_general(&mut self, table: &str, fields: &[Field]) {
        for &field in fields {
            let label = Label { component: None, name: field.meaning.to_owned(), field };
            self.by_key.insert(format!("{table}.{}", field.name), label);
        }
    }

    /// As in "battery energy".
    pub(crate) fn name(&self, key: &str) -> String {
        self.by_key.get(key).map_or(key, |label| &label.name).to_owned()
    }

    /// As in "battery".
    pub(crate) fn component<'a>(&'a self, key: &'a str) -> &'a str {
        self.by_key.get(key).and_then(|label| label.component.as_deref()).unwrap_or(key)
    }

    pub(crate) fn unit(&self, key: &str) -> Option<&'static str> {
        self.by_key.get(key).map(|label| label.field.unit)
    }

    pub(crate) fn kind(&self, key: &str) -> Option<Kind> {
        self.by_key.get(key).map(|label| label.field.kind)
    }

    pub(crate) fn is_limit(&self, key: &str) -> bool {
        matches!(self.kind(key), Some(Kind::Limit | Kind::Share))
    }

    /// As in "EUR per kWh", or "per kWh" without a currency.
    pub(crate) fn money_per(&self, unit: &str) -> String {
        format!("{}per {unit}", self.currency)
    }

    /// The same at the head of a column.
    pub(crate) fn money_heading(&self, unit: &str) -> String {
        if self.currency.is_empty() { format!("Per {unit}") } else { self.money_per(unit) }
    }

    /// As in "solar generation and wind generation cost (per kWh)" or "emissions cap (kg per kWh)".
    pub(crate) fn settings(&self, keys: &[String]) -> String {
        let names = keys.iter().map(|key| self.name(key)).collect::<Vec<_>>().join(" and ");
        let Some(Label { field, .. }) = keys.iter().find_map(|key| self.by_key.get(key)) else {
            return names;
        };
        match (field.kind, field.unit.strip_prefix("per ")) {
            (Kind::Limit, Some(unit)) => format!("{names} price ({})", self.money_per(unit)),
            (_, Some(unit)) => format!("{names} cost ({})", self.money_per(unit)),
            (Kind::Share, None) => format!("{names} (part {})", field.unit),
            (_, None) => format!("{names} ({})", field.unit),
        }
    }
}
