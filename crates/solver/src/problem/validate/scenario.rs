//! What can be wrong with a scenario, whatever the profile.

use std::collections::HashSet;

use super::store::check_store;
use super::values::{check_limits, check_name, check_text};
use crate::error::{Error, Faults, LARGEST_INPUT};
use crate::problem::grid::{Grid, Price};
use crate::problem::scenario::{Backup, Emissions, FlexibleDemand, Reliability, Scenario, Source};

/// How far from 1 shares may sum, which lets thirds be written as 0.333333.
pub const SHARE_SUM_TOLERANCE: f64 = 1e-5;
/// Shares of demand that sum to 1 on paper may exceed it by this.
const SUM_ROUNDING: f64 = 1e-12;
/// Firm capacity of over six times the peak is a percentage that was meant as a fraction.
const LARGEST_RESERVE_MARGIN: f64 = 5.0;

impl Scenario {
    /// Lists what is wrong with it whatever the profile.
    pub fn check(&self) -> Result<(), Error> {
        let mut faults = Faults::default();
        check_scenario(self, &mut faults);
        faults.finish()
    }
}

pub(in crate::problem) fn check_scenario(scenario: &Scenario, faults: &mut Faults) {
    let Scenario {
        sources,
        stores,
        backups,
        flexible_demands,
        grid,
        emissions: Emissions { max_kg_per_kwh, price },
        currency,
        reliability: _,
        series_share_scale: _,
    } = scenario;
    let mut names = HashSet::new();
    if sources.is_empty() {
        faults.add("scenario.sources", "give at least one source");
    }
    for (index, source) in sources.iter().enumerate() {
        let path = format!("scenario.sources[{index}]");
        check_name(&source.name, &path, &mut names, faults);
        check_source(source, &path, faults);
    }
    check_shares(sources, faults);
    for (index, store) in stores.iter().enumerate() {
        let path = format!("scenario.storages[{index}]");
        check_name(&store.name, &path, &mut names, faults);
        check_store(store, &path, faults);
    }
    for (index, backup) in backups.iter().enumerate() {
        let path = format!("scenario.backups[{index}]");
        check_name(&backup.name, &path, &mut names, faults);
        check_backup(backup, &path, faults);
    }
    let mut shares = 0.0;
    for (index, flexible) in flexible_demands.iter().enumerate() {
        let path = format!("scenario.flexible_demands[{index}]");
        let FlexibleDemand { ref name, share, max_delay_hours, max_power_mw } = *flexible;
        check_name(name, &path, &mut names, faults);
        faults.fraction(format_args!("{path}.share"), share);
        faults.amount(format_args!("{path}.max_delay_hours"), max_delay_hours);
        faults.amount(format_args!("{path}.max_power_mw"), max_power_mw);
        shares += share;
        if share <= 1.0 && shares > 1.0 + SUM_ROUNDING {
            let message = format!("brings the shares to {shares}; they may sum to 1 at most");
            faults.add(format!("{path}.share"), message);
        }
    }
    check_grid(grid, faults);
    faults.amount("scenario.emissions.max_kg_per_kwh", *max_kg_per_kwh);
    faults.amount("scenario.emissions.price", *price);
    check_reliability(scenario, faults);
    if !currency.is_empty() {
        check_text(currency, "scenario.currency", faults);
    }
}

fn check_source(source: &Source, path: &str, faults: &mut Faults) {
    let Source {
        ref name,
        lcoe,
        capacity_cost,
        share,
        variable_cost,
        capacity_credit,
        existing_capacity_mw: _,
        min_capacity_mw: _,
        max_capacity_mw: _,
    } = *source;
    if lcoe.is_some() == capacity_cost.is_some() {
        faults.add(path, format!("{name:?} needs either lcoe or capacity_cost"));
    }
    faults.amount(format_args!("{path}.lcoe"), lcoe);
    faults.amount(format_args!("{path}.capacity_cost"), capacity_cost);
    faults.fraction(format_args!("{path}.share"), share);
    faults.amount(format_args!("{path}.variable_cost"), variable_cost);
    faults.fraction(format_args!("{path}.capacity_credit"), capacity_credit);
    check_limits(source.limits(), "capacity_mw", path, faults);
    for (prefix, floor) in source.limits().floors() {
        if floor > 0.0 && share == Some(0.0) {
            let message = "cannot be met with a share of 0; give it a share, or leave this out";
            faults.add(format!("{path}.{prefix}_capacity_mw"), message);
        }
    }
}

