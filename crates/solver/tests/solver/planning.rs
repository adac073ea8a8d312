//! Every setting of a scenario, on a case small enough to work out on paper.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use doldrums_solver::{
    Engine, Error, Infeasibility, Problem, Profile, RatedAt, Scenario, Sizer, Source, Storage,
    synthetic_profile,
};

use crate::support::{
    ENGINES, LP_ENGINES, assert_close, gas, map_series, options, paper, revenue, size, split_steps,
    try_size,
};

/// 100 MW, with twelve hours of sun at a capacity factor of 0.5 and twelve of night. Wind is steady.
fn day() -> Profile {
    Profile::new(12.0, vec![100.0; 2])
        .with_source("solar", vec![0.5, 0.0])
        .with_source("wind", vec![0.25; 2])
}

/// Solar costs 4 for all demand, and a lossless store for the night costs 1.
fn base() -> Scenario {
    let mut scenario = Scenario::default();
    scenario.sources = vec![Source::with_lcoe("solar", 4.0), Source::with_lcoe("wind", 100.0)];
    scenario.stores.push(Storage::new("store", 730.0));
    scenario
}

/// Checks a change to the base on every engine that can model it, at three step lengths.
#[track_caller]
fn costs(expected: f64, engine: Engine, change: impl Fn(&mut Scenario)) {
    let mut scenario = base();
    change(&mut scenario);
    // With self-discharge, shorter steps are a different problem.
    let leaks = scenario.stores.iter().any(|store| store.self_discharge_per_hour > 0.0);
    for parts in if leaks { &[1][..] } else { &[1, 4, 12, 48] } {
        let profile = split_steps(&day(), *parts);
        assert_eq!(size(&profile, &scenario).engine, engine);
        for engine in [engine].into_iter().chain(LP_ENGINES) {
            let sizing = try_size(&profile, &scenario, Some(engine)).unwrap();
            assert_close(sizing.total_lcoe, expected, 1e-6);
            assert_close(sizing.lower_bound, expected, 1e-6);
            assert_close(sizing.costs.iter().map(|line| line.lcoe).sum(), expected, 1e-6);
        }
    }
}

#[test]
fn sources() {
    let sweep = Engine::Sweep;
    costs(5.0, sweep, |_| ());
    costs(3.0, sweep, |s| (s.sources[0].lcoe, s.sources[0].capacity_cost) = (None, Some(4380.0)));
    costs(52.5, sweep, |s| (s.sources[0].share, s.sources[1].share) = (Some(0.5), Some(0.5)));
    costs(9.0, sweep, |s| s.sources[0].min_capacity_mw = Some(800.0));
    costs(52.5, sweep, |s| s.sources[0].max_capacity_mw = Some(200.0));
    costs(100.0, sweep, |s| s.sources[0].max_capacity_mw = Some(0.0));
}

#[test]
fn stores_on_the_sweep() {
    let store = |expected, change: &dyn Fn(&mut Storage)| {
        costs(expected, Engine::Sweep, |s| change(&mut s.stores[0]));
    };
    store(6.0, &|s| s.power_cost = Some(8760.0));
    store(7.0, &|s| s.charge_efficiency = 0.5);
    store(8.0, &|s| s.discharge_efficiency = 0.5);
    store(9.0, &|s| (s.charge_efficiency, s.charge_power_cost) = (0.5, Some(8760.0)));
    store(8.0, &|s| {
        (s.charge_efficiency, s.charge_power_cost) = (0.5, Some(8760.0));
        s.charge_rated_at = RatedAt::Store;
    });
    store(9.0, &|s| (s.discharge_efficiency, s.discharge_power_cost) = (0.5, Some(8760.0)));
    store(10.0, &|s| {
        (s.discharge_efficiency, s.discharge_power_cost) = (0.5, Some(8760.0));
        s.discharge_rated_at = RatedAt::Store;
    });
    store(6.0, &|s| s.duration_hours = Some(24.0));
    store(52.5, &|s| s.max_energy_mwh = Some(600.0));
}

#[test]
fn settings_for_the_full_lp() {
    let lp = Engine::Stages;
    // Half of the store leaks in a step, so it is filled twice as high.
    costs(8.0, lp, |s| s.stores[0].self_discharge_per_hour = 1.0 - 0.5_f64.powf(1.0 / 12.0));
    costs(5.5, lp, |s| s.stores[0].charge_variable_cost = 1.0);
    costs(6.0, lp, |s| s.stores[0].discharge_variable_cost = 2.0);
    costs(4.5, lp, |s| s.stores.extend([Storage::new("b", 900.0), Storage::new("c", 365.0)]));
    costs(4.6, lp, |s| s.backups.push(gas(876.0, 5.0, None)));
    costs(4.8, lp, |s| s.backups.push(gas(876.0, 5.0, Some(0.25))));
    costs(4.4, lp, |s| s.reliability.max_unserved_share = Some(0.1));
    costs(4.5, lp, |s| s.reliability.unserved_cost = Some(5.0));
    costs(5.0, Engine::Sweep, |s| s.reliability.max_unserved_share = Some(0.0));
}

#[test]
fn a_store_that_charges_from_generation_only_cannot_be_fed_by_another() {
    let profile =
        Profile::new(1.0, vec![0.0, 2.0, 0.0, 2.0]).with_source("solar", vec![1.0, 0.0, 0.0, 0.0]);
    let mut scenario = base();
    scenario.sources.pop();
    scenario.stores = vec![Storage::new("fast", 8760.0), Storage::new("slow", 0.0)];
    scenario.stores[1].discharge_power_cost = Some(1.5 * 8760.0);
    let fed = size(&profile, &scenario).total_lcoe;
    scenario.stores[0].charges_from_generation_only = true;
    assert_close(fed, 4.0 + 2.5, 1e-7);
    assert_close(size(&profile, &scenario).total_lcoe, 4.0 + 3.0, 1e-7);
}

