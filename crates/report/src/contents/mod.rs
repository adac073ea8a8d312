//! What each kind of report says.

mod analysis;
mod design;
mod frontier;
mod frontier_cases;
mod proof;
mod sizing;
mod study;

pub use study::StudyPart;
