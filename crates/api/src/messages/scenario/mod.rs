//! Scenarios.

mod keys;
mod read;
mod write;

pub(crate) use keys::check_keys;
pub(crate) use read::read;
pub(crate) use write::write;
