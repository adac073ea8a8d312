//! The operation of a system, step by step.
//!
//! An engine supplies a schedule that works. [`settle`] makes it the one that an operator would
//! choose, by [`replay`]ing it. [`checked`] turns that into MW, and lets nothing out that has not
//! passed [`check`].

mod catch_up;
mod check;
mod checked;
mod defer;
mod operation;
mod replay;
mod series;
mod settle;
mod store;

pub(crate) use check::Shedding;
pub(crate) use checked::{Built, CheckedDispatch};
pub(crate) use defer::defer_shedding;
pub(crate) use operation::Operation;
pub use series::{Dispatch, FlexibleDispatch, StoreDispatch};
pub(crate) use settle::{by_merit_order, settle};
