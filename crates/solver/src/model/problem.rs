//! Profiles and a scenario that are known to fit each other.

use std::sync::Arc;

use super::{Layout, Profile, Scenario, Weather, validate};
use crate::error::Faults;
use crate::{Engine, Error, Options};

/// A validated problem: one design is to serve each of the profiles on its own.
#[derive(Debug, Clone)]
pub struct Problem {
    pub(crate) profiles: Arc<[Profile]>,
    pub(crate) scenario: Scenario,
    pub(crate) weather: Arc<Weather>,
    pub(crate) layout: Layout,
}

impl Problem {
    /// Checks the input and lists every fault in it.
    pub fn new(profiles: Vec<Profile>, scenario: Scenario) -> Result<Self, Error> {
        Self::from_shared(profiles.into(), scenario)
    }

    fn from_shared(profiles: Arc<[Profile]>, scenario: Scenario) -> Result<Self, Error> {
        let mut faults = Faults::default();
        validate::check_scenario(&scenario, &mut faults);
        validate::check_profiles(&profiles, &scenario, &mut faults);
        faults.finish()?;
        let weather = Arc::new(Weather::new(&profiles, &scenario));
        let layout = Layout::new(&scenario, &weather);
        Ok(Self { profiles, scenario, weather, layout })
    }

    /// The same profiles under another scenario. A [`Sizer`](crate::Sizer) carries what it has
    /// learnt from one such problem to the next.
    pub fn with_scenario(&self, scenario: Scenario) -> Result<Self, Error> {
        let old = &self.scenario;
        let same_series = old.series_share_scale == scenario.series_share_scale
            && old.sources.len() == scenario.sources.len()
            && old.sources.iter().zip(&scenario.sources).all(|(old, new)| {
                old.name == new.name
                    && old.follows_capacity_factor() == new.follows_capacity_factor()
            });
        if !same_series {
            return Self::from_shared(self.profiles.clone(), scenario);
        }
        let mut faults = Faults::default();
        validate::check_scenario(&scenario, &mut faults);
        validate::check_needed_series(&self.profiles, &scenario, &mut faults);
        faults.finish()?;
        let layout = Layout::new(&scenario, &self.weather);
        Ok(Self {
            profiles: self.profiles.clone(),
            scenario,
            weather: self.weather.clone(),
            layout,
        })
    }

    /// The scenario that was validated.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Over all profiles.
    pub fn mean_demand_mw(&self) -> f64 {
        self.weather.mean_demand_mw
    }

    /// The engine that will run, or why the one asked for cannot.
    pub fn engine(&self, options: &Options) -> Result<Engine, Error> {
        let mut faults = Faults::default();
        let beyond_sweep = self.scenario.beyond_sweep();
        let fastest = if beyond_sweep.is_some() { Engine::Clarabel } else { Engine::Sweep };
        let engine = options.engine.unwrap_or(fastest);
        let (size, limit) = (self.lp_variable_count(), options.max_lp_variables);
        match (engine, beyond_sweep) {
            (Engine::Sweep, Some(setting)) => faults.add(
                "engine",
                format!("the sweep cannot model {setting}; choose auto, clarabel or highs"),
            ),
            (Engine::Highs | Engine::Clarabel, setting) if size > limit => faults.add(
                "profiles",
                format!(
                    "{} needs the full LP, which would have {size} variables where the limit is \
                     {limit}; use fewer or longer steps, or raise limits.max_lp_variables",
                    setting.unwrap_or_else(|| "this engine".to_owned()),
                ),
            ),
            _ => {}
        }
        faults.finish().map(|()| engine)
    }

    /// Three for each store and one for each backup and for unserved demand, in every step.
    pub(crate) fn lp_variable_count(&self) -> usize {
        let Scenario { stores, backups, reliability, sources, .. } = &self.scenario;
        let flows = 3 * stores.len() + backups.len() + usize::from(reliability.allows_unserved());
        // Sources add no variables, but four of them take about the memory of one.
        let per_step = flows.max(1) + sources.len() / 4;
        per_step * self.weather.horizons.iter().map(|horizon| horizon.len()).sum::<usize>()
    }
}
