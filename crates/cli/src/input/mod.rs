//! The user's files and option values as messages.

mod file;
mod file_args;
mod message;
mod origins;
mod profiles;
mod rating;
mod scenario;
mod summary;
mod unknown_key;
mod values;
mod wanted;
mod years;

pub(crate) use file::{STANDARD_INPUT, read_text};
pub(crate) use file_args::FileArgs;
pub(crate) use message::read_message;
pub(crate) use origins::Origins;
pub(crate) use profiles::{Profiles, Separate, show_time};
pub(crate) use rating::show_power;
pub(crate) use scenario::{EngineArg, ProblemArgs, ScenarioSource, note_scaling};
pub(crate) use summary::in_units;
pub(crate) use values::{parse_duration, parse_mix};
pub(crate) use wanted::Sources;
