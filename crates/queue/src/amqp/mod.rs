//! The queue on RabbitMQ 3.10 and later.
//!
//! lapin's own recovery is left off: it gives up after a while, and replays channels whose
//! deliveries are void. Each side instead runs one [`session`] after another.

mod broker;
mod gateway;
mod packing;
mod publisher;
mod reconnect;
mod session;
mod settings;
mod topology;
mod worker;

pub use broker::Broker;
pub use settings::BrokerTls;
