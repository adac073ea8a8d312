//! What the reports of one frontier and of many both look up in them.

use doldrums_proto::v1::{CaseResult, FrontierResult, Vertex, case_result::Outcome};

use crate::charts::{Chart, study};

/// More curves than this would make a page slow.
pub(super) const MOST_CURVES: usize = 600;

/// The vertex that starts the segment at a generation ratio, and the storage there in years.
pub(super) fn segment_at(frontier: &FrontierResult, generation: f64) -> Option<(&Vertex, f64)> {
    let vertex = frontier.vertices.iter().rfind(|vertex| vertex.generation_ratio <= generation)?;
    Some((
        vertex,
        (vertex.storage_ratio - (generation - vertex.generation_ratio) * vertex.generation_sum)
            .max(0.0),
    ))
}

/// The source of a case whose mix has only one.
pub(super) fn sole_source(case: &CaseResult) -> Option<&str> {
    let mut present = case.mix.as_ref()?.shares.iter().filter(|(_, share)| **share > 0.0);
    present.next().filter(|_| present.next().is_none()).map(|(name, _)| name.as_str())
}

pub(super) fn frontiers(cases: &[CaseResult]) -> Vec<(&CaseResult, &FrontierResult)> {
    let frontier = |case| match case {
        &CaseResult { outcome: Some(Outcome::Frontier(ref frontier)), .. } => {
            Some((case, frontier))
        }
        _ => None,
    };
    cases.iter().filter_map(frontier).collect()
}

pub(super) fn complements(cases: &[CaseResult]) -> Vec<Chart> {
    let mut by_source = std::collections::BTreeMap::<&str, Vec<_>>::new();
    for pair in frontiers(cases).into_iter().take(MOST_CURVES) {
        sole_source(pair.0)
            .into_iter()
            .for_each(|source| by_source.entry(source).or_default().push(pair));
    }
    let charts = by_source.iter().map(|(source, cases)| study::complement(source, cases));
    charts.filter(|chart| chart.traces.len() > 1).collect()
}
