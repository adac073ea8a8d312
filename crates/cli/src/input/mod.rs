//! The user's files and option values as messages.

mod file;
mod message;
mod origins;
mod profiles;
mod scenario;
mod unknown_key;
mod values;
mod wanted;

pub(crate) use file::{STANDARD_INPUT, read_text};
pub(crate) use message::read_message;
pub(crate) use origins::Origins;
pub(crate) use profiles::{FileArgs, Profiles, Separate, in_units, show_time};
pub(crate) use scenario::{EngineArg, ProblemArgs, ScenarioSource, note_scaling};
pub(crate) use values::{parse_duration, parse_mix};
pub(crate) use wanted::Sources;
