//! No analysis passes a stalled solve off as proved. The engines are made to stall by a limit on
//! their iterations, which is why these tests are inside the crate.

use std::sync::{Arc, Mutex};

use crate::{
    Backup, Engine, Options, Problem, Scenario, Sizer, Source, Storage, break_even,
    capacity_ranges, evaluate, synthetic_profile,
};

fn problem(with_gas: bool) -> Problem {
    let mut scenario = Scenario {
        sources: vec![Source::with_lcoe("solar", 5.0), Source::with_lcoe("wind", 5.0)],
        stores: vec![Storage::new("battery", 500.0), Storage::new("cavern", 10.0)],
        ..Scenario::default()
    };
    scenario.stores[0].power_cost = Some(9000.0);
    (scenario.stores[1].charge_power_cost, scenario.stores[1].discharge_efficiency) =
        (Some(9000.0), 0.4);
    if with_gas {
        let name = "gas".to_owned();
        scenario.backups.push(Backup {
            name,
            capacity_cost: 9000.0,
            variable_cost: 20.0,
            ..Backup::default()
        });
    }
    Problem::new(vec![synthetic_profile(400, 3)], scenario).unwrap()
}

/// Runs an analysis under ever higher limits. It gives a figure, and whether it calls that stalled.
fn assert_stalls_are_told(lp_limit: usize, analyse: impl Fn(&Options) -> Option<(f64, bool)>) {
    let (exact, is_stalled) = analyse(&Options::default()).unwrap();
    assert!(!is_stalled);
    let mut stalls = 0;
    for most_iterations in 1..30 {
        let (max_lp_variables, max_solver_bytes) = (lp_limit, lp_limit);
        let options =
            Options { most_iterations, max_lp_variables, max_solver_bytes, ..Options::default() };
        let Some((found, is_stalled)) = analyse(&options) else { continue };
        assert!(is_stalled || (found - exact).abs() <= 1e-5 * exact, "{found} against {exact}");
        stalls += usize::from(is_stalled);
    }
    assert!(stalls > 0, "no limit made it stall");
}

/// With no room for an LP, the sweep has no engine to fall back on.
const SWEEP_ALONE: usize = 0;

#[test]
fn sizing() {
    for (with_gas, limit) in [(false, SWEEP_ALONE), (true, usize::MAX)] {
        assert_stalls_are_told(limit, |options| {
            let sizing = Sizer::default().size(&problem(with_gas), options).ok()?;
            Some((sizing.total_lcoe, !sizing.is_optimal))
        });
    }
}

#[test]
fn ranges() {
    assert_stalls_are_told(SWEEP_ALONE, |options| {
        let (_, ranges) = capacity_ranges(&problem(false), 0.05, options).ok()?;
        let widths = ranges.iter().map(|range| range.most.unwrap() - range.least);
        Some((widths.sum(), ranges.iter().any(|range| range.is_stalled)))
    });
}

#[test]
fn break_even_cost() {
    let least = Sizer::default().size(&problem(false), &Options::default()).unwrap().total_lcoe;
    assert_stalls_are_told(SWEEP_ALONE, |options| {
        let found =
            break_even(&problem(false), &["wind.lcoe".into()], 0.9 * least, options).ok()?;
        Some((found.cost, found.is_stalled))
    });
}

#[test]
fn evaluation() {
    // With one store the least shedding takes no solve, so only the firm backup can stall.
    let mut scenario = problem(false).scenario().clone();
    scenario.stores.remove(0);
    let problem = problem(false).with_scenario(scenario).unwrap();
    let mut system = Sizer::default().size(&problem, &Options::default()).unwrap().system;
    system.stores[0].energy_mwh /= 2.0;
    assert_stalls_are_told(SWEEP_ALONE, |options| {
        let found = evaluate(&problem, &system, options).ok()?;
        Some((found.firm_backup_mw, found.is_stalled))
    });
}

#[test]
fn another_engine_takes_over_and_the_result_says_so() {
    let exact = Sizer::default().size(&problem(true), &Options::default()).unwrap();
    assert_eq!(exact.fallback_reason, None);
    // The simplex method needs hundreds of iterations, and an interior point method dozens.
    let options =
        Options { engine: Some(Engine::Highs), most_iterations: 60, ..Options::default() };
    let failed = Arc::new(Mutex::new(Vec::new()));
    let noted = failed.clone();
    let on_fallback = Arc::new(move |engine| noted.lock().unwrap().push(engine));
    let sizing =
        Sizer::default().size(&problem(true), &Options { on_fallback, ..options }).unwrap();
    assert_eq!(*failed.lock().unwrap(), [Engine::Highs]);
    assert!(sizing.is_optimal && sizing.engine != Engine::Highs);
    assert!(sizing.fallback_reason.unwrap().starts_with("HiGHS gave no proved answer"));
    assert!((sizing.total_lcoe / exact.total_lcoe - 1.0).abs() < 1e-6);
}
