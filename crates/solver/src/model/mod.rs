//! The problem as the user states it, and as the engines see it.
//!
//! Inside the engines power is in multiples of mean demand, and energy in hours of mean demand.

mod capacities;
mod item;
mod layout;
mod problem;
mod profile;
mod scenario;
mod system;
mod validate;
mod weather;

pub(crate) use capacities::{Capacities, Capacity};
pub(crate) use item::Item;
pub(crate) use layout::{Goal, Layout, Variable};
pub use problem::Problem;
pub use profile::{Period, Profile, Series};
pub use scenario::{Backup, RatedAt, Reliability, Scenario, Source, Storage};
pub use system::{SourceSize, StoreSize, System};
pub use validate::SHARE_SUM_TOLERANCE;
pub(crate) use validate::{check_profile, find_series};
pub(crate) use weather::{Horizon, Weather, mean};

/// Yearly costs are spread over this many hours, whatever the horizon.
pub const HOURS_PER_YEAR: f64 = 8760.0;
