//! What can be wrong with a store.

use super::values::{check_hours, check_limits, check_text};
use crate::error::Faults;
use crate::problem::storage::Storage;

pub(super) fn check_store(store: &Storage, path: &str, faults: &mut Faults) {
    let Storage {
        energy_cost,
        power_cost,
        charge_power_cost,
        discharge_power_cost,
        charge_efficiency,
        discharge_efficiency,
        self_discharge_per_hour,
        charge_variable_cost,
        discharge_variable_cost,
        min_level_share,
        ref inflow,
        capacity_credit,
        // These are checked in groups.
        duration_hours: _,
        min_duration_hours: _,
        max_duration_hours: _,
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
        // These cannot be wrong here.
        name: _,
        charge_rated_at: _,
        discharge_rated_at: _,
        charges_from_generation_only: _,
    } = *store;
    let amounts = [
        ("energy_cost", Some(energy_cost)),
        ("power_cost", power_cost),
        ("charge_power_cost", charge_power_cost),
        ("discharge_power_cost", discharge_power_cost),
        ("charge_variable_cost", Some(charge_variable_cost)),
        ("discharge_variable_cost", Some(discharge_variable_cost)),
    ];
    for (key, value) in amounts {
        faults.amount(format_args!("{path}.{key}"), value);
    }
    faults.efficiency(format_args!("{path}.charge_efficiency"), charge_efficiency);
    faults.efficiency(format_args!("{path}.discharge_efficiency"), discharge_efficiency);
    let parts = [
        ("self_discharge_per_hour", self_discharge_per_hour),
        ("min_level_share", min_level_share),
    ];
    for (key, value) in parts.into_iter().filter(|(_, value)| !(0.0..1.0).contains(value)) {
        let message = format!("must be at least 0 and below 1, not {value}; write 2% as 0.02");
        faults.add(format!("{path}.{key}"), message);
    }
    if let Some(name) = inflow {
        check_text(name, &format!("{path}.inflow"), faults);
    }
    faults.fraction(format_args!("{path}.capacity_credit"), capacity_credit);
    if capacity_credit > 0.0 && !store.rates_discharge() {
        let message = "is a part of the discharge rating, and this store has none; add power_cost \
                       or discharge_power_cost, or a limit on either rating";
        faults.add(format!("{path}.capacity_credit"), message);
    }
    check_limits(store.energy_limits(), "energy_mwh", path, faults);
    check_limits(store.power_limits(), "power_mw", path, faults);
    check_limits(store.charge_limits(), "charge_power_mw", path, faults);
    check_limits(store.discharge_limits(), "discharge_power_mw", path, faults);
    check_durations(store, path, faults);
    check_ratings(store, path, faults);
}

fn durations(store: &Storage) -> [(&'static str, Option<f64>); 3] {
    [
        ("duration_hours", store.duration_hours),
        ("min_duration_hours", store.min_duration_hours),
        ("max_duration_hours", store.max_duration_hours),
    ]
}

fn check_durations(store: &Storage, path: &str, faults: &mut Faults) {
    for (key, hours) in durations(store) {
        let (Some(hours), path) = (hours, format!("{path}.{key}")) else { continue };
        check_hours(hours, &path, faults);
        if key != "duration_hours" && store.duration_hours.is_some() {
            faults.add(path, "cannot stand beside duration_hours; give a range or one duration");
        }
    }
    if let Some((least, most)) = store.min_duration_hours.zip(store.max_duration_hours)
        && least > most
    {
        let message =
            format!("{least} is above max_duration_hours, {most}; lower it, or raise that");
        faults.add(format!("{path}.min_duration_hours"), message);
    }
}

/// A store has one rating for both directions, or one for each.
fn check_ratings(store: &Storage, path: &str, faults: &mut Faults) {
    if !(store.has_charge_rating() || store.has_discharge_rating()) {
        return;
    }
    let settings = [("power_cost", store.power_cost)].into_iter().chain(durations(store));
    let settings = settings.map(|(key, value)| (key.to_owned(), value));
    let limits = store.power_limits().by_prefix();
    let limits = limits.map(|(prefix, value)| (format!("{prefix}_power_mw"), value));
    if let Some((key, _)) = settings.chain(limits).find(|(_, value)| value.is_some()) {
        let message = "means one rating for both directions, so it cannot stand beside \
                       charge_power_cost or discharge_power_cost, or a limit on either; give one \
                       kind or the other";
        faults.add(format!("{path}.{key}"), message);
    }
}
