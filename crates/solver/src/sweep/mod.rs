//! Sizing with up to two stores, by the reachability sweep (`docs/method.md`).
//!
//! For fixed capacities, the pairs of levels that some dispatch can reach form a polygon whose
//! upper edges have only six possible normals, so six numbers carry it through time.
//!
//! - [`geometry`] holds the six normals and what follows from them.
//! - [`plain`] defines one step; [`lanes`] does the same for four designs at once.
//! - [`examine`] runs laps until a design is proved feasible or not.
//! - [`path`] walks a failure back to its cause, [`price`] turns that into a row like S66, and the
//!   [`pool`] recombines the parts of such rows into new ones.
//! - [`master`] is the small LP over those rows, solved by [`pivot`] and [`prover`].
//! - [`search`] alternates the master with sweeps.
//! - [`steer`] finds levels by which a feasible design can be operated.

mod examine;
mod geometry;
#[cfg(feature = "kernels")]
pub(crate) mod kernels;
mod lanes;
mod master;
mod path;
mod pivot;
mod plain;
mod pool;
mod price;
mod prover;
mod search;
mod steer;

pub(crate) use search::Search;
