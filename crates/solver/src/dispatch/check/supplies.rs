//! Backups, the grid and unserved demand, each within its limits.

use super::audit::{Audit, Verdict, at};

/// How much demand a dispatch may leave unserved.
#[derive(Clone, Copy)]
pub(crate) enum Shedding {
    /// What the scenario allows.
    AsAllowed,
    /// Any, as when a given design is tried.
    Any,
}

/// `share` is of the profile's demand.
fn capped(audit: &Audit, what: &str, series: &[f64], share: Option<f64>) -> Verdict {
    let most = share.map_or(f64::MAX, |share| share * audit.mean(&audit.profile.demand_mw));
    audit.at_most(what, 0, audit.mean(series), most)
}

pub(super) fn backups(audit: &Audit) -> Verdict {
    let plants = audit.scenario.backups.iter().zip(&audit.system.backups_mw);
    for ((spec, &capacity), output) in plants.zip(&audit.dispatch.backups_mw) {
        for t in audit.steps() {
            audit.within("backup exceeds its rating", t, output[t], capacity)?;
        }
        capped(audit, "backup exceeds its energy share", output, spec.max_energy_share)?;
    }
    Ok(())
}

pub(super) fn grid(audit: &Audit) -> Verdict {
    let grid = &audit.scenario.grid;
    let imports = &audit.dispatch.import_mw;
    let exports = &audit.dispatch.export_mw;
    let most_import =
        grid.import_price.as_ref().map_or(0.0, |_| grid.max_import_mw.unwrap_or(f64::MAX));
    for t in 0..imports.len().max(exports.len()) {
        let (bought, sold) = (at(imports, t), at(exports, t));
        audit.within("imports are out of range", t, bought, most_import)?;
        audit.within("exports are out of range", t, sold, grid.max_export_mw.unwrap_or(0.0))?;
        if bought > 0.0 && sold > 0.0 {
            return Err(format!("it buys and sells at once in step {t}"));
        }
    }
    capped(audit, "imports exceed their share", imports, grid.max_import_share)
}

/// Compared as the power of the dirtiest supply that would emit as much.
pub(super) fn emissions(audit: &Audit) -> Verdict {
    let Audit { scenario, dispatch, .. } = *audit;
    let Some(cap) = scenario.emissions.max_kg_per_kwh else { return Ok(()) };
    let factors = scenario.backups.iter().map(|backup| backup.emissions_kg_per_kwh);
    let imports = (scenario.grid.emissions_kg_per_kwh, &dispatch.import_mw);
    let (mut emitted, mut dirtiest) = (0.0, f64::MIN_POSITIVE);
    for (factor, output) in factors.zip(&dispatch.backups_mw).chain([imports]) {
        emitted += factor * audit.mean(output);
        dirtiest = dirtiest.max(factor);
    }
    let most = cap * audit.mean(&audit.profile.demand_mw);
    audit.at_most("emissions exceed their cap", 0, emitted / dirtiest, most / dirtiest)
}

pub(super) fn unserved(audit: &Audit, shedding: Shedding) -> Verdict {
    let (reliability, unserved) = (&audit.scenario.reliability, &audit.dispatch.unserved_mw);
    if matches!(shedding, Shedding::Any) {
        return Ok(());
    }
    for t in audit.steps() {
        audit.at_most("demand that can wait is unserved", t, unserved[t], audit.inflexible(t))?;
    }
    let uncapped = if reliability.unserved_cost.is_some() { 1.0 } else { 0.0 };
    let allowed = reliability.max_unserved_share.unwrap_or(uncapped);
    capped(audit, "too much demand is unserved", unserved, Some(allowed))
}
