//! A dispatch in the engines' units.

/// Below this part of mean demand a flow is what rounding leaves of zero. It is a thousandth of what
/// the checker tolerates.
const DUST: f64 = 1e-9;

/// Flows and levels that obey the stores' equations, by step.
#[derive(Debug, Clone)]
pub(crate) struct Operation {
    /// Of the sources that cost nothing to run, like the next. The others are supplies.
    pub(crate) generation: Vec<f64>,
    pub(crate) curtailed: Vec<f64>,
    /// The demand that is due, after any waiting.
    pub(crate) load: Vec<f64>,
    pub(crate) unserved: Vec<f64>,
    pub(crate) exports: Vec<f64>,
    /// By store, then by step: positive when charging.
    pub(crate) flows: Vec<Vec<f64>>,
    /// Above the least level.
    pub(crate) levels: Vec<Vec<f64>>,
    pub(crate) supplies: Vec<Vec<f64>>,
    pub(crate) waiting: Vec<Vec<f64>>,
}

impl Operation {
    /// Sets what is dust to zero. An energy counts by the flow that it could give in one step.
    pub(super) fn remove_dust(&mut self, step_hours: f64) {
        let Self {
            curtailed,
            unserved,
            exports,
            flows,
            levels,
            supplies,
            waiting,
            generation: _,
            load: _,
        } = self;
        let powers = [curtailed, unserved, exports].into_iter().chain(flows).chain(supplies);
        powers.flatten().for_each(|power| *power = without_dust(*power));
        let energies = levels.iter_mut().chain(waiting).flatten();
        energies.filter(|energy| **energy < DUST * step_hours).for_each(|energy| *energy = 0.0);
    }
}

pub(super) fn without_dust(power: f64) -> f64 {
    if power.abs() < DUST { 0.0 } else { power }
}
