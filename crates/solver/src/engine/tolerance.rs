//! How exact an answer must be. Tolerances inside an engine stand in its own folder.

/// The widest relative gap between cost and lower bound that the sweep and the staged engine call
/// optimal. It is about a hundred times what rounding leaves over decades of hours.
pub(super) const GAP: f64 = 1e-7;

/// The same for HiGHS and Clarabel, whose duals are not good for more on a long horizon.
pub(super) const GENERAL_GAP: f64 = 1e-6;

/// Near an optimum of zero no relative gap can close, so it is measured against at least this part
/// of the smallest cost, or of a plausible size.
pub(super) const LEAST_SCALE: f64 = 1e-2;
