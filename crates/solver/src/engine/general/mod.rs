//! The full LP on a general-purpose solver: the stage is [`unroll`]ed into one sparse matrix, for
//! HiGHS or for Clarabel. They share no arithmetic with the other engines, so they can check them.

mod on_clarabel;
mod on_highs;
mod unroll;

pub(super) use on_clarabel::Clarabel;
pub(super) use on_highs::Highs;
pub(super) use unroll::variable_count;
