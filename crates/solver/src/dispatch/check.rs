//! Verifies a dispatch against the user's own profile and scenario, in MW and MWh.
//!
//! It uses none of the solver's scaling, layout or helpers, so that a mistake there cannot hide.

use super::series::{Dispatch, StoreDispatch};
use crate::problem::{Profile, RatedAt, Scenario, Storage, StoreSize, System};

/// Equations and limits hold to this part of the quantities in them, or of peak demand.
const TOLERANCE: f64 = 1e-6;
/// Transfers and spills below this part of peak demand are too small to call pointless.
const NOTICEABLE: f64 = 1e-3;

/// How much demand a dispatch may leave unserved.
#[derive(Clone, Copy)]
pub(crate) enum Shedding {
    /// What the scenario allows.
    AsAllowed,
    /// Any, as when a given design is tried.
    Any,
}

/// Returns the first flaw found.
pub(super) fn check(
    scenario: &Scenario,
    profile: &Profile,
    system: &System,
    dispatch: &Dispatch,
    shedding: Shedding,
) -> Result<(), String> {
    let peak_demand = profile.demand_mw.iter().copied().fold(0.0, f64::max);
    let audit = Audit { scenario, profile, system, dispatch, peak_demand };
    audit.generation()?;
    audit.balance()?;
    audit.backups_and_unserved(shedding)?;
    for ((spec, size), flows) in scenario.stores.iter().zip(&system.stores).zip(&dispatch.stores) {
        let named = |flaw: String| format!("{}: {flaw}", spec.name);
        audit.store(spec, size, flows).map_err(named)?;
        audit.transfers_into(spec, size, flows).map_err(named)?;
    }
    Ok(())
}

struct Audit<'a> {
    scenario: &'a Scenario,
    profile: &'a Profile,
    system: &'a System,
    dispatch: &'a Dispatch,
    peak_demand: f64,
}

