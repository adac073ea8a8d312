//! How much memory a solve takes, known from the counts alone.

use super::arrays::Shape;
use super::front::Front;
use super::lanes::LANES;
use crate::instance::Equipment;

/// Beside the engine's arrays, a step has numbers in the points that are judged, in the snapshot and
/// in the dispatch: at most this many for each of its rows.
const COPIES_OF_A_ROW: usize = 4;
/// A source's series stands in the profile, the weather and the program.
const COPIES_OF_A_SERIES: usize = 4;
/// What compiling a stage takes for each entry of its matrix.
const BYTES_OF_AN_ENTRY: usize = 512;

/// An upper bound, in bytes, for any analysis of the equipment on horizons of these lengths.
pub(in crate::engine) fn bytes_needed(equipment: &Equipment, step_counts: &[usize]) -> usize {
    let Equipment { source_count, size_count, stores, backups, shedding, has_firm_power: _ } =
        equipment;
    // One more flow for the shortage of an infeasible plan, or the shedding of an evaluation.
    let supplies = backups.len() + usize::from(shedding.is_some()) + 1;
    // One more size for firm power, and one more total for a budget.
    let sizes = size_count + 1;
    let totals = backups.iter().chain(shedding).filter(|supply| supply.cap.is_some()).count() + 1;
    let front = Front {
        flow_count: 2 * stores.len() + supplies,
        state_count: stores.len(),
        border_count: sizes + totals,
    };
    // Two bounds for each unknown, the balance, and the charging from generation only.
    let (row_count, series_count) = (2 * front.own() + 2, source_count + 1);

    let joints = (2 * LANES * front.state_count + front.border_count).pow(2) * size_of::<f64>();
    let stage = front.len().pow(2) * BYTES_OF_AN_ENTRY;
    let copies =
        (COPIES_OF_A_ROW * row_count + COPIES_OF_A_SERIES * series_count) * size_of::<f64>();
    let of_horizon = |&steps: &usize| {
        let arrays =
            Shape { front, row_count, series_count, block_count: steps.div_ceil(LANES) }.bytes();
        arrays.saturating_add(steps.saturating_mul(copies)).saturating_add(joints + stage)
    };
    step_counts.iter().map(of_horizon).fold(0, usize::saturating_add)
}
