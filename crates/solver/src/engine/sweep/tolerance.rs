//! What the sweep takes for rounding, from the finest to the coarsest.
//!
//! The order matters. A design that the master calls feasible to within [`MASTER`] must pass the
//! sweep, which allows only [`SHORTAGE`]; the [`MARGIN`] bridges the two, well inside the gap.

/// Values that are equal on paper may differ by this part after a few operations.
pub(super) const ROUNDING: f64 = 1e-14;

/// The part of a level that rounding may take in the thousands of additions of one lap.
pub(super) const LAP_ROUNDING: f64 = 1e-12;

/// A level or a power this far below zero, in steps of mean demand, is rounding and no shortage.
pub(super) const SHORTAGE: f64 = 1e-11;

/// A product of a lap's gains that is this close to 1 is 1 on paper.
pub(super) const GAIN_ROUNDING: f64 = 1e-11;

/// The pivots meet their rows to this part, a tenth of [`MASTER`], so that HiGHS accepts their point.
pub(super) const PIVOT: f64 = 1e-11;

/// The master meets its rows to this part. It is the least that HiGHS accepts.
pub(super) const MASTER: f64 = 1e-10;

/// Every design is swept this much larger than it is. Without it the optimum itself, which meets
/// its rows only to within [`MASTER`], would fail by a hair.
pub(super) const MARGIN: f64 = 1e-9;

/// A design may exceed a budget by this part: the [`MARGIN`], with room for it to grow.
pub(super) const OVER_BUDGET: f64 = 1e-8;
