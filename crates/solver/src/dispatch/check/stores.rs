//! Each store's physics, and whether what it takes from the others makes sense.

use super::audit::{Audit, Verdict, at};
use crate::dispatch::series::StoreDispatch;
use crate::problem::{RatedAt, Storage, StoreSize};

/// Transfers and curtailment below this part of peak demand are too small to call pointless.
const NOTICEABLE: f64 = 1e-3;

pub(super) fn physics(
    audit: &Audit,
    spec: &Storage,
    size: &StoreSize,
    flows: &StoreDispatch,
) -> Verdict {
    let hours = audit.profile.step_hours;
    let kept = (1.0 - spec.self_discharge_per_hour).powf(hours);
    let inflow =
        spec.inflow.as_ref().map(|name| audit.series(name)).transpose()?.unwrap_or_default();
    let (most_charge, most_discharge) = (most_charge(spec, size), most_discharge(spec, size));
    // Levels are compared as the power that would move them in one step.
    let full = size.energy_mwh / hours;
    let mut previous = flows.level_mwh.last().ok_or("there are no levels")? / hours;
    for t in audit.steps() {
        let (charge, discharge) = (flows.charge_mw[t], flows.discharge_mw[t]);
        audit.within("charging is out of range", t, charge, most_charge)?;
        audit.within("discharging is out of range", t, discharge, most_discharge)?;
        if charge > 0.0 && discharge > 0.0 {
            return Err(format!("it charges and discharges at once in step {t}"));
        }
        let (inflow, spill) = (at(inflow, t), at(&flows.spill_mw, t));
        audit.within("the spill is out of range", t, spill, inflow)?;
        let level = flows.level_mwh[t] / hours;
        audit.within("the level is out of range", t, level, full)?;
        audit.at_most("the level is below its least", t, spec.min_level_share * full, level)?;
        let net = charge * spec.charge_efficiency - discharge / spec.discharge_efficiency;
        audit.equal(
            "the level does not follow",
            t,
            level,
            kept * previous + net + inflow - spill,
        )?;
        previous = level;
    }
    Ok(())
}

/// A transfer is pointless if its receiver could take energy that is `wasted` before it runs empty.
pub(super) fn transfers_into(
    audit: &Audit,
    spec: &Storage,
    size: &StoreSize,
    flows: &StoreDispatch,
    wasted: &[f64],
) -> Verdict {
    let noticeable = NOTICEABLE * audit.peak_demand;
    let empty = spec.min_level_share * size.energy_mwh + noticeable * audit.profile.step_hours;
    let mut could_wait = false;
    for t in audit.steps().chain(audit.steps()).rev() {
        could_wait &= flows.level_mwh[t] > empty;
        let transfer = flows.charge_mw[t].min(audit.all_stores(|_, store| store.discharge_mw[t]));
        if could_wait && transfer > noticeable {
            return Err(format!(
                "it takes {transfer} MW from another store for nothing in step {t}"
            ));
        }
        let spare_rating = most_charge(spec, size) - flows.charge_mw[t];
        could_wait |= wasted[t].min(spare_rating) > noticeable;
    }
    Ok(())
}

fn most_charge(spec: &Storage, size: &StoreSize) -> f64 {
    size.power_mw.or(size.charge_power_mw).map_or(f64::MAX, |rating| match spec.charge_rated_at {
        RatedAt::Grid => rating,
        RatedAt::Store => rating / spec.charge_efficiency,
    })
}

fn most_discharge(spec: &Storage, size: &StoreSize) -> f64 {
    size.power_mw.or(size.discharge_power_mw).map_or(f64::MAX, |rating| {
        match spec.discharge_rated_at {
            RatedAt::Grid => rating,
            RatedAt::Store => rating * spec.discharge_efficiency,
        }
    })
}
