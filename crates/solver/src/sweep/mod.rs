//! Sizing with up to two stores, by the reachability sweep (`docs/method.md`).
//!
//! For fixed capacities, the pairs of levels that some dispatch can reach form a polygon whose
//! upper edges have only six possible normals, so six numbers carry it through time.
//!
//! - [`geometry`] holds the six normals and what follows from them.
//! - [`plain`] defines one step; [`lanes`] does the same for four designs at once.
//! - [`examine`] runs laps until a design is proved feasible or not.
//! - [`path`] walks a failure back to its cause, and [`cut`] makes that a row like S66.
//! - [`master`] is the small LP over those rows, and [`search`] alternates it with sweeps.
//! - [`steer`] finds levels by which a feasible design can be operated.

mod cut;
mod examine;
mod geometry;
mod lanes;
mod master;
mod path;
mod plain;
mod search;
mod steer;

pub(crate) use search::Search;
