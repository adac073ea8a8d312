//! What each kind of report says.

mod analysis;
mod frontier;
mod sizing;
mod study;

pub use study::StudyPart;
