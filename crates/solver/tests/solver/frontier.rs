//! The bottleneck function against a search over all windows.

use doldrums_solver::{
    Error, Frontier, FrontierProblem, FrontierStore, Options, Profile, Scenario, Source, Storage,
    synthetic_profile,
};
use fastrand::Rng;

use crate::random;
use crate::support::{assert_close, size};

fn solve(profile: &Profile, source: &str, store: FrontierStore) -> Result<Frontier, Error> {
    FrontierProblem::new(profile, &[(source, 1.0)], store)?.solve(&Options::default())
}

/// What each step takes from the store, in years of demand; infinite if it cannot be supplied.
fn drains(profile: &Profile, store: FrontierStore, x: f64) -> Vec<f64> {
    let (demand, series) = (&profile.demand_mw, &profile.sources[0].values);
    let (total, generated): (f64, f64) = (demand.iter().sum(), series.iter().sum());
    let drain = |(d, g): (&f64, &f64)| {
        let deficit = d - x * g * total / generated;
        let mw = if deficit > store.max_discharge_mw.unwrap_or(f64::MAX) + 1e-10 {
            f64::INFINITY
        } else if deficit > 0.0 {
            deficit / store.discharge_efficiency
        } else {
            -store.charge_efficiency * store.max_charge_mw.unwrap_or(f64::MAX).min(-deficit)
        };
        mw * profile.step_hours / (total / demand.len() as f64) / 8760.0
    };
    demand.iter().zip(series).map(drain).collect()
}

fn window(drains: &[f64], first: usize, count: usize) -> f64 {
    drains.iter().cycle().skip(first).take(count).sum()
}

fn worst_of_all_windows(drains: &[f64]) -> f64 {
    let windows = (0..drains.len()).flat_map(|first| (0..=drains.len()).map(move |n| (first, n)));
    windows.map(|(first, count)| window(drains, first, count)).fold(0.0, f64::max)
}

#[test]
fn the_frontier_equals_a_search_over_all_windows() {
    let (mut segments, mut infeasible) = (0, 0);
    for seed in random::seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let profile = random::profile(rng, 30);
        let mut store = FrontierStore::default();
        store.charge_efficiency = random::efficiency(rng);
        store.discharge_efficiency = random::efficiency(rng);
        store.max_charge_mw = (rng.u8(..3) == 0).then(|| 3.0 * rng.f64());
        store.max_discharge_mw = (rng.u8(..5) == 0).then(|| 0.5 + rng.f64());
        let lap = |x: f64| drains(&profile, store, x).iter().sum::<f64>();

        let vertices = match solve(&profile, "source0", store) {
            Ok(frontier) => frontier.vertices,
            Err(error) => {
                assert!(matches!(error, Error::Infeasible(_)) && lap(1e9) > 0.0, "seed {seed}");
                infeasible += 1;
                continue;
            }
        };
        let first = vertices[0].generation_ratio;
        assert!(lap(first) < 1e-11 && lap(first * (1.0 - 1e-6)) > 0.0, "seed {seed}");
        for (index, vertex) in vertices.iter().enumerate() {
            let start = vertex.generation_ratio;
            let next = vertices.get(index + 1);
            let end = next.map_or(1e4 * start, |next| next.generation_ratio);
            assert!(end > start, "seed {seed}");
            assert!(next.is_none_or(|next| next.generation_sum < vertex.generation_sum));
            for x in [start, start.midpoint(end), end] {
                let drains = drains(&profile, store, x);
                let line = vertex.storage_ratio - (x - start) * vertex.generation_sum;
                let period =
                    vertex.period.map_or(0.0, |p| window(&drains, p.first_step, p.step_count));
                assert!((line - worst_of_all_windows(&drains)).abs() < 1e-10, "seed {seed}");
                assert!((line - period).abs() < 1e-10, "seed {seed}");
            }
            segments += 1;
        }
    }
    assert!(segments > 10 * infeasible && infeasible > 0, "{segments} and {infeasible}");
}

#[test]
fn sizing_at_any_corner_of_a_contour_costs_its_lcoe() {
    let profile = synthetic_profile(1000, 3);
    let mut store = FrontierStore::default();
    store.discharge_efficiency = 0.7;
    let contour = solve(&profile, "solar", store).unwrap().contour(10.0);
    assert!(contour.len() > 10);
    for (generation_cost, storage_cost) in contour {
        let mut scenario = Scenario::default();
        scenario.sources.push(Source::with_lcoe("solar", generation_cost));
        scenario.stores.push(Storage::new("store", storage_cost));
        scenario.stores[0].discharge_efficiency = 0.7;
        assert_close(size(&profile, &scenario).total_lcoe, 10.0, 1e-7);
    }
}

#[test]
fn a_bottleneck_says_what_the_other_sources_do_in_it() {
    let profile = Profile::new(2190.0, vec![1.0; 4])
        .with_source("solar", vec![0.0, 5.0, 5.0, 0.0])
        .with_source("wind", vec![3.0, 0.0, 2.0, 3.0]);
    let frontier = solve(&profile, "solar", FrontierStore::default()).unwrap();
    let [vertex] = &frontier.vertices[..] else { panic!("{frontier:?}") };
    let period = vertex.period.unwrap();
    assert_eq!((period.first_step, period.step_count, vertex.storage_ratio), (3, 2, 0.5));
    assert_eq!(vertex.source_sums, [0.0, 0.75]);
}
