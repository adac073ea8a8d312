//! A dispatch in the engines' units.

/// Below this part of mean demand a flow is what rounding leaves of zero. It is a thousandth of what
/// the checker tolerates.
const DUST: f64 = 1e-9;

/// Flows and levels that obey the stores' equations, by step.
#[derive(Debug, Clone)]
pub(crate) struct Operation {
    pub(crate) generation: Vec<f64>,
    pub(crate) curtailed: Vec<f64>,
    pub(crate) unserved: Vec<f64>,
    /// By store, then by step: positive when charging.
    pub(crate) flows: Vec<Vec<f64>>,
    pub(crate) levels: Vec<Vec<f64>>,
    pub(crate) backups: Vec<Vec<f64>>,
}

impl Operation {
    /// Sets what is dust to zero. A level counts by the flow that it could give in one step.
    pub(super) fn remove_dust(&mut self, step_hours: f64) {
        let Self { generation: _, curtailed, unserved, flows, levels, backups } = self;
        let powers = [curtailed, unserved].into_iter().chain(flows).chain(backups);
        powers.flatten().for_each(|power| *power = without_dust(*power));
        for level in levels.iter_mut().flatten().filter(|level| **level < DUST * step_hours) {
            *level = 0.0;
        }
    }
}

pub(super) fn without_dust(power: f64) -> f64 {
    if power.abs() < DUST { 0.0 } else { power }
}
