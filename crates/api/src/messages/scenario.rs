//! Scenarios.

use doldrums_proto::v1;
use doldrums_solver as solver;

use crate::faults::Faults;

pub(crate) fn read(message: &v1::Scenario, faults: &mut Faults) -> solver::Scenario {
    let v1::Scenario { sources, storages, backups, reliability, series_share_scale } = message;
    let mut scenario = solver::Scenario::default();
    scenario.sources = sources.iter().map(source).collect();
    for (index, storage) in storages.iter().enumerate() {
        scenario.stores.push(store(storage, &format!("scenario.storages[{index}]"), faults));
    }
    scenario.backups = backups.iter().map(backup).collect();
    let v1::Reliability { max_unserved_share, unserved_cost } = reliability.unwrap_or_default();
    scenario.reliability.max_unserved_share = max_unserved_share;
    scenario.reliability.unserved_cost = unserved_cost;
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
    } = message.clone();
    backup
}

pub(crate) fn write(from: &solver::Scenario) -> v1::Scenario {
    let source = |from: &solver::Source| v1::Source {
        name: from.name.clone(),
        lcoe: from.lcoe,
        capacity_cost: from.capacity_cost,
        share: from.share,
        min_capacity_mw: from.min_capacity_mw,
        max_capacity_mw: from.max_capacity_mw,
    };
    let side = |side| match side {
        solver::RatedAt::Grid => v1::RatedAt::Grid.into(),
        solver::RatedAt::Store => v1::RatedAt::Store.into(),
    };
    let storage = |from: &solver::Storage| v1::Storage {
        name: from.name.clone(),
        energy_cost: Some(from.energy_cost),
        power_cost: from.power_cost,
        charge_power_cost: from.charge_power_cost,
        discharge_power_cost: from.discharge_power_cost,
        charge_efficiency: Some(from.charge_efficiency),
        discharge_efficiency: Some(from.discharge_efficiency),
        charge_rated_at: side(from.charge_rated_at),
        discharge_rated_at: side(from.discharge_rated_at),
        charges_from_generation_only: from.charges_from_generation_only,
        duration_hours: from.duration_hours,
        max_energy_mwh: from.max_energy_mwh,
        self_discharge_per_hour: from.self_discharge_per_hour,
        charge_variable_cost: from.charge_variable_cost,
        discharge_variable_cost: from.discharge_variable_cost,
    };
    let backup = |from: &solver::Backup| v1::Backup {
        name: from.name.clone(),
        capacity_cost: from.capacity_cost,
        variable_cost: from.variable_cost,
        max_energy_share: from.max_energy_share,
    };
    let solver::Reliability { max_unserved_share, unserved_cost, .. } = from.reliability;
    v1::Scenario {
        sources: from.sources.iter().map(source).collect(),
        storages: from.stores.iter().map(storage).collect(),
        backups: from.backups.iter().map(backup).collect(),
        reliability: (max_unserved_share.or(unserved_cost))
            .map(|_| v1::Reliability { max_unserved_share, unserved_cost }),
        series_share_scale: from.series_share_scale,
    }
}

/// Requires one or more of the scenario's cost keys.
pub(crate) fn check_cost_keys(
    path: &str,
    keys: &[String],
    scenario: &solver::Scenario,
    faults: &mut Faults,
) {
    let known = scenario.cost_keys();
    if keys.is_empty() || keys.len() > known.len() {
        return faults.add(path, format!("give one or more of {}", known.join(", ")));
    }
    for (index, key) in keys.iter().enumerate().filter(|(_, key)| !known.contains(key)) {
        let message = format!("the scenario has no cost {key:?}; it has {}", known.join(", "));
        faults.add(format!("{path}[{index}]"), message);
    }
}
