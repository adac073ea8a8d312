//! What each kind of report says.

mod analysis;
mod comparison;
mod design;
mod energy;
mod frontier;
mod frontier_cases;
mod limits;
mod proof;
mod sizing;
mod study;

pub use study::StudyPart;
