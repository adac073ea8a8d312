//! The first stage: a file's content.

mod encoding;
mod file;

pub(crate) use encoding::decode_text;
pub use file::{File, MAX_FILE_BYTES};