fn check_shares(sources: &[Source], faults: &mut Faults) {
    if sources.iter().all(|source| source.share.is_none()) {
        return;
    }
    for (index, source) in sources.iter().enumerate().filter(|(_, s)| s.share.is_none()) {
        let message = format!("give {:?} a share too, or none to any for a free mix", source.name);
        faults.add(format!("scenario.sources[{index}].share"), message);
    }
    let sum: Option<f64> = sources.iter().map(|source| source.share).sum();
    if let Some(sum) = sum.filter(|sum| (sum - 1.0).abs() > SHARE_SUM_TOLERANCE) {
        faults.add("scenario.sources", format!("the shares sum to {sum}; they must sum to 1"));
    }
}

fn check_backup(backup: &Backup, path: &str, faults: &mut Faults) {
    let Backup {
        capacity_cost,
        variable_cost,
        max_energy_share,
        emissions_kg_per_kwh,
        capacity_credit,
        name: _,
        existing_capacity_mw: _,
        min_capacity_mw: _,
        max_capacity_mw: _,
    } = *backup;
    faults.amount(format_args!("{path}.capacity_cost"), capacity_cost);
    faults.amount(format_args!("{path}.variable_cost"), variable_cost);
    faults.fraction(format_args!("{path}.max_energy_share"), max_energy_share);
    faults.amount(format_args!("{path}.emissions_kg_per_kwh"), emissions_kg_per_kwh);
    faults.fraction(format_args!("{path}.capacity_credit"), capacity_credit);
    check_limits(backup.limits(), "capacity_mw", path, faults);
}

fn check_grid(grid: &Grid, faults: &mut Faults) {
    let Grid {
        max_import_mw,
        max_import_share,
        emissions_kg_per_kwh,
        ref export_price,
        max_export_mw,
        import_price: _,
    } = *grid;
    for (field, price) in grid.prices() {
        let path = format!("scenario.grid.{field}");
        match price {
            Price::Series(name) => _ = check_text(name, &path, faults),
            Price::PerKwh(price) if price.abs() <= LARGEST_INPUT => {}
            Price::PerKwh(price) => {
                faults.add(path, format!("must be a finite number, not {price:e}"))
            }
        }
    }
    faults.amount("scenario.grid.max_import_mw", max_import_mw);
    faults.fraction("scenario.grid.max_import_share", max_import_share);
    faults.amount("scenario.grid.emissions_kg_per_kwh", emissions_kg_per_kwh);
    faults.amount("scenario.grid.max_export_mw", max_export_mw);
    match (export_price, max_export_mw) {
        (Some(_), None) => faults.add(
            "scenario.grid.export_price",
            "needs max_export_mw, or there would be no end to what is built for sale; add it",
        ),
        (None, Some(_)) => faults.add(
            "scenario.grid.max_export_mw",
            "needs export_price, as nothing is sold without one; add it, or leave this out",
        ),
        (Some(_), Some(_)) | (None, None) => {}
    }
}

fn check_reliability(scenario: &Scenario, faults: &mut Faults) {
    let Reliability { max_unserved_share, unserved_cost, reserve_margin } = scenario.reliability;
    faults.fraction("scenario.reliability.max_unserved_share", max_unserved_share);
    faults.amount("scenario.reliability.unserved_cost", unserved_cost);
    let Some(margin) = reserve_margin else { return };
    let path = "scenario.reliability.reserve_margin";
    let is_firm = |source: &Source| source.capacity_credit > 0.0 && source.share != Some(0.0);
    let has_firm_capacity = scenario.sources.iter().any(is_firm)
        || scenario.stores.iter().any(|store| store.capacity_credit > 0.0)
        || scenario.backups.iter().any(|backup| backup.credit() > 0.0);
    if !(0.0..=LARGEST_RESERVE_MARGIN).contains(&margin) {
        let message =
            format!("must be from 0 to {LARGEST_RESERVE_MARGIN}, not {margin}; write 15% as 0.15");
        faults.add(path, message);
    } else if !has_firm_capacity {
        let message = "cannot be met, as nothing counts as firm; add a backup, or give a source or \
                       a store a capacity_credit";
        faults.add(path, message);
    }
}
