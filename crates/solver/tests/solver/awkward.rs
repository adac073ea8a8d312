//! Zero and huge values, ties and edges, on cases whose answer is known.

use doldrums_solver::{
    Engine, Options, Problem, Profile, Reach, Scenario, Sizing, Source, Storage, break_even,
    capacity_ranges, evaluate, synthetic_profile,
};

use crate::support::{
    LP_ENGINES, assert_close, gas, map_series, options, paper, revenue, size, try_size,
};

/// Sizes on one engine, with no help from another.
#[track_caller]
fn size_on(profile: &Profile, scenario: &Scenario, engine: Engine) -> Sizing {
    let sizing = try_size(profile, scenario, Some(engine)).unwrap();
    assert_eq!((sizing.is_optimal, &sizing.fallback_reason), (true, &None), "{engine:?}");
    sizing
}

fn with_gas(capacity_cost: f64, variable_cost: f64) -> Scenario {
    let mut scenario = paper();
    scenario.backups.push(gas(capacity_cost, variable_cost, None));
    scenario
}

#[test]
fn the_slack_can_buy_a_rating_for_a_store_that_is_not_built() {
    // Steady wind costs 2, so a slack of 10% is 0.2, which buys half of the 80 MW as a rating.
    let profile = Profile::new(8.0, vec![80.0; 3]).with_source("wind", vec![0.4; 3]);
    let mut scenario = Scenario::default();
    scenario.sources.push(Source::with_lcoe("wind", 2.0));
    scenario.stores.push(Storage::new("battery", 876.0));
    scenario.stores[0].power_cost = Some(0.4 * 8760.0);
    scenario.backups.push(gas(9000.0, 20.0, None));
    let problem = Problem::new(vec![profile], scenario).unwrap();
    for engine in LP_ENGINES {
        let (_, ranges) = capacity_ranges(&problem, 0.1, &options(Some(engine))).unwrap();
        let power = ranges.iter().find(|range| range.key == "battery.power_mw").unwrap();
        assert_eq!((power.least, power.optimal), (0.0, 0.0), "{engine:?}");
        assert_close(power.most.unwrap(), 40.0, 1e-5);
    }
}

#[test]
fn either_of_two_equal_stores_can_do_the_work_of_one() {
    for seed in 0..12 {
        let mut scenario = paper();
        scenario.stores.pop();
        scenario.stores[0].charges_from_generation_only = false;
        let profiles = vec![synthetic_profile(170, seed)];
        let ranges = |scenario: &Scenario| {
            let problem = Problem::new(profiles.clone(), scenario.clone()).unwrap();
            capacity_ranges(&problem, 0.05, &Options::default()).unwrap().1
        };
        let alone = ranges(&scenario);
        scenario.stores.push(scenario.stores[0].clone());
        scenario.stores[1].name = "twin".into();
        let twins = ranges(&scenario);
        for (twin, alone) in twins[2..].iter().zip(alone[2..].iter().cycle()) {
            assert!(twin.least < 1e-3 && !twin.is_stalled, "seed {seed}: {twin:?}");
            assert_close(twin.most.unwrap(), alone.most.unwrap(), 1e-6);
        }
    }
}

#[test]
fn no_price_is_above_the_cost_of_shedding() {
    let profile = Profile::new(8.0, vec![60.0; 3]).with_source("solar", vec![0.0, 1.0, 0.0]);
    let mut scenario = Scenario::default();
    scenario.sources.push(Source::with_lcoe("solar", 3.0));
    scenario.reliability.unserved_cost = Some(30.0);
    for engine in LP_ENGINES {
        let sizing = size_on(&profile, &scenario, engine);
        for (&found, price) in sizing.dispatch[0].prices.iter().zip([30.0, 3.0, 30.0]) {
            assert_close(found, price, 1e-6);
        }
        assert_close(revenue(&profile, &sizing), 21.0, 1e-6);
    }
}

#[test]
fn a_design_that_was_just_sized_meets_demand_in_any_week() {
    let mut leaky = paper();
    leaky.stores.iter_mut().for_each(|store| store.self_discharge_per_hour = 1e-4);
    for seed in 0..20 {
        for scenario in [with_gas(6000.0, 18.0), leaky.clone()] {
            let profile = synthetic_profile(168, seed);
            let system = size(&profile, &scenario).system;
            let problem = Problem::new(vec![profile], scenario).unwrap();
            let found = evaluate(&problem, &system, &Options::default()).unwrap();
            assert!(found.demand_met && !found.is_stalled, "seed {seed}");
        }
    }
}

