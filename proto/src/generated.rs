//! The messages, clients and servers that the build script generates.

#![allow(missing_docs, clippy::all, clippy::unwrap_used, reason = "generated code")]

/// What clients send and receive.
pub mod v1 {
    tonic::include_proto!("doldrums.v1");
}

pub(crate) mod jobs {
    /// What gateways and workers send each other.
    pub mod v1 {
        tonic::include_proto!("doldrums.jobs.v1");
    }
}
