//! The problem as the user states it, checked, and put into the engines' units.
//!
//! In those units power is in multiples of mean demand, and energy in hours of mean demand.

mod backlog;
mod capacities;
mod costs;
mod grid;
mod layout;
mod limits;
mod profile;
mod scenario;
mod size_limits;
mod sizes;
mod storage;
mod system;
mod tariff;
mod validate;
mod validated;
mod warnings;
mod weather;

pub(crate) use backlog::most_waiting;
pub(crate) use capacities::{Capacities, Capacity};
pub(crate) use costs::{Flow, Priced};
pub use grid::{Grid, Price};
pub(crate) use limits::field_of;
pub use profile::{Profile, Series};
pub use scenario::{Backup, Emissions, FlexibleDemand, Reliability, Scenario, Source};
pub(crate) use sizes::{CONVERSION_ROUNDING, Ceiling, Limit, Rule, Sizes, Variable};
pub use storage::{RatedAt, Storage};
pub use system::{SourceSize, StoreSize, System};
pub(crate) use tariff::Tariff;
pub use validate::SHARE_SUM_TOLERANCE;
pub(crate) use validate::{check_profile, find_series};
pub use validated::Problem;
pub(crate) use weather::{Horizon, Weather, mean};
