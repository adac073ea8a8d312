//! From a message to the solver's scenario.

use doldrums_proto::v1;
use doldrums_solver as solver;

use crate::faults::Faults;

pub(crate) fn read(message: &v1::Scenario, faults: &mut Faults) -> solver::Scenario {
    let v1::Scenario {
        sources,
        storages,
        backups,
        reliability,
        series_share_scale,
        flexible_demands,
        grid,
        emissions,
        currency,
    } = message;
    let mut scenario = solver::Scenario::default();
    scenario.sources = sources.iter().map(source).collect();
    for (index, storage) in storages.iter().enumerate() {
        scenario.stores.push(store(storage, &format!("scenario.storages[{index}]"), faults));
    }
    scenario.backups = backups.iter().map(backup).collect();
    for (index, message) in flexible_demands.iter().enumerate() {
        let path = format!("scenario.flexible_demands[{index}]");
        scenario.flexible_demands.push(flexible_demand(message, &path, faults));
    }
    scenario.grid = connection(grid.clone().unwrap_or_default(), faults);
    v1::Reliability {
        max_unserved_share: scenario.reliability.max_unserved_share,
        unserved_cost: scenario.reliability.unserved_cost,
        reserve_margin: scenario.reliability.reserve_margin,
    } = reliability.unwrap_or_default();
    v1::Emissions {
        max_kg_per_kwh: scenario.emissions.max_kg_per_kwh,
        price: scenario.emissions.price,
    } = emissions.unwrap_or_default();
    scenario.currency = currency.clone();
    scenario.series_share_scale = *series_share_scale;
    scenario
}

fn source(message: &v1::Source) -> solver::Source {
    let mut source = solver::Source::default();
    v1::Source {
        name: source.name,
        lcoe: source.lcoe,
        capacity_cost: source.capacity_cost,
        share: source.share,
        min_capacity_mw: source.min_capacity_mw,
        max_capacity_mw: source.max_capacity_mw,
        existing_capacity_mw: source.existing_capacity_mw,
        variable_cost: source.variable_cost,
        capacity_credit: source.capacity_credit,
    } = message.clone();
    source
}

fn store(message: &v1::Storage, path: &str, faults: &mut Faults) -> solver::Storage {
    let mut store = solver::Storage::new("", 0.0);
    let (energy_cost, charge_efficiency, discharge_efficiency, charge_side, discharge_side);
    v1::Storage {
        name: store.name,
        energy_cost,
        power_cost: store.power_cost,
        charge_power_cost: store.charge_power_cost,
        discharge_power_cost: store.discharge_power_cost,
        charge_efficiency,
        discharge_efficiency,
        charge_rated_at: charge_side,
        discharge_rated_at: discharge_side,
        charges_from_generation_only: store.charges_from_generation_only,
        duration_hours: store.duration_hours,
        max_energy_mwh: store.max_energy_mwh,
        self_discharge_per_hour: store.self_discharge_per_hour,
        charge_variable_cost: store.charge_variable_cost,
        discharge_variable_cost: store.discharge_variable_cost,
        existing_energy_mwh: store.existing_energy_mwh,
        min_energy_mwh: store.min_energy_mwh,
        existing_power_mw: store.existing_power_mw,
        min_power_mw: store.min_power_mw,
        max_power_mw: store.max_power_mw,
        existing_charge_power_mw: store.existing_charge_power_mw,
        min_charge_power_mw: store.min_charge_power_mw,
        max_charge_power_mw: store.max_charge_power_mw,
        existing_discharge_power_mw: store.existing_discharge_power_mw,
        min_discharge_power_mw: store.min_discharge_power_mw,
        max_discharge_power_mw: store.max_discharge_power_mw,
        min_duration_hours: store.min_duration_hours,
        max_duration_hours: store.max_duration_hours,
        min_level_share: store.min_level_share,
        inflow: store.inflow,
        capacity_credit: store.capacity_credit,
    } = message.clone();
    if energy_cost.is_none() {
        faults.add(format!("{path}.energy_cost"), "is required; write 0 if the store is free");
    }
    store.energy_cost = energy_cost.unwrap_or(0.0);
    store.charge_efficiency = charge_efficiency.unwrap_or(1.0);
    store.discharge_efficiency = discharge_efficiency.unwrap_or(1.0);
    store.charge_rated_at = side(charge_side, &format!("{path}.charge_rated_at"), faults);
    store.discharge_rated_at = side(discharge_side, &format!("{path}.discharge_rated_at"), faults);
    store
}

fn side(value: i32, path: &str, faults: &mut Faults) -> solver::RatedAt {
    match v1::RatedAt::try_from(value) {
        Ok(v1::RatedAt::Store) => solver::RatedAt::Store,
        Ok(v1::RatedAt::Grid | v1::RatedAt::Unspecified) => solver::RatedAt::Grid,
        Err(_) => {
            faults.add(path, format!("{value} is not a side; use grid or store"));
            solver::RatedAt::Grid
        }
    }
}

fn backup(message: &v1::Backup) -> solver::Backup {
    let mut backup = solver::Backup::default();
    v1::Backup {
        name: backup.name,
        capacity_cost: backup.capacity_cost,
        variable_cost: backup.variable_cost,
        max_energy_share: backup.max_energy_share,
        existing_capacity_mw: backup.existing_capacity_mw,
        min_capacity_mw: backup.min_capacity_mw,
        max_capacity_mw: backup.max_capacity_mw,
        emissions_kg_per_kwh: backup.emissions_kg_per_kwh,
        capacity_credit: backup.capacity_credit,
    } = message.clone();
    backup
}

fn flexible_demand(
    message: &v1::FlexibleDemand,
    path: &str,
    faults: &mut Faults,
) -> solver::FlexibleDemand {
    let (share, max_delay_hours);
    let mut flexible = solver::FlexibleDemand::default();
    v1::FlexibleDemand {
        name: flexible.name,
        share,
        max_delay_hours,
        max_power_mw: flexible.max_power_mw,
    } = message.clone();
    let mut required = |value: Option<f64>, field: &str, meaning: &str| {
        if value.is_none() {
            faults.add(format!("{path}.{field}"), format!("is required; give {meaning}"));
        }
        value.unwrap_or(0.0)
    };
    flexible.share = required(share, "share", "the part of demand that can wait, as in 0.1");
    flexible.max_delay_hours = required(max_delay_hours, "max_delay_hours", "how long it can wait");
    flexible
}

fn connection(message: v1::Grid, faults: &mut Faults) -> solver::Grid {
    let mut grid = solver::Grid::default();
    let (import_price, export_price);
    v1::Grid {
        import_price,
        max_import_mw: grid.max_import_mw,
        max_import_share: grid.max_import_share,
        emissions_kg_per_kwh: grid.emissions_kg_per_kwh,
        export_price,
        max_export_mw: grid.max_export_mw,
    } = message;
    grid.import_price = import_price.map(|given| price(given, "import_price", faults));
    grid.export_price = export_price.map(|given| price(given, "export_price", faults));
    grid
}

fn price(v1::Price { kind }: v1::Price, field: &str, faults: &mut Faults) -> solver::Price {
    match kind {
        Some(v1::price::Kind::PerKwh(price)) => solver::Price::PerKwh(price),
        Some(v1::price::Kind::Series(name)) => solver::Price::Series(name),
        None => {
            faults.add(format!("scenario.grid.{field}"), "is empty; give per_kwh or series");
            solver::Price::PerKwh(0.0)
        }
    }
}
