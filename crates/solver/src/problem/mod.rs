//! The problem as the user states it, checked, and put into the engines' units.
//!
//! In those units power is in multiples of mean demand, and energy in hours of mean demand.

mod capacities;
mod costs;
mod layout;
mod profile;
mod scenario;
mod sizes;
mod system;
mod validate;
mod validated;
mod weather;

pub(crate) use capacities::{Capacities, Capacity};
pub(crate) use costs::{Flow, Priced};
pub use profile::{Profile, Series};
pub use scenario::{Backup, RatedAt, Reliability, Scenario, Source, Storage};
pub(crate) use sizes::{Limit, Sizes, Variable};
pub use system::{SourceSize, StoreSize, System};
pub use validate::SHARE_SUM_TOLERANCE;
pub(crate) use validate::{check_profile, find_series};
pub use validated::Problem;
pub(crate) use weather::{Horizon, Weather, mean};
