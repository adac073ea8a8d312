//! The checker finds each kind of flaw.

use super::all::check;
use super::supplies::Shedding;
use crate::{
    Backup, Dispatch, FlexibleDemand, FlexibleDispatch, Price, Profile, Scenario, Source,
    SourceSize, Storage, StoreDispatch, StoreSize, System,
};

/// Two sunny steps and two dark ones, served by the first of two lossless stores.
fn audit(spoil: impl FnOnce(&mut Scenario, &mut System, &mut Dispatch)) -> Result<(), String> {
    let profile = Profile::new(1.0, vec![1.0; 4]).with_source("sun", vec![1.0, 1.0, 0.0, 0.0]);
    let mut scenario = Scenario {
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
        sources_mw: vec![vec![3.0, 1.0, 0.0, 0.0]],
        unserved_mw: idle.clone(),
        stores: vec![
            StoreDispatch {
                charge_mw: vec![2.0, 0.0, 0.0, 0.0],
                discharge_mw: vec![0.0, 0.0, 1.0, 1.0],
                level_mwh: vec![2.0, 2.0, 1.0, 0.0],
                spill_mw: Vec::new(),
            },
            StoreDispatch {
                charge_mw: idle.clone(),
                discharge_mw: idle.clone(),
                level_mwh: idle,
                spill_mw: Vec::new(),
            },
        ],
        ..Dispatch::default()
    };
    spoil(&mut scenario, &mut system, &mut dispatch);
    check(&scenario, &profile, &system, &dispatch, Shedding::AsAllowed)
}

#[track_caller]
fn finds(flaw: &str, spoil: impl FnOnce(&mut Scenario, &mut System, &mut Dispatch)) {
    let found = audit(spoil).unwrap_err();
    assert!(found.contains(flaw), "{found}");
}

#[test]
fn a_sound_dispatch_passes() {
    assert_eq!(audit(|_, _, _| ()), Ok(()));
}

#[test]
fn broken_physics_is_found() {
    finds("not the sources'", |_, system, _| system.sources[0].mean_output_mw = Some(1.6));
    finds("supply and use", |_, _, dispatch| dispatch.stores[0].charge_mw[0] = 1.9);
    finds("not the generation", |_, _, dispatch| dispatch.curtailed_mw[1] = f64::NAN);
    finds("level is out", |_, system, _| system.stores[0].energy_mwh = 1.9);
    finds("charging is out", |_, system, _| system.stores[0].power_mw = Some(1.5));
    finds("does not follow in step 0", |_, _, dispatch| {
        (dispatch.curtailed_mw[1], dispatch.stores[0].charge_mw[1]) = (1.0, 1.0);
        dispatch.sources_mw[0][1] = 2.0;
        dispatch.stores[0].level_mwh = vec![2.0, 3.0, 2.0, 1.0];
    });
    finds("too much demand is unserved", |_, _, dispatch| {
        (dispatch.unserved_mw[3], dispatch.stores[0].discharge_mw[3]) = (1.0, 0.0);
    });
}

#[test]
fn feasible_but_senseless_operation_is_found() {
    finds("at once", |_, _, dispatch| {
        (dispatch.stores[1].charge_mw[2], dispatch.stores[1].discharge_mw[2]) = (1.0, 1.0);
    });
    finds("for nothing", |_, _, dispatch| {
        dispatch.stores[0] = StoreDispatch {
            charge_mw: vec![2.0, 0.0, 0.0, 0.0],
            discharge_mw: vec![0.0, 0.0, 0.0, 2.0],
            level_mwh: vec![2.0, 2.0, 2.0, 0.0],
            spill_mw: Vec::new(),
        };
        dispatch.stores[1] = StoreDispatch {
            charge_mw: vec![0.0, 0.0, 0.0, 1.0],
            discharge_mw: vec![0.0, 0.0, 1.0, 0.0],
            level_mwh: vec![1.0, 1.0, 0.0, 1.0],
            spill_mw: Vec::new(),
        };
    });
}

/// The last step is served by imports, and the store is the less full.
fn import(scenario: &mut Scenario, dispatch: &mut Dispatch) {
    scenario.grid.import_price = Some(Price::PerKwh(1.0));
    dispatch.import_mw = vec![0.0, 0.0, 0.0, 1.0];
    (dispatch.sources_mw[0][0], dispatch.curtailed_mw[0]) = (2.0, 1.0);
    dispatch.stores[0].charge_mw[0] = 1.0;
    dispatch.stores[0].discharge_mw[3] = 0.0;
    dispatch.stores[0].level_mwh = vec![1.0, 1.0, 0.0, 0.0];
}

#[test]
fn a_broken_limit_of_a_plan_is_found() {
    assert_eq!(audit(|scenario, _, dispatch| import(scenario, dispatch)), Ok(()));
    type Change = fn(&mut Scenario);
    let limits: [(&str, Change); 4] = [
        ("imports are out", |scenario| scenario.grid.max_import_mw = Some(0.9)),
        ("exceed their share", |scenario| scenario.grid.max_import_share = Some(0.2)),
        ("below its least", |scenario| scenario.stores[0].min_level_share = 0.1),
        ("exceed their cap", |scenario| {
            scenario.grid.emissions_kg_per_kwh = 0.4;
            scenario.emissions.max_kg_per_kwh = Some(0.09);
        }),
    ];
    for (flaw, change) in limits {
        finds(flaw, |scenario, _, dispatch| {
            import(scenario, dispatch);
            change(scenario);
        });
    }
    finds("does not follow", |scenario, _, _| scenario.stores[1].inflow = Some("sun".into()));
    finds("spill is out", |_, _, dispatch| dispatch.stores[1].spill_mw = vec![1.0; 4]);
    finds("exceeds its rating", |scenario, system, dispatch| {
        import(scenario, dispatch);
        scenario.backups.push(Backup::default());
        system.backups_mw.push(0.9);
        dispatch.backups_mw.push(std::mem::take(&mut dispatch.import_mw));
    });
}

#[test]
fn demand_that_is_lost_or_late_is_found() {
    let with = |max_delay_hours, served_mw: [f64; 4], waiting_mwh: [f64; 4]| {
        move |scenario: &mut Scenario, _: &mut System, dispatch: &mut Dispatch| {
            scenario.flexible_demands =
                vec![FlexibleDemand { share: 0.5, max_delay_hours, ..FlexibleDemand::default() }];
            dispatch.flexible_demands = vec![FlexibleDispatch {
                served_mw: served_mw.into(),
                waiting_mwh: waiting_mwh.into(),
            }];
        }
    };
    assert_eq!(audit(with(2.0, [0.5; 4], [1.0; 4])), Ok(()));
    finds("too long", with(1.9, [0.5; 4], [1.0; 4]));
    finds("is lost", with(2.0, [0.5, 0.4, 0.5, 0.5], [0.0; 4]));
}
