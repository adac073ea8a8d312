//! How to solve: the engine, what to return, and the caller's hooks.

use std::sync::Arc;

use crate::error::Error;

/// The algorithm that sizes a system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The reachability sweep, with HiGHS solving the small LP in the capacities.
    Sweep,
    /// The full LP on HiGHS.
    Highs,
    /// The full LP on Clarabel.
    Clarabel,
}

impl Engine {
    /// As it reads in a sentence.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sweep => "the sweep",
            Self::Highs => "HiGHS",
            Self::Clarabel => "Clarabel",
        }
    }
}

/// What is known of the least total LCOE while a solve runs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Bounds {
    /// From below. Clarabel's is an estimate until it converges.
    pub lower: Option<f64>,
    /// From above. Clarabel's is an estimate until it converges.
    pub upper: Option<f64>,
}

/// Settings of one solve.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The engine to use; by default the fastest that is exact for the scenario. If it gives no
    /// proved answer, another one takes over and the result says so.
    pub engine: Option<Engine>,
    /// Whether to return the operation and the prices of every step.
    pub dispatch: bool,
    /// The most variables that a full LP may have, which bounds its memory.
    pub max_lp_variables: usize,
    /// Polled many times a second; once it is true the solve ends in [`Error::Stopped`].
    pub should_stop: Arc<dyn Fn() -> bool + Send + Sync>,
    /// Told of the bounds after every round.
    pub on_progress: Arc<dyn Fn(Bounds) + Send + Sync>,
    /// Lowers every engine's own limit on its iterations, so that tests can make one stall.
    pub(crate) most_iterations: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: None,
            dispatch: false,
            max_lp_variables: usize::MAX,
            should_stop: Arc::new(|| false),
            on_progress: Arc::new(|_| ()),
            most_iterations: usize::MAX,
        }
    }
}

impl Options {
    pub(crate) fn keep_going(&self) -> Result<(), Error> {
        if (self.should_stop)() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// For auxiliary solves, whose objective is not a cost and would mislead as progress.
    pub(crate) fn silent(&self) -> Self {
        Self { dispatch: false, on_progress: Arc::new(|_| ()), ..self.clone() }
    }
}
