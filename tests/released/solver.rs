use std::fmt::Debug;
use std::sync::Arc;

use doldrums_solver::*;

use crate::checks::{fields, implements};

implements!(Dispatch: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(Dispatch {
    generation_mw: Vec<f64>,
    direct_mw: Vec<f64>,
    curtailed_mw: Vec<f64>,
    unserved_mw: Vec<f64>,
    stores: Vec<StoreDispatch>,
    backups_mw: Vec<Vec<f64>>,
    prices: Vec<f64>,
});

implements!(StoreDispatch: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(StoreDispatch { charge_mw: Vec<f64>, discharge_mw: Vec<f64>, level_mwh: Vec<f64> });

implements!(Investment: Debug, Clone, Copy, Default, PartialEq, Send, Sync);
fields!(Investment {
    capital_cost: f64,
    fixed_cost: f64,
    variable_cost: f64,
    life_years: f64,
    discount_rate: f64,
    capacity_factor: Option<f64>,
});

implements!(Levelized: Debug, Clone, Copy, PartialEq, Send, Sync);
fields!(Levelized { present_value_factor: f64, yearly_cost: f64, lcoe: Option<f64> });

implements!(Error: Debug, Clone, PartialEq, std::error::Error, Send, Sync);
const _: fn(Vec<Fault>) -> Error = Error::Invalid;
const _: fn(Infeasibility) -> Error = Error::Infeasible;
const _: Error = Error::Stopped;
const _: fn(String) -> Error = Error::Numerical;

implements!(Fault: Debug, Clone, PartialEq, Eq, std::fmt::Display, Send, Sync);
fields!(all of Fault { path: String, message: String });

implements!(Infeasibility: Debug, Clone, PartialEq, Send, Sync);
fields!(Infeasibility { reason: String, period: Option<Period>, limits: Vec<String> });

implements!(Evaluation: Debug, Clone, PartialEq, Send, Sync);
fields!(Evaluation {
    demand_met: bool,
    unserved_share: f64,
    unserved_is_least: bool,
    shortfalls: Vec<Shortfall>,
    firm_backup_mw: f64,
    dispatch: Dispatch,
});

implements!(Shortfall: Debug, Clone, PartialEq, Send, Sync);
fields!(Shortfall { period: Period, unserved_mwh: f64, peak_mw: f64 });

implements!(FrontierStore: Debug, Clone, Copy, PartialEq, Default, Send, Sync);
fields!(FrontierStore {
    charge_efficiency: f64,
    discharge_efficiency: f64,
    max_charge_mw: Option<f64>,
    max_discharge_mw: Option<f64>,
});

implements!(Frontier: Debug, Clone, PartialEq, Send, Sync);
fields!(Frontier { vertices: Vec<Vertex>, mean_demand_mw: f64 });

implements!(Vertex: Debug, Clone, PartialEq, Send, Sync);
fields!(Vertex {
    generation_ratio: f64,
    storage_ratio: f64,
    generation_sum: f64,
    demand_sum: f64,
    period: Option<Period>,
    source_sums: Vec<f64>,
});

implements!(FrontierProblem<'static>: Debug, Clone, Send, Sync);

implements!(Problem: Debug, Clone, Send, Sync);

implements!(Profile: Debug, Clone, PartialEq, Send, Sync);
fields!(Profile { step_hours: f64, demand_mw: Vec<f64>, sources: Vec<Series> });

implements!(Series: Debug, Clone, PartialEq, Send, Sync);
fields!(Series { name: String, values: Vec<f64> });

implements!(Period: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
fields!(Period { profile: usize, first_step: usize, step_count: usize });

implements!(Scenario: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(Scenario {
    sources: Vec<Source>,
    stores: Vec<Storage>,
    backups: Vec<Backup>,
    reliability: Reliability,
    series_share_scale: bool,
});

implements!(Source: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(Source {
    name: String,
    lcoe: Option<f64>,
    capacity_cost: Option<f64>,
    share: Option<f64>,
    min_capacity_mw: Option<f64>,
    max_capacity_mw: Option<f64>,
});

implements!(RatedAt: Debug, Clone, Copy, Default, PartialEq, Eq, Send, Sync);
const _: fn(RatedAt) = |(RatedAt::Grid | RatedAt::Store)| ();

implements!(Storage: Debug, Clone, PartialEq, Send, Sync);
fields!(Storage {
    name: String,
    energy_cost: f64,
    power_cost: Option<f64>,
    charge_power_cost: Option<f64>,
    discharge_power_cost: Option<f64>,
    charge_efficiency: f64,
    discharge_efficiency: f64,
    charge_rated_at: RatedAt,
    discharge_rated_at: RatedAt,
    charges_from_generation_only: bool,
    duration_hours: Option<f64>,
    max_energy_mwh: Option<f64>,
    self_discharge_per_hour: f64,
    charge_variable_cost: f64,
    discharge_variable_cost: f64,
});

implements!(Backup: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(Backup {
    name: String,
    capacity_cost: f64,
    variable_cost: f64,
    max_energy_share: Option<f64>,
});

implements!(Reliability: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(Reliability { max_unserved_share: Option<f64>, unserved_cost: Option<f64> });

implements!(System: Debug, Clone, Default, PartialEq, Send, Sync);
fields!(System { sources: Vec<SourceSize>, stores: Vec<StoreSize>, backups_mw: Vec<f64> });

implements!(SourceSize: Debug, Clone, Copy, Default, PartialEq, Send, Sync);
fields!(SourceSize {
    mean_output_mw: Option<f64>,
    capacity_mw: Option<f64>,
    series_multiple: Option<f64>,
});

implements!(StoreSize: Debug, Clone, Copy, Default, PartialEq, Send, Sync);
fields!(StoreSize {
    energy_mwh: f64,
    power_mw: Option<f64>,
    charge_power_mw: Option<f64>,
    discharge_power_mw: Option<f64>,
});

implements!(Engine: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: Engine = Engine::Sweep;
const _: Engine = Engine::Highs;
const _: Engine = Engine::Clarabel;

implements!(Bounds: Debug, Clone, Copy, Default, PartialEq, Send, Sync);
fields!(Bounds { lower: Option<f64>, upper: Option<f64> });

implements!(Options: Clone, Default, Send, Sync);
fields!(Options {
    engine: Option<Engine>,
    dispatch: bool,
    max_lp_variables: usize,
    should_stop: Arc<dyn Fn() -> bool + Send + Sync>,
    on_progress: Arc<dyn Fn(Bounds) + Send + Sync>,
});

implements!(CapacityRange: Debug, Clone, PartialEq, Send, Sync);
fields!(CapacityRange { key: String, least: f64, optimal: f64, most: Option<f64> });

implements!(BreakEven: Debug, Clone, Send, Sync);
fields!(BreakEven { reach: Reach, cost: f64, problem: Problem, sizing: Sizing });

implements!(Reach: Debug, Clone, Copy, PartialEq, Eq, Send, Sync);
const _: fn(Reach) = |(Reach::UpToCost | Reach::Never | Reach::Always)| ();

implements!(Sizer: Default);

implements!(Sizing: Debug, Clone, PartialEq, Send, Sync);
fields!(Sizing {
    system: System,
    total_lcoe: f64,
    lower_bound: f64,
    is_optimal: bool,
    engine: Engine,
    costs: Vec<CostLine>,
    bottlenecks: Vec<Bottleneck>,
    dispatch: Vec<Dispatch>,
});

implements!(CostLine: Debug, Clone, PartialEq, Send, Sync);
fields!(CostLine { key: String, quantity: f64, lcoe: f64 });

implements!(Bottleneck: Debug, Clone, PartialEq, Send, Sync);
fields!(Bottleneck { period: Period, cost_share: f64, demand_mwh: Option<f64>, terms: Vec<Term> });

implements!(Term: Debug, Clone, PartialEq, Send, Sync);
fields!(Term { key: String, coefficient: f64, contribution_mwh: f64 });

const _: fn(&Investment) -> Result<Levelized, Error> = Investment::levelize;
const _: fn(&FrontierStore) -> Result<(), Error> = FrontierStore::check;
const _: fn(&Frontier, f64) -> Vec<(f64, f64)> = Frontier::contour;
const _: fn(f64, Vec<f64>) -> Profile = Profile::new;
const _: fn(&Profile, &str) -> Result<(), Error> = Profile::check;
const _: fn(&Scenario) -> Vec<String> = Scenario::cost_keys;
const _: fn(&mut Scenario, &str, f64) -> bool = Scenario::set_cost;
const _: fn(&Scenario) -> Option<String> = Scenario::beyond_sweep;
const _: fn(&Scenario) -> Result<(), Error> = Scenario::check;
const _: fn(Vec<Profile>, Scenario) -> Result<Problem, Error> = Problem::new;
const _: fn(&Problem, Scenario) -> Result<Problem, Error> = Problem::with_scenario;
const _: fn(&Problem) -> &Scenario = Problem::scenario;
const _: fn(&Problem) -> f64 = Problem::mean_demand_mw;
const _: fn(&Problem, &Options) -> Result<Engine, Error> = Problem::engine;
const _: fn(&Problem, &System, &Options) -> Result<(), Error> = Problem::check_system;
const _: fn(&mut Sizer, &Problem, &Options) -> Result<Sizing, Error> = Sizer::size;
const _: fn(&Problem, &System, &Options) -> Result<Evaluation, Error> = evaluate;
const _: fn(&Problem, f64, &Options) -> Result<(Sizing, Vec<CapacityRange>), Error> =
    capacity_ranges;
const _: fn(&Problem, &[String], f64, &Options) -> Result<BreakEven, Error> = break_even;
const _: fn(usize, u64) -> Profile = synthetic_profile;
const _: [f64; 2] = [HOURS_PER_YEAR, SHARE_SUM_TOLERANCE];

fn named(
    name: impl Into<String> + Copy,
    profile: Profile,
    cost: f64,
) -> (Profile, Source, Storage) {
    (profile.with_source(name, vec![cost]), Source::with_lcoe(name, cost), Storage::new(name, cost))
}

fn frontier_problem<'a>(
    profile: &'a Profile,
    mix: &[(&str, f64)],
    store: FrontierStore,
) -> Result<FrontierProblem<'a>, Error> {
    FrontierProblem::new(profile, mix, store)
}

fn frontier(problem: &FrontierProblem<'_>, options: &Options) -> Result<Frontier, Error> {
    problem.solve(options)
}
