//! What an engine is asked: weather, equipment, sizes with their bounds, and a goal.
//!
//! An analysis turns a validated problem into one or more instances. It may fix sizes, drop costs
//! or let demand go unserved here, without forging a problem that no user wrote.

mod equipment;
mod flexible;
mod question;

pub(crate) use equipment::{Equipment, Origin, Store, Supply};
pub(crate) use flexible::Flexible;
pub(crate) use question::{End, Goal, Instance, PRICED_OUT, connections};
