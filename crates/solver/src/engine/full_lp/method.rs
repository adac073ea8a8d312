//! What an algorithm must do to solve the full LP.

use super::program::{Point, Program};
use crate::error::Error;
use crate::options::{Bounds, Options};

pub(crate) trait Method {
    /// The widest relative gap that counts as optimal.
    fn gap(&self) -> f64;

    /// The best point that it reaches, which the caller checks. [`Error::Numerical`] if it has none,
    /// as for an infeasible program.
    fn solve(&mut self, task: &Task) -> Result<Point, Error>;
}

/// How to weigh speed against accuracy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Nearly always enough.
    Quick,
    /// For a second try.
    Thorough,
}

pub(crate) struct Task<'a> {
    pub(crate) program: &'a Program,
    pub(crate) effort: Effort,
    pub(crate) options: &'a Options,
    /// Total LCOE per unit of the objective.
    pub(crate) cost_per_objective: f64,
}

impl Task<'_> {
    /// Tells the caller of the bounds on the program's objective.
    pub(crate) fn reporter(&self) -> impl Fn(f64, f64) + Send + use<> {
        let (report, unit) = (self.options.on_progress.clone(), self.cost_per_objective);
        move |lower, upper| report(Bounds { lower: Some(lower * unit), upper: Some(upper * unit) })
    }
}
