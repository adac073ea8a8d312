//! Generation, demand, and the balance of every step.

use super::audit::{Audit, Verdict, at};

/// Returns, by step, what is curtailed of the sources that cost nothing to run.
pub(super) fn sources(audit: &Audit) -> Result<Vec<f64>, String> {
    let Audit { scenario, system, dispatch, .. } = *audit;
    let [mut available, mut used, mut wasted] = [(); 3].map(|()| vec![0.0; audit.steps().len()]);
    for ((source, size), output) in
        scenario.sources.iter().zip(&system.sources).zip(&dispatch.sources_mw)
    {
        let values = audit.series(&source.name)?;
        let mean = audit.mean(values);
        let multiple = match size.capacity_mw {
            Some(capacity) => Some(capacity),
            None if scenario.series_share_scale || mean == 0.0 => size.series_multiple,
            None => size.mean_output_mw.map(|output| output / mean),
        };
        let multiple = multiple.ok_or("a source has no size")?;
        for t in audit.steps() {
            let most = multiple * values[t];
            audit.within("a source's output is out of range", t, output[t], most)?;
            available[t] += most;
            used[t] += output[t];
            if source.variable_cost == 0.0 {
                wasted[t] += most - output[t];
            }
        }
    }
    for t in audit.steps() {
        let generation = dispatch.generation_mw[t];
        audit.equal("generation is not the sources'", t, generation, available[t])?;
        let accounted = used[t] + dispatch.curtailed_mw[t];
        audit.equal("output and curtailment are not the generation", t, accounted, generation)?;
    }
    Ok(wasted)
}

pub(super) fn flexible_demands(audit: &Audit) -> Verdict {
    let (demand, hours) = (&audit.profile.demand_mw, audit.profile.step_hours);
    let steps = demand.len();
    for (spec, flows) in
        audit.scenario.flexible_demands.iter().zip(&audit.dispatch.flexible_demands)
    {
        let delay = ((spec.max_delay_hours / hours + 1e-6) as usize).min(steps);
        // The demand of the last `delay` steps, and what waits, both as they were before step 0.
        let mut recent: f64 = demand[steps - delay..].iter().sum();
        let mut waiting = flows.waiting_mwh[steps - 1] / hours;
        for t in audit.steps() {
            let served = flows.served_mw[t];
            audit.within(
                "flexible demand exceeds its power",
                t,
                served,
                spec.max_power_mw.unwrap_or(f64::MAX),
            )?;
            let left = waiting + spec.share * demand[t] - served;
            waiting = flows.waiting_mwh[t] / hours;
            audit.equal("flexible demand is lost", t, waiting, left)?;
            recent += demand[t] - demand[(t + steps - delay) % steps];
            audit.within("flexible demand waits too long", t, waiting, spec.share * recent)?;
        }
    }
    Ok(())
}

/// `wasted` is what [`sources`] returns.
pub(super) fn steps(audit: &Audit, wasted: &[f64]) -> Verdict {
    let Audit { scenario, dispatch, .. } = *audit;
    for t in audit.steps() {
        let (generation, curtailed) = (dispatch.generation_mw[t], dispatch.curtailed_mw[t]);
        let (load, unserved) = (audit.load(t), dispatch.unserved_mw[t]);
        let backup: f64 = dispatch.backups_mw.iter().map(|output| output[t]).sum();
        let discharge = audit.all_stores(|_, store| store.discharge_mw[t]);
        let others = discharge + backup + at(&dispatch.import_mw, t) + unserved;
        let charge = audit.all_stores(|_, store| store.charge_mw[t]);
        let usage = load + charge + at(&dispatch.export_mw, t) + curtailed;
        audit.equal("supply and use differ", t, generation + others, usage)?;
        audit.within("curtailment is out of range", t, curtailed, generation)?;
        audit.within("direct supply is out of range", t, dispatch.direct_mw[t], load)?;
        audit.within("unserved demand is out of range", t, unserved, load)?;

        let from_generation = audit.all_stores(|spec, store| {
            if spec.charges_from_generation_only { store.charge_mw[t] } else { 0.0 }
        });
        let taken = dispatch.direct_mw[t] + from_generation + curtailed;
        audit.at_most("more is taken than is generated", t, taken, generation)?;

        let outputs = scenario.sources.iter().zip(&dispatch.sources_mw);
        let paid = outputs.filter(|(source, _)| source.variable_cost > 0.0).map(|(_, mw)| mw[t]);
        // What is wasted is a difference, and only as exact as the generation.
        let needless = wasted[t].min(curtailed).min(others + paid.sum::<f64>());
        audit.at_most("generation is curtailed while other supply runs", t, needless, 0.0)?;
    }
    Ok(())
}
