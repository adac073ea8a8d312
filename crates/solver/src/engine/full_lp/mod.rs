//! The full LP, with every store's flow and level in every step (S49-S59 and extensions).
//!
//! The model is written once, as one stage that repeats. A [`Method`] solves it knowing nothing of
//! energy, and nothing that it says is taken on trust.
//!
//! - [`linear`] and [`program`] are the form that a method sees.
//! - [`model`] writes an instance in that form, [`horizon`] by horizon, in the [`frame`] of a
//!   [`scaling`]. It notes the [`places`] of things, by which [`readout`] reads a point.
//! - [`primal`] checks and cleans a method's point, and [`dual`] proves a bound from it.
//! - [`attempt`] is one such solve, and [`optimise`] repeats it until the answer is good.
//! - [`infeasible`] says why there is none, and [`periods`] which periods hold its cost up.

mod attempt;
mod dual;
mod frame;
mod horizon;
mod infeasible;
mod linear;
mod method;
mod model;
mod optimise;
mod periods;
mod places;
mod primal;
mod program;
mod readout;
mod scaling;
mod tolerance;
mod windows;

pub(super) use linear::{Coefficient, Linear, Unknown};
pub(super) use method::{Effort, Method, Reply, Task};
pub(super) use optimise::optimise;
pub(super) use program::{Chain, ChainPoint, Point, Program, Total};
