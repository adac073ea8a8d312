//! The settings that a study varies.

use doldrums_proto::v1::{self, run_study_request::Kind};
use doldrums_solver::Scenario;

pub(super) fn sizing(request: &v1::RunStudyRequest) -> Option<&v1::SizingStudy> {
    match &request.kind {
        Some(Kind::Sizing(sizing)) => Some(sizing),
        _ => None,
    }
}

/// How many storage sets, round trips, mixes and values of each cost there are, each at least 1.
pub(super) fn axis_lengths(request: &v1::RunStudyRequest) -> Vec<usize> {
    let sets = sizing(request).map_or(0, |sizing| sizing.storage_sets.len());
    let costs =
        sizing(request).into_iter().flat_map(|s| &s.cost_axes).map(|axis| axis.values.len());
    let lengths = [sets, request.round_trips.len(), request.mixes.len()].into_iter().chain(costs);
    lengths.map(|length| length.max(1)).collect()
}

/// Sets the costs and limits of an axis.
pub(super) fn set(scenario: &mut Scenario, axis: &v1::CostAxis, value: f64) {
    for key in &axis.keys {
        _ = scenario.set_cost(key, value) || scenario.set_limit(key, value);
    }
}
