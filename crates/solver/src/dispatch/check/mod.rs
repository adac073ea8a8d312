//! Verifies a dispatch against the user's own profile and scenario, in MW and MWh.
//!
//! It uses none of the solver's scaling, layout or helpers, so that a mistake there cannot hide.

mod all;
mod audit;
mod balance;
mod stores;
mod supplies;
#[cfg(test)]
mod tests;

pub(super) use all::check;
pub(crate) use supplies::Shedding;
