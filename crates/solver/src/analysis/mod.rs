//! The questions that a planner asks. Each turns a problem into instances, and
//! states what the engines find in the planner's terms.

mod bottlenecks;
mod break_even;
mod costs;
mod energy;
mod evaluate;
mod frontier;
mod limit_costs;
mod ranges;
mod size;
#[cfg(test)]
mod stall_tests;
mod trial;

pub use bottlenecks::{Bottleneck, ForcedSize, Term};
pub use break_even::{BreakEven, Reach, break_even};
pub use costs::{CostLine, SizeLine};
pub use energy::{ComponentKind, EnergyLine};
pub use evaluate::{Evaluation, Shortfall, evaluate};
pub use frontier::{Frontier, FrontierProblem, FrontierStore, Vertex};
pub use limit_costs::LimitCost;
pub use ranges::{CapacityRange, capacity_ranges};
pub use size::{Sizer, Sizing};
