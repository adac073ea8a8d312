//! From the path of a failure to a row that every feasible design meets.
//!
//! - [`terms`] lays out such a row.
//! - [`price`] sums a segment of a path into terms.
//! - [`pool`] keeps the segments, and recombines them into new cuts.

mod pool;
mod price;
pub(super) mod terms;

pub(super) use pool::{Cut, Outline, Pool};
pub(super) use price::Pricer;
