//! What must hold for any problem.

use doldrums_solver::{Engine, Error, Problem, Profile, Scenario, Sizer, Sizing};

use crate::random::{self, for_problems};
use crate::support::{is_close, map_series, options, revenue, split_steps, try_size};

/// The cost, which is infinite for an infeasible problem.
fn cost_of(result: Result<Sizing, Error>) -> Result<f64, String> {
    match result {
        Ok(Sizing { fallback_reason: Some(reason), .. }) => Err(reason),
        Ok(sizing) if sizing.is_optimal => Ok(sizing.total_lcoe),
        Ok(sizing) => Err(format!("stalled from {} to {}", sizing.lower_bound, sizing.total_lcoe)),
        Err(Error::Infeasible(_)) => Ok(f64::INFINITY),
        Err(error) => Err(error.to_string()),
    }
}

fn cost(profile: &Profile, scenario: &Scenario, engine: Engine) -> Result<f64, String> {
    cost_of(try_size(profile, scenario, Some(engine))).map_err(|flaw| format!("{engine:?}: {flaw}"))
}

fn agree(a: f64, b: f64, tolerance: f64) -> Result<(), String> {
    let same = a == b || (a.is_finite() && b.is_finite() && is_close(a, b, tolerance));
    if same { Ok(()) } else { Err(format!("{a} against {b}")) }
}

#[test]
fn the_sweep_equals_the_full_lp() {
    for_problems(600, |rng, profile, mut scenario| {
        if rng.u8(..3) == 0 {
            random::add_limits(rng, &mut scenario);
        }
        agree(
            cost(&profile, &scenario, Engine::Sweep)?,
            cost(&profile, &scenario, Engine::Highs)?,
            1e-7,
        )
    });
}

#[test]
fn clarabel_equals_highs() {
    for_problems(200, |rng, profile, mut scenario| {
        random::add_planning(rng, &mut scenario);
        if rng.u8(..3) == 0 {
            random::add_limits(rng, &mut scenario);
        }
        let exact = cost(&profile, &scenario, Engine::Highs)?;
        // Adding 1 makes the tolerance absolute where the optimum is next to nothing.
        agree(1.0 + cost(&profile, &scenario, Engine::Clarabel)?, 1.0 + exact, 2e-6)
    });
}

#[test]
fn the_staged_engine_equals_highs_with_no_fallback() {
    // HiGHS takes seconds for a long profile, so those are few.
    let most_steps = |seed| match seed % 200 {
        0 => 2000,
        1..=10 => 400,
        _ => 60,
    };
    random::for_problems_up_to(400, most_steps, |rng, profile, mut scenario| {
        random::add_planning(rng, &mut scenario);
        if rng.u8(..5) == 0 {
            let count = rng.usize(3..=8);
            random::add_stores(rng, &mut scenario, count);
        }
        if rng.u8(..3) == 0 {
            random::add_limits(rng, &mut scenario);
        }
        // HiGHS is only the yardstick, so here another engine may not stand in for it either.
        let exact = cost(&profile, &scenario, Engine::Highs)?;
        let found = cost(&profile, &scenario, Engine::Stages)?;
        // Adding a thousandth makes the tolerance absolute where the optimum is next to nothing.
        agree(1e-3 + found, 1e-3 + exact, 1e-6)
    });
}

#[test]
fn the_sweep_equals_highs_on_existing_plant_durations_and_reserves() {
    for_problems(400, |rng, profile, mut scenario| {
        random::add_sizing_rules(rng, &mut scenario);
        let exact = cost(&profile, &scenario, Engine::Highs)?;
        agree(1e-3 + cost(&profile, &scenario, Engine::Sweep)?, 1e-3 + exact, 1e-6)
    });
}

#[test]
fn the_staged_engine_equals_highs_on_all_keys_together() {
    for_problems(400, |rng, mut profile, mut scenario| {
        random::add_planning(rng, &mut scenario);
        random::add_sizing_rules(rng, &mut scenario);
        random::add_operation(rng, &mut profile, &mut scenario);
        let exact = try_size(&profile, &scenario, Some(Engine::Highs));
        // Sales may cancel the costs, so the two are compared on top of the costs before sales.
        let lines = exact.iter().flat_map(|sizing| &sizing.costs);
        let gross = 1e-3 + lines.map(|line| line.lcoe.abs()).sum::<f64>();
        let (found, exact) = (cost(&profile, &scenario, Engine::Stages)?, cost_of(exact)?);
        let agrees = found == exact || (found - exact).abs() <= 1e-6 * gross;
        if agrees { Ok(()) } else { Err(format!("{found} against {exact}")) }
    });
}

