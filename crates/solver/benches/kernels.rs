//! `make bench-kernels`: the inner loops on one synthetic hourly year. An item is a step.

#![allow(clippy::unwrap_used, reason = "a benchmark fails by panicking")]

use divan::Bencher;
use doldrums_solver::{
    FrontierProblem, FrontierStore, Kernels, Options, Problem, Scenario, Source, Storage,
    synthetic_profile,
};

const STEPS: usize = 8760;

fn main() {
    divan::main();
}

fn problem() -> Problem {
    let mut scenario = Scenario::default();
    scenario.sources = ["solar", "wind"].map(|name| Source::with_lcoe(name, 1.0)).into();
    scenario.stores = ["battery", "hydrogen"].map(|name| Storage::new(name, 1.0)).into();
    (scenario.stores[0].charge_efficiency, scenario.stores[1].discharge_efficiency) = (0.8, 0.4);
    Problem::new(vec![synthetic_profile(STEPS, 1)], scenario).unwrap()
}

#[divan::bench]
fn plain_sweep_of_one_design(bencher: Bencher) {
    let problem = problem();
    let kernels = Kernels::new(&problem);
    bencher.counter(STEPS).bench_local(|| kernels.plain());
}

#[divan::bench(args = ["native", "portable"])]
fn lane_sweep_of_four_designs(bencher: Bencher, instructions: &str) {
    let problem = problem();
    let mut kernels = Kernels::new(&problem);
    bencher.counter(STEPS).bench_local(|| kernels.lanes(instructions == "native"));
}

#[divan::bench]
fn walk_back(bencher: Bencher) {
    let problem = problem();
    let mut kernels = Kernels::new(&problem);
    bencher.counter(kernels.walk()).bench_local(|| kernels.walk());
}

#[divan::bench]
fn price_a_path(bencher: Bencher) {
    let problem = problem();
    let mut kernels = Kernels::new(&problem);
    bencher.counter(kernels.walk()).bench_local(|| kernels.price());
}

#[divan::bench(args = [1.0, 0.6])]
fn frontier(bencher: Bencher, efficiency: f64) {
    let (profile, mut store) = (synthetic_profile(STEPS, 1), FrontierStore::default());
    store.charge_efficiency = efficiency;
    let problem = FrontierProblem::new(&profile, &[("solar", 0.5), ("wind", 0.5)], store).unwrap();
    bencher.bench_local(|| problem.solve(&Options::default()).unwrap());
}
