//! What the sweep can model.

use crate::instance::{Equipment, Store};

/// The first thing that the sweep cannot model, in the user's words.
///
/// The equipment is taken apart in full, so a new kind does not compile until it is judged here.
pub(in crate::engine) fn obstacle(equipment: &Equipment) -> Option<String> {
    let Equipment { source_count: _, size_count: _, stores, backups, shedding, has_firm_power } =
        equipment;
    if let Some(setting) = stores.iter().find_map(store_obstacle) {
        return Some(setting);
    }
    if let Some(third) = stores.get(2) {
        return Some(format!("a third store ({})", third.name));
    }
    if let Some(backup) = backups.first() {
        return Some(format!("a backup plant ({})", backup.name));
    }
    if let Some(shedding) = shedding {
        let cap = shedding.cap.as_ref().map(|cap| cap.key.clone());
        return Some(cap.unwrap_or_else(|| "reliability.unserved_cost".to_owned()));
    }
    // The sweep limits each such store's charging to the generation, but not their sum. That is the
    // same unless firm power lets the two take more than there is.
    let restricted = stores.iter().filter(|store| store.charges_from_generation_only).count();
    (*has_firm_power && restricted == 2)
        .then(|| "firm backup beside two stores that charge from generation only".to_owned())
}

fn store_obstacle(store: &Store) -> Option<String> {
    let Store {
        ref name,
        self_discharge_per_hour,
        charge_cost,
        discharge_cost,
        charge_efficiency: _,
        discharge_efficiency: _,
        charges_from_generation_only: _,
    } = *store;
    let settings = [
        ("self_discharge_per_hour", self_discharge_per_hour),
        ("charge_variable_cost", charge_cost),
        ("discharge_variable_cost", discharge_cost),
    ];
    settings.iter().find(|(_, value)| *value > 0.0).map(|(key, _)| format!("{name}.{key}"))
}
