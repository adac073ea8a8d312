//! From the solver's scenario to a message.

use doldrums_proto::v1;
use doldrums_solver as solver;

pub(crate) fn write(from: &solver::Scenario) -> v1::Scenario {
    let source = |from: &solver::Source| v1::Source {
        name: from.name.clone(),
        lcoe: from.lcoe,
        capacity_cost: from.capacity_cost,
        share: from.share,
        min_capacity_mw: from.min_capacity_mw,
        max_capacity_mw: from.max_capacity_mw,
        existing_capacity_mw: from.existing_capacity_mw,
        variable_cost: from.variable_cost,
        capacity_credit: from.capacity_credit,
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
        existing_energy_mwh: from.existing_energy_mwh,
        min_energy_mwh: from.min_energy_mwh,
        existing_power_mw: from.existing_power_mw,
        min_power_mw: from.min_power_mw,
        max_power_mw: from.max_power_mw,
        existing_charge_power_mw: from.existing_charge_power_mw,
        min_charge_power_mw: from.min_charge_power_mw,
        max_charge_power_mw: from.max_charge_power_mw,
        existing_discharge_power_mw: from.existing_discharge_power_mw,
        min_discharge_power_mw: from.min_discharge_power_mw,
        max_discharge_power_mw: from.max_discharge_power_mw,
        min_duration_hours: from.min_duration_hours,
        max_duration_hours: from.max_duration_hours,
        min_level_share: from.min_level_share,
        inflow: from.inflow.clone(),
        capacity_credit: from.capacity_credit,
    };
    let backup = |from: &solver::Backup| v1::Backup {
        name: from.name.clone(),
        capacity_cost: from.capacity_cost,
        variable_cost: from.variable_cost,
        max_energy_share: from.max_energy_share,
        existing_capacity_mw: from.existing_capacity_mw,
        min_capacity_mw: from.min_capacity_mw,
        max_capacity_mw: from.max_capacity_mw,
        emissions_kg_per_kwh: from.emissions_kg_per_kwh,
        capacity_credit: from.capacity_credit,
    };
    let flexible = |from: &solver::FlexibleDemand| v1::FlexibleDemand {
        name: from.name.clone(),
        share: Some(from.share),
        max_delay_hours: Some(from.max_delay_hours),
        max_power_mw: from.max_power_mw,
    };
    let solver::Reliability { max_unserved_share, unserved_cost, reserve_margin, .. } =
        from.reliability;
    let solver::Emissions { max_kg_per_kwh, price, .. } = from.emissions;
    v1::Scenario {
        sources: from.sources.iter().map(source).collect(),
        storages: from.stores.iter().map(storage).collect(),
        backups: from.backups.iter().map(backup).collect(),
        reliability: unless_empty(v1::Reliability {
            max_unserved_share,
            unserved_cost,
            reserve_margin,
        }),
        series_share_scale: from.series_share_scale,
        flexible_demands: from.flexible_demands.iter().map(flexible).collect(),
        grid: unless_empty(grid(&from.grid)),
        emissions: unless_empty(v1::Emissions { max_kg_per_kwh, price }),
        currency: from.currency.clone(),
    }
}

fn unless_empty<Table: Default + PartialEq>(table: Table) -> Option<Table> {
    (table != Table::default()).then_some(table)
}

fn grid(from: &solver::Grid) -> v1::Grid {
    let price = |price: &solver::Price| {
        let kind = match price {
            solver::Price::PerKwh(price) => v1::price::Kind::PerKwh(*price),
            solver::Price::Series(name) => v1::price::Kind::Series(name.clone()),
        };
        v1::Price { kind: Some(kind) }
    };
    v1::Grid {
        import_price: from.import_price.as_ref().map(price),
        max_import_mw: from.max_import_mw,
        max_import_share: from.max_import_share,
        emissions_kg_per_kwh: from.emissions_kg_per_kwh,
        export_price: from.export_price.as_ref().map(price),
        max_export_mw: from.max_export_mw,
    }
}
