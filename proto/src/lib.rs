//! The gRPC API of Doldrums, generated from the protos, which are its reference manual.

mod codec;
mod reflect;
mod strict;

pub use generated::{jobs::v1 as jobs, v1};
pub use reflect::{descriptor, from_json, to_json};
pub use strict::{Unreadable, decode_strictly};

/// The encoded `FileDescriptorSet` with its comments, for server reflection.
pub const FILE_DESCRIPTOR_SET: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/documented.bin"));

/// The [`jobs::Job::version`] that this build writes and reads.
pub const JOB_VERSION: i32 = 1;

#[allow(missing_docs, clippy::all, clippy::unwrap_used, reason = "generated code")]
mod generated {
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
}
