//! Everything that can be wrong with a profile or a scenario.

mod profile;
mod scenario;
mod store;
mod values;

pub(super) use profile::{check_needed_series, check_profiles};
pub(crate) use profile::{check_profile, find_series};
pub use scenario::SHARE_SUM_TOLERANCE;
pub(super) use scenario::check_scenario;