#[test]
fn a_target_that_is_met_without_gas_is_met_at_any_gas_price() {
    for seed in 0..10 {
        let profile = synthetic_profile(168, seed);
        let without = size(&profile, &paper()).total_lcoe;
        let problem = Problem::new(vec![profile], with_gas(6000.0, 18.0)).unwrap();
        let keys = ["gas.variable_cost".to_owned()];
        let found = break_even(&problem, &keys, 1.05 * without, &Options::default()).unwrap();
        assert_eq!(found.reach, Reach::Always, "seed {seed}");
        assert_close(found.sizing.total_lcoe, without, 1e-6);
    }
}

#[test]
fn a_limit_that_stands_for_none_changes_nothing() {
    let mut village = synthetic_profile(240, 4);
    village.demand_mw = map_series(&village, |v| v.iter().map(|x| x * 1e-5).collect()).demand_mw;
    let mut scenario = with_gas(6000.0, 18.0);
    let expected = size(&village, &scenario).total_lcoe;
    for limit in [1e9, 1e18] {
        scenario.sources[1].max_capacity_mw = Some(limit);
        scenario.stores[1].max_energy_mwh = Some(limit);
        for engine in LP_ENGINES {
            assert_close(size_on(&village, &scenario, engine).total_lcoe, expected, 1e-6);
        }
    }
}

#[test]
fn a_cost_that_stands_for_never_is_never_paid() {
    let profile = synthetic_profile(240, 4);
    let expected = size(&profile, &paper()).total_lcoe;
    for never in [1e10, 1e18] {
        let mut shedding = paper();
        shedding.reliability.unserved_cost = Some(never);
        for scenario in [shedding, with_gas(never, 1.0), with_gas(1.0, never)] {
            for engine in LP_ENGINES {
                assert_close(size_on(&profile, &scenario, engine).total_lcoe, expected, 1e-6);
            }
        }
    }
}

#[test]
fn a_huge_cost_that_cannot_be_avoided_is_paid_in_full() {
    let profile = Profile::new(12.0, vec![5.0; 2]).with_source("solar", vec![1.0, 0.0]);
    let mut scenario = Scenario::default();
    scenario.sources.push(Source::with_lcoe("solar", 3.0));
    scenario.reliability.unserved_cost = Some(1e12);
    for engine in LP_ENGINES {
        assert_close(size_on(&profile, &scenario, engine).total_lcoe, 0.5e12, 1e-6);
    }
}

#[test]
fn a_size_that_costs_nothing_is_the_least_that_suffices() {
    // The store is too dear to build, so gas covers the 70 MW of the night.
    let profile = Profile::new(12.0, vec![90.0, 70.0]).with_source("solar", vec![1.0, 0.0]);
    let mut scenario = Scenario::default();
    scenario.sources.push(Source::with_lcoe("solar", 3.0));
    scenario.stores.push(Storage::new("store", 1e5));
    scenario.stores[0].power_cost = Some(0.0);
    scenario.backups.push(gas(0.0, 10.0, None));
    for engine in LP_ENGINES {
        let system = size_on(&profile, &scenario, engine).system;
        assert_close(system.backups_mw[0], 70.0, 1e-6);
        assert_eq!(system.stores[0].power_mw, Some(0.0), "{engine:?}");
    }

    // A free store holds the night and no more.
    scenario.backups.clear();
    scenario.stores[0].energy_cost = 0.0;
    for engine in [Engine::Sweep].into_iter().chain(LP_ENGINES) {
        let store = size_on(&profile, &scenario, engine).system.stores[0];
        assert_close(store.energy_mwh, 840.0, 1e-5);
        assert_close(store.power_mw.unwrap(), 70.0, 1e-5);
    }
}

#[test]
fn a_period_is_listed_once_with_all_its_cost_and_the_sizes_that_it_forces() {
    for seed in 0..10 {
        let sizing = size(&synthetic_profile(750, seed), &paper());
        let periods: Vec<_> = sizing.bottlenecks.iter().map(|found| found.period).collect();
        assert!((0..periods.len()).all(|i| !periods[..i].contains(&periods[i])), "{periods:?}");
        assert!(sizing.bottlenecks.is_sorted_by(|a, b| a.cost_share >= b.cost_share));
        assert_close(sizing.bottlenecks.iter().map(|found| found.cost_share).sum(), 1.0, 1e-6);
        let forced = sizing.bottlenecks.iter().flat_map(|found| &found.forced_sizes);
        let of_wind: f64 = forced.filter(|f| f.key == "wind.mean_output_mw").map(|f| f.share).sum();
        assert!((0.9..1.0 + 1e-9).contains(&of_wind), "seed {seed}: {of_wind}");
    }
}