#[test]
fn a_start_from_the_last_optimum_gives_the_same_cost() {
    for_problems(60, |rng, profile, mut scenario| {
        random::add_planning(rng, &mut scenario);
        let base = Problem::new(vec![profile.clone()], scenario.clone()).unwrap();
        let mut sizer = Sizer::default();
        (0..4).try_for_each(|_| {
            let keys = scenario.cost_keys();
            scenario.set_cost(&keys[rng.usize(..keys.len())], 1000.0 * rng.f64().powi(4));
            let problem = base.with_scenario(scenario.clone()).unwrap();
            let warm = cost_of(sizer.size(&problem, &options(Some(Engine::Stages))))?;
            agree(1e-3 + warm, 1e-3 + cost(&profile, &scenario, Engine::Stages)?, 2e-7)
        })
    });
}

#[test]
fn the_cost_ignores_how_a_profile_is_written_down() {
    for_problems(150, |rng, profile, scenario| {
        let expected = cost(&profile, &scenario, Engine::Sweep)?;
        let turn = rng.usize(..profile.demand_mw.len());
        let rewritten = [
            ("rotated", map_series(&profile, |v| [&v[turn..], &v[..turn]].concat())),
            ("repeated", map_series(&profile, |v| v.repeat(3))),
            ("rescaled", map_series(&profile, |v| v.iter().map(|x| x * 1234.5).collect())),
            ("halved", split_steps(&profile, 2)),
        ];
        rewritten.iter().try_for_each(|(how, profile)| {
            agree(cost(profile, &scenario, Engine::Sweep)?, expected, 1e-7)
                .map_err(|e| format!("{how}: {e}"))
        })
    });
}

#[test]
fn another_store_never_raises_the_cost() {
    for_problems(200, |_, profile, mut scenario| {
        let with = cost(&profile, &scenario, Engine::Sweep)?;
        scenario.stores.pop();
        let without = cost(&profile, &scenario, Engine::Sweep)?;
        if with <= without { Ok(()) } else { agree(with, without, 1e-7) }
    });
}

#[test]
fn prices_recover_the_cost_and_bottlenecks_balance() {
    for_problems(300, |_, profile, scenario| {
        let sizing = match try_size(&profile, &scenario, None) {
            Err(Error::Infeasible(_)) => return Ok(()),
            other => other.map_err(|error| error.to_string())?,
        };
        agree(revenue(&profile, &sizing), sizing.total_lcoe, 1e-7)?;
        sizing.bottlenecks.iter().try_for_each(|bottleneck| {
            let supplied = bottleneck.terms.iter().map(|term| term.contribution_mwh).sum();
            agree(supplied, bottleneck.demand_mwh.unwrap(), 1e-6)
        })
    });
}

#[test]
fn cuts_carry_over_to_other_costs_and_limits() {
    for_problems(60, |rng, profile, scenario| {
        let base = Problem::new(vec![profile.clone()], scenario.clone()).unwrap();
        let mut sizer = Sizer::default();
        (0..6).try_for_each(|round| {
            let mut varied = scenario.clone();
            let keys = varied.cost_keys();
            let keys: Vec<_> = keys.iter().filter(|key| !key.contains("variable")).collect();
            varied.set_cost(keys[rng.usize(..keys.len())], 1000.0 * rng.f64().powi(4));
            if round > 3 {
                random::add_limits(rng, &mut varied);
            }
            let warm = sizer.size(&base.with_scenario(varied.clone()).unwrap(), &options(None));
            agree(cost_of(warm)?, cost(&profile, &varied, Engine::Sweep)?, 1e-7)
        })
    });
}

#[test]
fn one_design_for_several_years_equals_the_full_lp() {
    for_problems(100, |rng, profile, mut scenario| {
        let mut other = random::profile(rng, 40);
        while other.sources.len() < profile.sources.len() {
            other = random::profile(rng, 40);
        }
        scenario.series_share_scale = rng.bool();
        let problem = Problem::new(vec![profile, other], scenario).unwrap();
        let [sweep, stages, highs] = [Engine::Sweep, Engine::Stages, Engine::Highs]
            .map(|engine| cost_of(Sizer::default().size(&problem, &options(Some(engine)))));
        agree(sweep.clone()?, highs?, 1e-7)?;
        agree(1e-3 + sweep?, 1e-3 + stages?, 1e-7)
    });
}

#[test]
fn the_same_problem_gives_the_same_answer() {
    for_problems(80, |rng, profile, mut scenario| {
        if rng.bool() {
            random::add_planning(rng, &mut scenario);
        }
        let [first, second] = [(); 2].map(|()| try_size(&profile, &scenario, None));
        if first == second { Ok(()) } else { Err("the answers differ".into()) }
    });
}
