//! Which engines can take an instance.

use super::{general, stages, sweep};
use crate::error::{Error, Faults};
use crate::instance::Equipment;
use crate::options::{Engine, Options};
use crate::problem::{Problem, Scenario};

impl Scenario {
    /// The first setting that the sweep cannot model, as in `battery.self_discharge_per_hour`.
    pub fn beyond_sweep(&self) -> Option<String> {
        sweep::obstacle(&Equipment::new(self))
    }

    /// As [`Problem::engine`], for any one profile of this many steps.
    pub fn engine(&self, step_count: usize, options: &Options) -> Result<Engine, Error> {
        choose(&Equipment::new(self), &[step_count], options)
    }
}

impl Problem {
    /// The engine that will run, or why the one asked for cannot. The path of such a fault is the
    /// field of [`Options`] that stands in the way.
    pub fn engine(&self, options: &Options) -> Result<Engine, Error> {
        choose(&Equipment::new(self.scenario()), &self.step_counts(), options)
    }
}

pub(crate) fn sweep_can_model(equipment: &Equipment) -> bool {
    sweep::obstacle(equipment).is_none()
}

/// The engine that was asked for, or else the fastest that is exact.
pub(crate) fn choose(
    equipment: &Equipment,
    step_counts: &[usize],
    options: &Options,
) -> Result<Engine, Error> {
    let fastest = if sweep_can_model(equipment) { Engine::Sweep } else { Engine::Stages };
    let engine = options.engine.unwrap_or(fastest);
    admit(engine, equipment, step_counts, options).map(|()| engine)
}

/// The engines that take over from one, in order.
pub(super) fn fallbacks(engine: Engine) -> &'static [Engine] {
    match engine {
        Engine::Sweep => &[Engine::Stages, Engine::Clarabel, Engine::Highs],
        Engine::Stages => &[Engine::Clarabel, Engine::Highs],
        Engine::Clarabel => &[Engine::Stages, Engine::Highs],
        Engine::Highs => &[Engine::Stages, Engine::Clarabel],
    }
}

/// Fails if the engine cannot model the equipment, or would pass a limit.
pub(super) fn admit(
    engine: Engine,
    equipment: &Equipment,
    step_counts: &[usize],
    options: &Options,
) -> Result<(), Error> {
    let mut faults = Faults::default();
    let obstacle = sweep::obstacle(equipment);
    match engine {
        Engine::Sweep => {
            if let Some(setting) = obstacle {
                let cure = "choose another engine, or leave the choice open";
                faults.add("engine", format!("the sweep cannot model {setting}; {cure}"));
            }
        }
        Engine::Stages => {
            let needed = stages::bytes_needed(equipment, step_counts);
            let limit = options.max_solver_bytes;
            if needed > limit {
                let cause =
                    obstacle.map_or(String::new(), |setting| format!(", which {setting} needs,"));
                let message = format!(
                    "the staged engine{cause} would take up to {needed} bytes where the limit is \
                     {limit}; use fewer or longer steps, or fewer components"
                );
                faults.add("max_solver_bytes", message);
            }
        }
        Engine::Highs | Engine::Clarabel => {
            let size = general::variable_count(equipment, step_counts.iter().sum());
            let (name, limit) = (engine.name(), options.max_lp_variables);
            if size > limit {
                let message = format!(
                    "the LP for {name} would have {size} variables where the limit is {limit}; \
                     leave the choice of engine open, or use fewer or longer steps"
                );
                faults.add("max_lp_variables", message);
            }
        }
    }
    faults.finish()
}
