//! Charts as plotly.js figures.

mod chart;
pub(crate) mod frontier;
pub(crate) mod sizing;
pub(crate) mod study;
pub(crate) mod style;
pub(crate) mod timeline;

pub(crate) use chart::Chart;
