//! A frontier, and what it is asked for.

use doldrums_proto::v1;
use doldrums_solver::{self as solver, HOURS_PER_YEAR};

use super::parts::parts;
use super::profile::Calendar;
use crate::faults::Faults;

/// The contour that the paper draws.
const USUAL_CONTOUR_LCOE: f64 = 10.0;

pub(crate) fn store(message: v1::FrontierStore) -> solver::FrontierStore {
    let v1::FrontierStore {
        charge_efficiency,
        discharge_efficiency,
        max_charge_mw,
        max_discharge_mw,
    } = message;
    let mut store = solver::FrontierStore::default();
    store.charge_efficiency = charge_efficiency.unwrap_or(1.0);
    store.discharge_efficiency = discharge_efficiency.unwrap_or(1.0);
    (store.max_charge_mw, store.max_discharge_mw) = (max_charge_mw, max_discharge_mw);
    store
}

pub(crate) fn contour_lcoe(given: Option<f64>, faults: &mut Faults) -> f64 {
    let lcoe = given.unwrap_or(USUAL_CONTOUR_LCOE);
    faults.require_positive("contour_lcoe", lcoe);
    lcoe
}

pub(crate) fn shares(mix: &v1::Mix) -> Vec<(&str, f64)> {
    mix.shares.iter().map(|(name, &share)| (name.as_str(), share)).collect()
}

pub(crate) fn write(
    found: &solver::Frontier,
    profile: &solver::Profile,
    calendar: &Calendar,
    contour_lcoe: f64,
    solve_seconds: f64,
) -> Vec<v1::FrontierResult> {
    let mean_demand_mw = found.mean_demand_mw;
    let names = || profile.sources.iter().map(|series| series.name.clone());
    let vertices = found.vertices.iter().map(|vertex| v1::Vertex {
        generation_ratio: vertex.generation_ratio,
        storage_ratio: vertex.storage_ratio,
        mean_output_mw: vertex.generation_ratio * mean_demand_mw,
        storage_mwh: vertex.storage_ratio * mean_demand_mw * HOURS_PER_YEAR,
        generation_sum: vertex.generation_sum,
        demand_sum: vertex.demand_sum,
        bottleneck: vertex.period.map(|period| calendar.period(period)),
        source_sums: names().zip(vertex.source_sums.iter().copied()).collect(),
    });
    let mut contour = (found.contour(contour_lcoe).into_iter())
        .map(|(generation_cost, storage_cost)| v1::CostPoint { generation_cost, storage_cost });
    let part = |vertices: Vec<v1::Vertex>| v1::FrontierResult {
        contour: contour.by_ref().take(vertices.len() + 1).collect(),
        vertices,
        contour_lcoe,
        mean_demand_mw,
        solve_seconds,
    };
    parts(vertices.collect()).into_iter().map(part).collect()
}
