//! Evaluation, near-optimal ranges and break-even costs.

use doldrums_solver::{
    Backup, BreakEven, Engine, Error, Options, Problem, Profile, Reach, Sizer, break_even,
    capacity_ranges, evaluate, synthetic_profile,
};
use fastrand::Rng;

use crate::random;
use crate::support::{assert_close, options, paper, size, try_size};

fn winter() -> Problem {
    Problem::new(vec![synthetic_profile(800, 2)], paper()).unwrap()
}

#[test]
fn an_optimum_suffices_and_anything_smaller_does_not() {
    for seed in random::seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let profile = random::profile(rng, 50);
        let mut scenario = random::scenario(rng, &profile);
        if seed % 3 == 0 {
            random::add_planning(rng, &mut scenario);
            scenario.reliability = doldrums_solver::Reliability::default();
        }
        let sizing = match try_size(&profile, &scenario, None) {
            Ok(sizing) if sizing.total_lcoe > 1e-3 && scenario.backups.is_empty() => sizing,
            Ok(_) | Err(Error::Infeasible(_)) => continue,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        let judge = |growth: f64, extra_mw: f64| {
            let mut grown = profile.clone();
            grown.demand_mw.iter_mut().for_each(|mw| *mw *= growth);
            let (mut scenario, mut system) = (scenario.clone(), sizing.system.clone());
            if extra_mw > 0.0 {
                scenario.backups.push(Backup::default());
                scenario.backups[0].name = "firm".into();
                system.backups_mw.push(extra_mw);
            }
            let problem = Problem::new(vec![grown], scenario).unwrap();
            evaluate(&problem, &system, &Options::default())
                .unwrap_or_else(|e| panic!("seed {seed}: {e}"))
        };
        assert!(judge(1.0, 0.0).demand_met, "seed {seed}");
        let short = judge(1.2, 0.0);
        assert!(
            !short.demand_met && !short.shortfalls.is_empty(),
            "seed {seed}: {:?}",
            sizing.costs
        );
        assert!(judge(1.2, 1.001 * short.firm_backup_mw).demand_met, "seed {seed}");
        assert!(!judge(1.2, 0.99 * short.firm_backup_mw).demand_met, "seed {seed}");
    }
}

#[test]
fn a_shortfall_comes_when_the_stores_run_dry() {
    let night =
        |demand| Profile::new(30.0, vec![demand; 4]).with_source("solar", vec![1.0, 0.0, 0.0, 0.0]);
    let mut scenario = paper();
    scenario.sources.pop();
    scenario.stores = ["a", "b"].map(|name| doldrums_solver::Storage::new(name, 1.0)).into();
    let mut system = size(&night(100.0), &scenario).system;
    system.stores.iter_mut().for_each(|store| store.energy_mwh = 3750.0);

    let problem = Problem::new(vec![night(100.0)], scenario).unwrap();
    let mut limited = Options::default();
    limited.max_solver_bytes = 1;
    for (options, is_least) in [(Options::default(), true), (limited, false)] {
        let evaluation = evaluate(&problem, &system, &options).unwrap();
        let [shortfall] = &evaluation.shortfalls[..] else { panic!("{evaluation:?}") };
        assert_eq!((shortfall.period.first_step, shortfall.period.step_count), (3, 1));
        assert_close(shortfall.unserved_mwh, 1500.0, 1e-4);
        assert_close(evaluation.unserved_share, 0.125, 1e-4);
        assert_close(evaluation.firm_backup_mw, 50.0 / 3.0, 1e-4);
        assert_eq!(evaluation.unserved_is_least, is_least);
    }
}

#[test]
fn ranges_agree_between_engines_and_end_where_the_slack_is_used_up() {
    let problem = winter();
    let ranges = |engine| {
        let mut options = options(Some(engine));
        options.dispatch = false;
        capacity_ranges(&problem, 0.05, &options).unwrap()
    };
    let ((sizing, sweep), (_, stages)) = (ranges(Engine::Sweep), ranges(Engine::Stages));
    let (_, clarabel) = ranges(Engine::Clarabel);
    for (a, b) in sweep.iter().zip(&stages).chain(sweep.iter().zip(&clarabel)) {
        assert!(a.least <= a.optimal && a.optimal < a.most.unwrap(), "{a:?}");
        assert_close(a.most.unwrap(), b.most.unwrap(), 1e-5);
        assert_close(1.0 + a.least, 1.0 + b.least, 1e-4);
    }
    let mut capped = paper();
    capped.stores[1].max_energy_mwh =
        sweep.iter().find(|range| range.key == "hydrogen.energy_mwh").map(|range| range.least);
    let at_the_end =
        Sizer::default().size(&problem.with_scenario(capped).unwrap(), &Options::default());
    assert_close(at_the_end.unwrap().total_lcoe, 1.05 * sizing.total_lcoe, 1e-6);
}

#[test]
fn the_break_even_cost_gives_the_target() {
    let problem = winter();
    let today = Sizer::default().size(&problem, &Options::default()).unwrap().total_lcoe;
    let keys = ["battery.energy_cost".to_owned()];
    let find = |target| break_even(&problem, &keys, target, &Options::default()).unwrap();

    let BreakEven { reach: Reach::UpToCost, cost, .. } = find(0.9 * today) else { panic!("none") };
    let mut scenario = paper();
    scenario.stores[0].energy_cost = cost;
    assert!(cost < 500.0);
    assert_close(size(&synthetic_profile(800, 2), &scenario).total_lcoe, 0.9 * today, 2e-7);
    assert_eq!(find(0.1 * today).reach, Reach::Never);
    assert_eq!(find(5.0 * today).reach, Reach::Always);
}

#[test]
fn of_several_years_the_hard_one_binds() {
    let (hard, mut easy) = (synthetic_profile(800, 2), synthetic_profile(800, 2));
    easy.sources[1].values.iter_mut().for_each(|wind| *wind += 0.05);
    let mut scenario = paper();
    scenario.series_share_scale = true;
    let problem = Problem::new(vec![easy, hard.clone()], scenario).unwrap();
    let sizing = Sizer::default().size(&problem, &options(None)).unwrap();
    assert!(sizing.bottlenecks.iter().all(|bottleneck| bottleneck.period.profile == 1));
    let alone = Problem::new(vec![hard], problem.scenario().clone()).unwrap();
    assert!(evaluate(&alone, &sizing.system, &Options::default()).unwrap().demand_met);
}
