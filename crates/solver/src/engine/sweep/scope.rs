//! What the sweep can model.

use crate::instance::{Equipment, Origin, Store};

/// The first thing that the sweep cannot model, in the user's words.
///
/// The equipment is taken apart in full, so a new kind does not compile until it is judged here.
pub(in crate::engine) fn obstacle(equipment: &Equipment) -> Option<String> {
    let Equipment {
        stores,
        supplies,
        shedding,
        flexible_demands,
        export_price,
        has_firm_power,
        source_count: _,
        size_count: _,
        // These are about supplies.
        import_price: _,
        emissions_cap: _,
    } = equipment;
    if let Some(setting) = stores.iter().find_map(store_obstacle) {
        return Some(setting);
    }
    if let Some(third) = stores.get(2) {
        return Some(format!("a third store ({})", third.name));
    }
    if let Some(supply) = supplies.first() {
        return Some(match supply.origin {
            Origin::Source(_) => format!("{}.variable_cost", supply.name),
            Origin::Backup(_) => format!("a backup plant ({})", supply.name),
            Origin::Grid => "grid.import_price".to_owned(),
            Origin::InflexibleDemand | Origin::AnyDemand => supply.name.clone(),
        });
    }
    if export_price.is_some() {
        return Some("grid.export_price".to_owned());
    }
    if let Some(flexible) = flexible_demands.first() {
        return Some(format!("demand that can wait ({})", flexible.name));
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
        ref inflow,
        // It only takes from the energy, unless the store leaks.
        min_level_share: _,
        rates_discharge: _,
        charge_efficiency: _,
        discharge_efficiency: _,
        charges_from_generation_only: _,
    } = *store;
    if inflow.is_some() {
        return Some(format!("{name}.inflow"));
    }
    let settings = [
        ("self_discharge_per_hour", self_discharge_per_hour),
        ("charge_variable_cost", charge_cost),
        ("discharge_variable_cost", discharge_cost),
    ];
    settings.iter().find(|(_, value)| *value > 0.0).map(|(key, _)| format!("{name}.{key}"))
}
