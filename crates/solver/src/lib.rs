//! The cheapest fully renewable power system for a profile, and the periods that set its size.
//!
//! The model is that of T. Hara, *Economics of 100% renewable power systems*; equation numbers
//! such as S66 refer to that paper. `docs/method.md` explains the algorithms.
//!
//! ```
//! use doldrums_solver::{Options, Problem, Profile, Scenario, Sizer, Source, Storage};
//!
//! let day_and_night = Profile::new(12.0, vec![100.0, 100.0]).with_source("solar", vec![1.0, 0.0]);
//! let mut scenario = Scenario::default();
//! scenario.sources.push(Source::with_lcoe("solar", 5.0));
//! scenario.stores.push(Storage::new("battery", 730.0));
//!
//! let problem = Problem::new(vec![day_and_night], scenario)?;
//! let sizing = Sizer::default().size(&problem, &Options::default())?;
//! assert!((sizing.system.stores[0].energy_mwh - 1200.0).abs() < 1e-3);
//! assert!((sizing.total_lcoe - 6.0).abs() < 1e-6);
//! # Ok::<(), doldrums_solver::Error>(())
//! ```

mod dispatch;
mod economics;
mod error;
mod evaluate;
mod frontier;
mod highs;
mod lp;
mod model;
mod options;
mod sensitivity;
mod sizing;
mod sweep;
mod synthetic;

pub use dispatch::{Dispatch, StoreDispatch};
pub use economics::{Investment, Levelized};
pub use error::{Error, Fault, Infeasibility};
pub use evaluate::{Evaluation, Shortfall, evaluate};
pub use frontier::{Frontier, FrontierProblem, FrontierStore, Vertex};
pub use model::{
    Backup, HOURS_PER_YEAR, Period, Problem, Profile, RatedAt, Reliability, SHARE_SUM_TOLERANCE,
    Scenario, Series, Source, SourceSize, Storage, StoreSize, System,
};
pub use options::{Bounds, Engine, Options};
pub use sensitivity::{BreakEven, CapacityRange, Reach, break_even, capacity_ranges};
pub use sizing::{Bottleneck, CostLine, Sizer, Sizing, Term};
#[cfg(feature = "kernels")]
#[doc(hidden)]
pub use sweep::kernels::Kernels;
pub use synthetic::synthetic_profile;
