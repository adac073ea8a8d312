//! The names of the engines.

use doldrums_proto::v1;
use doldrums_solver::Engine;

use crate::faults::Faults;

/// The one place that pairs the API's engines with the solver's.
fn meaning(engine: v1::Engine) -> Option<Engine> {
    match engine {
        v1::Engine::Unspecified => None,
        v1::Engine::Sweep => Some(Engine::Sweep),
        v1::Engine::Highs => Some(Engine::Highs),
        v1::Engine::Clarabel => Some(Engine::Clarabel),
        v1::Engine::Stages => Some(Engine::Stages),
    }
}

/// None leaves the choice to the solver.
pub(crate) fn read(value: i32, faults: &mut Faults) -> Option<Engine> {
    let known = v1::Engine::try_from(value);
    if known.is_err() {
        faults.add("engine", format!("{value} is not an engine of this version of Doldrums"));
    }
    known.ok().and_then(meaning)
}

pub(crate) fn write(engine: Engine) -> v1::Engine {
    let mut all = (0..).map_while(|value| v1::Engine::try_from(value).ok());
    all.find(|&named| meaning(named) == Some(engine)).unwrap_or_default()
}
