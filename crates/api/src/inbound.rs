//! Protobuf messages as the solver's types. The solver checks the values.

use doldrums_proto::v1;
use doldrums_solver as solver;

use crate::faults::Faults;
use crate::outbound::Calendar;

pub(crate) fn profile(
    profile: v1::Profile,
    path: &str,
    faults: &mut Faults,
) -> (solver::Profile, Calendar) {
    let calendar = Calendar::new(&profile);
    if !calendar.is_representable() {
        faults.add(format!("{path}.start_time"), "the profile must lie within the years 1 to 9999");
    }
    let bare = solver::Profile::new(profile.step_hours, profile.demand_mw);
    let series = profile.sources.into_iter();
    (series.fold(bare, |profile, series| profile.with_source(series.name, series.values)), calendar)
}

pub(crate) fn scenario(from: &v1::Scenario, faults: &mut Faults) -> solver::Scenario {
    let mut scenario = solver::Scenario::default();
    scenario.sources = from.sources.iter().map(source).collect();
    for (index, storage) in from.storages.iter().enumerate() {
        scenario.stores.push(store(storage, &format!("scenario.storages[{index}]"), faults));
    }
    scenario.backups = from.backups.iter().map(backup).collect();
    if let Some(reliability) = &from.reliability {
        scenario.reliability.max_unserved_share = reliability.max_unserved_share;
        scenario.reliability.unserved_cost = reliability.unserved_cost;
    }
    scenario.series_share_scale = from.series_share_scale;
    scenario
}

fn source(from: &v1::Source) -> solver::Source {
    let mut source = solver::Source::default();
    source.name = from.name.clone();
    source.lcoe = from.lcoe;
    source.capacity_cost = from.capacity_cost;
    source.share = from.share;
    source.min_capacity_mw = from.min_capacity_mw;
    source.max_capacity_mw = from.max_capacity_mw;
    source
}

fn store(from: &v1::Storage, path: &str, faults: &mut Faults) -> solver::Storage {
    if from.energy_cost.is_none() {
        faults.add(format!("{path}.energy_cost"), "is required; write 0 if the store is free");
    }
    let mut side = |key: &str, value: i32| match v1::RatedAt::try_from(value) {
        Ok(v1::RatedAt::Store) => solver::RatedAt::Store,
        Ok(v1::RatedAt::Grid | v1::RatedAt::Unspecified) => solver::RatedAt::Grid,
        Err(_) => {
            faults
                .add(format!("{path}.{key}"), format!("{value} is not a side; use grid or store"));
            solver::RatedAt::Grid
        }
    };
    let mut store = solver::Storage::new(&from.name, from.energy_cost.unwrap_or(0.0));
    store.power_cost = from.power_cost;
    store.charge_power_cost = from.charge_power_cost;
    store.discharge_power_cost = from.discharge_power_cost;
    store.charge_efficiency = from.charge_efficiency.unwrap_or(1.0);
    store.discharge_efficiency = from.discharge_efficiency.unwrap_or(1.0);
    store.charge_rated_at = side("charge_rated_at", from.charge_rated_at);
    store.discharge_rated_at = side("discharge_rated_at", from.discharge_rated_at);
    store.charges_from_generation_only = from.charges_from_generation_only;
    store.duration_hours = from.duration_hours;
    store.max_energy_mwh = from.max_energy_mwh;
    store.self_discharge_per_hour = from.self_discharge_per_hour;
    store.charge_variable_cost = from.charge_variable_cost;
    store.discharge_variable_cost = from.discharge_variable_cost;
    store
}

fn backup(from: &v1::Backup) -> solver::Backup {
    let mut backup = solver::Backup::default();
    backup.name = from.name.clone();
    backup.capacity_cost = from.capacity_cost;
    backup.variable_cost = from.variable_cost;
    backup.max_energy_share = from.max_energy_share;
    backup
}

pub(crate) fn engine(value: i32, faults: &mut Faults) -> Option<solver::Engine> {
    match v1::Engine::try_from(value) {
        Ok(v1::Engine::Unspecified) => None,
        Ok(v1::Engine::Sweep) => Some(solver::Engine::Sweep),
        Ok(v1::Engine::Highs) => Some(solver::Engine::Highs),
        Ok(v1::Engine::Clarabel) => Some(solver::Engine::Clarabel),
        Err(_) => {
            faults.add("engine", format!("{value} is not an engine of this version of Doldrums"));
            None
        }
    }
}

pub(crate) fn frontier_store(from: v1::FrontierStore) -> solver::FrontierStore {
    let mut store = solver::FrontierStore::default();
    store.charge_efficiency = from.charge_efficiency.unwrap_or(1.0);
    store.discharge_efficiency = from.discharge_efficiency.unwrap_or(1.0);
    store.max_charge_mw = from.max_charge_mw;
    store.max_discharge_mw = from.max_discharge_mw;
    store
}

pub(crate) fn contour_lcoe(given: Option<f64>, faults: &mut Faults) -> f64 {
    let lcoe = given.unwrap_or(10.0);
    faults.positive("contour_lcoe", lcoe);
    lcoe
}

pub(crate) fn shares(mix: &v1::Mix) -> Vec<(&str, f64)> {
    mix.shares.iter().map(|(name, &share)| (name.as_str(), share)).collect()
}

/// The design in the order of the scenario.
pub(crate) fn system(
    design: &v1::Design,
    scenario: &v1::Scenario,
    faults: &mut Faults,
) -> solver::System {
    let mut system = solver::System::default();
    let wanted = scenario.sources.iter().map(|source| &source.name);
    for from in by_name("design.sources", &design.sources, |size| &size.name, wanted, faults) {
        let mut size = solver::SourceSize::default();
        size.capacity_mw = from.capacity_mw;
        size.mean_output_mw = from.mean_output_mw;
        size.series_multiple = from.series_multiple;
        system.sources.push(size);
    }
    let wanted = scenario.storages.iter().map(|storage| &storage.name);
    for from in by_name("design.storages", &design.storages, |size| &size.name, wanted, faults) {
        let mut size = solver::StoreSize::default();
        size.energy_mwh = from.energy_mwh;
        size.power_mw = from.power_mw;
        size.charge_power_mw = from.charge_power_mw;
        size.discharge_power_mw = from.discharge_power_mw;
        system.stores.push(size);
    }
    let wanted = scenario.backups.iter().map(|backup| &backup.name);
    let backups = by_name("design.backups", &design.backups, |size| &size.name, wanted, faults);
    system.backups_mw = backups.iter().map(|size| size.capacity_mw).collect();
    system
}

fn by_name<'a, Size: Clone + Default>(
    path: &str,
    sizes: &[Size],
    name_of: impl Fn(&Size) -> &String,
    wanted: impl Iterator<Item = &'a String>,
    faults: &mut Faults,
) -> Vec<Size> {
    let mut unused: Vec<(usize, &Size)> = sizes.iter().enumerate().collect();
    let take = |name: &String| match unused.iter().position(|(_, size)| name_of(size) == name) {
        Some(place) => unused.remove(place).1.clone(),
        None => {
            faults.add(path, format!("has no size for {name:?}, which the scenario has"));
            Size::default()
        }
    };
    let matched = wanted.map(take).collect();
    for (index, size) in unused {
        let message = format!("{:?} is given twice or is not in the scenario", name_of(size));
        faults.add(format!("{path}[{index}].name"), message);
    }
    matched
}