impl Audit<'_> {
    fn steps(&self) -> std::ops::Range<usize> {
        0..self.profile.demand_mw.len()
    }

    /// Written so that NaN fails.
    fn at_most(&self, what: &str, step: usize, value: f64, limit: f64) -> Result<(), String> {
        if value <= limit + TOLERANCE * self.peak_demand.max(limit.abs()) {
            return Ok(());
        }
        Err(format!("{what} in step {step}: {value} against {limit}"))
    }

    fn equal(&self, what: &str, step: usize, a: f64, b: f64) -> Result<(), String> {
        self.at_most(what, step, a, b).and_then(|()| self.at_most(what, step, b, a))
    }

    fn within(&self, what: &str, step: usize, value: f64, limit: f64) -> Result<(), String> {
        self.at_most(what, step, 0.0, value).and_then(|()| self.at_most(what, step, value, limit))
    }

    fn all_stores(&self, flow: impl Fn(&Storage, &StoreDispatch) -> f64) -> f64 {
        self.scenario.stores.iter().zip(&self.dispatch.stores).map(|(s, d)| flow(s, d)).sum()
    }

    fn generation(&self) -> Result<(), String> {
        let mut expected = vec![0.0; self.steps().len()];
        for (source, size) in self.scenario.sources.iter().zip(&self.system.sources) {
            let series = self.profile.sources.iter().find(|series| series.name == source.name);
            let values = &series.ok_or("a source has no series")?.values;
            let total: f64 = values.iter().sum();
            let multiple = match size.capacity_mw {
                Some(capacity) => Some(capacity),
                None if self.scenario.series_share_scale || total == 0.0 => size.series_multiple,
                None => size.mean_output_mw.map(|mean| mean * values.len() as f64 / total),
            };
            let multiple = multiple.ok_or("a source has no size")?;
            expected.iter_mut().zip(values).for_each(|(sum, value)| *sum += multiple * value);
        }
        (self.steps()).try_for_each(|t| {
            self.equal(
                "generation is not the sources'",
                t,
                self.dispatch.generation_mw[t],
                expected[t],
            )
        })
    }

    fn balance(&self) -> Result<(), String> {
        let dispatch = self.dispatch;
        for t in self.steps() {
            let (generation, curtailed) = (dispatch.generation_mw[t], dispatch.curtailed_mw[t]);
            let demand = self.profile.demand_mw[t];
            let backup: f64 = dispatch.backups_mw.iter().map(|output| output[t]).sum();
            let others = self.all_stores(|_, store| store.discharge_mw[t]) + backup;
            let supply = generation + others + dispatch.unserved_mw[t];
            let usage = demand + self.all_stores(|_, store| store.charge_mw[t]) + curtailed;
            self.equal("supply and use differ", t, supply, usage)?;
            self.within("curtailment is out of range", t, curtailed, generation)?;
            self.within("direct supply is out of range", t, dispatch.direct_mw[t], demand)?;
            self.within("unserved demand is out of range", t, dispatch.unserved_mw[t], demand)?;
            let from_generation = self.all_stores(|spec, store| {
                if spec.charges_from_generation_only { store.charge_mw[t] } else { 0.0 }
            });
            let used = dispatch.direct_mw[t] + from_generation + curtailed;
            self.at_most("more is taken than is generated", t, used, generation)?;
            let needless = curtailed.min(others + dispatch.unserved_mw[t]);
            self.at_most("generation is curtailed while other supply runs", t, needless, 0.0)?;
        }
        Ok(())
    }

    fn backups_and_unserved(&self, shedding: Shedding) -> Result<(), String> {
        let average = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let capped = |what: &str, values: &[f64], share: f64| {
            self.at_most(what, 0, average(values), share * average(&self.profile.demand_mw))
        };
        let plants = self.scenario.backups.iter().zip(&self.system.backups_mw);
        for ((spec, &capacity), output) in plants.zip(&self.dispatch.backups_mw) {
            self.steps().try_for_each(|t| {
                self.within("backup exceeds its rating", t, output[t], capacity)
            })?;
            if let Some(share) = spec.max_energy_share {
                capped("backup exceeds its energy share", output, share)?;
            }
        }
        let reliability = &self.scenario.reliability;
        let uncapped = if reliability.unserved_cost.is_some() { 1.0 } else { 0.0 };
        let allowed = match shedding {
            Shedding::AsAllowed => reliability.max_unserved_share.unwrap_or(uncapped),
            Shedding::Any => 1.0,
        };
        capped("too much demand is unserved", &self.dispatch.unserved_mw, allowed)
    }

    fn store(&self, spec: &Storage, size: &StoreSize, flows: &StoreDispatch) -> Result<(), String> {
        let hours = self.profile.step_hours;
        let kept = (1.0 - spec.self_discharge_per_hour).powf(hours);
        let most_discharge = size.power_mw.or(size.discharge_power_mw).map_or(f64::MAX, |rating| {
            match spec.discharge_rated_at {
                RatedAt::Grid => rating,
                RatedAt::Store => rating * spec.discharge_efficiency,
            }
        });
        let mut previous = *flows.level_mwh.last().ok_or("there are no levels")?;
        for t in self.steps() {
            let (charge, discharge) = (flows.charge_mw[t], flows.discharge_mw[t]);
            self.within("charging is out of range", t, charge, most_charge(spec, size))?;
            self.within("discharging is out of range", t, discharge, most_discharge)?;
            if charge > 0.0 && discharge > 0.0 {
                return Err(format!("it charges and discharges at once in step {t}"));
            }
            let level = flows.level_mwh[t];
            self.within("the level is out of range", t, level / hours, size.energy_mwh / hours)?;
            let net = charge * spec.charge_efficiency - discharge / spec.discharge_efficiency;
            self.equal(
                "the level does not follow",
                t,
                level / hours,
                kept * previous / hours + net,
            )?;
            previous = level;
        }
        Ok(())
    }

    /// A transfer is pointless if its receiver could take curtailed energy before it runs empty.
    fn transfers_into(
        &self,
        spec: &Storage,
        size: &StoreSize,
        flows: &StoreDispatch,
    ) -> Result<(), String> {
        let noticeable = NOTICEABLE * self.peak_demand;
        let mut could_wait = false;
        for t in self.steps().chain(self.steps()).rev() {
            could_wait &= flows.level_mwh[t] > noticeable * self.profile.step_hours;
            let transfer =
                flows.charge_mw[t].min(self.all_stores(|_, store| store.discharge_mw[t]));
            if could_wait && transfer > noticeable {
                return Err(format!(
                    "it takes {transfer} MW from another store for nothing in step {t}"
                ));
            }
            let spare_rating = most_charge(spec, size) - flows.charge_mw[t];
            could_wait |= self.dispatch.curtailed_mw[t].min(spare_rating) > noticeable;
        }
        Ok(())
    }
}

