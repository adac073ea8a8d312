//! How far a result is proved, and by which engine.

use doldrums_proto::v1;

use crate::words::digits;

/// Starts the sentence that says what a stalled solve leaves open.
pub(super) const STALLED: &str = "The solver stopped short of its tolerance";

pub(super) fn of_sizing(sizing: &v1::SizingResult) -> String {
    let engine = match sizing.engine() {
        v1::Engine::Sweep => "the sweep",
        v1::Engine::Stages => "the staged engine",
        v1::Engine::Highs => "the full LP on HiGHS",
        v1::Engine::Clarabel => "the full LP on Clarabel",
        // An engine of a newer server reads as this too.
        v1::Engine::Unspecified => "an engine that this version does not know",
    };
    let because = match sizing.sweep_ruled_out_by.as_str() {
        "" => String::new(),
        setting => format!(", as the sweep cannot model {setting}"),
    };
    let verdict = if sizing.optimal { "Optimal" } else { "The solver stopped short of optimal" };
    format!(
        "{verdict}: no system costs less than {} (gap {:.0e}). Solved in {} s by {engine}{because}.",
        digits(sizing.lower_bound, 8),
        sizing.gap,
        digits(sizing.solve_seconds, 2),
    )
}

/// A sentence, if the answer is not that of the first engine tried.
pub(super) fn fallback(sizing: &v1::SizingResult) -> Option<String> {
    let reason = &sizing.fallback_reason;
    (!reason.is_empty()).then(|| format!("Another engine was tried first: {reason}."))
}
