//! Carries jobs from gateways to workers and replies back, over RabbitMQ or within one process.
//!
//! Jobs and replies are opaque bytes. A job is delivered at least once while its gateway stays
//! connected; a gateway that sees a new [`State::Connected`] must send its open jobs again.
//!
//! This crate is plumbing for the `doldrums` binary. Build on `doldrums-solver`, or on the gRPC API
//! in `doldrums-proto`.

mod amqp;
mod error;
mod link;
mod memory;

pub use amqp::{Broker, BrokerTls};
pub use error::Error;
pub use link::{
    Delivery, GatewayLink, Handle, JobId, Notice, Outbox, Settlement, State, WorkerLink,
};
pub use memory::in_memory;