fn most_charge(spec: &Storage, size: &StoreSize) -> f64 {
    size.power_mw.or(size.charge_power_mw).map_or(f64::MAX, |rating| match spec.charge_rated_at {
        RatedAt::Grid => rating,
        RatedAt::Store => rating / spec.charge_efficiency,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Source, SourceSize};

    /// Two sunny steps and two dark ones, served by the first of two lossless stores.
    fn audit(spoil: impl FnOnce(&mut System, &mut Dispatch)) -> Result<(), String> {
        let profile = Profile::new(1.0, vec![1.0; 4]).with_source("sun", vec![1.0, 1.0, 0.0, 0.0]);
        let scenario = Scenario {
            sources: vec![Source::with_lcoe("sun", 1.0)],
            stores: vec![Storage::new("a", 1.0), Storage::new("b", 1.0)],
            ..Scenario::default()
        };
        let mut system = System {
            sources: vec![SourceSize { mean_output_mw: Some(1.5), ..SourceSize::default() }],
            stores: vec![StoreSize { energy_mwh: 4.0, ..StoreSize::default() }; 2],
            backups_mw: Vec::new(),
        };
        let idle = vec![0.0; 4];
        let mut dispatch = Dispatch {
            generation_mw: vec![3.0, 3.0, 0.0, 0.0],
            direct_mw: vec![1.0, 1.0, 0.0, 0.0],
            curtailed_mw: vec![0.0, 2.0, 0.0, 0.0],
            unserved_mw: idle.clone(),
            stores: vec![
                StoreDispatch {
                    charge_mw: vec![2.0, 0.0, 0.0, 0.0],
                    discharge_mw: vec![0.0, 0.0, 1.0, 1.0],
                    level_mwh: vec![2.0, 2.0, 1.0, 0.0],
                },
                StoreDispatch {
                    charge_mw: idle.clone(),
                    discharge_mw: idle.clone(),
                    level_mwh: idle,
                },
            ],
            ..Dispatch::default()
        };
        spoil(&mut system, &mut dispatch);
        check(&scenario, &profile, &system, &dispatch, Shedding::AsAllowed)
    }

    #[track_caller]
    fn finds(flaw: &str, spoil: impl FnOnce(&mut System, &mut Dispatch)) {
        let found = audit(spoil).unwrap_err();
        assert!(found.contains(flaw), "{found}");
    }

    #[test]
    fn a_sound_dispatch_passes() {
        assert_eq!(audit(|_, _| ()), Ok(()));
    }

    #[test]
    fn broken_physics_is_found() {
        finds("not the sources'", |system, _| system.sources[0].mean_output_mw = Some(1.4));
        finds("supply and use", |_, dispatch| dispatch.curtailed_mw[1] = 1.9);
        finds("supply and use", |_, dispatch| dispatch.curtailed_mw[1] = f64::NAN);
        finds("level is out", |system, _| system.stores[0].energy_mwh = 1.9);
        finds("charging is out", |system, _| system.stores[0].power_mw = Some(1.5));
        finds("does not follow in step 0", |_, dispatch| {
            (dispatch.curtailed_mw[1], dispatch.stores[0].charge_mw[1]) = (1.0, 1.0);
            dispatch.stores[0].level_mwh = vec![2.0, 3.0, 2.0, 1.0];
        });
        finds("too much demand is unserved", |_, dispatch| {
            (dispatch.unserved_mw[3], dispatch.stores[0].discharge_mw[3]) = (1.0, 0.0);
        });
    }

    #[test]
    fn feasible_but_senseless_operation_is_found() {
        finds("at once", |_, dispatch| {
            (dispatch.stores[1].charge_mw[2], dispatch.stores[1].discharge_mw[2]) = (1.0, 1.0);
        });
        finds("for nothing", |_, dispatch| {
            dispatch.stores[0] = StoreDispatch {
                charge_mw: vec![2.0, 0.0, 0.0, 0.0],
                discharge_mw: vec![0.0, 0.0, 0.0, 2.0],
                level_mwh: vec![2.0, 2.0, 2.0, 0.0],
            };
            dispatch.stores[1] = StoreDispatch {
                charge_mw: vec![0.0, 0.0, 0.0, 1.0],
                discharge_mw: vec![0.0, 0.0, 1.0, 0.0],
                level_mwh: vec![1.0, 1.0, 0.0, 1.0],
            };
        });
    }
}
