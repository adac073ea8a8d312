//! Between the protobuf messages and the solver.
//!
//! A gateway calls [`plan`], which refuses a bad request or splits it into tasks. A worker calls
//! [`answer`] on each task. Both read a request through the same code, so what one accepts the
//! other can run.

mod answer;
mod faults;
mod inbound;
mod limits;
mod outbound;
mod plan;
mod question;
mod study;

pub use answer::{answer, levelize};
pub use doldrums_solver::{Bounds, Error, Fault, Options};
pub use limits::Limits;
pub use plan::{Plan, Request, plan};
