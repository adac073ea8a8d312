//! Protobuf messages as the solver's types, and back. The solver checks the values.
//!
//! Messages are taken apart and put together in full, so a new field does not compile until it is
//! carried both ways.

pub(crate) mod count;
pub(crate) mod design;
pub(crate) mod dispatch;
pub(crate) mod energy;
pub(crate) mod engine;
pub(crate) mod frontier;
pub(crate) mod parts;
pub(crate) mod profile;
pub(crate) mod scenario;
pub(crate) mod sizing;