#[test]
fn forcing_the_sweep_on_what_it_cannot_model_names_the_setting() {
    let mut scenario = base();
    scenario.stores[0].self_discharge_per_hour = 0.001;
    let error = try_size(&day(), &scenario, Some(Engine::Sweep)).unwrap_err().to_string();
    assert!(error.contains("store.self_discharge_per_hour"), "{error}");
}

#[test]
fn an_infeasible_plan_names_its_limits_and_its_period() {
    let profile = Profile::new(48.0, vec![100.0; 4])
        .with_source("solar", vec![0.5, 0.5, 0.0, 0.5])
        .with_source("wind", vec![0.25; 4]);
    let mut scenario = base();
    scenario.sources[0].max_capacity_mw = Some(1e5);
    scenario.sources[1].max_capacity_mw = Some(100.0);
    scenario.stores[0].max_energy_mwh = Some(500.0);
    let explain = |scenario: &Scenario, engine| match try_size(&profile, scenario, Some(engine)) {
        Err(Error::Infeasible(Infeasibility { mut limits, period: Some(period), .. })) => {
            assert_eq!((period.first_step, period.step_count), (2, 1), "{engine:?}");
            limits.sort();
            limits.join(" ")
        }
        other => panic!("{engine:?}: {other:?}"),
    };
    for engine in ENGINES {
        assert_eq!(explain(&scenario, engine), "store.max_energy_mwh wind.max_capacity_mw");
    }
    scenario.backups.push(gas(1.0, 1.0, Some(0.01)));
    for engine in LP_ENGINES {
        assert!(explain(&scenario, engine).starts_with("gas.max_energy_share store."));
    }
    scenario = base();
    (scenario.stores, scenario.sources) = (Vec::new(), scenario.sources[..1].to_vec());
    assert_eq!(explain(&scenario, Engine::Sweep), "");
}

#[test]
fn limits_that_contradict_a_fixed_mix_are_named() {
    let mut scenario = base();
    (scenario.sources[0].share, scenario.sources[1].share) = (Some(0.5), Some(0.5));
    scenario.sources[0].min_capacity_mw = Some(900.0);
    scenario.sources[1].max_capacity_mw = Some(800.0);
    let error = try_size(&day(), &scenario, None).unwrap_err().to_string();
    assert!(error.contains("solar.min_capacity_mw breaks wind.max_capacity_mw"), "{error}");
}

#[test]
fn from_a_kilowatt_to_a_terawatt_capacities_scale_and_the_cost_stays() {
    let mut with_gas = paper();
    with_gas.backups.push(gas(12_000.0, 15.0, Some(0.02)));
    for scenario in [paper(), with_gas] {
        let profile = synthetic_profile(400, 1);
        let reference = size(&profile, &scenario);
        for factor in [1e-6, 1e3] {
            let mut scaled = profile.clone();
            scaled.demand_mw =
                map_series(&profile, |v| v.iter().map(|x| x * factor).collect()).demand_mw;
            let sizing = size(&scaled, &scenario);
            assert_close(sizing.total_lcoe, reference.total_lcoe, 1e-7);
            for (found, wanted) in sizing.system.stores.iter().zip(&reference.system.stores) {
                assert_close(found.energy_mwh / factor, wanted.energy_mwh, 1e-5);
            }
        }
    }
}

#[test]
fn what_is_not_worth_building_is_exactly_zero_and_prices_recover_the_cost() {
    let (profile, mut scenario) = (synthetic_profile(400, 1), paper());
    scenario.stores[0].energy_cost = 1e5;
    for engine in ENGINES {
        let sizing = try_size(&profile, &scenario, Some(engine)).unwrap();
        let battery = sizing.system.stores[0];
        assert_eq!((battery.energy_mwh, battery.power_mw), (0.0, Some(0.0)), "{engine:?}");
        assert_close(revenue(&profile, &sizing), sizing.total_lcoe, 1e-6);
        assert!(!sizing.bottlenecks.is_empty());
    }
}

#[test]
fn every_engine_reports_progress_and_stops_when_asked() {
    let problem = Problem::new(vec![synthetic_profile(2000, 1)], paper()).unwrap();
    for engine in ENGINES {
        let (polls, reports) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicUsize::new(0)));
        let (polled, reported, heard) = (polls.clone(), reports.clone(), reports.clone());
        let mut options = options(Some(engine));
        // It asks to stop from the first report on, and counts how often it must.
        options.should_stop = Arc::new(move || {
            let has_heard = heard.load(Ordering::Relaxed) > 0;
            polled.fetch_add(has_heard.into(), Ordering::Relaxed);
            has_heard
        });
        options.on_progress = Arc::new(move |_| _ = reported.fetch_add(1, Ordering::Relaxed));
        assert_eq!(Sizer::default().size(&problem, &options), Err(Error::Stopped), "{engine:?}");
        assert!(polls.load(Ordering::Relaxed) < 7, "{engine:?} ran on");
    }
}

#[test]
fn a_full_lp_past_the_limit_is_refused() {
    let problem = Problem::new(vec![synthetic_profile(100, 1)], paper()).unwrap();
    let mut options = options(Some(Engine::Clarabel));
    options.max_lp_variables = 599;
    assert!(problem.engine(&options).unwrap_err().to_string().contains("600 variables"));
    options.engine = None;
    assert_eq!(problem.engine(&options), Ok(Engine::Sweep));
}
