//! One file for each kind of request: how it is checked, and how it is answered.

mod break_even;
mod evaluate;
mod frontier;
mod interface;
mod ranges;
mod size;
mod subject;

pub(crate) use interface::Analysis;
