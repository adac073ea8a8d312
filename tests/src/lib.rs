//! Real brokers and real processes, for the tests, the soak and the benchmarks of the service.

#![allow(missing_docs, reason = "it serves the tests beside it, and is not published")]
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod broker;
mod cluster;
mod node;
mod process;
pub mod requests;
mod wait;

pub use broker::{Broker, certificates};
pub use cluster::Cluster;
pub use node::Node;
pub use process::{Client, Process, doldrums};
pub use wait::{PATIENCE, eventually};
